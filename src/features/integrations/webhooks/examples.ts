import type { EventType } from '../../../platform/jobs/events.js';
import { iso } from '../time.js';

const study = {
  id: 'std_example',
  slug: 'onboarding',
  title: 'Your first month',
  privacy: 'confidential',
  tags: ['hr'],
};

/** A fictional participant. */
const interview = (status: string, more: object = {}): object => ({
  study,
  interview: {
    id: 'int_example',
    study: study.slug,
    participant: 'P7',
    respondent: 'person',
    status,
    round: 1,
    is_test: false,
    channel: 'slack',
    started_at: '2026-01-12T09:30:00.000Z',
    metadata: { team: 'support' },
    ...more,
  },
});
const results = {
  summary: 'The laptop came a week late, which held up the first tasks.',
  fields: { had_laptop: false },
  trust_score: 86,
};

const events: Record<EventType, { meaning: string; data: object }> = {
  'study.published': { meaning: 'A study was opened.', data: { study } },
  'study.completed': { meaning: 'A study was closed.', data: { study } },
  'interview.started': { meaning: 'Someone consented.', data: interview('active') },
  'interview.completed': { meaning: 'An interview reached its end.', data: interview('completed', results) },
  'interview.partial': { meaning: 'An interview ended early, with answers.', data: interview('partial', results) },
  'interview.abandoned': { meaning: 'An interview ended with no answer.', data: interview('abandoned') },
  'interview.screened_out': { meaning: 'A screening question ended an interview.', data: interview('screened_out') },
  'interview.withdrawn': {
    meaning: 'The participant had their answers erased. Erase your copy too.',
    data: { study, interview: { id: 'int_example', status: 'withdrawn' } },
  },
  'interview.failed': {
    meaning: 'A message could not be delivered to the participant.',
    data: { ...interview('active'), cause: 'The person does not accept direct messages.' },
  },
  'interview.scored': {
    meaning: 'An interview got its trust score.',
    data: {
      ...interview('completed', results),
      engagement: 0.72,
      coverage: 1,
      trust: 86,
      sentiment: 'stable',
      flags: 0,
    },
  },
  'analysis.completed': { meaning: 'An analysis is ready.', data: { study, analysis_id: 'ana_example' } },
  'analysis.failed': {
    meaning: 'An analysis failed.',
    data: { study, analysis_id: 'ana_example', code: 'upstream_failed' },
  },
  'reward.approved': {
    meaning: 'A reward was added to the ledger.',
    data: { study, reward_id: 'rwd_example', respondent: 'person', amount: 1250, currency: 'USD' },
  },
  ping: { meaning: 'The handshake, or a test.', data: {} },
};

export function exampleOf(type: EventType, now: number): Record<string, unknown> {
  return { type, timestamp: iso(now), test: true, data: events[type].data };
}

export const meaningOf = (type: EventType): string => events[type].meaning;
