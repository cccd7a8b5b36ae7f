// Parts of a report that cost what they show, however large the study is.
import type { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import type { Actor } from '../../../platform/operation/actor.js';
import { evidenceOf } from '../rendering/evidence.js';
import { toneCounts } from '../rendering/wording.js';
import { hasWords } from '../results/members.js';
import type { Report, Unit } from '../results/schemas.js';
import { unitsBehind } from './evidence.js';
import type { Outline, quoteQuery } from './page-schemas.js';
import { shownReport } from './report.js';

/** `leadQuotes` may pass over two quotes to show one. */
const leading = 3;

/** The report with only its leading quotes in `units`. Its lists of ids and its counts are whole. */
export function outlineOf(report: Report): Outline {
  const { findings, categories, questions, researcher_notes } = report;
  const lists = [
    ...findings.flatMap(({ unit_ids, opposing_unit_ids, mixed_unit_ids, sides }) => [
      unit_ids,
      opposing_unit_ids,
      mixed_unit_ids,
      ...sides.map((side) => side.unit_ids),
    ]),
    ...questions.map(({ unit_ids }) => unit_ids),
  ];
  const ids = new Set([
    ...lists.flatMap((list) => list.slice(0, leading)),
    ...categories.map(({ anchor_unit_id }) => anchor_unit_id),
    ...researcher_notes.map(({ target_id }) => target_id),
  ]);
  const { units, unitsOf } = evidenceOf(report);
  const withTones = categories.map((category) => ({ ...category, tones: toneCounts(unitsOf(category)) }));
  return { ...report, categories: withTones, units: units([...ids]) };
}

/** A category's quotes begin with those that its findings cite, since a finding lists its best first. */
function inReadingOrder(report: Report, of: string): Unit[] {
  const own = unitsBehind(report, of);
  const resting = report.findings.filter(({ category_ids }) => category_ids.includes(of));
  if (resting.length === 0) return own;
  const members = new Set(own);
  const cited = resting.flatMap(({ unit_ids }) => evidenceOf(report).units(unit_ids));
  return [...new Set(cited.filter((unit) => members.has(unit)).concat(own))];
}

function onSide(report: Report, of: string, side: 'for' | 'against'): Unit[] {
  const finding = report.findings.find(({ id }) => id === of);
  if (!finding) return side === 'for' ? inReadingOrder(report, of) : unitsBehind(report, of).slice(0, 0);
  const [first, second] = finding.sides;
  const ids = side === 'for' ? (first ?? finding).unit_ids : (second?.unit_ids ?? finding.opposing_unit_ids);
  return evidenceOf(report).units(ids);
}

export async function listQuotes(
  app: App,
  actor: Actor,
  slug: string,
  { of, side, interview_ids, from, limit, analysis_id }: z.output<typeof quoteQuery>,
): Promise<{ units: Unit[]; total: number }> {
  const report = await shownReport(app, actor, slug, analysis_id);
  const all = (side ? onSide(report, of, side) : inReadingOrder(report, of)).filter(hasWords);
  const wanted = interview_ids && new Set(interview_ids);
  const units = wanted ? all.filter(({ interview_id }) => wanted.has(interview_id)) : all;
  return { units: units.slice(from, from + limit), total: units.length };
}
