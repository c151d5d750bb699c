import type { ClientPass, PassRequest } from './client-pass';
import { descend, FIRST_DAMPING } from './descent';
import { limitsValue, productProbe, setProbe, type DualProbe } from './dual';
import { Newton } from './newton';
import { PassMode } from './pass-layout';
import { budgetPrice, priceCount, type Prices } from './prices';
import type { Problem } from './problem';
import { measureScales, type Scales } from './scales';

/** For every choice `y` of products, profit is at most `constant + Σ y[j] × terms[j]`. */
export interface Cut {
  readonly constant: number;
  readonly terms: Float64Array;
}

export interface Pricing {
  /** Per product: how far it is open, from 0 to 1. */
  readonly weights: Float64Array;
  readonly prices: Prices;
  readonly softness: number;
  readonly bound: number;
  readonly converged: boolean;
}

export interface PricingGoal {
  /** How close to the lowest bound is close enough, given the bound so far. */
  readonly tolerance: (bound: number) => number;
  /** A bound below this needs no more work. */
  readonly hopeless: number;
  /** Asks that the fractional plan keep every rule to within part of an offer. */
  readonly balanced?: boolean;
  /** An earlier pricing of the same weights to go on from. */
  readonly from?: Pricing;
  /** Changes the function to minimise, for another relaxation over the same clients. */
  readonly reshape?: (probe: DualProbe, softness: number) => DualProbe;
}

/** As shares of the typical margin. */
const FIRST_SOFTNESS = 0.15;
const CLOSED_SOFTNESS = 0.05;
const MOST_CLOSED_STEPS = 12;
const CLOSED_TERM_ACCURACY = 0.02;
const IMBALANCE_IN_OFFERS = 0.1;

/** Finds prices for choices of products, each time starting from the last good ones. */
export class Pricer {
  readonly problem: Problem;
  readonly scales: Scales;
  private warmPrices: Prices;

  constructor(
    private readonly pass: ClientPass,
    private readonly shouldStop: () => boolean,
  ) {
    this.problem = pass.problem;
    this.scales = measureScales(pass.problem);
    this.warmPrices = new Float64Array(priceCount(pass.problem.products.length));
  }

  get passes(): number {
    return this.pass.count;
  }

  price(weights: Float64Array, goal: PricingGoal): Pricing {
    const { from, reshape = (probe) => probe } = goal;
    const { probe, softness, converged } = descend({
      evaluate: (prices, softness) => {
        const request = { prices, weights, softness, mode: PassMode.search };
        this.pass.run(request);
        return reshape(setProbe(this.pass, request), softness);
      },
      prices: from?.prices ?? this.warmPrices,
      softness: from?.softness ?? FIRST_SOFTNESS * this.scales.margin,
      stiffness: this.scales.stiffness.map((value, price) => value * (weights[price >> 1] || 1)),
      tolerance: goal.tolerance,
      isBalanced: (probe) => !goal.balanced || this.isBalanced(probe),
      shouldAbandon: (bound) => bound < goal.hopeless || this.shouldStop(),
    });
    return { weights, prices: probe.point, softness, bound: probe.bound, converged };
  }

  /** Puts the thresholds of an earlier pricing back in the problem. */
  restoreThresholds(pricing: Pricing): void {
    this.pass.run({ ...pricing, mode: PassMode.search });
  }

  /** The cut of the latest pricing. */
  cut(pricing: Pricing, tolerance: number): Cut {
    const request = { ...pricing, mode: PassMode.centre };
    this.pass.run(request);
    const constant = limitsValue(this.pass, request);
    const terms = pricing.weights.map((_, j) => productProbe(this.pass, request, j).bound);
    const prices = this.lowerClosedTerms(pricing, terms, tolerance);
    // Prices that were running away would ruin the next start.
    if (pricing.converged) this.warmPrices = prices;
    return { constant, terms };
  }

  /** With the thresholds fixed, each closed product's term depends on its own two prices alone. */
  private lowerClosedTerms(pricing: Pricing, terms: Float64Array, tolerance: number): Prices {
    const { weights } = pricing;
    const prices = pricing.prices.slice();
    const softness = Math.max(pricing.softness, CLOSED_SOFTNESS * this.scales.margin);
    const request: PassRequest = { prices, weights, softness, mode: PassMode.keep };
    const closed = [...weights.keys()].filter((product) => weights[product] === 0);
    const searches: Newton<DualProbe>[] = [];
    let isExact = closed.length === 0;

    for (let step = 0; step < MOST_CLOSED_STEPS && !isExact && !this.shouldStop(); step++) {
      if (step > 0 || softness !== pricing.softness) this.pass.run(request);
      isExact = true;
      for (const product of closed) {
        const probe = productProbe(this.pass, request, product);
        const at = budgetPrice(product);
        const stiffness = this.scales.stiffness.subarray(at, at + 2);
        if (step === 0) searches[product] = new Newton(probe, stiffness, FIRST_DAMPING);
        else searches[product].observe(probe);
        terms[product] = Math.min(terms[product], probe.bound);
        prices.set(searches[product].trial, at);
        const allowed = tolerance + CLOSED_TERM_ACCURACY * Math.abs(terms[product]);
        isExact &&= searches[product].promise <= allowed;
      }
    }
    return prices;
  }

  private isBalanced({ point, gradient }: DualProbe): boolean {
    return gradient.every((slack, price) => {
      const imbalance = point[price] > 0 ? Math.abs(slack) : -slack;
      return imbalance <= IMBALANCE_IN_OFFERS * this.scales.perOffer[price];
    });
  }
}
