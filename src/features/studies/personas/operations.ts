const toolset = 'design';
const byKey = z.object({ key: z.string() });

async function personaAt(path: string, encoding?: string): Promise<object> {
  const [{ readSettings }, { decodeText }] = await Promise.all([
    import('../guide/guide.js'),
    import('../../../platform/formats/text.js'),
  ]);
  return readSettings(decodeText(readUserFile(path, 2 ** 20), basename(path), encoding), 'YAML', path);
}

export const list = operation({
  summary: 'Lists the interviewer personas. A study names one in its persona setting, or several in panel.',
  scopes: ['studies:read'],
  effect: 'read',
  input: noInput,
  output: z.object({ personas: z.array(personaView) }),
  run: async ({ app, actor }) => ({ personas: await listPersonas(app, actor) }),
  route: { at: 'GET /personas' },
  tool: { name: 'list_personas', toolset },
  command: {
    usage: 'persona list',
    json: ({ personas }) => personas,
    text: ({ personas }) => [
      ['KEY', 'STYLE', 'SOURCE', 'DESCRIPTION'],
      ...personas.map((each) => [each.key, each.style, each.built_in ? 'built in' : 'own', each.description ?? '']),
    ],
  },
});

export const get = operation({
  summary: 'Returns a persona, ready to edit and save under another key.',
  scopes: ['studies:read'],
  effect: 'read',
  input: byKey,
  output: personaView,
  run: ({ app, actor }, { key }) => getPersona(app, actor, key),
  command: { usage: 'persona show <key>', text: ({ built_in: _source, ...persona }) => stringify(persona).trimEnd() },
});

export const save = operation({
  summary: 'Adds or replaces a persona. A study takes the change up when it is next saved.',
  scopes: ['studies:write'],
  effect: 'repeatable',
  input: personaInput,
  output: personaView,
  run: ({ app, actor }, persona) => savePersona(app, actor, persona),
  route: { at: 'POST /personas', status: 201 },
  tool: { name: 'save_persona', toolset, output: byKey },
  command: {
    usage: 'persona add <file>',
    fields: {
      file: z.string().describe('YAML or JSON'),
      key: z.string().optional().describe("Its key, in place of the file's"),
      encoding: z.string().optional().describe('For a file in an old code page, such as windows-1251'),
    },
    flags: Object.fromEntries(
      Object.keys(personaSchema.shape).flatMap((name) => (name === 'key' ? [] : [[name, false]])),
    ),
    toInput: async ({ file, key, encoding }) => ({ ...(await personaAt(file, encoding)), ...(key && { key }) }),
    text: ({ key }) => `Saved. Use it: earshot study update STUDY --set persona=${key}`,
  },
});

export const remove = operation({
  summary: 'Removes a persona. Studies that use it keep their copy.',
  scopes: ['studies:write'],
  effect: 'destructive',
  input: byKey,
  output: byKey,
  run: ({ app, actor }, { key }) => removePersona(app, actor, key),
  route: { at: 'DELETE /personas/:persona', names: { key: 'persona' } },
  tool: { name: 'remove_persona', toolset },
  command: { usage: 'persona remove <key>', text: ({ key }) => `Removed ${key}.` },
});

import { basename } from 'node:path';
import { stringify } from 'yaml';
import { z } from 'zod';
import { noInput, operation } from '../../../platform/operation/operation.js';
import { readUserFile } from '../../../platform/terminal/files.js';
import { personaSchema } from '../spec/style.js';
import { getPersona, listPersonas, personaInput, personaView, removePersona, savePersona } from './library.js';
