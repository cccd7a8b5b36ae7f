// What a researcher adds to the findings: edits, notes and checks.
import { z } from 'zod';
import { ofStudy, operation } from '../../../platform/operation/operation.js';
import { paint } from '../../../platform/terminal/print.js';
import { reportView } from '../results/schemas.js';
import { checkInput, editInput, kept, lasting, noteInput } from './schemas.js';

const toolset = 'analysis';
const annotate = (): Promise<typeof import('./annotate.js')> => import('./annotate.js');

export const edit = operation({
  summary: 'Rewords, hides or restores a finding of the latest analysis.',
  scopes: ['analysis:write'],
  effect: 'repeatable',
  input: editInput.extend(ofStudy.shape),
  output: z.object({ finding_id: z.string() }),
  run: async ({ app, actor }, input) => (await annotate()).editFinding(app, actor, input.study, input),
  route: { at: 'PATCH /studies/:study/findings/:finding_id' },
  tool: {
    name: 'edit_finding',
    toolset,
    description: `Rewords, hides or restores a finding of the latest analysis. ${lasting}`,
  },
  command: { usage: 'coding edit <study> <finding_id>', text: () => `Changed. ${kept}` },
});

export const note = operation({
  summary: 'Adds a note to the report, or to a finding, a category or a quote in it.',
  scopes: ['analysis:write'],
  effect: 'write',
  input: noteInput.extend(ofStudy.shape),
  output: z.object({ note_id: z.string() }),
  run: async ({ app, actor }, input) => (await annotate()).addNote(app, actor, input.study, input),
  route: { at: 'POST /studies/:study/notes', status: 201 },
  tool: {
    name: 'add_note',
    toolset,
    description: `Adds a note to the report, or to a finding, a category or a quote in it. ${lasting}`,
  },
  command: {
    usage: 'coding note <study> <text>',
    text: ({ note_id }) => `Added ${note_id}. Every reader of the report sees it.`,
  },
});

export const unnote = operation({
  summary: 'Removes a note, or a finding that was saved from an answer.',
  scopes: ['analysis:write'],
  effect: 'destructive',
  input: ofStudy.extend({ note_id: z.string().describe("A note's id, or the saved finding's") }),
  output: z.object({ removed: z.string() }),
  run: async ({ app, actor }, { study, note_id }) => (await annotate()).removeNote(app, actor, study, note_id),
  route: { at: 'DELETE /studies/:study/notes/:note_id' },
  tool: { name: 'remove_note', toolset },
  command: { usage: 'coding remove <study> <note_id>', text: () => 'Removed.' },
});

export const draw = operation({
  summary: 'Draws ten random quotes of a finding or a category, for a researcher to check.',
  scopes: ['analysis:read'],
  effect: 'read',
  input: checkInput.pick({ of: true }).extend(ofStudy.shape),
  output: z.object({ subject: z.string(), units: reportView.shape.units }),
  run: async ({ app, actor }, { study, of }) => (await annotate()).quotesToCheck(app, actor, study, of),
  route: { at: 'GET /studies/:study/checks/:of' },
  tool: { name: 'draw_quotes', toolset, untrusted: true },
  command: {
    usage: 'coding draw <study> <of>',
    text: ({ subject, units }, { study, of }) =>
      [
        `Does each quote belong to this? ${paint('bold', subject)}`,
        ...units.map(
          ({ id, quote, question }) => `${paint('dim', question ? `${id} · asked: ${question}` : id)}\n“${quote}”`,
        ),
        `Then name those that do not: earshot coding check ${study} ${JSON.stringify(of)} --wrong ID,ID`,
      ].join('\n\n'),
  },
});

export const check = operation({
  summary: 'Records which of the drawn quotes did not belong. The report then shows how many did.',
  scopes: ['analysis:write'],
  effect: 'repeatable',
  input: checkInput.extend(ofStudy.shape),
  output: z.object({ checked: z.number(), belonged: z.number() }),
  run: async ({ app, actor }, input) => (await annotate()).recordCheck(app, actor, input.study, input),
  route: { at: 'POST /studies/:study/checks' },
  tool: {
    name: 'record_check',
    toolset,
    description: `Records which of the quotes from draw_quotes did not belong. ${lasting}`,
  },
  command: {
    usage: 'coding check <study> <of>',
    flags: { wrong: '--wrong <a,b>' },
    text: ({ checked, belonged }) => `${belonged} of ${checked} belonged. The report now says so.`,
  },
});
