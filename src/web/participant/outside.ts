// The contract for an outside interview app. Its bodies have no envelope, since apps exist that expect them so.
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import { z } from 'zod';
import type { App } from '../../app/app.js';
import { emit } from '../../app/events.js';
import { EarshotError, parseInput } from '../../base/errors.js';
import { dayMs } from '../../base/time.js';
import { storeTranscripts } from '../../formats/transcripts/store.js';
import { readTalk } from '../../formats/transcripts/talk.js';
import { checkAnswer } from '../../interview/receive.js';
import { ensureParticipant, findParticipant } from '../../participants/identity.js';
import { unlinkEnded } from '../../participants/unlink.js';
import type { Db } from '../../store/database.js';
import { lockStudy } from '../../study/find.js';
import { spendInvitation } from '../../study/invitations.js';
import type { Spec } from '../../study/spec.js';
import { limitByAddress } from '../rate-limit.js';
import { limitBody, parseJson, type Web, type WebContext } from '../web.js';
import { type Entry, entryOf, metadataOf, refusalOf } from './entry.js';
import { keepReference, recordingReference } from './outside-recordings.js';
import { isOwnLink } from './seat.js';

const completion = z.object({
  transcript_streaming: z.string({ error: 'expected the transcript as text' }),
  audio_storage_path: recordingReference.nullish(),
  completed_at: z.iso.datetime({ offset: true, local: true }).nullish(),
});

/** Someone who began on an invitation's last day may finish after it. */
const graceMs = dayMs;

const unknownToken = (): EarshotError =>
  new EarshotError(
    'not_found',
    'That token is not valid, has expired, or its study has no interview_app_url. Ask for a new link.',
  );

/** The questions as Markdown. The guide's own text may hold the goal and the screening rules, so it stays here. */
function guideOf({ title, welcome, closing, questions }: Spec): string {
  const items = questions.map(({ text, topic, options, probes, type, min, max }, index) => {
    const heading = topic && topic !== questions[index - 1]?.topic ? `## ${topic}\n\n` : '';
    const answers = type === 'scale' || type === 'nps' ? `${min} to ${max}` : options.join(' / ');
    return `${heading}${index + 1}. ${text}${answers && ` (${answers})`}${probes.map((probe) => `\n   - ${probe}`).join('')}`;
  });
  return [`# ${title}`, welcome, ...items, closing].filter(Boolean).join('\n\n');
}

/** A visit's key is kept with its interview: it is random, so it outlives the unlinking of an anonymous one. */
async function completedId(db: Db, { study, ticket, guest, invitation }: Entry): Promise<string | undefined> {
  const interviews = db.selectFrom('interviews').select('id').where('study_id', '=', study.id);
  if (ticket?.visit) return (await interviews.where('source_key', '=', ticket.visit).executeTakeFirst())?.id;
  const spent = db
    .selectFrom('invitations')
    .selectAll()
    .where('id', '=', invitation?.id ?? '');
  const used = await spent.where('used_in', 'is not', null).executeTakeFirst();
  const person = invitation ? used?.participant_id : (await findParticipant(db, study.workspace_id, guest))?.id;
  const own = interviews.where('participant_id', '=', person ?? '').where('round', '=', used?.used_in ?? study.round);
  return (await own.executeTakeFirst())?.id ?? (used && '');
}

async function personFor(app: App, tx: Db, { study, invitation, guest }: Entry): Promise<string> {
  const anonymous = study.privacy === 'anonymous';
  const invitee = anonymous ? null : invitation?.participant_id;
  const others = tx
    .selectFrom('interviews')
    .select('id')
    .where('study_id', '=', study.id)
    .where('round', '=', study.round);
  if (invitee && !(await others.where('participant_id', '=', invitee).executeTakeFirst())) return invitee;
  return (await ensureParticipant(app, tx, study.workspace_id, guest, anonymous)).id;
}

/** Stores the transcript once. It is taken even if the study has closed or filled meanwhile: the answers were given. */
async function complete(app: App, entry: Entry, body: z.output<typeof completion>): Promise<void> {
  const { study, invitation, ticket, guest } = entry;
  const messages = readTalk(body.transcript_streaming, 'transcript_streaming').transcripts.flatMap(
    (each) => each.messages,
  );
  for (const { text } of messages) if (text.trim()) checkAnswer(text);
  await app.db.transaction().execute(async (tx) => {
    const locked = await lockStudy(app, tx, study.id);
    const earlier = await completedId(tx, entry);
    if (earlier !== undefined) return keepReference(tx, locked, earlier, body.audio_storage_path);
    const transcript = { messages, source_id: guest.external_id };
    const [id] = (await storeTranscripts(app, tx, study, [transcript], 'app')).interview_ids;
    if (!id)
      throw new EarshotError('invalid_input', 'The transcript holds no answer. Begin each one with "Participant:".');
    const interview = await tx
      .updateTable('interviews')
      .set({
        participant_id: await personFor(app, tx, entry),
        metadata: JSON.stringify(metadataOf(entry)),
        source_key: ticket?.visit ?? null,
        ended_at: Math.min(Date.parse(body.completed_at ?? '') || app.now(), app.now()),
      })
      .where('id', '=', id)
      .returningAll()
      .executeTakeFirstOrThrow();
    if (invitation) await spendInvitation(tx, invitation, interview);
    await keepReference(tx, locked, id, body.audio_storage_path);
    await emit(app, tx, {
      type: 'interview.completed',
      workspace_id: study.workspace_id,
      study_id: study.id,
      interview_id: id,
    });
    if (locked.privacy === 'anonymous') await unlinkEnded(app, tx, { interviewId: id });
  });
}

export function mountOutside(web: Web, app: App): void {
  async function open(c: WebContext, grace = 0): Promise<Entry> {
    const entry = await entryOf(app, c.req.param('token') ?? '');
    if (!entry?.study.spec.interview_app_url || isOwnLink(entry)) throw unknownToken();
    const { invitation } = entry;
    if (invitation?.revoked || (invitation?.used_in === null && invitation.expires_at + grace <= app.now()))
      throw unknownToken();
    return entry;
  }
  const routes: Web = new Hono();
  // The token is the only credential and no cookie counts, so any origin may ask.
  routes.use(cors({ allowMethods: ['GET', 'POST'] }), limitByAddress(app), limitBody(2 * 2 ** 20));
  routes.get('/:token', async (c) => {
    const entry = await open(c);
    const refusal = (await completedId(app.db, entry)) === undefined ? await refusalOf(app, entry) : 'finished';
    const cause = refusal === 'finished' ? 'This interview is finished' : `This study is ${refusal}`;
    if (refusal) throw new EarshotError('gone', `${cause}. There is nothing left to ask.`);
    return c.json({ study_title: entry.study.title, interview_guide: guideOf(entry.study.spec) });
  });
  routes.post('/:token/complete', async (c) => {
    const entry = await open(c, graceMs);
    await complete(app, entry, parseInput(completion, parseJson(await c.req.text()), 'The completion'));
    return c.json({ status: 'completed' });
  });
  web.route('/interview', routes);
}
