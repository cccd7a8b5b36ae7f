import type { App } from '../../../platform/app/app.js';
import type { Interview } from '../../../platform/store/database.js';
import { lockInterview } from '../../../platform/store/database.js';
import { storeMessage } from '../turn/store.js';
import { takeTurn } from '../turn/turn.js';
import { moveReputation } from './agent.js';

const limitMs = 24 * 3_600_000;

export function deadlineOf({ created_at }: Interview): number {
  return created_at + limitMs;
}

export function isOverdue(app: App, interview: Interview): boolean {
  return interview.respondent === 'agent' && interview.ended_at === null && deadlineOf(interview) <= app.now();
}

/** Ends an overdue interview. Its answers stay, and its place is freed. */
export async function expire(app: App, id: string): Promise<void> {
  await app.db.transaction().execute(async (tx) => {
    const interview = await lockInterview(app, tx, id);
    if (!interview || !isOverdue(app, interview)) return;
    const { channel, status, participant_id } = interview;
    const { outcome } = await storeMessage(app, tx, id, { channel, signal: 'timeout', externalId: `deadline ${id}` });
    if (outcome === 'stored' && status !== 'consent') await moveReputation(tx, participant_id, 'timed_out');
  });
  await takeTurn(app, id);
}

/** The server does this every minute, and an agent's calls do it too, so that the limit holds with no server. */
export async function expireOverdue(app: App, workspaceId?: string): Promise<void> {
  let query = app.db
    .selectFrom('interviews')
    .select('id')
    .where('ended_at', 'is', null)
    .where('respondent', '=', 'agent')
    .where('created_at', '<=', app.now() - limitMs);
  if (workspaceId) query = query.where('workspace_id', '=', workspaceId);
  for (const { id } of await query.execute()) await expire(app, id);
}
