// Runs the Playwright steps on standard input in headless Chromium, and prints what they return with all that went wrong meanwhile.
// Usage: node browse.mjs CHROMIUM ADDRESS
import { text } from 'node:stream/consumers';
import { chromium } from 'playwright-core';

const [executablePath, address] = process.argv.slice(2);
const steps = new (async () => {}).constructor('page', 'textOf', await text(process.stdin));
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const faults = [];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
  await page.route((url) => url.host !== new URL(address).host, (route) => {
    faults.push(`Asked for ${route.request().url()}`);
    return route.abort();
  });
  await page.goto(address);
  const seen = await steps(page, (selector) => page.locator(selector).filter({ visible: true }).allInnerTexts());
  console.log(JSON.stringify({ seen, faults }));
} finally {
  await browser.close();
}
