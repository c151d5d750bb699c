import { Random } from '../../../solver-worker/model/random';

/** The distributions that customer data tends to have. */
export class Draws extends Random {
  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Choice>(choices: readonly Choice[]): Choice {
    return choices[this.integer(0, choices.length - 1)];
  }

  /** `size` different choices, by a partial Fisher–Yates shuffle. */
  sample<Choice>(choices: readonly Choice[], size: number): Choice[] {
    const pool = [...choices];
    for (let at = 0; at < size; at++) {
      const other = this.integer(at, pool.length - 1);
      [pool[at], pool[other]] = [pool[other], pool[at]];
    }
    return pool.slice(0, size);
  }

  /** Among 0..count - 1, the first ones most often. */
  mostlyLow(count: number): number {
    return Math.floor(count * this.fraction() ** 1.5);
  }

  /** A factor whose median is 1, by the Box–Muller transform. */
  logNormal(sigma: number): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.fraction()));
    return Math.exp(sigma * radius * Math.cos(this.between(0, 2 * Math.PI)));
  }

  /** At least 1. The lower the shape, the heavier the tail. */
  pareto(shape: number): number {
    return (1 - this.fraction()) ** (-1 / shape);
  }
}
