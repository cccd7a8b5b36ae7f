import { onTestFinished } from 'vitest';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { joinInterview } from '../../../src/features/interviews/join.js';
import type { TurnOptions } from '../../../src/features/interviews/turn/turn.js';
import type { AnswerValue } from '../../../src/features/studies/spec/question.js';
import type { Env } from '../../../src/platform/settings/define.js';
import { type Asked, fakeAnthropic, type Scripted } from '../../fakes/anthropic.js';
import { testApp } from '../../support/app.js';
import { addStudy } from '../../support/study.js';

/** A full answer with no feeling in it, which calls for no follow-up. */
export const full =
  'We met on Monday, went through the list together, split it into three parts, and each of us took one home, so that by Friday all of it was typed up, printed and filed in the cabinet beside the window.';

/** A store in which `begin` makes a study and sits a fictional participant down to it. */
export async function room(env: Env = {}) {
  const opened = await testApp(env);
  const { app, actor } = opened;
  async function join(study: string, name = 'Ada', options?: TurnOptions) {
    const who = { channel: 'test', external_id: name };
    const first = await joinInterview(app, actor, { study, channel: 'test', consent: true, who }, options);
    const to = { interviewId: first.interview_id, channel: 'test' };
    const say = (text: string, turn?: TurnOptions) => answerInterview(app, actor, { ...to, text }, turn);
    return {
      study,
      first,
      id: first.interview_id,
      say,
      choose: (value: AnswerValue) => answerInterview(app, actor, { ...to, value }),
      async sayAll(...texts: string[]) {
        const replies = [];
        for (const text of texts) replies.push(await say(text));
        return replies;
      },
      async stored(role: 'interviewer' | 'participant') {
        const rows = app.db.selectFrom('messages').selectAll().where('interview_id', '=', to.interviewId);
        const own = await rows.where('role', '=', role).orderBy('seq').execute();
        return own.map((row) => ({ ...row, meta: JSON.parse(row.meta) }));
      },
    };
  }
  const begin = async (questions: unknown[], fields = {}) =>
    join((await addStudy(app, actor, { questions, ...fields })).slug);
  return { ...opened, join, begin };
}

export async function roomWithClaude(script: (asked: Asked) => Scripted | Promise<Scripted>, env: Env = {}) {
  const model = await fakeAnthropic(script);
  onTestFinished(model.close);
  return { model, ...(await room({ ...model.env, ...env })) };
}
