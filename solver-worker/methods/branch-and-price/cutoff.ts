// The one cutoff: which bounds still matter beside the incumbent, the best checked plan so far.
import { ROUNDING_GAP } from '../findings';
import type { Progress } from '../progress';
import { PRODUCT_SEARCH } from './tuning';

/** What is known of every plan's objective, in the pricer's own unit. */
export interface ObjectiveFacts {
  /** What that unit is worth. */
  readonly unit: number;
  /** What the offers add is a whole multiple of this; 0 if there is no such number. */
  readonly step: number;
  /** Per product: what opening it adds. */
  readonly openingGains: ArrayLike<number>;
  /** No plan is worth less, so a bound below this proves that there is none. */
  readonly floor: number;
  /** What rounding may have moved a bound by. */
  readonly noise: number;
}

/** Keeps the rounding of a bound from taking it just past the gap. */
const GAP_USED = 1 - 1e-6;

export class Cutoff {
  /** Every objective is a multiple of it; 0 if there is no such number. */
  private readonly step: number;

  constructor(
    private readonly facts: ObjectiveFacts,
    private readonly progress: Progress,
    readonly gap: number,
  ) {
    const { step, openingGains } = facts;
    this.step = Array.from(openingGains).every((gain) => Number.isInteger(gain / step)) ? step : 0;
  }

  get incumbent(): number {
    return this.progress.findings.objective / this.facts.unit;
  }

  /** A bound at or below this proves the incumbent to be within the gap. */
  get proven(): number {
    return this.provenBeside(this.incumbent);
  }

  /** A bound at or below this leaves nothing worth looking for, even when polishing. */
  get value(): number {
    return this.valueBeside(this.incumbent);
  }

  /** Whether the published bound proves the incumbent. */
  get isGapProven(): boolean {
    return this.progress.findings.bound / this.facts.unit <= this.proven;
  }

  provenBeside(objective: number): number {
    return this.within(this.gap, objective);
  }

  valueBeside(objective: number): number {
    return this.within(this.gap * PRODUCT_SEARCH.polishedShareOfGap, objective);
  }

  /** Publishes a bound on every plan that is better than the incumbent. */
  publish(bound: number): void {
    const { unit, noise } = this.facts;
    const highest = Math.max(this.roundDown(bound) * unit, this.progress.findings.objective);
    this.progress.tighten(highest, 2 * noise * unit);
  }

  /** The highest objective that a bound on one set of products leaves possible. */
  roundDownFor(open: ArrayLike<number>, bound: number): number {
    const { step, noise } = this.facts;
    if (step === 0) return this.roundDown(bound);
    const ofOpenings = this.gainOf(open);
    return this.roundDown(step * Math.floor((bound - ofOpenings + noise) / step) + ofOpenings);
  }

  /** The highest bound on one set that `roundDownFor` takes to `threshold` or below. */
  roundUpFor(open: ArrayLike<number>, threshold: number): number {
    const { step, noise, floor } = this.facts;
    if (step === 0 || threshold < floor) return threshold;
    const ofOpenings = this.gainOf(open);
    const next = step * (Math.floor((threshold - ofOpenings) / step) + 1) + ofOpenings;
    return Math.max(threshold, next - 2 * noise);
  }

  private gainOf(open: ArrayLike<number>): number {
    const { openingGains } = this.facts;
    let total = 0;
    for (let product = 0; product < open.length; product++)
      total += open[product] * openingGains[product];
    return total;
  }

  private roundDown(bound: number): number {
    const { floor, noise } = this.facts;
    if (bound < floor - noise) return -Infinity;
    if (this.step > 0) return this.step * Math.floor((bound + noise) / this.step);
    return bound <= floor + noise ? floor : bound;
  }

  private within(gap: number, objective: number): number {
    const { floor, noise } = this.facts;
    if (objective === -Infinity) return floor - 2 * noise;
    if (gap >= 2) return Infinity;
    const allowed = Math.max(Math.min(gap, 1) * GAP_USED, ROUNDING_GAP / 2);
    const byGap = objective > 0 ? objective / (1 - allowed) : objective * (1 - allowed);
    return Math.max(byGap, objective + Math.max(this.step - 2 * noise, noise));
  }
}
