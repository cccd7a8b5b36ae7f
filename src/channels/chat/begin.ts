import { systemActor } from '../../access/actor.js';
import type { App } from '../../app/app.js';
import { EarshotError } from '../../base/errors.js';
import { shorten } from '../../base/text.js';
import { whyNoPlace } from '../../interview/admission.js';
import { joinIn } from '../../interview/join.js';
import { textsFor } from '../../interview/languages/index.js';
import { receiveIn } from '../../interview/receive.js';
import { type Study, withSpec } from '../../study/find.js';
import { type Card, plain } from './card.js';
import { answerSoon, strayed } from './channel.js';
import { type Caller, identityOf } from './platform.js';
import { firstTime } from './receipts.js';

export interface Begun {
  interviewId: string;
  /** On Discord, the id of the thread or of the direct messages. */
  address: string;
  /** Tells the person where to look. */
  pointer: Card;
}

/** Finds a study among the workspaces that the caller belongs to. */
export async function studyToJoin(app: App, { platform, user, team }: Caller, slug: string): Promise<Study> {
  const workspaces = await platform.workspacesOf(user, team);
  const rows = await app.db
    .selectFrom('studies')
    .selectAll()
    .where('slug', '=', slug.trim().toLowerCase())
    .where('workspace_id', 'in', ['', ...workspaces])
    .execute();
  const [row] = rows;
  if (!row) {
    throw new EarshotError('not_found', `There is no study "${shorten(slug, 80)}". Check its name in your invitation.`);
  }
  if (rows.length === 1) return withSpec(app, row);
  throw new EarshotError('conflict', `Several of your servers have a study "${row.slug}". Use /earshot start in one.`);
}

async function earlierInterview(
  app: App,
  caller: Caller,
  study: Study,
): Promise<{ status: string; address?: string } | undefined> {
  const { channel, external_id } = identityOf(caller);
  const earlier = await app.db
    .selectFrom('identities')
    .innerJoin('interviews', 'interviews.participant_id', 'identities.participant_id')
    .select(['status', 'address'])
    .where('identities.channel', '=', channel)
    .where('external_id', '=', external_id)
    .where('study_id', '=', study.id)
    .where('round', '=', study.round)
    .executeTakeFirst();
  return earlier && { status: earlier.status, address: earlier.address ?? undefined };
}

export interface Beginning {
  /** The message in the person's direct messages that it begins from. */
  root?: string;
  /** Names the event, which may come again. */
  receipt?: string;
  /** An addition to the consent text. */
  notice?: string;
}

/** Begins an interview in a thread or a direct message, or asks the current question again where it already is. */
export async function beginInterview(
  app: App,
  caller: Caller,
  study: Study,
  { root, receipt, notice }: Beginning = {},
): Promise<Begun> {
  const { platform } = caller;
  const { chat } = textsFor(study.spec.language);
  const earlier = await earlierInterview(app, caller, study);
  if (earlier?.status === 'completed' || earlier?.status === 'screened_out') {
    throw new EarshotError('interview_finished', chat.tookPart);
  }
  // Asked first, so that no thread is opened in vain.
  const refusal = earlier ? undefined : await whyNoPlace(app.db, study);
  if (refusal) throw refusal;
  const anonymous = study.privacy === 'anonymous';
  const [{ address, readers }, { name, email, time_zone }] = await Promise.all([
    platform.open({ caller, title: study.title, anonymous, existing: earlier?.address, root }),
    caller.profile(),
  ]);
  const joined = await app.db.transaction().execute(async (tx) => {
    if (receipt && !(await firstTime(app, tx, receipt))) return undefined;
    const { interview, stored } = await joinIn(app, tx, systemActor(study.workspace_id), {
      study: study.id,
      channel: platform.name,
      who: { ...identityOf(caller), time_zone, ...(!anonymous && { name, email }) },
      address,
      notice: [chat[readers], notice].filter(Boolean).join(' '),
    });
    const signal = interview.status === 'consent' ? 'greet' : 'resume';
    if (!stored) await receiveIn(app, tx, interview.id, { channel: platform.name, signal });
    return { id: interview.id, stored };
  });
  const interviewId = joined?.id ?? '';
  if (interviewId) {
    if (root || earlier) strayed(app).add(interviewId);
    answerSoon(app, interviewId, joined?.stored && { interview: joined.stored });
  }
  const pointer = plain(readers === 'threadNotice' ? chat.inThread : chat.inDirect);
  if (readers === 'threadNotice') pointer.parts.push({ style: 'place', text: address });
  return { interviewId, address, pointer };
}
