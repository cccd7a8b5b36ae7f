import { whyNoPlace } from '../../../features/interviews/admission.js';
import { joinInThread } from '../../../features/interviews/threads/join-thread.js';
import { interviewInRound } from '../../../features/interviews/threads/lookups.js';
import type { Study } from '../../../features/studies/find.js';
import { studiesNamed } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { shorten } from '../../../platform/text.js';
import { type Card, plain } from '../cards/card.js';
import { type Caller, identityOf } from '../platform.js';
import { takeTurnInBackground, wroteOutsideThread } from './channel.js';

export interface Begun {
  interviewId: string;
  /** On Discord, the id of the thread or of the direct messages. */
  address: string;
  /** Tells the person where to look. */
  pointer: Card;
}

/** Finds a study among the workspaces that the caller belongs to. */
export async function studyToJoin(app: App, { platform, user, team }: Caller, slug: string): Promise<Study> {
  const [study, another] = await studiesNamed(app, slug, await platform.workspacesOf(user, team));
  if (!study)
    throw new EarshotError('not_found', `There is no study "${shorten(slug, 80)}". Check its name in your invitation.`);
  if (!another) return study;
  throw new EarshotError(
    'conflict',
    `Several of your servers have a study "${study.slug}". Use /earshot start in one.`,
  );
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
  const earlier = await interviewInRound(app, identityOf(caller), study);
  if (earlier?.status === 'completed' || earlier?.status === 'screened_out')
    throw new EarshotError('interview_finished', chat.tookPart);
  // Check for a free place first, so that no thread is opened in vain.
  const refusal = earlier ? undefined : await whyNoPlace(app.db, study);
  if (refusal) throw refusal;
  const anonymous = study.privacy === 'anonymous';
  const [{ address, readers }, { name, email, time_zone }] = await Promise.all([
    platform.open({ caller, title: study.title, anonymous, existing: earlier?.address ?? undefined, root }),
    caller.profile(),
  ]);
  const joined = await joinInThread(app, study, receipt, {
    channel: platform.name,
    who: { ...identityOf(caller), time_zone, ...(!anonymous && { name, email }) },
    address,
    notice: [chat[readers], notice].filter(Boolean).join(' '),
  });
  const interviewId = joined.outcome === 'joined' ? joined.interviewId : '';
  if (interviewId) {
    if (root || earlier) wroteOutsideThread(app).add(interviewId);
    takeTurnInBackground(app, interviewId);
  }
  const pointer = plain(readers === 'threadNotice' ? chat.inThread : chat.inDirect);
  if (readers === 'threadNotice') pointer.parts.push({ style: 'place', text: address });
  return { interviewId, address, pointer };
}
