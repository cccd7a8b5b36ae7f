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
  /** Its documentation shows the header above, and its own client checks Standard Webhooks. Either is accepted. */
  alsoStandard?: true;
  hash?: 'sha1';
  encoding?: 'base64';
  prefix?: string;
  /** The texts that may be signed in front of the body. Any one of them is accepted. */
  before?(request: Pick<Incoming, 'header'>, path: string): string[];
  /** The names that the event goes by. */
  events(request: Incoming): string[];
  /** The event's id, which stays the same when the source tries again. Without it, the body serves as the id. */
  id?(request: Incoming): string;
  /** Where its events have the person's address, in the order to try. See look-up.ts for those that have only an id. */
  emails?: string[];
  /** What keeps a trigger on this event from inviting anyone, if something does. */
  limit?(event: string): string | undefined;
  /** Its event names can tell how a background check came out, so they are never logged. */
  screening?: true;
}

const named =
  (...paths: string[]): Source['events'] =>
  ({ field }) =>
    paths.map(field);

const noAddress = (events: string): string =>
  `${events} name no e-mail address, and Earshot cannot look one up there, so this trigger can invite nobody. Use an event from another system, or invite people with "earshot invite".`;

const onlyFromMetadata = (vendor: string) => (): string =>
  `${vendor}'s events have an e-mail address only if you gave it one. Pass it as "email" in the metadata of each interview there; other events invite nobody.`;

export const sources = {
  deel: {
    header: 'x-deel-signature',
    before: () => ['POST'],
    events: named('data.meta.event_type'),
    // Its `event_type_id` may be the same for every event of a type, so the body serves as the id.
    emails: ['worker_email', 'worker.email', 'worker.expected_email', 'invitations.worker_email', 'email'].map(
      (path) => `data.resource.${path}`,
    ),
  },
  talentlyft: {
    header: 'x-tl-signature',
    hash: 'sha1',
    prefix: 'sha1=',
    events: named('Topic'),
    id: ({ field }) => field('Uid') || field('Id'),
    // The payload also lists the recruiters involved.
    emails: ['Payload[Type=Candidate].Data.Email'],
  },
  // Its `userEmail` is the recruiter who acted, not the candidate.
  hatchbeacon: {
    header: 'x-webhook-signature',
    events: named('event'),
    limit: () => noAddress("HatchBeacon's events"),
  },
  worksignal: {
    header: 'x-worksignal-signature',
    prefix: 'sha256=',
    events: named('event'),
    id: ({ header }) => header('x-worksignal-delivery'),
    emails: ['data.voice_screen.candidate.email', 'data.candidate.email', 'data.application.candidate.email'],
  },
  walljobs: {
    header: 'x-walljobs-signature',
    before: ({ header }) => [`${header('x-walljobs-timestamp')}.`],
    events: named('type'),
    id: ({ field }) => field('id'),
    emails: ['data.email', 'data.contact.email', 'data.candidate.email'],
  },
  instaview: {
    header: 'x-webhook-signature',
    prefix: 'sha256=',
    events: ({ header }) => [header('x-webhook-event')],
    id: ({ header }) => header('x-webhook-delivery-id'),
  },
  gonos: {
    header: 'x-gonos-signature',
    alsoStandard: true,
    prefix: 'sha256=',
    events: named('type'),
    id: ({ field }) => field('id'),
    screening: true,
  },
  zinc: {
    header: 'x-zinc-webhook-signature',
    events: named('statusV2', 'status'),
    limit: () => noAddress("Zinc's events"),
    id: ({ field }) => field('id'),
    screening: true,
  },
  gigwage: {
    header: 'x-gigwage-signature',
    // Its documentation says method, path and body; a published client checks the body alone.
    before: (_request, path) => [`POST${path}`, ''],
    events: ({ field }) => [`${field('type')}.${field('to')}`, field('type')],
    limit: (event) => (/^tin/i.test(event) ? noAddress("Gig Wage's TIN checks") : undefined),
    screening: true,
  },
  koji: {
    header: 'x-koji-signature',
    prefix: 'sha256=',
    events: named('event'),
    id: ({ field }) => field('data.interview_id'),
    emails: ['data.metadata.email', 'data.respondent.email', 'data.respondent.metadata.email'],
    limit: onlyFromMetadata('Koji'),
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
    limit: () => noAddress("Genway's events"),
  },
  perspective: {
    header: 'authorization',
    scheme: 'token',
    events: named('event'),
    id: ({ header }) => header('x-idempotency-key'),
    emails: ['participant_metadata.email'],
    limit: onlyFromMetadata('Perspective'),
  },
  verity: {
    header: 'x-verity-signature',
    prefix: 'sha256=',
    events: named('event'),
    id: ({ field }) => field('interview_id'),
    emails: ['metadata.email', 'external_participant_id'],
    limit: onlyFromMetadata('Verity'),
  },
  standard: {
    header: 'webhook-signature',
    scheme: 'standard',
    events: named('type'),
    id: ({ header }) => header('webhook-id'),
    emails: ['data.email'],
    limit: () =>
      'Standard Webhooks has no fixed place for an e-mail address. Unless it is at data.email, give the trigger an email_path (--email-path).',
  },
} satisfies Record<string, Source>;

export type SourceName = keyof typeof sources;
export const sourceNames = Object.keys(sources) as [SourceName, ...SourceName[]];
