import { z } from 'zod';
import { readCursor, writeCursor } from '../../../platform/paging.js';
import { shorten } from '../../../platform/text.js';
import { evidenceLine } from '../rendering/wording.js';
import { hasWords } from '../results/members.js';
import type { Report, Unit } from '../results/schemas.js';

export const reportSections = ['findings', 'categories', 'questions', 'interviews', 'comparisons'] as const;
export type Section = (typeof reportSections)[number];

const pageChars = 24_000;
const quotesShown = 3;

/** As many items as a model can take in at once, and at least one. */
export function pageByChars<T>(all: T[], cursor?: string): { items: T[]; next_cursor: string | null } {
  const offset = cursor ? readCursor(cursor, z.int().min(0)) : 0;
  const items: T[] = [];
  let size = 0;
  for (const item of all.slice(offset)) {
    size += JSON.stringify(item).length;
    if (size > pageChars && items.length > 0) break;
    items.push(item);
  }
  const end = offset + items.length;
  return { items, next_cursor: end < all.length ? writeCursor(end) : null };
}

/** One section of a report for a reader who cannot follow ids: with a few quotes in place of each list of units. */
export function sectionOf(report: Report, section: Section): object[] {
  const units = new Map(report.units.filter(hasWords).map((unit) => [unit.id, unit]));
  const names = new Map(report.categories.map(({ id, name }) => [id, shorten(name, 80)]));
  const shown = ({ id: unit_id, quote, participant, respondent, interview_id, message_id, question }: Unit) => ({
    ...{ unit_id, quote, participant, respondent, interview_id, message_id },
    ...(question && { question }),
  });
  const quotes = (ids: (string | null)[], most = quotesShown) =>
    ids
      .slice(0, most)
      .flatMap((id) => units.get(id ?? '') ?? [])
      .map(shown);
  const named = (tally: { category_id: string; count: number }[]) =>
    tally.map(({ category_id, count }) => ({ name: names.get(category_id), count }));
  switch (section) {
    case 'findings':
      return report.findings.map(
        ({ unit_ids, opposing_unit_ids: _opposing, mixed_unit_ids: _mixed, sides, ...finding }) => ({
          ...finding,
          evidence: evidenceLine({ ...finding, unit_ids, sides }),
          units: unit_ids.length,
          ...(sides.length > 0
            ? { sides: sides.map(({ label, count, unit_ids }) => ({ label, count, quotes: quotes(unit_ids, 2) })) }
            : { quotes: quotes(unit_ids, 2) }),
        }),
      );
    case 'categories':
      return report.categories.map(({ anchor_unit_id, ...category }) => ({
        ...category,
        anchor: quotes([anchor_unit_id])[0],
      }));
    case 'questions':
      return report.questions.map(({ unit_ids, categories, ...question }) => ({
        ...question,
        categories: named(categories),
        quotes: quotes(unit_ids),
      }));
    case 'interviews':
      return report.interviews;
    case 'comparisons':
      return report.comparisons.map(({ groups, ...comparison }) => ({
        ...comparison,
        groups: groups.map((group) => ({ ...group, categories: named(group.categories) })),
      }));
  }
}
