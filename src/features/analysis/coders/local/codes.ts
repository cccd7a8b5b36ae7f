// Files passages under a researcher's codes. Some passage is always the nearest to a code, so nearness alone proves nothing:
// a code must first be shown to be present in the study, and a passage must be close to it in absolute terms.
import { termsOf } from '../../../../platform/language/terms.js';
import { dot } from '../../../../platform/models/vectors.js';
import { participantCount } from '../../../coding/counting.js';
import type { Code } from '../../../coding/options.js';
import { nearest, reduce } from './cluster.js';
import { smoothed } from './grouping.js';
import { type Passage, smallStudy, type Worded, worded } from './passages.js';
import type { Space } from './space.js';

export interface WordedCode extends Worded {
  name: string;
}

/** The encoder's similarity of two texts on one broad subject, on nearly the same point, and on the same point. */
const [related, close, same] = [0.4, 0.5, 0.7];

export function wordedCode({ name, definition, example }: Code, language: string): WordedCode {
  return { ...worded([name, definition, example].filter(Boolean).join('. '), language), name };
}

/** A longer stem also counts inside a compound. */
const uses = ({ terms }: Worded, own: string): boolean =>
  terms.some((term) => own === term || (own.length > 4 && term.includes(own)));

/** Whether a passage has all the words of a code's name, or of one of the things that the name lists. */
export function namesPart(passage: Passage, { name }: Pick<Code, 'name'>, language: string): boolean {
  return name
    .split(/ (?:and|or|und|oder|&) |[,/]/)
    .map((part) => termsOf(part, language))
    .some((terms) => terms.length > 0 && terms.every((term) => uses(passage, term)));
}

/** The passages that may be filed under a code: none, if nothing shows that anyone spoke of it. */
function candidatesFor(
  code: WordedCode,
  { sample, meaning }: Space,
  language: string,
  conversational: boolean,
): Set<Passage> {
  const small = sample.length <= smallStudy;
  const counts = new Map(
    termsOf(code.quote, language).map((term) => [term, sample.filter((passage) => uses(passage, term)).length]),
  );
  const rarity = (term: string): number => Math.log((sample.length + 2) / ((counts.get(term) ?? 0) + 1));
  const weightOf = (terms: string[]): number => terms.reduce((sum, term) => sum + rarity(term), 0);
  const name = termsOf(code.name, language);
  // A word that runs through long interviews, such as their subject, is no sign of a code.
  const telling = [...counts].flatMap(([term, count]) =>
    small || !conversational || count < sample.length / 16 ? term : [],
  );

  const scored = sample.map((passage) => ({
    passage,
    nearness: meaning && dot(meaning(passage), meaning(code)),
    named: weightOf(name.filter((term) => uses(passage, term))) / (weightOf(name) || 1),
    namedInPart: namesPart(passage, code, language),
    words: telling.filter((term) => uses(passage, term)).length,
  }));
  const plain = scored.filter(({ nearness, named, namedInPart, words }) => {
    if (nearness === undefined) return named >= 0.6 || namedInPart || words >= (small ? 1 : 2);
    // One word alone may be meant in another sense.
    if (named >= 0.6) return nearness >= (small || name.length > 1 ? related - 0.1 : related);
    if (namedInPart && nearness >= close) return true;
    return nearness >= (words === 0 ? same + 0.05 : small ? related : words > 1 ? close + 0.1 : same - 0.05);
  });
  const present = participantCount(plain.map(({ passage }) => passage)) >= (small ? 1 : 3);
  // A short answer is about the question, so it may well be about a code. Most of a long interview is about none.
  const likely = scored.filter(({ nearness, words }) =>
    conversational && !small
      ? words > 0 && (nearness ?? 0) >= close + (words > 1 ? 0 : 0.1)
      : words > 0 || (nearness ?? 0) > related,
  );
  return new Set([...plain, ...(present ? likely : [])].map(({ passage }) => passage));
}

/** Files the sample under codes, in the codebook's order. What fits no code is in none of the groups. */
export function match(space: Space, codes: WordedCode[], language: string, conversational: boolean): Passage[][] {
  const { sample, full } = space;
  const vectors = sample.map(full);
  const drawn = smoothed(sample, vectors, vectors.length > 300 ? reduce(vectors, 60) : vectors);
  const targets = codes.map((code) => ({
    vector: full(code),
    candidates: candidatesFor(code, space, language, conversational),
    members: [] as Passage[],
  }));
  for (const [at, passage] of sample.entries()) {
    const touched = targets.filter(({ candidates }) => candidates.has(passage));
    const best =
      touched[
        nearest(
          drawn[at] ?? new Float32Array(),
          touched.map(({ vector }) => vector),
        ).index
      ];
    best?.members.push(Object.assign(passage, { fit: dot(full(passage), best.vector) }));
  }
  return targets.map(({ members }) => members);
}
