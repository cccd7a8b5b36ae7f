import { z } from 'zod';
import { languageCodes, type Texts, textsFor } from '../../platform/language/texts/index.js';
import { plain } from '../../platform/language/words.js';
import { plural } from '../../platform/text.js';
import { expectedMinutes } from '../interviews/engine/pacing.js';
import { isDoubleBarrelled, isLeading, isYesNo, questionCount } from '../interviews/wording/wording.js';
import type { Question } from '../studies/spec/question.js';
import type { Spec } from '../studies/spec/spec.js';

const advice = {
  leading: 'It suggests an answer. Ask how or what, and leave your own view out.',
  double_barrelled: 'It asks two things, and people answer one. Split it, or make the second a probe.',
  closed: 'A yes or no answers it. Begin with how or what, or give it the type yes_no.',
} as const;
type Issue = keyof typeof advice;

export const guideCheck = z.object({
  questions: z.number(),
  minutes: z.number().describe('The expected length'),
  issues: z.array(
    z.object({
      question_id: z.string(),
      text: z.string(),
      issue: z.enum(['leading', 'double_barrelled', 'closed']),
      advice: z.string(),
    }),
  ),
  notes: z.array(z.string()),
});
export type GuideCheck = z.output<typeof guideCheck>;

/** People tire of a written interview after about this long. */
const longMinutes = 30;

function issuesOf({ id, text, type, probes }: Question, texts: Texts): GuideCheck['issues'] {
  const found: [string, Issue, boolean][] = [
    [text, 'leading', isLeading(text, texts)],
    [text, 'double_barrelled', questionCount(text, texts) > 1 || isDoubleBarrelled(text, texts)],
    [text, 'closed', type === 'open' && isYesNo(text, texts) && !texts.judges.invitation.test(plain(text))],
    // A probe may well be closed, and one with several questions is asked one at a time.
    ...probes.flatMap((probe): typeof found => [
      [probe, 'leading', isLeading(probe, texts)],
      [probe, 'double_barrelled', isDoubleBarrelled(probe, texts)],
    ]),
  ];
  return found
    .filter(([, , has]) => has)
    .map(([words, issue]) => ({ question_id: id, text: words, issue, advice: advice[issue] }));
}

/** Checks a guide by rule, with no model. */
export function checkGuide(spec: Spec): GuideCheck {
  const { questions, language, minutes: intended } = spec;
  const minutes = expectedMinutes(questions);
  const texts = textsFor(language);
  // Of an "if yes" and an "if no", only one is ever due.
  const crowded = questions
    .filter(({ probes, depth }) => probes.filter((probe) => !texts.judges.ifNo.test(probe)).length > depth)
    .map(({ id }) => id);
  const notes = [
    intended &&
      minutes > intended &&
      `It needs more than the ${plural(intended, 'minute')} that are set, so follow-ups and optional questions will be cut.`,
    minutes > longMinutes &&
      `Over ${longMinutes} minutes, many people will not finish. Remove questions, or lower their depth.`,
    crowded.length > 0 &&
      `More probes than depth in ${crowded.join(', ')}: later ones are asked only if earlier ones are answered already. Raise depth, or make them questions.`,
    !languageCodes.includes(language.split('-')[0] ?? '') &&
      `Earshot has no rules for the language "${language}", so the wording was not checked and fixed texts are English.`,
  ];
  return {
    questions: questions.length,
    minutes,
    issues: questions.flatMap((question) => issuesOf(question, texts)),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}
