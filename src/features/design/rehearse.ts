import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { wordCount } from '../../platform/language/words.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import { answerInterview } from '../interviews/answer.js';
import { joinInterview } from '../interviews/join.js';
import { scorecardView, scoreInterview } from '../interviews/quality/scorecard.js';
import { getTranscript, messageView } from '../interviews/transcripts/transcripts.js';
import { studyFor } from '../studies/find.js';
import { checkGuide, guideCheck } from './check.js';
import { simulate, type Temperament, temperaments } from './simulated.js';

export const rehearsalView = z.object({
  study: z.string(),
  check: guideCheck,
  interviews: z.array(scorecardView.extend({ participant: z.enum(temperaments), minutes: z.number() })),
  transcripts: z.array(z.object({ participant: z.string(), messages: z.array(messageView) })).optional(),
});
export type Rehearsal = z.output<typeof rehearsalView>;

const channel = 'rehearsal';

/** Pilots a study with simulated participants. The interviews are marked as tests, so they count nowhere. */
export async function rehearse(
  app: App,
  actor: Actor,
  slug: string,
  who: readonly Temperament[] = temperaments,
  onTurn?: (done: number, total: number) => void,
): Promise<Rehearsal> {
  const { slug: study, spec } = await studyFor(app, actor, slug, 'studies:write');
  need(actor, 'interviews:read');
  const player: Actor = { id: actor.id, workspaceId: actor.workspaceId, scopes: ['participate'] };
  const done = new Map<Temperament, number>();
  const interviews = [...new Set(who)].map(async (participant, _at, all) => {
    // Each answer takes as long as typing it would, so that pacing is rehearsed too. The clock never runs ahead.
    const began = app.now() - 3 * 3_600_000;
    let spentMs = 0;
    const timed: App = { ...app, now: () => Math.min(began + spentMs, app.now()) };
    const answer = await simulate(spec, participant);
    const joining = { study, channel, consent: true, isTest: true, metadata: { simulated: participant } };
    let reply = await joinInterview(timed, player, joining);
    while (!reply.finished) {
      const text = answer(reply);
      spentMs += 12_000 + wordCount(text) * 1200;
      reply = await answerInterview(timed, player, { interviewId: reply.interview_id, channel, text });
      done.set(participant, reply.finished ? reply.progress.total : reply.progress.answered);
      onTurn?.(
        [...done.values()].reduce((sum, each) => sum + each),
        all.length * spec.questions.length,
      );
    }
    return {
      participant,
      minutes: Math.ceil(spentMs / 60_000),
      ...(await scoreInterview(app, app.db, reply.interview_id)),
    };
  });
  return { study, check: checkGuide(spec), interviews: await Promise.all(interviews) };
}

export async function withTranscripts(app: App, actor: Actor, rehearsal: Rehearsal): Promise<Rehearsal> {
  const transcripts = rehearsal.interviews.map(async ({ participant, interview_id }) => {
    const { messages } = await getTranscript(app, actor, interview_id);
    return { participant, messages: messages.filter(({ kind }) => kind !== 'consent') };
  });
  return { ...rehearsal, transcripts: await Promise.all(transcripts) };
}
