// Gives each column its role before any row is read: from the researcher's word, the tool's, or heading and values.
import { listOf } from '../../../../platform/formats/limits.js';
import { fold } from '../../../../platform/formats/text.js';
import { asSaid, type ColumnRole, type Doubt } from '../plan.js';
import { isNone } from '../speakers.js';
import type { Source } from '../transcript.js';
import { asClosed, type Closed, isRating } from './choices.js';
import { columnNamed, type Field, headed, isLabel, isProse, isQuestion } from './columns.js';
import { personalIn } from './personal.js';

export interface Verdict {
  role: ColumnRole;
  reason: string;
  closed?: Closed;
  /** It is left out only for want of a place, and may hold people's words. */
  spare?: boolean;
}

/** The roles that are settled so far, and what is in doubt. */
export class Roles {
  readonly verdicts = new Map<Field, Verdict>();
  readonly doubts: Doubt[] = [];

  /** Begins with the roles that the researcher gave. */
  constructor(
    readonly columns: Field[],
    { file, options }: Source,
  ) {
    const give = (names: (string | undefined)[] = [], role: ColumnRole, flag: string): void => {
      for (const name of names) {
        if (!name || (isNone(name) && flag.endsWith('-column') && role !== 'open')) continue;
        const column = columnNamed(columns, name, file, flag);
        const closed =
          role === 'closed' || role === 'multiple' || role === 'ranking' ? asClosed(column, role) : undefined;
        this.verdicts.set(column, { role, reason: asSaid, closed });
      }
    };
    give(options.segment, 'segment', '--segment');
    give(options.text_column, 'open', '--text-column');
    give([options.speaker_column], 'speaker', '--speaker-column');
    give([options.id_column], 'id', '--id-column');
    for (const [name, role] of Object.entries(options.columns ?? {})) give([name], role, '--column');
  }

  with(...roles: ColumnRole[]): Field[] {
    return [...this.verdicts].flatMap(([column, { role }]) => (roles.includes(role) ? column : []));
  }

  /** The columns that have no role yet. */
  get free(): Field[] {
    return this.columns.filter((column) => !this.verdicts.has(column));
  }

  set(column: Field, role: ColumnRole, reason: string, closed?: Closed): void {
    if (!this.verdicts.has(column)) this.verdicts.set(column, { role, reason, closed });
  }

  /** The options that give a column a role. It is named by its number, since headings may repeat. */
  correction(column: Field, role: ColumnRole): { columns: Record<string, ColumnRole> } {
    const isUnique = this.columns.filter(({ key }) => key === column.key).length === 1 && column.key !== '';
    return { columns: { [isUnique ? column.name : this.columns.indexOf(column) + 1]: role } };
  }

  doubt(column: Field, cause: string, choices: [label: string, role: ColumnRole][]): void {
    const flags = choices.map(([, role]) => `--column ${this.columns.indexOf(column) + 1}=${role}`).join(' or ');
    this.doubts.push({
      question: `The column ${listOf([column.name])} ${cause}. What does it hold?`,
      choices: choices.map(([label, role]) => ({ label, options: this.correction(column, role) })),
      refusal: `has a column ${listOf([column.name])} that ${cause}. Say which with ${flags}.`,
    });
  }
}

/** What a tool or an analyst worked out from another column, such as "Q4 - Sentiment" beside "Q4". */
function isDerived(column: Field, stems: Set<string>): boolean {
  const analysis =
    /^(.*?[^ _-])[ _-]+\(?(?:(?:parent |topic |actionability |emotional )?(?:sentiment|topics?|themes?|tags?|codes?|coded|categor(?:y|ies)|actionability|effort|emotion|intensity|hierarchy)(?: (?:score|polarity|label|numeric|intensity|level ?\d*))*|DO(?:_\w+)?)\)?$/i;
  const measured = /\b(?:(?:first|last) click|page submit|click count|display order)\b|^(?:browser )?meta info\b/i;
  const names = [column.name, column.code ?? ''];
  return names.some((name) => measured.test(name) || stems.has(fold(name.match(analysis)?.[1] ?? '') || '\n'));
}

/** Why a column is nobody's answer, if it is not. */
export function whyNoAnswer(column: Field, stems: Set<string>): string | undefined {
  if (!column.cells.some(Boolean)) return 'empty';
  const isBrowser = column.cells.every((cell) => !cell || /^Mozilla\/\d/.test(cell));
  if (column.known === 'bookkeeping' || isBrowser) return "the survey tool's own records";
  return isLabel(column) || isDerived(column, stems) ? 'labels that a tool or a coder added' : undefined;
}

export const stemsOf = (columns: Field[]): Set<string> =>
  new Set(columns.flatMap(({ key, code = '' }) => [key, fold(code)]));

const invitesWords =
  /\b(?:why|describe|explain|tell|comments?|suggest\w*|anything|warum)\b|^(?:what|how (?:was|did|is|could|can))\b/i;

/** A form's field for opinions, which needs no question mark and may hold only a few words. */
const collectsOpinions =
  /^(?:[\p{L}]+ )?(?:comments|suggestions?|feedback|(?:dis)?likes|pros|cons|ideas|improvements?|thoughts|concerns|complaints|wishes|anmerkungen|vorschläge|wünsche|kritik)\W*$/iu;

const isGraded = ({ cells }: Field): boolean =>
  cells.every((cell) => /^(?:(?:very )?(?:poor|bad|fair|average|ok|good|great|excellent))?$/i.test(cell));

/** Gives the question columns of a survey their roles. A table that is something else has none. */
export function findQuestions(roles: Roles): void {
  const stems = stemsOf(roles.columns);
  const used = roles.free.filter((column) => !whyNoAnswer(column, stems));
  const isAsked = (column: Field): boolean =>
    column.asked || isQuestion(column) || /^q\d/i.test(column.code ?? column.key);
  if (headed(used, 'text').length > 0 || !roles.columns.some((column) => isAsked(column) && column.cells.some(Boolean)))
    return;
  // The rows of a grid share the start of their headings, however short: "Rate us [Food]", "Rate us [Staff]".
  const grids = Map.groupBy(used, ({ name }) => name.match(/^(.+?)(?: \[.+\]| - .+)$/)?.[1]);
  grids.delete(undefined);
  const inGrid = new Set([...grids.values()].filter((rows) => rows.length > 1).flat());
  const isRated = (column: Field): boolean => isRating(column) || (inGrid.has(column) && Boolean(closedIn(column)));
  const closedIn = (column: Field): Closed | undefined =>
    asClosed(column) ?? (inGrid.has(column) && isGraded(column) ? asClosed(column, 'closed') : undefined);
  const judged = used
    .filter(
      (column) =>
        isAsked(column) ||
        isRated(column) ||
        isProse(column) ||
        (collectsOpinions.test(column.name) && !asClosed(column)),
    )
    .map((column) => ({
      column,
      personal: personalIn(column),
      closed: closedIn(column),
    }));
  const hasWords = roles.with('open').length > 0 || judged.some(({ personal, closed }) => !personal && !closed);
  for (const { column, personal, closed } of judged) {
    const counts = closed && (!personal?.evenIfRecurring || closed.fields.type === 'yes_no');
    if (counts && closed.long && !hasWords && invitesWords.test(column.name)) {
      roles.set(column, 'open', 'it asks for words, although the same answers recur');
    } else if (counts) {
      roles.set(column, closed.several ?? 'closed', closed.reason, closed);
      if (closed.unsure)
        roles.doubt(
          column,
          "repeats some long answers word for word, so it may hold fixed choices or people's own words",
          [
            ['Fixed choices', 'closed'],
            ["People's own words", 'open'],
          ],
        );
    } else if (!personal)
      roles.set(column, 'open', isAsked(column) ? 'a question with varied answers' : 'sentences that differ');
    else if (personal.unsure)
      roles.doubt(column, "may hold people's names or addresses, or their answers", [
        ['Names or addresses, to be left out', 'left_out'],
        ['Answers', 'open'],
      ]);
  }
}
