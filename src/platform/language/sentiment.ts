import { foldWord, languageOf, lexiconOf } from './detection.js';

/** How many words a negation reaches, not counting those of grammar. */
const reach = 3;

/** The words of a text that carry feeling, each with its score after negation, and where "but" turns the text. */
function* feelingsIn(text: string, language: string): Generator<{ score: number; judges: boolean } | 'turn'> {
  const lexicon = lexiconOf(languageOf(text, language));
  if (!lexicon) return;
  let negated = 0;
  // "Like" is mostly a filler, but not after "I" or "don't".
  const read = text
    .slice(0, 20_000)
    .replace(/(?<=\b(?:I|we|I really|not)|n['’]t(?: really)?) like\b(?! to)/gi, ' liked');
  for (const token of read.match(/\p{L}+(?:['’]\p{L}+)?|[.,;!?]/gu) ?? []) {
    const word = foldWord(token);
    const score = lexicon.valence(word);
    if (lexicon.turns.has(word)) yield 'turn';
    if (lexicon.negations.has(word)) negated = reach + 1;
    else if (lexicon.turns.has(word) || /[.,;!?]/.test(word)) negated = 0;
    // "Not good" is a complaint, while "not bad" is only mild praise.
    else if (score)
      yield { score: negated > 0 ? score * (score > 0 ? -0.75 : -0.4) : score, judges: lexicon.judges(word) };
    if (!lexicon.grammar.has(word) || lexicon.negations.has(word)) negated--;
  }
}

/** From -1 to 1, by a word list that heeds negation and "but". 0 in a language other than English and German. */
export function sentimentOf(text: string, language: string): number {
  let sum = 0;
  for (const feeling of feelingsIn(text, language)) sum = feeling === 'turn' ? sum / 2 : sum + feeling.score;
  return Math.round((100 * sum) / Math.sqrt(sum * sum + 15)) / 100 || 0;
}

/** 1 or -1 for a text that plainly praises or complains, with nothing that points the other way; otherwise 0. */
export function stanceOf(text: string, language: string): number {
  const feelings = [...feelingsIn(text, language)].filter((feeling) => feeling !== 'turn');
  if (lexiconOf(language)?.supposes.test(text.replace(/could(?: not| never)/g, ''))) return 0;
  const sign = Math.sign(feelings.find(({ judges, score }) => judges && Math.abs(score) >= 1.5)?.score ?? 0);
  return feelings.every(({ score }) => sign * score > -1) ? sign : 0;
}

/** The sentiment of plain praise or a plain complaint, and 0 for all else, where a word list cannot be trusted. */
export function plainToneOf(text: string, language: string): number {
  const sentiment = sentimentOf(text, language);
  return sentiment * stanceOf(text, language) > 0 ? sentiment : 0;
}
