import type { Money } from './spec/agent-rules.js';

/** An amount in major units, as payment services want it: "12.50" for dollars, "1250" for yen. */
export function decimalOf({ amount, currency }: Money): string {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency });
  const digits = format.resolvedOptions().maximumFractionDigits ?? 2;
  return (amount / 10 ** digits).toFixed(digits);
}

export function writeMoney(money: Money): string {
  return `${decimalOf(money)} ${money.currency}`;
}
