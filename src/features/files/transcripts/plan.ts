// A plan says how a file is understood. It can be shown, and corrected through the same options that import takes.
import { z } from 'zod';
import { unreadable } from '../../../platform/formats/limits.js';

/**
 * `open` holds people's own words. `closed`, `multiple` and `ranking` hold one choice, several, or several in order,
 * which are counted and never quoted. Rows with the same `id` are one interview, and `order` numbers its messages.
 */
export const columnRoles = [
  'open',
  'closed',
  'multiple',
  'ranking',
  'question',
  'speaker',
  'id',
  'order',
  'name',
  'segment',
  'left_out',
] as const;
export const speakerRoles = ['interviewer', 'participant', 'left_out'] as const;
/** The roles of a column that holds answers. */
export const answerRoles: ColumnRole[] = ['open', 'closed', 'multiple', 'ranking'];
export type ColumnRole = (typeof columnRoles)[number];
export type SpeakerRole = (typeof speakerRoles)[number];

/** The reason for a role that the researcher gave. */
export const asSaid = 'as you said';

const names = z.array(z.string().trim().min(1).max(2000)).max(200);

/** How to read a file where it does not say so itself. Each is also a flag of `earshot import`. */
export const readOptions = z.object({
  text_column: names.optional().describe('The columns that hold answers'),
  interviewer: names.optional().describe('The speakers who ask, or "none"'),
  speaker_column: z.string().optional().describe('The column that says who speaks, or "none"'),
  id_column: z.string().optional().describe('Rows with the same value here are one interview, or "none"'),
  segment: names.optional().describe('Columns to keep as segments'),
  sheet: z.string().optional().describe('The sheet of a workbook'),
  encoding: z.string().optional().describe('For text that is neither Unicode nor Windows-1252'),
  columns: z
    .record(z.string(), z.enum(columnRoles))
    .optional()
    .describe(`Gives a column, by heading or number, its role: ${columnRoles.join(', ')}`),
  speakers: z
    .record(z.string(), z.enum(speakerRoles))
    .optional()
    .describe(`Gives a speaker their role: ${speakerRoles.join(', ')}`),
  separate_speakers: z.boolean().optional().describe('Counts each participant of a group conversation as a person'),
  proposed: z.array(z.string()).optional().describe('The columns and speakers whose roles a model proposed'),
  accept: z
    .boolean()
    .optional()
    .describe('Accepts that much of a file is left out, and that a doubtful label or line was said'),
});
export type ReadOptions = z.output<typeof readOptions>;

export const previewOptions = readOptions.extend({
  use_model: z.boolean().optional().describe('Has the model propose the roles. It sees headings, labels and a sample'),
  language: z.string().optional().describe('Of a recording, and for a study that the import creates'),
});
export type PreviewOptions = z.output<typeof previewOptions>;

const part = {
  reason: z.string(),
  sample: z.array(z.string()).describe('A few of its values or words'),
  words: z.number(),
};

const doubt = z.object({
  question: z.string().describe('For a person who can choose'),
  choices: z.array(z.object({ label: z.string(), options: readOptions })).describe('Each with the options that say it'),
  refusal: z.string().describe('The cause and the flag, for a caller that cannot be asked'),
});
export type Doubt = z.output<typeof doubt>;

export const filePlan = z.object({
  file: z.string(),
  layout: z.enum(['survey', 'answer_rows', 'message_rows', 'transcript_cells', 'conversation', 'earshot', 'unknown']),
  exporter: z.string().nullable().describe('The tool that wrote the file, where its signature shows'),
  interviews: z.number(),
  messages: z.number(),
  groups: z.number().describe('Interviews with several participants, each of which counts as one person'),
  columns: z.array(z.object({ number: z.number(), name: z.string(), role: z.enum(columnRoles), ...part })),
  speakers: z.array(z.object({ name: z.string(), role: z.enum(speakerRoles), turns: z.number(), ...part })),
  beginning: z
    .array(z.object({ role: z.enum(['interviewer', 'participant']), text: z.string() }))
    .describe('The first messages, as read'),
  left_out: z.array(z.object(part)),
  words: z.object({ source: z.number(), kept: z.number(), left_out: z.number() }),
  doubts: z.array(doubt).describe('Nothing is imported while there is one'),
  notes: z
    .array(z.string())
    .describe('The plan in sentences, which name no participant. Advice on a flag begins with that flag'),
});
export type FilePlan = z.output<typeof filePlan>;

/** Adds a choice, or one file's own options, to those given before. */
export function withOptions(given: ReadOptions, more: ReadOptions = {}): ReadOptions {
  const stated = Object.fromEntries(Object.entries(more).filter(([, value]) => value !== undefined));
  return {
    ...given,
    ...stated,
    columns: { ...given.columns, ...more.columns },
    speakers: { ...given.speakers, ...more.speakers },
    proposed: [...(given.proposed ?? []), ...(more.proposed ?? [])],
  };
}

/** What an import says of all its files, without their samples. */
export function totalsOf(plans: FilePlan[]): Pick<FilePlan, 'words' | 'groups'> & { left_out: Record<string, number> } {
  const sum = (count: (plan: FilePlan) => number): number => plans.reduce((total, plan) => total + count(plan), 0);
  const left_out: Record<string, number> = {};
  for (const { reason, words } of plans.flatMap((plan) => plan.left_out))
    left_out[reason] = (left_out[reason] ?? 0) + words;
  const words = {
    source: sum(({ words }) => words.source),
    kept: sum(({ words }) => words.kept),
    left_out: sum(({ words }) => words.left_out),
  };
  return { words, left_out, groups: sum(({ groups }) => groups) };
}

/** Refuses a file whose plan is in doubt. */
export function needSettled({ file, doubts: [first] }: FilePlan): void {
  if (first) throw unreadable(file, first.refusal);
}
