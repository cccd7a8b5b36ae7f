import { answerInterview } from '../../src/features/interviews/answer.js';
import { joinInterview } from '../../src/features/interviews/join.js';
import { type InvitationInput, insertInvitation } from '../../src/features/invitations/single-use-links.js';
import { studyFor } from '../../src/features/studies/find.js';
import { createStudy } from '../../src/features/studies/studies.js';
import type { App } from '../../src/platform/app/app.js';
import type { Actor } from '../../src/platform/operation/actor.js';

/** Three open questions with no follow-ups, so that three answers complete it. */
export const plainQuestions = ['How was your first week?', 'What slowed you down?', 'What would you change?'].map(
  (text) => ({ text, depth: 0 }),
);

export function addStudy(app: App, actor: Actor, fields: Record<string, unknown> = {}) {
  return createStudy(app, actor, {
    guide: JSON.stringify({ title: 'Onboarding', questions: plainQuestions, ...fields }),
  });
}

/** Joins as a fictional participant, gives the answers in order, and returns the last reply. */
export async function interviewWith(app: App, actor: Actor, study: string, name: string, answers: string[]) {
  const channel = 'test';
  let reply = await joinInterview(app, actor, {
    study,
    channel,
    consent: true,
    who: { channel, external_id: name, name },
  });
  for (const text of answers)
    reply = await answerInterview(app, actor, { interviewId: reply.interview_id, channel, text });
  return reply;
}

export async function createInvitation(app: App, actor: Actor, slug: string, input?: InvitationInput) {
  const study = await studyFor(app, actor, slug, 'studies:write');
  return app.db.transaction().execute((tx) => insertInvitation(app, tx, actor, study, input));
}
