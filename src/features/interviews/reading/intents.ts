import type { App } from '../../../platform/app/app.js';
import { type Texts, textsFor } from '../../../platform/language/texts/index.js';
import { plain, readLength, sentencesOf, wordCount } from '../../../platform/language/words.js';
import type { Request } from '../state.js';
import { cueIn } from './cues.js';
import type { Intent } from './examples.js';
import { likenessOf } from './likeness.js';
import type { Likeness } from './nearest.js';
import { type Cue, isFact } from './reading.js';

/** A message of more words than this is an answer, though it may end with a question to us. */
const short = 25;
/** How like its examples a sentence must be to count at all, and to be acted on without asking. */
const [likely, certain] = [0.43, 0.66];
/** How much more like them than like any answer. A question that is addressed to us needs less of both. */
const [margin, addressed] = [0.05, 0.08];

/** Part of a message and what it does. With no `intent` it is an answer. */
export interface Part {
  text: string;
  intent?: Request | Cue;
  doubtful?: boolean;
}

function intentOf(text: string, likeness: Likeness, { hears }: Texts): Omit<Part, 'text'> {
  const said = plain(text);
  const asks = /\?\s*$/.test(text) || hears.asking.test(said);
  const aboutUs = hears.aboutUs.test(said);
  const bonus = asks && aboutUs ? addressed : 0;
  // The encoder makes little of a lone word.
  const least = wordCount(said) === 1 ? (likely + certain) / 2 : likely - bonus;
  const weighed = (Object.entries(likeness) as [Intent, number][]).map(([intent, score]) => {
    if (intent === 'answer') return { intent, score: score + margin - bonus };
    if (intent === 'disclosure') return { intent, score: score - (hears.personal.test(said) && !asks ? 0.03 : 1) };
    // The encoder hears the subject better than the grammar: "I had to stop" is near to "I have to stop".
    const telling = !asks && hears.telling.test(said) ? 0.08 : 0;
    return { intent, score: score - telling - (isFact(intent) && !asks && !aboutUs ? 0.08 : 0) };
  });
  const { intent, score } = weighed.reduce((best, each) => (each.score > best.score ? each : best));
  if (intent !== 'answer' && score >= least) return { intent, doubtful: score < certain };
  if (!text.endsWith('?') || !aboutUs || !hears.asking.test(said)) return {};
  // It is plainly a question to us, so a fainter likeness is enough to tell which.
  const fact = weighed.filter((each) => isFact(each.intent)).sort((a, b) => b.score - a.score)[0];
  return {
    intent: fact && isFact(fact.intent) && fact.score >= likely - 2 * addressed ? fact.intent : 'other',
    doubtful: true,
  };
}

/** Whether someone tells of harassment, discrimination, grief or illness in their own life. */
function discloses(text: string, { hears }: Texts): boolean {
  return sentencesOf(text.slice(0, readLength)).some((sentence) => hears.disclosure.test(plain(sentence)));
}

/** Splits a message into what answers and what does something else, by patterns first and then by meaning. */
export async function partsOf(app: Pick<App, 'env' | 'log'>, text: string, language: string): Promise<Part[]> {
  const texts = textsFor(language);
  const cue = cueIn(text, texts);
  if (cue === 'unsure' && texts.hears.declining.test(plain(text))) return [{ text, intent: 'skip' }];
  if (cue) return [{ text, intent: cue }];
  if (discloses(text, texts)) return [{ text, intent: 'disclosure' }];
  if (text.length > readLength) return [{ text }];
  const isShort = wordCount(text) <= short;
  const parts = sentencesOf(text).map((sentence): Part => {
    const asked = isShort ? texts.hears.requests.find(([, pattern]) => pattern.test(plain(sentence))) : undefined;
    const cued = sentence.endsWith('?') ? cueIn(sentence, texts) : undefined;
    return { text: sentence, intent: asked?.[0] ?? (isFact(cued) ? cued : undefined), doubtful: true };
  });
  // The encoder knows only English.
  const open = (/^en\b/.test(language) ? parts.slice(isShort ? -4 : -1) : []).filter(
    (part) =>
      !part.intent &&
      /\p{L}/u.test(part.text) &&
      (isShort || (part.text.endsWith('?') && wordCount(part.text) <= short)),
  );
  const likeness = await likenessOf(
    app,
    open.map((part) => part.text),
  );
  for (const [at, part] of open.entries()) {
    const found = likeness?.[at] && intentOf(part.text, likeness[at], texts);
    // A question at the end of a long answer is mostly rhetorical.
    if (isShort || (isFact(found?.intent) && !found.doubtful && found.intent !== 'other')) Object.assign(part, found);
  }
  return parts;
}
