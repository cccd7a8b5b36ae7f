import { groupBy } from '../../coding/counting.js';
import type { Category, Finding, Report, Unit } from '../results/schemas.js';

/** A report, with functions that look up its evidence by id. */
export interface Evidence {
  report: Report;
  units(ids: (string | null)[]): Unit[];
  categories(ids: string[]): Category[];
  unitsOf(category: Category): Unit[];
}

export function evidenceOf(report: Report): Evidence {
  const units = new Map(report.units.map((unit) => [unit.id, unit]));
  const categories = new Map(report.categories.map((category) => [category.id, category]));
  const coded = groupBy(report.units, (unit) => unit.category_id);
  return {
    report,
    units: (ids) => ids.flatMap((id) => units.get(id ?? '') ?? []),
    categories: (ids) => ids.flatMap((id) => categories.get(id) ?? []),
    unitsOf: ({ id }) => coded.get(id) ?? [],
  };
}

/** The best quotes to show under a finding, leaving out one that its wording already holds. */
export function leadQuotes({ units }: Evidence, finding: Finding, ids: string[], most: number): Unit[] {
  const best = units(ids.slice(0, most + 2));
  const fresh = best.filter(({ quote }) => !`${finding.title} ${finding.description}`.includes(quote));
  return (fresh.length > 0 ? fresh : best).slice(0, most);
}
