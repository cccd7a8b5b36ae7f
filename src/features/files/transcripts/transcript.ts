import { z } from 'zod';
import type { Column } from '../../../platform/formats/table.js';
import type { Respondent } from '../../../platform/store/tables/core.js';
import type { AnswerValue } from '../../studies/spec/question.js';
import type { SpecInput } from '../../studies/spec/spec.js';

export interface ImportedMessage {
  role: 'interviewer' | 'participant';
  text: string;
  /** The speaker's label in the file. It may be a real name, so it is never shown. */
  speaker?: string;
  /** The text of the question that this asks or answers, where the file says so. */
  question?: string;
  /** The answer to a closed question. It is counted, and is not evidence. */
  value?: AnswerValue;
}

export interface ImportedTranscript {
  messages: ImportedMessage[];
  /** What the file calls this person or conversation. It only tells equal transcripts apart. */
  source_id?: string;
  /** The participant's real name, which shows only in a named study. */
  name?: string;
  metadata?: Record<string, string>;
  respondent?: Respondent;
  status?: 'completed' | 'partial' | 'abandoned' | 'screened_out';
  round?: number;
}

/** What one file holds. */
export interface FileContents {
  transcripts: ImportedTranscript[];
  /** How the file was understood and what was left out, since nothing is guessed silently. */
  notes: string[];
  /** For a study that the import creates. */
  settings?: Partial<SpecInput>;
}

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
});
export type ReadOptions = z.output<typeof readOptions>;

/** One way in which a table holds interviews. */
export interface Layout {
  note: string;
  used: Column[];
  /** With no column that tells interviews apart, all rows are one interview; otherwise each row is. */
  oneInterview?: boolean;
  read(rows: number[]): ImportedTranscript;
  settings?: FileContents['settings'];
}
