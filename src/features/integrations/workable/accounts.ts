import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { seal, unseal } from '../../../platform/app/secrets.js';
import { digest, newToken } from '../../../platform/ids.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import type { Page, pageInput } from '../../../platform/paging.js';
import { requestStatuses } from '../../../platform/store/tables/integrations.js';
import { audit } from '../../access/audit.js';
import { type Study, withSpec } from '../../studies/find.js';
import { newestFirst } from '../log.js';
import { needIntegrations } from '../rules.js';
import { iso } from '../time.js';

export const connectInput = z.object({
  callback_token: z
    .string()
    .trim()
    .regex(/^[\x21-\x7e]{1,2000}$/, 'must be one word of ASCII')
    .optional()
    .describe('The token that Workable issued for status callbacks. Without one, Workable must poll'),
});
export const connectionView = z.object({
  base_url: z.string(),
  token: z.string().describe('For Workable. Shown only once'),
  templates: z.array(z.string()).describe('Open, named studies'),
  packages: z.array(z.string()).describe('Open, named studies whose purpose is reference'),
});
export const requestView = z.object({
  id: z.string(),
  kind: z.enum(['interview', 'check']),
  candidate: z.string().nullable(),
  job_title: z.string(),
  status: z.enum(requestStatuses),
  created_at: z.string(),
  link_for: z.string().nullable().describe('Who must be given the link, since it has not been mailed'),
  link: z.string().nullable(),
});
export type RequestView = z.output<typeof requestView>;

/** Results reach Workable under a person's name, which only a named study's consent allows. Candidates are people. */
export async function offeredStudies(app: App, workspaceId: string, kind: RequestView['kind']): Promise<Study[]> {
  const rows = await app.db
    .selectFrom('studies')
    .selectAll()
    .where('workspace_id', '=', workspaceId)
    .where('status', '=', 'open')
    .where('privacy', '=', 'named')
    .orderBy('slug')
    .execute();
  const studies = await Promise.all(rows.map((row) => withSpec(app, row)));
  return studies.filter(
    ({ spec }) => spec.audience !== 'agents' && (spec.purpose === 'reference') === (kind === 'check'),
  );
}

/** Workable gets a token that opens only its own routes. Connecting again replaces it. */
export async function connectWorkable(
  app: App,
  actor: Actor,
  input: z.output<typeof connectInput>,
): Promise<z.output<typeof connectionView>> {
  needIntegrations(actor);
  need(actor, 'interviews:read');
  const token = newToken('wkb_');
  const account = { hash: digest(token), callback_token: input.callback_token && seal(app, input.callback_token) };
  await app.db.transaction().execute(async (tx) => {
    await tx
      .insertInto('workable_accounts')
      .values({ workspace_id: actor.workspaceId, ...account })
      .onConflict((conflict) => conflict.column('workspace_id').doUpdateSet(account))
      .execute();
    await audit(app, tx, actor, 'workable.connect', 'workable');
  });
  const slugs = async (kind: RequestView['kind']): Promise<string[]> =>
    (await offeredStudies(app, actor.workspaceId, kind)).map(({ slug }) => slug);
  return {
    base_url: `${app.publicUrl}/workable`,
    token,
    templates: await slugs('interview'),
    packages: await slugs('check'),
  };
}

export async function disconnectWorkable(app: App, actor: Actor): Promise<{ connected: boolean }> {
  needIntegrations(actor);
  await app.db.transaction().execute(async (tx) => {
    await tx.deleteFrom('workable_accounts').where('workspace_id', '=', actor.workspaceId).execute();
    await audit(app, tx, actor, 'workable.disconnect', 'workable');
  });
  return { connected: false };
}

export async function listRequests(
  app: App,
  actor: Actor,
  page: z.output<typeof pageInput>,
): Promise<Page<RequestView>> {
  needIntegrations(actor);
  const requests = app.db
    .selectFrom('workable_requests as request')
    .leftJoin('participants as candidate', 'candidate.id', 'request.candidate_id')
    .leftJoin('invitations', 'invitations.id', 'request.invitation_id')
    .leftJoin('participants as invitee', 'invitee.id', 'invitations.participant_id')
    .selectAll('request')
    .select(({ fn }) => ['candidate.name', fn.coalesce('invitee.email', 'candidate.email').as('email')])
    .where('request.workspace_id', '=', actor.workspaceId);
  return newestFirst(app.db.selectFrom(requests.as('requests')).selectAll(), page, (row) => ({
    id: row.id,
    kind: row.kind,
    candidate: row.name,
    job_title: row.job_title,
    status: row.status,
    created_at: iso(row.created_at),
    link_for: row.link && row.email,
    link: row.link && unseal(app, row.link),
  }));
}

export async function workspaceOfToken(app: App, token: string): Promise<string | undefined> {
  const accounts = app.db.selectFrom('workable_accounts').select('workspace_id').where('hash', '=', digest(token));
  return (await accounts.executeTakeFirst())?.workspace_id;
}
