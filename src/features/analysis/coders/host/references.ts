// A host names things briefly, since it pays for every character: an id by its ending, and a passage as `answer:from-to`.
import type { Span } from '../../../../platform/language/spans.js';
import { shorten, sliceOf } from '../../../../platform/text.js';
import { groupBy } from '../../../coding/counting.js';
import type { Answer } from '../../corpus/corpus.js';
import { sentencesIn } from '../../corpus/segment.js';

const shortLength = 6;

export interface Ids<T> {
  /** The ending of an item's id, or all of it if another ends the same. */
  shortOf(item: T): string;
  /** Takes a whole id or a short one. */
  find(id: string): T | undefined;
}

export function idsOf<T extends { id: string }>(items: T[]): Ids<T> {
  const byEnding = groupBy(items, ({ id }) => id.slice(-shortLength));
  const alike = (id: string): T[] => byEnding.get(id.slice(-shortLength)) ?? [];
  return {
    shortOf: ({ id }) => (alike(id).length > 1 ? id : id.slice(-shortLength)),
    find: (id) => alike(id).find((item, _at, all) => item.id === id || (all.length === 1 && id.length === shortLength)),
  };
}

export function numbered(text: string): string {
  return sentencesIn(text)
    .map(({ quote }, at) => `[${at + 1}] ${quote}`)
    .join(' ');
}

/** The passage that a reference names, or what is wrong with the reference. Without numbers it names the whole answer. */
export function passageAt(reference: string, answers: Ids<Answer>): { answer: Answer; span: Span } | string {
  const [, id = '', from, to = from] = reference.trim().match(/^(\w+)(?::(\d+)(?:-(\d+))?)?$/) ?? [];
  const answer = answers.find(id);
  if (!answer)
    return `"${shorten(reference, 40)}" names no answer of this analysis; write its id, a colon and the sentences, as in 3f9a1c:2-3`;
  const sentences = sentencesIn(answer.evidence);
  const [first, last] = from
    ? [sentences[Number(from) - 1], sentences[Number(to) - 1]]
    : [sentences[0], sentences.at(-1)];
  if (!first || !last || last.end < first.end)
    return `"${reference}" names no sentences; that answer has ${sentences.length}`;
  return { answer, span: { start: first.start, end: last.end, quote: sliceOf(answer.text, first.start, last.end) } };
}
