import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { seal, unseal } from '../../../platform/app/secrets.js';
import { EarshotError } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import type { Actor } from '../../../platform/operation/actor.js';
import { type Page, pageInput } from '../../../platform/paging.js';
import type { Row } from '../../../platform/store/database.js';
import { runStatuses } from '../../../platform/store/tables/integrations.js';
import { dayMs, hourMs } from '../../../platform/time.js';
import { audit } from '../../access/audit.js';
import { studyFor } from '../../studies/find.js';
import { newestFirst } from '../log.js';
import { headerName, needIntegrations, noSuch } from '../rules.js';
import { iso } from '../time.js';
import { addressingOf } from './addresses.js';
import { type Source, type SourceName, sourceNames, sources } from './sources.js';

export type Trigger = Row<'triggers'>;

const unitMs: Record<string, number> = { s: 1000, m: 60_000, h: hourMs, d: dayMs, w: 7 * dayMs };
const delayForm = /^(\d{1,6}) ?(s|seconds?|m|min|minutes?|h|hours?|d|days?|w|weeks?)$/i;
const path = z.string().trim().min(1).max(200);

export const triggerInput = z.object({
  study: z.string(),
  source: z.enum(sourceNames, { error: `expected one of ${sourceNames.join(', ')}` }),
  event: z.string().trim().min(1).max(200).describe("The source's name for it; a final * matches the rest"),
  secret: z.string().trim().min(1).max(1000).describe("The source's signing secret"),
  delay: z
    .string()
    .regex(delayForm, 'expected a time such as 30d, 12h or 15m')
    .optional()
    .describe('The wait before inviting, such as 30d'),
  email_path: path.optional().describe("Where the body has the person's address, such as data.candidate.email"),
  where: z.record(path, z.string().max(200)).default({}).describe('Values that the body must have, by path'),
  header: headerName.optional().describe('perspective: the header that holds the secret. Default: Authorization'),
});
export const triggerView = z.object({
  id: z.string(),
  path: z.string().describe('Where the source posts'),
  url: z.string(),
  study: z.string(),
  source: z.string(),
  event: z.string(),
  delay: z.string().nullable(),
  email_path: z.string().nullable(),
  where: z.record(z.string(), z.string()),
  last_refused_at: z.string().nullable().describe('When a request last had a wrong signature'),
  warning: z.string().nullable(),
});
export const runFilter = pageInput.extend({ trigger: z.string().optional().describe("Only this trigger's") });
export const runView = z.object({
  trigger: z.string(),
  received_at: z.string(),
  due_at: z.string(),
  status: z.enum(runStatuses),
  detail: z.string().nullable(),
  email: z.string().nullable().describe('Kept while the invitation waits or its link needs passing on'),
  link: z.string().nullable(),
});
export type TriggerView = z.output<typeof triggerView>;
export type RunView = z.output<typeof runView>;

export function sourceOf(trigger: Trigger): Source {
  const source: Source = sources[trigger.source as SourceName];
  return { ...source, header: trigger.header ?? source.header };
}

function delayText(ms: number): string | null {
  const [unit, size] = Object.entries(unitMs).findLast(([, each]) => ms % each === 0) ?? ['s', 1000];
  return ms === 0 ? null : `${ms / size}${unit}`;
}

async function viewOf(app: App, row: Trigger & { slug: string }): Promise<TriggerView> {
  const { id, source, event } = row;
  const { paths, warning } = await addressingOf(app, row);
  return {
    id,
    path: `/hooks/${id}`,
    url: `${app.publicUrl}/hooks/${id}`,
    study: row.slug,
    source,
    event,
    delay: delayText(row.delay_ms),
    email_path: paths[0] ?? null,
    where: JSON.parse(row.conditions),
    last_refused_at: row.refused_at === null ? null : iso(row.refused_at),
    warning: warning ?? null,
  };
}

export async function createTrigger(
  app: App,
  actor: Actor,
  input: z.output<typeof triggerInput>,
): Promise<TriggerView> {
  needIntegrations(actor);
  const study = await studyFor(app, actor, input.study, 'integrations');
  const [, count = '0', unit = 's'] = input.delay?.toLowerCase().match(delayForm) ?? [];
  const delay_ms = Number(count) * (unitMs[unit.charAt(0)] ?? 0);
  if (delay_ms > 730 * dayMs) throw new EarshotError('invalid_input', 'The delay is over two years. Shorten it.');
  if (input.header && input.source !== 'perspective')
    throw new EarshotError('invalid_input', `${input.source} always signs in the same header. Leave header out.`);
  const created = await app.db.transaction().execute(async (tx) => {
    const row = await tx
      .insertInto('triggers')
      .values({
        id: newId('trg'),
        workspace_id: actor.workspaceId,
        created_at: app.now(),
        study_id: study.id,
        source: input.source,
        event: input.event,
        secret: seal(app, input.secret),
        delay_ms,
        email_path: input.email_path,
        header: input.header,
        conditions: JSON.stringify(input.where),
      })
      .returningAll()
      .executeTakeFirstOrThrow();
    await audit(app, tx, actor, 'trigger.create', row.id);
    return row;
  });
  return viewOf(app, { ...created, slug: study.slug });
}

export async function listTriggers(app: App, actor: Actor): Promise<{ items: TriggerView[] }> {
  needIntegrations(actor);
  const rows = await app.db
    .selectFrom('triggers')
    .innerJoin('studies', 'studies.id', 'triggers.study_id')
    .selectAll('triggers')
    .select('studies.slug')
    .where('triggers.workspace_id', '=', actor.workspaceId)
    .orderBy('triggers.created_at')
    .execute();
  return { items: await Promise.all(rows.map((row) => viewOf(app, row))) };
}

export const triggerChange = triggerInput.pick({ secret: true, email_path: true }).partial().extend({ id: z.string() });

/** Many sources hand out their secret only after they have been given the address. */
export async function updateTrigger(
  app: App,
  actor: Actor,
  { id, secret, email_path }: z.output<typeof triggerChange>,
): Promise<{ id: string }> {
  await needTrigger(app, actor, id);
  await app.db.transaction().execute(async (tx) => {
    await tx
      .updateTable('triggers')
      .set({ secret: secret && seal(app, secret), email_path, refused_at: null })
      .where('id', '=', id)
      .execute();
    await audit(app, tx, actor, 'trigger.update', id);
  });
  return { id };
}

/** Deletes a trigger, together with the invitations that are still waiting. */
export async function deleteTrigger(app: App, actor: Actor, { id }: { id: string }): Promise<{ id: string }> {
  await needTrigger(app, actor, id);
  await app.db.transaction().execute(async (tx) => {
    await tx.deleteFrom('triggers').where('id', '=', id).execute();
    await audit(app, tx, actor, 'trigger.delete', id);
  });
  return { id };
}

async function needTrigger(app: App, actor: Actor, id: string): Promise<void> {
  needIntegrations(actor);
  const row = await app.db.selectFrom('triggers').select('workspace_id').where('id', '=', id).executeTakeFirst();
  if (row?.workspace_id !== actor.workspaceId) throw noSuch('trigger');
}

export async function listRuns(
  app: App,
  actor: Actor,
  { trigger, ...page }: z.output<typeof runFilter>,
): Promise<Page<RunView>> {
  needIntegrations(actor);
  let query = app.db.selectFrom('trigger_runs').selectAll().where('workspace_id', '=', actor.workspaceId);
  if (trigger) query = query.where('trigger_id', '=', trigger);
  return newestFirst(query, page, ({ status, detail, email, link, ...row }) => ({
    trigger: row.trigger_id,
    received_at: iso(row.created_at),
    due_at: iso(row.due_at),
    status,
    detail,
    email,
    link: link && unseal(app, link),
  }));
}
