import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError, explain, parseInput } from '../../platform/errors.js';
import { textsFor } from '../../platform/language/texts/index.js';
import { emailAddress, needMail, sendMail } from '../../platform/network/mail.js';
import type { Actor } from '../../platform/operation/actor.js';
import { dayMs } from '../../platform/time.js';
import { type Study, studyFor } from '../studies/find.js';
import { insertInvitation, invitationDays, type NewInvitation } from './single-use-links.js';
import { linkMetadata, startLink } from './urls.js';

const most = 500;

export const inviteInput = z.object({
  emails: z.array(emailAddress).max(most).default([]).describe('One link for each address'),
  count: z
    .number()
    .int()
    .min(0)
    .max(most)
    .optional()
    .describe('Links for nobody in particular. Default: 1, or 0 with emails'),
  send: z.boolean().default(false).describe('E-mail each link to its address'),
  metadata: linkMetadata.default({}),
  days: invitationDays,
});
export const invited = z.object({
  reusable_url: z.string(),
  invitations: z.array(
    z.object({
      id: z.string(),
      email: z.string().optional(),
      url: z.string().optional().describe('Withheld once mailed: it is for the invitee alone'),
      expires_at: z.string(),
      mailed: z.boolean(),
    }),
  ),
  failures: z.array(z.string()),
});
export type Invited = z.output<typeof invited>;

export function mailInvitation(
  app: App,
  { spec }: Study,
  to: string,
  { url, expires_at }: NewInvitation,
): Promise<void> {
  const days = Math.max(Math.round((Date.parse(expires_at) - app.now()) / dayMs), 1);
  return sendMail(app, { to, ...textsFor(spec.language).web.invitationMail(spec.title, url, days) });
}

/** Makes single-use links, and mails them if asked. A link that could not be mailed is returned, to send by hand. */
export async function invite(
  app: App,
  actor: Actor,
  slug: string,
  input: z.input<typeof inviteInput>,
): Promise<Invited> {
  const study = await studyFor(app, actor, slug, 'studies:write');
  const { emails, count, send, ...settings } = parseInput(inviteInput, input, 'The invitation');
  if (send && emails.length === 0)
    throw new EarshotError('invalid_input', 'There is no address to send to. Give at least one.');
  if (send) needMail(app);
  const failures: string[] = [];
  const made: (NewInvitation & { email?: string })[] = [];
  const invitees = [...new Set(emails), ...Array<undefined>(count ?? (emails.length > 0 ? 0 : 1)).fill(undefined)];
  await app.db.transaction().execute(async (tx) => {
    for (const email of invitees) {
      try {
        made.push({ ...(await insertInvitation(app, tx, actor, study, { ...settings, email })), email });
      } catch (error) {
        if (!(error instanceof EarshotError && error.code === 'refused')) throw error;
        failures.push(`${email}: ${error.message}`);
      }
    }
  });
  const invitations: Invited['invitations'] = [];
  let reachable = send;
  for (const { email, url, ...rest } of made) {
    const failure =
      reachable && email ? await mailInvitation(app, study, email, { ...rest, url }).catch(explain) : null;
    if (failure) failures.push(`${email}: ${failure.message}`);
    // Each further try would wait for the same timeout.
    if (failure?.code === 'unavailable') reachable = false;
    const mailed = failure === undefined;
    invitations.push({ ...rest, email, url: mailed ? undefined : url, mailed });
  }
  return { reusable_url: startLink(app, study), invitations, failures };
}
