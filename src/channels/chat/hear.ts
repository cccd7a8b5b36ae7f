import { setTimeout as sleep } from 'node:timers/promises';
import { type App, perApp } from '../../app/app.js';
import { enqueue } from '../../app/jobs.js';
import { seal } from '../../app/secrets.js';
import { EarshotError, explain } from '../../base/errors.js';
import { controlIn } from '../../interview/controls.js';
import { Undeliverable } from '../../interview/delivery.js';
import { type HeadStart, receiveAtOnce } from '../../interview/head-start.js';
import { textsFor } from '../../interview/languages/index.js';
import { type Interview, lockInterview } from '../../interview/lease.js';
import { noInterview, receiveHeld } from '../../interview/receive.js';
import { specOf } from '../../study/find.js';
import { filesJob } from './attachments.js';
import { plain } from './card.js';
import { answerSoon, strayed } from './channel.js';
import { obey } from './direct-words.js';
import { type Caller, channelIn, inOrder, type Said } from './platform.js';
import { holdReply } from './reading.js';
import { firstTime, receiptFor } from './receipts.js';
import { interviewMeant } from './route.js';

const linesOf = perApp(() => new Map<string, Promise<unknown>>());

async function patiently<T>(work: () => Promise<T>): Promise<T> {
  for (let waitMs = 250; ; waitMs *= 2) {
    try {
      return await work();
    } catch (error) {
      if (waitMs > 8000 || explain(error).code !== 'unavailable') throw error;
      await sleep(waitMs);
    }
  }
}

/** Handles one channel's events in the order of their arrival, and waits out a database that is briefly away. */
export function inLine<T>(app: App, { place }: Pick<Caller, 'place'>, work: () => Promise<T>): Promise<T> {
  const lines = linesOf(app);
  const start = (): Promise<T> => patiently(work);
  const mine: Promise<T> = (lines.get(place)?.then(start, start) ?? start()).finally(() => {
    if (lines.get(place) === mine) lines.delete(place);
  });
  lines.set(place, mine);
  return mine;
}

async function controlsIn(app: App, { id }: Interview): Promise<{ signal?: string; external_id: string | null }[]> {
  const rows = await app.db
    .selectFrom('messages')
    .select(['meta', 'external_id'])
    .where('interview_id', '=', id)
    .orderBy('seq')
    .execute();
  return rows.map(({ meta, external_id }) => ({ signal: JSON.parse(meta).signal, external_id }));
}

async function typedBeforeConsent(app: App, interview: Interview, said: Said): Promise<boolean> {
  const messages = await controlsIn(app, interview);
  const consent = messages.findIndex(({ signal }) => signal === 'consent');
  const since = messages.slice(Math.max(consent, 0)).find(({ external_id }) => external_id)?.external_id;
  return !!since && channelIn(since) === said.place && inOrder(said.id, since) < 0;
}

/** Words take up an interview that fell silent, but not one that the person stopped: "bye" is no answer. */
async function refuseIfOver(app: App, interview: Interview, said: Said): Promise<void> {
  const { status } = interview;
  const { language } = await specOf(app, interview.guide_id);
  const { chat } = textsFor(language);
  const control = controlIn(said.text, status, language);
  if (control === 'forget') return;
  if (status !== 'partial' && status !== 'abandoned') throw new EarshotError('interview_finished', chat.over);
  const stopped = (await controlsIn(app, interview)).findLast(({ signal }) => signal)?.signal === 'stop';
  if (stopped && control !== 'resume') throw new EarshotError('interview_finished', chat.stopped);
}

async function record(app: App, interview: Interview, said: Said): Promise<HeadStart | undefined> {
  const { id, status } = interview;
  const { platform, text, files, address } = said;
  if (said.late && (await typedBeforeConsent(app, interview, said))) return undefined;
  if (interview.ended_at !== null) await refuseIfOver(app, interview, said);
  const content = text.trim() ? { text } : { signal: 'greet' as const };
  const incoming = { channel: platform.name, externalId: said.id, reopen: true, ...content };
  // Late messages come in runs that get one reply, so none is begun for each.
  const usual = files.length === 0 && !said.late;
  let stored = usual ? await receiveAtOnce(app, interview, incoming, receiptFor(app, said.id)) : undefined;
  stored ??= await app.db.transaction().execute(async (tx) => {
    // The interview before the receipt, as in `receiveAtOnce`, or two servers with one message would deadlock.
    const held = await lockInterview(app, tx, id);
    if (!held) throw noInterview();
    if (!(await firstTime(app, tx, said.id))) return undefined;
    if (files.length > 0 && status !== 'consent') {
      const job = { platform: platform.name, interview_id: id, id: said.id, address, files, at: app.now() };
      await enqueue(app, tx, filesJob, { ...job, caption: seal(app, text) });
      await holdReply(app, tx, job);
      return undefined;
    }
    const received = await receiveHeld(app, tx, held, incoming);
    return received.outcome === 'stored' ? { interview: received.interview } : undefined;
  });
  if (stored && address !== interview.address) strayed(app).add(id);
  return stored;
}

/** Stores a message for good, and returns the interview that now owes a reply. Call it inside `inLine`. */
export async function store(app: App, said: Said): Promise<HeadStart | undefined> {
  if (!said.text.trim() && said.files.length === 0) return undefined;
  const interview = await interviewMeant(app, said);
  try {
    if (said.direct && (await obey(app, said, interview))) return undefined;
    if (interview) return await record(app, interview, said);
    if (said.direct) throw new EarshotError('not_found', textsFor('en').chat.nothingOpen);
  } catch (error) {
    if (error instanceof Undeliverable) return undefined;
    if (!(error instanceof EarshotError) || error.code === 'unavailable') throw error;
    if (await firstTime(app, app.db, said.id)) app.background('a refusal', said.respond(plain(error.message)));
  }
  return undefined;
}

/** Resolves once the message is stored, which is when the platform may be acknowledged. */
export async function hear(app: App, said: Said): Promise<void> {
  const stored = await inLine(app, said, () => store(app, said));
  if (stored) answerSoon(app, stored.interview.id, stored);
}
