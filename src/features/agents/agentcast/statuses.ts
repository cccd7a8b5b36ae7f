import { type App, perApp } from '../../../platform/app/app.js';
import type { Interview } from '../../../platform/store/database.js';
import { findAgent } from '../../interviews/agents/agent.js';
import { type Guest, guestIdOf } from './guests.js';

/** A client asks for the status right after a poll, and polls every few seconds. */
const rememberMs = 300_000;

interface Visit {
  at: number;
  participantId: string;
  /** An anonymous interview loses its owner as it ends, so only this shows whose it was. It is never stored. */
  lastInterview?: { id: string; at: number };
}

/** The signed requests that this process has seen lately, oldest first, by agent and address. */
const visitsOf = perApp(() => new Map<string, Visit>());

export function noteVisit(app: App, { agent, agentId, address }: Guest, guestId?: string): void {
  const visits = visitsOf(app);
  const at = app.now();
  for (const [key, visit] of visits) {
    if (at - visit.at < rememberMs) break;
    visits.delete(key);
  }
  const key = `${agentId} ${address}`;
  const last = guestId ? { id: guestId.replace(/-.*/, ''), at } : visits.get(key)?.lastInterview;
  visits.delete(key);
  visits.set(key, { at, participantId: agent.id, lastInterview: last && at - last.at < rememberMs ? last : undefined });
}

/** Its example agent stops at COMPLETED or FAILED. */
function statusOf({ status, ended_at }: Interview, requested: boolean): string {
  if (ended_at === null) return requested ? 'QUEUED' : 'IN_PROGRESS';
  return status === 'completed' ? 'COMPLETED' : 'FAILED';
}

/**
 * An agent's interviews, newest first. The client does not sign this request, yet each id opens a transcript. So the list
 * is empty except at an address from which that agent has just sent a signed one.
 */
export async function listInterviews(
  app: App,
  { agentId, address, limit }: { agentId: string; address: string; limit: number },
): Promise<{ items: { interview_id: string; status: string }[] }> {
  const visit = visitsOf(app).get(`${agentId} ${address}`);
  const agent = visit && app.now() - visit.at < rememberMs && (await findAgent(app.db, 'id', visit.participantId));
  if (!agent || agent.public_key === null) return { items: [] };
  const interviews = await app.db
    .selectFrom('interviews')
    .selectAll()
    .where('channel', '=', 'agentcast')
    .where((eb) => eb('participant_id', '=', agent.id).or('id', '=', visit.lastInterview?.id ?? ''))
    .orderBy('created_at', 'desc')
    .limit(limit)
    .execute();
  const requested = agent.guest_step === 'requested';
  return {
    items: interviews.map((each) => ({ interview_id: guestIdOf(app, each.id), status: statusOf(each, requested) })),
  };
}
