import type { App } from '../../../platform/app/app.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { plain, readLength, sentencesOf, shareIn, stemsOf, wordCount } from '../../../platform/language/words.js';
import type { Interview } from '../../../platform/store/database.js';
import type { Question } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import { cueIn } from '../reading/cues.js';
import type { Briefing } from './briefing.js';
import { phrasesOf } from './echo.js';

const answersIn = ({ transcript, hearing }: Briefing): string[] =>
  transcript
    .filter(({ kind, seq }) => kind === 'answer' && !hearing.erased?.includes(seq))
    .slice(-30)
    .map(({ text }) => text.slice(0, readLength));

/** Whether one sentence of the person's has nearly all of a question's subject, and something to say about it. */
export function isAnswered(question: string, briefing: Briefing): boolean {
  const { common } = textsFor(briefing.spec.language).hears;
  const subject = stemsOf(question, common);
  if (subject.size < 2) return false;
  return answersIn(briefing)
    .flatMap(sentencesOf)
    .some((sentence) => wordCount(sentence) >= 6 && shareIn(subject, stemsOf(sentence, common)) >= 0.66);
}

/** Words of the person's that brought up a question's subject before the interviewer did. */
export function earlierWords(question: Question, briefing: Briefing): string | undefined {
  const { spec, state, asked } = briefing;
  const texts = textsFor(spec.language);
  const { common } = texts.hears;
  const put = spec.questions.filter(({ id }) => state.questions[id]).map(({ text }) => text);
  const prompted = stemsOf(put.slice(-30).join(' '), common);
  const fresh = (stems: Set<string>): Set<string> => new Set([...stems].filter((stem) => !prompted.has(stem)));
  const thingsIn = (text: string): Set<string> =>
    stemsOf(plain(text).match(texts.hears.determined)?.join(' ') ?? '', common);
  const [subject, things] = [fresh(stemsOf(question.text, common)), fresh(thingsIn(question.text))];
  // One shared word may be chance, unless both texts name it as a thing: "your manager" and "my manager".
  const fits = (text: string): boolean => {
    const share = shareIn(subject, stemsOf(text, common));
    return (share >= 0.5 && share * subject.size >= 2) || shareIn(things, thingsIn(text)) > 0;
  };
  return answersIn(briefing)
    .filter((answer) => fits(answer) && !cueIn(answer, texts))
    .flatMap((answer) => phrasesOf(answer, texts))
    .find((phrase) => wordCount(phrase) >= 3 && fits(phrase) && !asked.some((text) => text.includes(phrase)));
}

/** This person's own answers in their last round, where the study and the consent text provide for it. */
export async function lastRoundOf(app: App, interview: Interview, spec: Spec): Promise<Map<string, string>> {
  const { participant_id, study_id, round } = interview;
  if (!spec.memory || spec.privacy === 'anonymous' || round === 1 || !participant_id) return new Map();
  const last = app.db
    .selectFrom('interviews')
    .select('id')
    .where('participant_id', '=', participant_id)
    .where('study_id', '=', study_id)
    .where('round', '<', round)
    .where('status', 'in', ['completed', 'partial'])
    .orderBy('round', 'desc')
    .limit(1);
  const answers = await app.db
    .selectFrom('messages')
    .select(['question_id', 'text'])
    .where('interview_id', '=', last)
    .where('kind', '=', 'answer')
    .orderBy('seq', 'desc')
    .execute();
  const texts = textsFor(spec.language);
  // The answers are newest first, so the map keeps each question's first answer.
  return new Map(
    answers.filter(({ text }) => !cueIn(text, texts)).map(({ question_id, text }) => [question_id ?? '', text]),
  );
}
