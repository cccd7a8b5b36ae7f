import type { Texts } from '../../../platform/language/texts/index.js';
import { plain, readLength, sentencesOf, shareIn, stemsOf, wordCount } from '../../../platform/language/words.js';
import { cueIn, yesOrNo } from '../reading/cues.js';
import { isLeading, isYesNo, questionCount, questionsIn, showsEmotion } from './wording.js';

export const antiPatterns = [
  'leading_question',
  'multiple_questions',
  'excessive_mirroring',
  'topic_repetition',
  'ignoring_emotion',
  'premature_switch',
  'too_long',
  'jargon',
  'missed_follow_up',
  'generic_acknowledgment',
] as const;
export type AntiPattern = (typeof antiPatterns)[number];

/** One turn of an interviewer's. An imported transcript has only `text` and `heard`. */
export interface Exchange {
  text: string;
  /** What the participant said just before. */
  heard: string;
  kind?: string;
  topic?: string;
  /** The follow-ups that the question before still had, and those that it got. */
  depthLeft?: number;
  followUps?: number;
  spoken?: boolean;
}

/** Whether a message asks what an earlier one asked, in the same or nearly the same words. */
export function isRepeat(text: string, earlier: string[], texts: Texts): boolean {
  const { common } = texts.hears;
  const before = earlier
    .flatMap((each) => questionsIn(each, texts))
    .map((each) => ({ said: plain(each), stems: stemsOf(each, common) }));
  return questionsIn(text, texts).some((question) => {
    const [said, stems] = [plain(question), stemsOf(question, common)];
    const alike = (other: Set<string>): boolean =>
      stems.size >= 3 && Math.min(shareIn(stems, other), shareIn(other, stems)) >= 0.8;
    return before.some((other) => other.said === said || alike(other.stems));
  });
}

const puttingAgain = ['retry', 'rephrase', 'redirect', 'resume'];

/** Finds the interviewing mistakes in `antiPatterns` in one turn, given the turns before it. */
export function detect(turn: Exchange, before: Exchange[], texts: Texts): AntiPattern[] {
  const { judges, hears } = texts;
  const { text, heard, kind, topic, spoken } = turn;
  const said = plain(text);
  const previous = before.at(-1);
  const asks = questionsIn(text, texts).length > 0;
  const again = puttingAgain.includes(kind ?? '') || cueIn(heard, texts) === 'unclear';
  const mirrors = (each: Exchange): boolean => judges.mirroring.test(plain(each.text));
  const emotional = showsEmotion(heard, texts);
  const words = wordCount(heard.slice(0, readLength));
  const picksUp = (): boolean =>
    mirrors(turn) ||
    shareIn(stemsOf(questionsIn(text, texts).join(' '), hears.common), stemsOf(heard, hears.common)) > 0;
  const namesFeeling = (): boolean =>
    said.split(' ').includes(judges.emotion.exec(plain(heard))?.[0].split(' ').at(-1) ?? '');
  const movesOn = kind === undefined ? asks && judges.movingOn.test(said) : kind === 'ask';
  const couldProbe = kind === undefined || ((turn.depthLeft ?? 0) > 0 && turn.followUps === 0);
  const asked = questionsIn(previous?.text ?? '', texts).at(-1) ?? '';
  const wantedLittle = (): boolean =>
    judges.factual.test(plain(asked)) || (isYesNo(asked, texts) && yesOrNo(heard, texts) !== undefined);
  const found: Record<AntiPattern, boolean> = {
    leading_question: isLeading(text, texts),
    multiple_questions: questionCount(text, texts) > 1,
    excessive_mirroring: asks && mirrors(turn) && before.slice(-3).filter(mirrors).length >= 2,
    topic_repetition:
      !again &&
      (isRepeat(
        text,
        before.slice(-50).map((each) => each.text),
        texts,
      ) ||
        (kind === 'ask' &&
          topic !== undefined &&
          topic !== before.findLast((each) => each.kind === 'ask')?.topic &&
          before.some((each) => each.topic === topic))),
    ignoring_emotion: asks && emotional && !judges.empathy.test(said) && !namesFeeling(),
    premature_switch:
      movesOn && couldProbe && words > 0 && words < 6 && !cueIn(heard, texts) && asked !== '' && !wantedLittle(),
    // A welcome and a farewell have more to say than a turn.
    too_long:
      asks &&
      previous !== undefined &&
      (wordCount(text) > (spoken ? 20 : 30) || sentencesOf(text).length > (spoken ? 4 : 6)),
    jargon:
      [...said.matchAll(new RegExp(judges.jargon, 'gu'))].filter(([word]) => !plain(heard).includes(word.trim()))
        .length >= 2,
    missed_follow_up: emotional && words >= 15 && couldProbe && (kind === undefined ? asks && !picksUp() : movesOn),
    generic_acknowledgment: wordCount(said) <= 8 && judges.bland.test(said),
  };
  return antiPatterns.filter((pattern) => found[pattern]);
}
