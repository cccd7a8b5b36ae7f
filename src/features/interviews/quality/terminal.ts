import { paint, table } from '../../../platform/terminal/print.js';
import type { Scorecard } from './scorecard.js';

function tally(names: string[]): string {
  const counted = [...new Set(names)].map(
    (name) => `${name.replaceAll('_', ' ')} ×${names.filter((each) => each === name).length}`,
  );
  return counted.join(', ');
}

/** Scorecards side by side, then what lies behind each one's flags and trust score. */
export function describeScorecards(cards: (Scorecard & { participant: string })[]): string {
  const rows = cards.map((card) => [
    card.participant,
    card.status.replace('_', ' '),
    `${card.required.asked}/${card.required.total}`,
    card.coverage === null ? '-' : `${Math.round(card.coverage * 100)}%`,
    ...[card.turns, card.follow_ups, card.average_words].map(String),
    card.sentiment.trend,
    card.engagement.toFixed(2),
    `${card.trust.score}`,
  ]);
  const details = cards.flatMap(({ participant, flags, trust, fallbacks }) => [
    ...(flags.length > 0 ? [`${participant}: flags: ${tally(flags.map(({ flag }) => flag))}`] : []),
    ...trust.reasons.map(({ detail, penalty }) => `${participant}: trust -${penalty}: ${detail}`),
    ...Object.entries(fallbacks).map(([cause, turns]) =>
      paint('yellow', `${participant}: guided stood in for the model: ${cause.replaceAll('_', ' ')} ×${turns}`),
    ),
  ]);
  const heads = 'PARTICIPANT STATUS REQUIRED COVERAGE TURNS FOLLOW-UPS WORDS SENTIMENT ENGAGEMENT TRUST'.split(' ');
  return [table([heads, ...rows]), details.join('\n')].filter(Boolean).join('\n\n');
}
