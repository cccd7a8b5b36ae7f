import { stringify } from 'csv-stringify/sync';

export type Cell = string | number | boolean | null | undefined;

/** Spreadsheets skip leading blanks, and East Asian ones also take the full-width signs. */
const formula = /^(?:[\t\r]|[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠])/u;

/** CSV that Excel opens correctly (a byte-order mark, CRLF), in which no text can become a formula. */
export function toCsv(rows: Cell[][]): string {
  return stringify(rows, {
    bom: true,
    record_delimiter: 'windows',
    // Where the list separator is a semicolon, an unquoted one would begin a new cell.
    quoted_match: /[;\t\r\n]/,
    cast: { string: (text) => (formula.test(text) ? `'${text}` : text), boolean: String },
  });
}
