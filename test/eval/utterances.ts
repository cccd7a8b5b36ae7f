// Puts one message to a real interview, and says what became of it.
import { answerInterview } from '../../src/features/interviews/answer.js';
import { joinInterview } from '../../src/features/interviews/join.js';
import { writeValue } from '../../src/features/interviews/reading/values.js';
import type { AnswerValue } from '../../src/features/studies/spec/question.js';
import type { App } from '../../src/platform/app/app.js';
import type { Actor } from '../../src/platform/operation/actor.js';
import { addStudy } from '../support/study.js';

export interface Utterance {
  asked: 'consent' | { text: string; type: string; options?: string[] };
  typed: string;
  /** answer, stop, pause, skip, forget, question, unclear, correction, disclosure, consent or decline. */
  means?: string;
  value?: AnswerValue | null;
}

const warmUp = [
  { id: 'team', text: 'Who did you work with?', depth: 0 },
  { id: 'rating', text: 'How would you rate your start?', type: 'nps', depth: 0 },
];
const warmUpAnswers = ['I worked with my manager and two other people on the billing system.', '8'];

export function utteranceRunner(app: App, actor: Actor) {
  const studies = new Map<string, Promise<string>>();
  function studyOf({ asked }: Utterance) {
    const question = asked === 'consent' ? { text: 'How was it?' } : asked;
    const key = JSON.stringify(question);
    const questions = [...warmUp, { ...question, id: 'asked', depth: 0 }, { text: 'Which day suits you?', depth: 0 }];
    const slug = `reading-${studies.size}`;
    if (!studies.has(key))
      studies.set(
        key,
        addStudy(app, actor, { title: slug, questions }).then((study) => study.slug),
      );
    return studies.get(key) as Promise<string>;
  }

  return async (utterance: Utterance) => {
    const { asked, typed } = utterance;
    const channel = 'eval';
    const consent = asked !== 'consent';
    const { interview_id } = await joinInterview(app, actor, { study: await studyOf(utterance), channel, consent });
    const say = (text: string) => answerInterview(app, actor, { interviewId: interview_id, channel, text });
    for (const text of consent ? warmUpAnswers : []) await say(text);
    const reply = await say(typed);
    const rows = await app.db
      .selectFrom('messages')
      .selectAll()
      .where('interview_id', '=', interview_id)
      .orderBy('seq')
      .execute();
    const own = rows.findLast(({ role }) => role === 'participant');
    const meta = JSON.parse(own?.meta ?? '{}');
    const value: AnswerValue | undefined = own?.question_id === 'asked' ? meta.value : undefined;
    const movedOn = reply.kind === 'ask' && reply.question_id !== 'asked';
    const taken = movedOn && own?.question_id === 'asked' && (own.kind === 'answer' || own.kind === 'value');

    function meaning() {
      if (!consent && reply.status !== 'consent') return reply.status === 'active' ? 'consent' : 'decline';
      if (!consent)
        return meta.about === 'later' ? 'pause' : meta.about && meta.about !== 'unsure' ? 'question' : 'unclear';
      if (reply.kind === 'care') return 'disclosure';
      if (taken) return 'answer';
      const request = meta.signal ?? meta.request;
      if (request === 'retract') return 'forget';
      if (request === 'back' || (own && own.question_id !== 'asked')) return 'correction';
      return request ?? ({ rephrase: 'unclear', redirect: 'question' }[reply.kind] || 'unread');
    }
    return { ...utterance, read: meaning() as string, stored: value, heldUp: !movedOn, reply: reply.message };
  };
}

export type Outcome = Awaited<ReturnType<ReturnType<typeof utteranceRunner>>>;

/** The order of a `multiple` answer does not count. */
export function isRightValue({ asked, value, stored }: Outcome) {
  const written = (each: AnswerValue) =>
    writeValue(Array.isArray(each) && asked !== 'consent' && asked.type === 'multiple' ? each.toSorted() : each);
  return stored === undefined || value === undefined || value === null
    ? stored === (value ?? undefined)
    : written(stored) === written(value);
}
