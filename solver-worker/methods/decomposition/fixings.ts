import type { GridInstance } from '../../model/instance';
import type { Problem } from '../pricing/problem';

/** Per product: the least and the most that it may be open, 0 or 1. */
export interface Fixings {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export function forcedFixings({ forced }: GridInstance, { products }: Problem): Fixings {
  const lower = Float64Array.from(products, ({ source }) => +(forced[source] === 'open'));
  return { lower, upper: lower.map(() => 1) };
}

export function withFixed(fixings: Fixings, product: number, weight: number): Fixings {
  const [lower, upper] = [fixings.lower.slice(), fixings.upper.slice()];
  lower[product] = upper[product] = weight;
  return { lower, upper };
}

/** Whether every product is fully open or closed. */
export function isSet(weights: Float64Array): boolean {
  return weights.every(Number.isInteger);
}

export function indexOfHighest(values: Float64Array): number {
  return values.indexOf(Math.max(...values));
}
