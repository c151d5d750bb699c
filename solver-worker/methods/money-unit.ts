import type { Instance } from '../model/instance';

/** Counting in this unit makes a solve the same whether money is in cents or in thousands. */
export interface MoneyUnit {
  readonly size: number;
  /** Whether every cost and return is a whole number of units, so that bounds round down. */
  readonly dividesOffers: boolean;
}

/** Past this many units in one amount, whole numbers buy nothing and exceed HiGHS's tolerances. */
const MOST_UNITS = 1e6;

export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= 1e-14 * Math.abs(value);
}

/** The greatest common divisor of all costs and returns, or else their mean size. */
export function moneyUnit({ cost, returns, eligible }: Instance): MoneyUnit {
  let largest = 0;
  let total = 0;
  let count = 0;
  for (let cell = 0; cell < cost.length; cell++) {
    if (!eligible[cell]) continue;
    const amount = Math.max(cost[cell], Math.abs(returns[cell]));
    if (amount > largest) largest = amount;
    total += amount;
    count++;
  }
  if (largest === 0) return { size: 1, dividesOffers: true };

  // The unit is `largest / parts`, and each amount that it does not divide multiplies `parts`.
  let parts = 1;
  for (const amounts of [cost, returns]) {
    for (let cell = 0; cell < amounts.length; cell++) {
      const units = (amounts[cell] * parts) / largest;
      if (!eligible[cell] || isWhole(units)) continue;
      parts *= denominatorOf(Math.abs(units));
      if (parts > MOST_UNITS) return { size: total / count, dividesOffers: false };
    }
  }
  return { size: largest / parts, dividesOffers: true };
}

/** The least whole number that makes `value` whole, by continued fractions; infinite if large. */
function denominatorOf(value: number): number {
  let [previous, denominator] = [0, 1];
  let rest = value - Math.floor(value);
  while (!isWhole(value * denominator)) {
    const term = Math.floor(1 / rest);
    rest = 1 / rest - term;
    [previous, denominator] = [denominator, term * denominator + previous];
    if (!(denominator <= MOST_UNITS)) return Infinity;
  }
  return denominator;
}
