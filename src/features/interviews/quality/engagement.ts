export interface Figures {
  /** From 0 to 1. */
  coverage: number;
  average_words: number;
  flags: number;
  mirrors: number;
  /** The later answers' mean sentiment less the earlier ones'. */
  sentiment_change: number;
  turns: number;
}

export const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / Math.max(values.length, 1);
export const twoPlaces = (value: number): number => Math.round(value * 100) / 100 + 0;

export function sentimentChange(sentiments: number[]): number {
  const half = Math.floor(sentiments.length / 2);
  return half === 0 ? 0 : mean(sentiments.slice(-half)) - mean(sentiments.slice(0, half));
}

export function trendOf(change: number): 'improving' | 'declining' | 'stable' {
  return change > 0.15 ? 'improving' : change < -0.15 ? 'declining' : 'stable';
}

/** The engagement index, from 0 to 1. */
export function engagementOf({ coverage, average_words, flags, mirrors, sentiment_change, turns }: Figures): number {
  return (
    0.25 * coverage +
    0.2 * Math.min(average_words / 50, 1) +
    0.2 * Math.max(1 - flags / 10, 0) +
    0.1 * (mirrors >= 1 && mirrors <= 3 ? 1 : mirrors === 4 || mirrors === 5 ? 0.6 : 0.3) +
    0.15 * Math.min(Math.max(0.5 + sentiment_change / 2, 0), 1) +
    0.1 * (turns < 5 ? turns / 5 : Math.min(15 / turns, 1))
  );
}
