import { plural } from '../../../platform/text.js';
import { groupBy } from '../../coding/counting.js';
import type { Coded } from '../results/coded.js';
import type { Report } from '../results/schemas.js';

const fewestToJudge = 6;

/** A study is saturated when the last fifth of its interviews, and at least three, added no category. */
export function saturationOf({ sources, units, categories, filed }: Coded): Report['saturation'] {
  // Filing under known categories can never find a new one.
  if (filed.size > 0) {
    const summary = 'Only a sample was read, so it is not known whether the other interviews would add categories.';
    return { curve: [], saturated: false, summary };
  }
  const people = sources.filter(({ respondent }) => respondent === 'person');
  // Count only people, if there are any. Agents' answers cannot show that people have nothing new to say.
  const counted = people.length > 0 ? people : sources;
  const residual = categories.find((category) => category.residual)?.id;
  const bySource = groupBy(
    units.filter((unit) => unit.category_id !== residual),
    (unit) => unit.interview_id,
  );
  const seen = new Set<string>();
  const curve = counted.map(({ id }) => {
    for (const { category_ids } of bySource.get(id) ?? []) for (const category of category_ids) seen.add(category);
    return seen.size;
  });
  const needed = curve.indexOf(seen.size) + 1;
  const since = curve.length - needed;
  const saturated = seen.size > 0 && curve.length >= fewestToJudge && since >= Math.max(3, curve.length / 5);
  const summary = saturated
    ? `Every category had come up by interview ${needed}, and the ${plural(since, 'interview')} after it added none. More interviews would add detail, but probably no category this broad.`
    : curve.length < fewestToJudge
      ? `With ${plural(curve.length, 'interview')} it is too early to tell whether more would add categories.`
      : `Interview ${needed} of ${curve.length} still added a category, so more interviews are likely to add others.`;
  return { curve, saturated, summary };
}
