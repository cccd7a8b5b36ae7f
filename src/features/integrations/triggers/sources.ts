/** Reads a header or a field of a request. Both return '' for what is missing. */
export interface Incoming {
  header(name: string): string;
  field(path: string): string;
}

export interface Source {
  /** The header that holds the signature or token. */
  header: string;
  /** Default: an HMAC of the body. `token` is the secret itself; `standard` is Standard Webhooks. */
  scheme?: 'token' | 'standard';
  hash?: 'sha1';
  encoding?: 'base64';
  prefix?: string;
  /** The texts that may be signed in front of the body. Any one of them is accepted. */
  before?(request: Pick<Incoming, 'header'>, path: string): string[];
  /** The names that the event goes by. */
  events(request: Incoming): string[];
  /** The event's id, which stays the same when the source tries again. Without it, the body serves as the id. */
  id?(request: Incoming): string;
  /** The path to the person's address. It is set only where the vendor's documentation shows one. */
  email?: string;
  /** Its event names can tell how a background check came out, so they are never logged. */
  screening?: true;
}

const named =
  (...paths: string[]): Source['events'] =>
  ({ field }) =>
    paths.map(field);

export const sources = {
  deel: {
    header: 'x-deel-signature',
    before: () => ['POST'],
    events: named('data.meta.event_type'),
    id: ({ field }) => field('data.meta.event_type_id'),
    email: 'data.resource.worker_email',
  },
  talentlyft: {
    header: 'x-tl-signature',
    hash: 'sha1',
    prefix: 'sha1=',
    events: named('Topic'),
    id: ({ field }) => field('Uid') || field('Id'),
  },
  // Its `userEmail` is the recruiter who acted, not the candidate.
  hatchbeacon: { header: 'x-webhook-signature', events: named('event') },
  worksignal: {
    header: 'x-worksignal-signature',
    prefix: 'sha256=',
    events: named('event'),
    id: ({ header }) => header('x-worksignal-delivery'),
    email: 'data.voice_screen.candidate.email',
  },
  walljobs: {
    header: 'x-walljobs-signature',
    before: ({ header }) => [`${header('x-walljobs-timestamp')}.`],
    events: named('type'),
    id: ({ field }) => field('id'),
    email: 'data.email',
  },
  instaview: {
    header: 'x-webhook-signature',
    prefix: 'sha256=',
    events: ({ header }) => [header('x-webhook-event')],
    id: ({ header }) => header('x-webhook-delivery-id'),
  },
  gonos: {
    header: 'x-gonos-signature',
    prefix: 'sha256=',
    events: named('type'),
    id: ({ field }) => field('id'),
    screening: true,
  },
  zinc: {
    header: 'x-zinc-webhook-signature',
    events: named('statusV2', 'status'),
    id: ({ field }) => field('id'),
    screening: true,
  },
  gigwage: {
    header: 'x-gigwage-signature',
    // Its documentation says method, path and body; a published client checks the body alone.
    before: (_request, path) => [`POST${path}`, ''],
    events: ({ field }) => [`${field('type')}.${field('to')}`, field('type')],
    screening: true,
  },
  koji: {
    header: 'x-koji-signature',
    prefix: 'sha256=',
    events: named('event'),
    id: ({ field }) => field('data.interview_id'),
  },
  genway: {
    header: 'x-genway-request-signature',
    encoding: 'base64',
    before: ({ header }) => [header('x-genway-request-timestamp')],
    // Its sample bodies have no `event_type`; each has a time field of its own.
    events: ({ field }) => [
      field('event_type'),
      field('finished_at') && 'interview.finished',
      field('published_at') && 'project.published',
      field('completed_at') && 'project.completed',
    ],
    id: ({ header }) => header('x-event-id'),
  },
  perspective: {
    header: 'authorization',
    scheme: 'token',
    events: named('event'),
    id: ({ header }) => header('x-idempotency-key'),
  },
  verity: {
    header: 'x-verity-signature',
    prefix: 'sha256=',
    events: named('event'),
    id: ({ field }) => field('interview_id'),
  },
  standard: {
    header: 'webhook-signature',
    scheme: 'standard',
    events: named('type'),
    id: ({ header }) => header('webhook-id'),
  },
} satisfies Record<string, Source>;

export type SourceName = keyof typeof sources;
export const sourceNames = Object.keys(sources) as [SourceName, ...SourceName[]];
