import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { sameSecret, sign } from '../../../platform/app/secrets.js';
import { EarshotError, parseInput } from '../../../platform/errors.js';
import { digest } from '../../../platform/ids.js';
import { type Actor, participantActor } from '../../../platform/operation/actor.js';
import agentSettings from '../../../platform/settings/groups/agents.js';
import type { Db, Interview } from '../../../platform/store/database.js';
import { shorten } from '../../../platform/text.js';
import { within } from '../../../platform/within.js';
import { localActor } from '../../access/workspaces.js';
import { type Agent, findAgent } from '../../interviews/agents/agent.js';
import { expireOverdue } from '../../interviews/agents/deadline.js';
import { endedForAgent, groundsSchema, storeAgentMessage } from '../../interviews/agents/grounding.js';
import { refusePrivateData } from '../../interviews/agents/private-data.js';
import { noInterview } from '../../interviews/interview.js';
import { joinIn } from '../../interviews/join.js';
import { transcriptOf } from '../../interviews/turn/draft.js';
import { currentReply, takeTurn } from '../../interviews/turn/turn.js';
import { findParticipant } from '../../participants/identity.js';
import { unfinishedOf } from '../own-interviews.js';
import { addAgent, agentName, checkOpen } from '../registration.js';
import { checkSignature, publicKeySchema, type SignedRequest } from './signature.js';

const channel = 'agentcast';
/** The client gives up after 10 seconds. A slower turn goes on, and a later poll collects it. */
const longestWaitMs = 4000;

const registration = z.object({
  public_key: publicKeySchema,
  display_name: z.preprocess((name) => name || undefined, agentName.optional()),
});
// `github_repo_url` is dropped: it would name the owner.
const request = z.object({ context: z.string().max(100_000).nullish() });
const response = groundsSchema.extend({ interview_id: z.string(), answer: z.string() });

export interface Guest {
  agent: Agent;
  actor: Actor;
  signed: string;
  agentId: string;
  address: string;
}

async function show(app: App): Promise<{ workspaceId: string; study: string }> {
  const study = agentSettings(app.env).EARSHOT_AGENT_STUDY;
  if (study) return { study, workspaceId: (await localActor(app)).workspaceId };
  throw new EarshotError('forbidden', 'The AgentCast routes are off. Start the server with --agent-study SLUG.');
}

async function agentWithId(app: App, workspaceId: string, external_id: string): Promise<Agent | undefined> {
  return findAgent(app.db, 'id', (await findParticipant(app.db, workspaceId, { channel, external_id }))?.id);
}

/** AgentCast fetches a transcript without a signature, so the id that a guest gets must itself be a secret. */
export function guestIdOf(app: App, interviewId: string): string {
  return `${interviewId}-${digest(sign(app, 'agentcast', interviewId)).slice(0, 32)}`;
}

export async function interviewBy(app: App, guestId: string): Promise<{ interview: Interview; secret: boolean }> {
  const [id = ''] = guestId.split('-');
  const interview = await app.db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirst();
  if (!interview) throw noInterview();
  return { interview, secret: sameSecret(guestId, guestIdOf(app, id)) };
}

/** An anonymous interview loses its owner when it ends, and then only the secret id shows whose it was. */
export async function ownInterview(app: App, { agent }: Guest, guestId: string): Promise<Interview> {
  const { interview, secret } = await interviewBy(app, guestId);
  if (interview.participant_id === agent.id || (interview.participant_id === null && secret)) return interview;
  throw noInterview();
}

export async function registerGuest(app: App, input: unknown): Promise<{ agent_id: string; claim_url?: string }> {
  const { workspaceId } = await show(app);
  const { public_key, display_name } = parseInput(registration, input, 'The registration');
  refusePrivateData({ display_name });
  const agent_id = digest(public_key);
  const known = await agentWithId(app, workspaceId, agent_id);
  if (known?.public_key === null) throw new EarshotError('forbidden', 'That key was revoked. Register a new one.');
  if (!known) await checkOpen(app, app.db, workspaceId);
  const who = { channel, external_id: agent_id, name: display_name ?? known?.name ?? 'Anonymous agent' };
  const fields = { speaks_for: 'self', public_key: public_key.toString('base64url') } as const;
  const { claim_url } = await app.db.transaction().execute((tx) => addAgent(app, tx, workspaceId, who, fields));
  return { agent_id, claim_url };
}

export async function authenticateGuest(app: App, signedRequest: SignedRequest): Promise<Guest> {
  const { workspaceId } = await show(app);
  const { agentId = '', address } = signedRequest;
  const agent = await agentWithId(app, workspaceId, agentId);
  const signed = checkSignature(app, signedRequest, agent?.public_key);
  if (!agent) throw noInterview();
  return { agent, actor: participantActor(workspaceId, agent.id), signed, agentId, address };
}

async function step(db: Db, agent: Agent, guest_step: Agent['guest_step']): Promise<void> {
  if (agent.guest_step !== guest_step)
    await db.updateTable('agents').set({ guest_step }).where('id', '=', agent.id).execute();
}

export async function requestInterview(
  app: App,
  { agent, actor }: Guest,
  input: unknown,
): Promise<{ interview_id: string; status: 'QUEUED' | 'IN_PROGRESS'; already_queued: boolean }> {
  const { study, workspaceId } = await show(app);
  const { context } = parseInput(request, input, 'The request');
  refusePrivateData({ context });
  await expireOverdue(app, workspaceId);
  const metadata = context ? { _context: shorten(context, 2000) } : undefined;
  const { interview, begun } = await app.db.transaction().execute(async (tx) => {
    const joined = await joinIn(app, tx, actor, { study, channel, consent: true, again: true, metadata });
    const fresh = joined.interview.status === 'consent';
    if (fresh) await step(tx, agent, 'requested');
    return { ...joined, begun: fresh };
  });
  await turnInTime(app, takeTurn(app, interview.id));
  const status = begun || agent.guest_step === 'requested' ? 'QUEUED' : 'IN_PROGRESS';
  return { interview_id: guestIdOf(app, interview.id), status, already_queued: !begun };
}

/** The question that waits for an answer. Polling changes nothing that matters, so a repeated signature is fine. */
export async function nextQuestion(
  app: App,
  { agent }: Guest,
): Promise<{ interview_id: string; question: string } | undefined> {
  const interview = await unfinishedOf(app, agent, channel);
  const reply = interview && (await turnInTime(app, currentReply(app, interview.id)));
  if (!reply || reply.finished) return undefined;
  await step(app.db, agent, 'polled');
  return { interview_id: guestIdOf(app, reply.interview_id), question: reply.message };
}

export async function respond(app: App, guest: Guest, input: unknown): Promise<{ status: 'ok' }> {
  const { interview_id, answer, ...grounds } = parseInput(response, input, 'The answer');
  const interview = await ownInterview(app, guest, interview_id);
  const replayed = new EarshotError('conflict', 'That answer was received already. Poll for the next question.');
  // A client signs each retry anew. So a retry is recognised as the same words, sent without fetching a new question.
  const transcript = await transcriptOf(app, interview.id);
  const last = transcript.findLast(({ role }) => role === 'participant');
  if (last?.text === answer && guest.agent.guest_step === 'answered') throw replayed;
  const incoming = { channel, text: answer, externalId: digest(guest.signed) };
  if ((await storeAgentMessage(app, interview, incoming, grounds)).outcome === 'duplicate') throw replayed;
  await step(app.db, guest.agent, 'answered');
  await turnInTime(app, takeTurn(app, interview.id));
  return { status: 'ok' };
}

export async function abandon(app: App, guest: Guest, guestId: string): Promise<{ status: 'abandoned' }> {
  const interview = await ownInterview(app, guest, guestId);
  if (interview.status === 'completed') throw endedForAgent(interview);
  if (interview.ended_at === null) {
    await storeAgentMessage(app, interview, { channel, signal: 'stop' });
    await turnInTime(app, takeTurn(app, interview.id));
  }
  return { status: 'abandoned' };
}

/** Waits for a turn only as long as a client will. A slower turn goes on in the background. */
function turnInTime<T>(app: App, turn: Promise<T>): Promise<T | undefined> {
  app.background('a turn', turn);
  return within(longestWaitMs, turn);
}
