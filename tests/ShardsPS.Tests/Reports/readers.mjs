// Reads the JSON list of texts on standard input with the named format's own library, and prints what it made of each.
import { text } from 'node:stream/consumers';

const readers = {
  async azure(line) {
    const { commandFromString } = await import('azure-pipelines-task-lib/taskcommand.js');
    return commandFromString(line);
  },
  async cyclonedx(json) {
    const { Spec, Validation } = await import('@cyclonedx/cyclonedx-library');
    return new Validation.JsonStrictValidator(Spec.Version.v1dot6).validate(json);
  },
  async license(expression) {
    const { default: parse } = await import('spdx-expression-parse');
    return parse(expression);
  },
  async markdown(source) {
    const { micromark } = await import('micromark');
    const { gfm, gfmHtml } = await import('micromark-extension-gfm');
    return micromark(source, { allowDangerousHtml: true, allowDangerousProtocol: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
  },
  async purl(url) {
    const { PackageURL } = await import('packageurl-js');
    return PackageURL.fromString(url);
  },
};

const inputs = JSON.parse(await text(process.stdin));
console.log(JSON.stringify(await Promise.all(inputs.map(readers[process.argv[2]]))));
