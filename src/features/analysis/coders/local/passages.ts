import { newId } from '../../../../platform/ids.js';
import { plainToneOf } from '../../../../platform/language/sentiment.js';
import { contentWords, stemOf, termsOf } from '../../../../platform/language/terms.js';
import type { Endpoint } from '../../../../platform/models/encoder.js';
import type { FromParticipant } from '../../../coding/counting.js';
import type { RunOptions } from '../../../coding/options.js';
import type { Answer } from '../../corpus/corpus.js';
import { segment } from '../../corpus/segment.js';
import type { Outcome } from '../../results/coder.js';
import type { DraftUnit } from '../../results/drafts.js';

/** All that the local coder is given. It crosses to another thread, so it is plain data. */
export interface Job {
  answers: (Pick<Answer, 'id' | 'text' | 'asked'> & FromParticipant)[];
  language: string;
  /** The study's title and questions, which a category's name should not just repeat. */
  guide: string[];
  options: RunOptions;
  endpoint?: Endpoint;
  /** Units that an assistant has coded. With these, the answers are only filed under their categories. */
  examples?: { quote: string; category_id: string }[];
  /** Set in a server, where the coder runs at low priority so that live turns go first. */
  yields?: boolean;
}

export interface Result extends Outcome {
  units: DraftUnit[];
}

export type Progress = (phase: string, percent: number) => void;

/** A text with the words and stems that its vector is made from. */
export interface Worded {
  quote: string;
  words: string[];
  /** The stem of each word. */
  terms: string[];
  /** Terms that the question had already used. */
  echoed: Set<string>;
}

export interface Passage extends DraftUnit, FromParticipant, Worded {
  asked: string;
}

/** Up to this many passages a study is small: too few for statistics, so its nouns count for more. */
export const smallStudy = 100;
const mostWords = 80;

export function worded(quote: string, language: string, echoed = new Set<string>()): Worded {
  const words = contentWords(quote, language, 'grammar').slice(0, mostWords);
  return { quote, words, terms: words.map((word) => stemOf(word, language)), echoed };
}

export function passagesOf({ answers, language }: Job): Passage[] {
  return answers.flatMap(({ id: message_id, text, asked, person, respondent }) => {
    const echoed = new Set(termsOf(asked, language));
    return segment(text, language, asked).map((span) => ({
      ...span,
      ...worded(span.quote, language, echoed),
      ...{ id: newId('unt'), message_id, person, respondent, asked },
      ...{ sentiment: plainToneOf(span.quote, language), fit: 0, category_id: null },
    }));
  });
}
