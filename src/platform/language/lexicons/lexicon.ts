import { wordSet } from '../words.js';

/** What the rules know of one language. Words are lower case and have no apostrophes. */
export interface Lexicon {
  /** Words that say nothing of what a sentence means. */
  grammar: Set<string>;
  /** The grammar words, and others that carry no subject, such as "nothing" and "often". */
  common: Set<string>;
  /** A sentence of only these and common words is small talk. */
  pleasantries: Set<string>;
  /** Words too general to name a category by themselves. */
  vague: Set<string>;
  negations: Set<string>;
  /** The speaker is imagining, not reporting. */
  supposes: RegExp;
  /** Words such as "but", after which comes what the speaker really means. */
  turns: Set<string>;
  /** From -4 to 4. */
  valence(word: string): number;
  /** Whether the word is an opinion in itself, as "frustrating" is and "problem" is not. */
  judges(word: string): boolean;
  /** Noise at the start of a sentence. */
  filler: RegExp;
  /** The start of a sentence that needs the one before it. */
  continues: RegExp;

  /** An interviewer asks what should change. */
  asksForChange: RegExp;
  /** An interviewer asks about the interview itself. */
  housekeeping: RegExp;
}

export function valences(lists: Record<number, string>): Map<string, number> {
  return new Map(
    Object.entries(lists).flatMap(([score, words]) =>
      [...wordSet(words)].map((word) => [word, Number(score)] as const),
    ),
  );
}
