import type { Column } from '../../../platform/formats/table.js';
import type { ImportedTranscript, Reading } from './transcript.js';

/** One way in which a table holds interviews. */
export interface Layout {
  note: string;
  used: Column[];
  /** With no column that tells interviews apart, all rows are one interview; otherwise each row is. */
  oneInterview?: boolean;
  read(rows: number[]): ImportedTranscript;
  settings?: Reading['settings'];
}
