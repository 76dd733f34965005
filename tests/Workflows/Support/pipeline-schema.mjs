// Checks pipeline files against a schema with Microsoft's language service, and prints FILE:LINE: MESSAGE for each problem.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import pipelines from 'azure-pipelines-language-service';

// The service traces its work on the console.
console.log = () => {};

const [schemaFile, ...files] = process.argv.slice(2);
const schema = JSON.parse(readFileSync(schemaFile, 'utf8'));
const service = pipelines.getLanguageService(async () => schema, [], async () => pathToFileURL(schemaFile).href);
service.configure({ validate: true });

for (const file of files) {
  const text = readFileSync(file, 'utf8');
  const document = pipelines.TextDocument.create(pathToFileURL(file).href, 'yaml', 1, text);
  for (const { range, message } of await service.doValidation(document, pipelines.parse(text))) {
    process.stdout.write(`${file}:${range.start.line + 1}: ${message}\n`);
  }
}
