// A whole report holds nearly every sentence that was said, each with its place, so transcripts could be rebuilt from
// it. A viewer therefore gets the words of only the best quotes. The other units stay, without words, so that every
// count is the same as a researcher's.
import { type Actor, need } from '../../../platform/operation/actor.js';
import { groupBy } from '../../coding/counting.js';
import { membersOf } from '../results/members.js';
import type { Report } from '../results/schemas.js';

const mostQuotes = 10;
const mostOfInterview = 1 / 3;

const isViewer = (actor: Actor): boolean => actor.member?.role === 'viewer';

/** For work that reads any quote of a report, and not only the best. */
export function needWholeReport(actor: Actor): void {
  if (isViewer(actor)) need(actor, 'interviews:read');
}

function quotesToShow({ findings, categories, questions, units }: Report): Set<string> {
  const byId = new Map(units.map((unit) => [unit.id, unit]));
  const room = new Map<string, number>();
  for (const [id, own] of groupBy(units, (unit) => unit.interview_id))
    room.set(id, mostOfInterview * own.reduce((sum, { quote }) => sum + quote.length, 0));

  const shown = new Set<string>();
  function show(id: string | undefined, { always = false } = {}): boolean {
    const unit = byId.get(id ?? '');
    if (!unit || shown.has(unit.id)) return unit !== undefined;
    const left = (room.get(unit.interview_id) ?? 0) - unit.quote.length;
    if (left < 0 && !always) return false;
    room.set(unit.interview_id, left);
    shown.add(unit.id);
    return true;
  }

  const ofFindings = findings.flatMap(({ unit_ids, sides, opposing_unit_ids, mixed_unit_ids }) => [
    ...(sides.length > 0 ? sides.map((side) => side.unit_ids) : [unit_ids]),
    opposing_unit_ids,
    mixed_unit_ids,
  ]);
  // No finding stands without a quote, however short the interview.
  for (const [best] of ofFindings) show(best, { always: true });
  const members = membersOf(units, categories);
  const lists = [
    ...ofFindings,
    ...categories
      .filter((category) => !findings.some(({ unit_ids }) => unit_ids[0] === category.anchor_unit_id))
      .map(({ id, anchor_unit_id }) => [
        ...new Set([anchor_unit_id ?? '', ...(members.get(id) ?? []).map((unit) => unit.id)]),
      ]),
    ...questions.map(({ unit_ids }) => unit_ids.slice(0, 3)),
  ].map((ids) => ids.toReversed());
  // The lists take turns, so that the first ones do not use up an interview's share.
  for (let turn = 0; turn < mostQuotes; turn++)
    for (const waiting of lists) while (waiting.length > 0 && !show(waiting.pop()));
  return shown;
}

function cut(report: Report): Report {
  const shown = quotesToShow(report);
  const shownFirst = <T extends { unit_ids: string[] }>(item: T): T => ({
    ...item,
    unit_ids: item.unit_ids.toSorted((a, b) => Number(shown.has(b)) - Number(shown.has(a))),
  });
  const wordless = { quote: '', start: 0, end: 0, question: null, paraphrase: null, generalization: null };
  const withheld = new Set(report.units.flatMap(({ id }) => (shown.has(id) ? [] : id)));
  return {
    ...report,
    notes: [...report.notes, 'As a viewer you see the best quotes for each finding. The counts cover all of them.'],
    findings: report.findings.map((finding) => ({ ...shownFirst(finding), sides: finding.sides.map(shownFirst) })),
    questions: report.questions.map(shownFirst),
    units: report.units.map((unit) => (shown.has(unit.id) ? unit : { ...unit, ...wordless })),
    researcher_notes: report.researcher_notes.filter(({ target_id }) => !withheld.has(target_id ?? '')),
    interviews: [],
  };
}

const cuts = new WeakMap<Report, Report>();

/** The report as this actor may have it. Whatever gives an actor a report's words calls this. */
export function reportFor(actor: Actor, report: Report): Report {
  if (!isViewer(actor)) return report;
  const made = cuts.get(report) ?? cut(report);
  // A report that has been cut is not cut again.
  cuts.set(report, made).set(made, made);
  return made;
}
