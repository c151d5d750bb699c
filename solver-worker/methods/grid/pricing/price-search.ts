import type { Cut } from '../../branch-and-price/product-master';
import type { GridInstance } from '../../../model/instance';
import type { SolveOptions } from '../../method';
import type { MoneyUnit } from '../../money-unit';
import type { Progress } from '../../progress';
import { NEWTON } from '../tuning';
import { ClientPass, type PassRequest } from './client-pass';
import { descend } from './descent';
import { limitsValue, productProbe, setProbe, type DualProbe } from './dual';
import { Newton } from './newton';
import { sharePass, teamFor } from './pass-tasks';
import { budgetPrice, priceCount, type Prices } from './prices';
import { filledProblem, layOutProblem, type Problem, type Product } from './problem';
import { measureScales, type Scales } from './scales';

export interface Pricing extends PassRequest {
  readonly bound: number;
  readonly converged: boolean;
}

export interface PricingGoal {
  /** How close to the lowest bound is close enough, given the bound so far. */
  readonly tolerance: (bound: number) => number;
  /** A bound below this needs no more work. */
  readonly cutoff: number;
  /** Asks that the fractional plan keep every rule to within this part of an offer. */
  readonly imbalance?: number;
  /** An earlier pricing of the same weights to go on from. */
  readonly from?: Pricing;
  /** Changes the function to minimise, for another relaxation over the same clients. */
  readonly reshape?: (probe: DualProbe, softness: number) => DualProbe;
}

/** Finds prices for choices of products, each time starting from the last good ones. */
export class PriceSearch {
  readonly problem: Problem;
  readonly scales: Scales;
  /** Pricing is cut short once it has made this many passes. */
  mostPasses = Infinity;
  private warmPrices: Prices;

  constructor(
    private readonly pass: ClientPass,
    private readonly stopRequested: () => boolean,
  ) {
    this.problem = pass.problem;
    this.scales = measureScales(pass.problem);
    this.warmPrices = new Float64Array(priceCount(pass.problem.products.length));
  }

  get passes(): number {
    return this.pass.count;
  }

  /** Sets where the next search for prices begins. */
  startFrom(prices: Prices): void {
    this.warmPrices = prices;
  }

  /** A pricer of the same products under other limits. */
  withRules(products: readonly Product[]): PriceSearch {
    return new PriceSearch(this.pass.withRules(products), this.stopRequested);
  }

  price(weights: Float64Array, goal: PricingGoal): Pricing {
    const start = goal.from ?? this.startFromSample(weights, goal);
    const pricing = this.descendFrom(start, goal);
    const isSettled = pricing.converged || pricing.bound < goal.cutoff || this.shouldStop();
    if (isSettled || !goal.imbalance) return pricing;
    // Tight rules make long flat valleys, which only a soft function lets Newton follow.
    return this.descendFrom({ ...pricing, softness: this.firstSoftness }, goal, true);
  }

  /** Puts the thresholds of an earlier pricing back in the problem. */
  restoreThresholds(pricing: Pricing): void {
    this.pass.run(pricing);
  }

  /** The cut of the latest pricing. */
  cut(pricing: Pricing, tolerance: number): Cut {
    const constant = limitsValue(this.pass, pricing);
    const { terms, prices } = this.priceClosedProducts(pricing, tolerance);
    // Prices that were running away would ruin the next start.
    if (pricing.converged) this.warmPrices = prices;
    return { constant, terms };
  }

  private shouldStop(): boolean {
    return this.passes >= this.mostPasses || this.stopRequested();
  }

  private get firstSoftness(): number {
    return NEWTON.firstSoftness * this.scales.margin;
  }

  /** A sample of a large problem gets so close that the whole often needs only one pass. */
  private startFromSample(weights: Float64Array, goal: PricingGoal): PassRequest {
    const { clients } = this.problem;
    const start = { weights, prices: this.warmPrices, softness: this.firstSoftness, clients };
    const sampleSize = Math.max(NEWTON.leastSample, Math.floor(clients * NEWTON.sampleShare));
    if (clients < NEWTON.leastSamplingGain * sampleSize) return start;

    const sampleGoal = {
      ...goal,
      imbalance: undefined,
      tolerance: (bound: number) => Math.max(goal.tolerance(bound), NEWTON.sampleAccuracy * bound),
    };
    const sampled = this.descendFrom({ ...start, clients: sampleSize }, sampleGoal);
    // What is infeasible for the sample need not be for the whole.
    if (!sampled.converged) return start;
    const { prices } = this.priceClosedProducts(sampled, sampleGoal.tolerance(sampled.bound) / 4);
    return { ...sampled, prices, clients };
  }

  private descendFrom(start: PassRequest, goal: PricingGoal, isPatient = false): Pricing {
    const { weights, clients } = start;
    const { reshape = (probe) => probe } = goal;
    const { probe, softness, converged } = descend({
      evaluate: (prices, softness) => {
        const request = { prices, weights, softness, clients };
        this.pass.run(request);
        return reshape(setProbe(this.pass, request), softness);
      },
      prices: start.prices,
      softness: start.softness,
      stiffness: this.scales.stiffness.map((value, price) => value * (weights[price >> 1] || 1)),
      tolerance: goal.tolerance,
      isBalanced: (probe) => !goal.imbalance || this.isBalanced(probe, goal.imbalance),
      isPatient,
      shouldAbandon: (bound) => bound < goal.cutoff || this.shouldStop(),
    });
    return { weights, clients, prices: probe.point, softness, bound: probe.bound, converged };
  }

  /** With the thresholds fixed, each closed product's term depends on its own two prices alone. */
  private priceClosedProducts(latest: Pricing, tolerance: number) {
    const { weights } = latest;
    const prices = latest.prices.slice();
    const request = { ...latest, prices, keepsThresholds: true };
    const terms = weights.map((_, product) => productProbe(this.pass, request, product).bound);
    const closed = [...weights.keys()].filter((product) => weights[product] === 0);
    const searches: Newton<DualProbe>[] = [];

    for (let step = 0; ; step++) {
      let isExact = true;
      for (const product of closed) {
        const probe = productProbe(this.pass, request, product);
        const at = budgetPrice(product);
        const stiffness = this.scales.stiffness.subarray(at, at + 2);
        if (step === 0) searches[product] = new Newton(probe, stiffness, NEWTON.firstDamping);
        else searches[product].observe(probe);
        terms[product] = Math.min(terms[product], probe.bound);
        prices.set(searches[product].trial, at);
        const allowed = tolerance + NEWTON.closedTermAccuracy * Math.abs(terms[product]);
        isExact &&= searches[product].predictedDecrease <= allowed;
      }
      if (isExact || step === NEWTON.mostClosedSteps || this.shouldStop()) break;
      this.pass.run(request);
    }
    for (const product of closed) prices.set(searches[product].best.point, budgetPrice(product));
    return { terms, prices };
  }

  private isBalanced({ point, gradient }: DualProbe, offers: number): boolean {
    return gradient.every((slack, price) => {
      const imbalance = point[price] > 0 ? Math.abs(slack) : -slack;
      return imbalance <= offers * this.scales.perOffer[price];
    });
  }
}

export interface PricingSetup {
  readonly instance: GridInstance;
  readonly products: readonly Product[];
  readonly unit: MoneyUnit;
  readonly options: SolveOptions;
  readonly progress: Progress;
}

/** Lends a pricer and its threads. `use` is synchronous, as it holds this thread's kernel memory. */
export async function withPriceSearch<Result>(
  { instance, products, unit, options, progress }: PricingSetup,
  use: (pricer: PriceSearch) => Result,
): Promise<Result> {
  const empty = layOutProblem(instance, products, unit, options.seed);
  const team = teamFor(empty, options.threads);
  try {
    team.run('copyGrid', empty, empty.layout.blockCount);
    const pass = new ClientPass(filledProblem(empty, instance), sharePass(empty, team));
    return use(new PriceSearch(pass, () => progress.shouldStop()));
  } finally {
    await team.dismiss();
  }
}
