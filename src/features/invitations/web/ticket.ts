import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { sameSecret, sign } from '../../../platform/app/secrets.js';
import { EarshotError, parseInput } from '../../../platform/errors.js';
import { newToken } from '../../../platform/ids.js';
import type { Study } from '../../studies/find.js';
import { linkMetadata } from '../links.js';

/** What a reusable link hands out. It is signed and not stored, so a visit by a preview or a scanner leaves nothing. */
const ticketSchema = z.object({
  study: z.string(),
  /** The same for the same `pid`, and otherwise random. */
  seat: z.string(),
  /** Set when no `pid` identifies the visitor: each browser is then someone new. */
  visit: z.string().optional(),
  metadata: z.record(z.string(), z.string()),
});
export type Ticket = z.output<typeof ticketSchema>;

const ticketOf = (app: App, payload: string): string => `tkt_${payload}.${sign(app, 'ticket', payload)}`;

function pidIn(query: Record<string, string>): string | undefined {
  const pid = (query.pid ?? query.PROLIFIC_PID)?.trim();
  if (pid && pid.length > 200)
    throw new EarshotError('invalid_input', 'The pid in this link is over 200 characters. Ask for a shorter link.');
  // A placeholder that the recruiting site left unfilled would make everyone the same person.
  return pid && !/^[{[%$<]/.test(pid) ? pid : undefined;
}

export function issueTicket(app: App, study: Study, query: Record<string, string>): string {
  const pid = pidIn(query);
  const given = Object.entries(query).filter(([name]) => name !== '' && name !== 'pid' && !name.startsWith('_'));
  const metadata = parseInput(linkMetadata, Object.fromEntries(given), "This link's query");
  // An anonymous study keeps no pid: whoever knew one could learn from the link whether its owner has answered.
  const anonymous = study.privacy === 'anonymous';
  const ticket: Ticket = {
    study: study.id,
    seat: pid ? sign(app, 'pid', `${study.id} ${pid}`).slice(0, 22) : newToken(),
    visit: pid && !anonymous ? undefined : newToken(),
    metadata: anonymous ? {} : { ...metadata, ...(pid && { pid }) },
  };
  return ticketOf(app, Buffer.from(JSON.stringify(ticket)).toString('base64url'));
}

export function readTicket(app: App, link: string): Ticket | undefined {
  const [payload = ''] = link.slice('tkt_'.length).split('.');
  if (!sameSecret(link, ticketOf(app, payload))) return undefined;
  return ticketSchema.parse(JSON.parse(Buffer.from(payload, 'base64url').toString()));
}
