// Writes what is derived from the schemas: docs/reference.md, .env.example and the tools in manifest.json.
// With --check it only says whether they are up to date.

import { readFileSync, writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { z } from 'zod';
import { questionSchema } from '../src/features/studies/spec/question.js';
import { settingsShape } from '../src/features/studies/spec/spec.js';
import { operations } from '../src/operations.js';
import { errorStatus } from '../src/platform/errors.js';
import { scopeMeanings } from '../src/platform/operation/actor.js';
import { jsonSchemaOf } from '../src/platform/operation/json-schema.js';
import type { Operation } from '../src/platform/operation/operation.js';
import { version } from '../src/platform/package.js';
import { settingsGroups } from '../src/platform/settings/all.js';
import { createProgram } from '../src/surfaces/cli/program.js';
import { routes } from '../src/surfaces/http/api/routes.js';
import { tools } from '../tools/catalogue.js';
import { prompts } from '../tools/prompts.js';
import { resources } from '../tools/resources.js';

const code = (text: string): string => (text ? `\`${text}\`` : '');
const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head: string[], rows: string[][]): string => [head, head.map(() => '---'), ...rows].map(row).join('\n');

interface Field {
  name: string;
  preset: string;
  about: string;
}

/** The object inside a field, however it is wrapped. */
function shapeIn(schema: z.core.$ZodType): z.ZodRawShape | undefined {
  if (schema instanceof z.ZodObject) return schema.shape;
  if (schema instanceof z.ZodArray) return shapeIn(schema.element);
  if (schema instanceof z.ZodPipe) return shapeIn(schema.in) ?? shapeIn(schema.out);
  if (schema instanceof z.ZodUnion) return schema.options.map(shapeIn).find(Boolean);
  const { def } = schema._zod;
  return 'innerType' in def ? shapeIn(def.innerType as z.core.$ZodType) : undefined;
}

function fieldsOf(shape: z.ZodRawShape, prefix = ''): Field[] {
  return Object.entries(shape).flatMap(([name, schema]) => {
    const json = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
    const inner = shapeIn(schema);
    const preset = inner ? '' : String(z.safeParse(schema, undefined).data ?? '');
    const about = [json.description, json.enum && `One of ${json.enum.map((value) => code(`${value}`)).join(', ')}.`];
    const field = {
      name: prefix + name,
      preset: preset.startsWith('[object') ? '' : preset,
      about: about.filter(Boolean).join(' '),
    };
    return [field, ...(inner ? fieldsOf(inner, `${field.name}.`) : [])];
  });
}

const fieldTable = (shape: z.ZodRawShape): string =>
  table(
    ['Name', 'Default', 'Meaning'],
    fieldsOf(shape).map(({ name, preset, about }) => [code(name), code(preset), about]),
  );

async function commandRows(): Promise<string[][]> {
  const program = await createProgram();
  const rowsOf = (command: Command, path: string): string[][] => {
    const line = `${path} ${command.name()}`;
    if (command.commands.length > 0) return command.commands.flatMap((each) => rowsOf(each, line));
    return [[code(`${line} ${command.usage().replace('[options]', '').trim()}`.trim()), command.description()]];
  };
  return rowsOf(program, '');
}

const firstSentence = (text: string): string => text.split(/(?<=\.) /)[0] ?? text;

const scopesOf = ({ scopes }: Operation): string => scopes.map(code).join(' or ') || 'public';

/** The input's fields, with a `?` after each that may be left out. */
function signatureOf({ input }: Operation): string {
  const { properties = {}, required = [] } = jsonSchemaOf(input);
  return Object.keys(properties)
    .map((name) => (required.includes(name) ? name : `${name}?`))
    .join(', ');
}

const reference = `# Reference

Generated from the schemas by \`npm run generate\`.

[Commands](#commands) · [Settings](#settings) · [Study settings](#study-settings) · [MCP](#mcp) · [Routes](#routes) · [Library](#library) · [Scopes](#scopes) · [Error codes](#error-codes)

## Commands

Each takes \`--help\` for its options, and \`--json\`.

${table(['Command', 'What it does'], await commandRows())}

## Settings

From the environment, or a \`.env\` file in the working folder.

${settingsGroups.map(({ title, shape }) => `### ${title}\n\n${fieldTable(shape)}`).join('\n\n')}

## Study settings

${fieldTable(settingsShape)}

Each of the \`questions\` is its text, or these fields:

${fieldTable(shapeIn(questionSchema) ?? {})}

## MCP

${table(
  ['Tool', 'Toolset', 'Scope', 'What it does'],
  tools
    .toSorted((a, b) => (a.form.toolset ?? '').localeCompare(b.form.toolset ?? ''))
    .map(({ form, operation }) => [
      code(form.name),
      code(form.toolset ?? ''),
      scopesOf(operation),
      firstSentence(operation.summary),
    ]),
)}

${table(['Resource or prompt', 'What it is'], [...resources.map((r) => [code(r.uriTemplate), r.description]), ...prompts.map((p) => [code(p.name), p.description])])}

## Routes

Below \`/api/v1\`. \`GET /api/v1/openapi.json\` has their fields.

${table(
  ['Route', 'Scope', 'What it does'],
  routes.map(({ at, operation }) => [code(at), scopesOf(operation), firstSentence(operation.summary)]),
)}

## Library

Each method takes one object with these fields. See [the library](library.md).

${table(
  ['Method', 'Fields', 'What it does'],
  Object.entries<Operation>(operations).map(([name, each]) => [
    code(name),
    code(signatureOf(each)),
    firstSentence(each.summary),
  ]),
)}

## Scopes

${table(
  ['Scope', 'Allows'],
  Object.entries(scopeMeanings).map(([scope, meaning]) => [code(scope), meaning]),
)}

## Error codes

${table(
  ['Status', 'Codes'],
  [...new Set(Object.values(errorStatus))].map((status) => [
    `${status}`,
    Object.entries(errorStatus)
      .flatMap(([name, each]) => (each === status ? code(name) : []))
      .join(', '),
  ]),
)}
`;

const example = `# Copy this file to .env and set what you need. Earshot runs with none of it; "earshot doctor" checks what you set.

${settingsGroups
  .map(
    ({ title, shape }) =>
      `## ${title}\n\n${fieldsOf(shape)
        .map(({ name, preset, about }) => `# ${about}\n# ${name}=${preset}\n`)
        .join('\n')}`,
  )
  .join('\n')}`;

const listed = tools
  .filter(({ form }) => !form.toolset)
  .map(({ form, operation }) => ({ name: form.name, description: firstSentence(operation.summary) }));
const manifest = { ...JSON.parse(readFileSync('manifest.json', 'utf8')), version, tools: listed };

const files = {
  'docs/reference.md': reference,
  '.env.example': example,
  'manifest.json': `${JSON.stringify(manifest, null, 2)}\n`,
};
for (const [file, text] of Object.entries(files)) {
  if (!process.argv.includes('--check')) writeFileSync(file, text);
  else if (readFileSync(file, 'utf8') !== text) {
    console.error(`${file} is out of date. Run "npm run generate".`);
    process.exitCode = 1;
  }
}
