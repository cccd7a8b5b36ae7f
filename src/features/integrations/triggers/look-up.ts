import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import integrationSettings from '../../../platform/settings/groups/integrations.js';
import { deelHeaders } from '../payouts/deel.js';
import { callGigWage } from '../payouts/gigwage.js';
import { callVendor, required } from '../payouts/vendor.js';
import { emailsAt, idsAt } from './fields.js';

type Setting = Extract<keyof ReturnType<typeof integrationSettings>, `${string}_API_${string}`>;

/** A kind of record at a vendor. */
interface Kind {
  /** Where an event has the id of one. */
  inEvent: string[];
  /** Where it is in the API, without the id. */
  route: string;
  /** Where the record has the person's address, or else the id of a record of the `next` kind. */
  holds: string[];
  next?: string;
}

/** A vendor whose events may name a record and no person. */
export interface Directory {
  name: string;
  settings: Setting[];
  kinds: Record<string, Kind>;
  get(app: App, route: string): Promise<unknown>;
}

/** A record that an event names. */
export const referenceSchema = z.object({ kind: z.string(), id: z.string() });
export type Reference = z.output<typeof referenceSchema>;

function withKey(name: string, url: Setting, key: Setting, headersFor: (key: string) => Record<string, string>) {
  const get: Directory['get'] = (app, route) => {
    const settings = integrationSettings(app.env);
    const request = { method: 'GET', headers: headersFor(required(key, settings[key])) };
    return callVendor(app, name, new URL(required(url, settings[url]) + route), request, z.unknown());
  };
  return { name, settings: [url, key], get };
}

export const directories: Record<string, Directory> = {
  deel: {
    ...withKey('Deel', 'DEEL_API_URL', 'DEEL_API_TOKEN', deelHeaders),
    kinds: {
      contract: {
        inEvent: ['data.resource.contract_id', 'data.resource.contract_oid'],
        route: '/contracts',
        holds: ['data.worker.email', 'data.worker.expected_email', 'data.invitations.worker_email'],
      },
    },
  },
  gigwage: {
    name: 'Gig Wage',
    settings: ['GIGWAGE_API_URL', 'GIGWAGE_API_KEY', 'GIGWAGE_API_SECRET'],
    get: (app, route) => callGigWage(app)('GET', route, z.unknown()),
    // A TIN check is left out: its id may be the check's own, and taking it for a contractor's would invite a stranger.
    kinds: {
      payment: {
        inEvent: ['[type=Payment].id'],
        route: '/payments',
        holds: ['payment.contractor_id'],
        next: 'contractor',
      },
      '1099': {
        inEvent: ['[type=1099].id'],
        route: '/1099s',
        holds: ['1099.contractor_id', 'contractor_id'],
        next: 'contractor',
      },
      contractor: { inEvent: [], route: '/contractors', holds: ['contractor.email'] },
    },
  },
  gonos: {
    ...withKey('Gonos', 'GONOS_API_URL', 'GONOS_API_KEY', (key) => ({ 'x-api-key': key })),
    kinds: {
      candidate: { inEvent: ['data.candidate_id'], route: '/candidates', holds: ['email'] },
      check: { inEvent: ['data.check_id'], route: '/checks', holds: ['candidate_id'], next: 'candidate' },
    },
  },
  instaview: {
    ...withKey('InstaView', 'INSTAVIEW_API_URL', 'INSTAVIEW_API_KEY', (key) => ({ authorization: `Bearer ${key}` })),
    kinds: { candidate: { inEvent: ['data.candidateId'], route: '/candidates', holds: ['email'] } },
  },
};

export function missingSettings(app: App, { settings }: Directory): string[] {
  return settings.filter((name) => !integrationSettings(app.env)[name]);
}

/** The records of the first kind that the event names. */
export function referencesIn({ kinds }: Directory, body: unknown): Reference[] {
  const found = Object.entries(kinds).map(([kind, { inEvent }]) => idsAt(body, inEvent).map((id) => ({ kind, id })));
  return found.find((references) => references.length > 0) ?? [];
}

/** Follows a record to its person's address. Nothing else of the vendor's replies is kept. */
export async function emailOf(app: App, directory: Directory, { kind, id }: Reference): Promise<string | undefined> {
  const known = directory.kinds[kind];
  if (!known) return undefined;
  const record = await directory.get(app, `${known.route}/${id}`);
  if (!known.next) return emailsAt(record, known.holds)[0];
  const [nextId] = idsAt(record, known.holds);
  return nextId && emailOf(app, directory, { kind: known.next, id: nextId });
}
