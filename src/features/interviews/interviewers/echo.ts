import type { Texts } from '../../../platform/language/texts/index.js';
import { plain, readLength, sentencesOf, stemsOf, wordCount } from '../../../platform/language/words.js';
import type { Db } from '../../../platform/store/database.js';

const longestEcho = 12;

function trimmed(clause: string, { hears }: Texts): string {
  const words = clause.trim().split(/\s+/);
  for (let rounds = 0; rounds < 4; rounds++) {
    const filler = plain(words.join(' ')).match(hears.filler)?.[0];
    if (!filler) break;
    words.splice(0, wordCount(filler));
  }
  return words.join(' ');
}

/** The pieces of an answer that can be quoted back word for word. Addresses, numbers and markup never are. */
export function phrasesOf(answer: string, texts: Texts): string[] {
  const { hears } = texts;
  return sentencesOf(answer.slice(0, readLength))
    .filter((sentence) => !sentence.endsWith('?'))
    .flatMap((sentence) => sentence.split(/[,;:](?=\s)|[()–—…]|\s-\s|[.!]+$/))
    .flatMap((part) => (wordCount(part) > 8 ? part.split(hears.clause) : [part]))
    .map((clause) =>
      wordCount(clause) > longestEcho ? (clause.match(hears.thing)?.[0] ?? '') : trimmed(clause, texts),
    )
    .filter((phrase) => /^[\p{L}\p{M}\d'’ -]{3,90}$/u.test(phrase) && !/\d{5}|\d[ -]\d/.test(phrase))
    .filter((phrase) => answer.includes(phrase) && stemsOf(phrase, hears.common).size > 0);
}

/** The phrase most worth picking up: one with feeling, else the one that adds most to the question. */
export function echoOf(answer: string, question: string, texts: Texts): string | undefined {
  const { hears, judges } = texts;
  const known = stemsOf(question, hears.common);
  const weighed = phrasesOf(answer, texts).map((phrase) => {
    const said = plain(phrase);
    const fresh = [...stemsOf(phrase, hears.common)].filter((stem) => !known.has(stem)).length;
    const empty = wordCount(said) <= 2 && (hears.yes.test(said) || hears.no.test(said) || hears.vague.test(said));
    return { phrase, weight: empty ? 0 : fresh + (judges.emotion.test(said) ? 5 : 0) };
  });
  return weighed.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight)[0]?.phrase;
}

/** Blanks the interviewer's quotations of words that the person has deleted or edited away. */
export async function removeEchoes(tx: Db, interviewId: string, oldText: string, newText = ''): Promise<void> {
  const replies = await tx
    .selectFrom('messages')
    .select(['id', 'text'])
    .where('interview_id', '=', interviewId)
    .where('role', '=', 'interviewer')
    .where('kind', 'not in', ['consent', 'end', 'notice'])
    .execute();
  const [before, after] = [oldText.toLowerCase(), newText.toLowerCase()];
  for (const { id, text } of replies) {
    const left = text.replace(/(?<=[“„"])[^“”„"]+(?=[”“"])/g, (quote) => {
      const words = quote.toLowerCase().replace(/ …$/, '');
      return before.includes(words) && !after.includes(words) ? '…' : quote;
    });
    if (left !== text) await tx.updateTable('messages').set({ text: left }).where('id', '=', id).execute();
  }
}
