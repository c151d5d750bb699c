// Best-first search over the sets of open products. Without fixed costs, minimums or pairs, there
// is only one.
import { BOUND_ROUNDING, provenBy, type Context } from './context';
import { Draft, Planner } from './planner';
import { price, sampleShares, widened, type Pricing, type PricingStart } from './pricing';
import { ProductMaster, valueAt, type Cut } from './product-master';

interface Candidate {
  bound: number;
  pricing: Pricing;
  planner: Planner | null;
  isExact: boolean;
}

/** Prices aim at this part of the gap, and leave the rest to the plan. */
const GAP_FOR_PRICES = 0.15;
const FINEST_ACCURACY = 1e-7;
const ROUGH_ACCURACY = 1e-3;
const MORE_NODES = 30;
const MOST_NODES = 5e6;
const TRACE = process.env.TRACE;

export class ProductSearch {
  /** The pricings that were planned. */
  readonly planned: Pricing[] = [];
  private readonly master: ProductMaster;
  private readonly draft: Draft;
  private readonly free: Uint8Array;
  private readonly fixed: Uint8Array;
  private readonly shares: number[];
  private candidates: Candidate[] = [];
  /** Of the sets that the master still holds, and of those that are done with. */
  private next: { open: Uint8Array; bound: number } | null;
  private closedBound = -Infinity;

  /** `latest` is where the next pricing starts. */
  constructor(
    private readonly context: Context,
    private latest: PricingStart,
    firstSet?: Uint8Array,
  ) {
    const { formulation, ledger } = context;
    const { instance, rows, openingGains } = formulation;
    const matters = openingGains.map((gain) => gain !== 0);
    for (const { openings } of rows) for (const [product, value] of openings) matters[product] ||= value !== 0;
    this.free = Uint8Array.from(instance.forced, (forcing, product) => +(forcing === 'free' && matters[product]));
    this.fixed = Uint8Array.from(instance.forced, (forcing) => +(forcing !== 'closed'));
    this.master = new ProductMaster(context, this.free, this.fixed);
    this.draft = new Draft(context);
    this.shares = sampleShares(context);
    const guess = ledger.potentials.map((potential, j) => (firstSet ? 2 * firstSet[j] - 1 : Math.max(potential + openingGains[j], 0) + ledger.typicalGain));
    const open = this.free.includes(1) ? this.master.solve([{ constant: 0, terms: guess }])?.open : this.fixed;
    this.next = open ? { open, bound: Infinity } : null;
  }

  /** Gives up where prices mislead about set after set. */
  run(mostSetsPlanned: number): 'ended' | 'gave-up' {
    const { progress } = this.context;
    for (; !progress.shouldStop(); this.publish()) {
      const [best] = this.candidates.sort((one, other) => other.bound - one.bound);
      const nextBound = this.next?.bound ?? -Infinity;
      const highest = Math.max(best?.bound ?? -Infinity, nextBound);
      if (highest <= provenBy(this.context)) break;
      if (this.planned.length > mostSetsPlanned) return 'gave-up';
      if (this.next && nextBound === highest) this.take(this.next.open, nextBound);
      else this.advance(best);
    }
    this.publish();
    return 'ended';
  }

  private publish(): void {
    const { progress, ledger } = this.context;
    const bound = Math.max(this.closedBound, this.next?.bound ?? -Infinity, ...this.candidates.map((each) => each.bound));
    const { objective } = progress.findings;
    progress.tighten(Math.max(bound <= ledger.floor ? -Infinity : bound, objective), BOUND_ROUNDING * ledger.typicalGain);
  }

  /** Prices a set roughly, and teaches the master what that shows of the others. */
  private take(open: Uint8Array, hoped: number): void {
    const { context, shares, master } = this;
    const hasChoice = this.free.includes(1);
    const hopeless = provenBy(context);
    let start: PricingStart = { ...this.latest, open };
    let pricing: Pricing | undefined;
    for (const share of shares.length > 0 ? shares : [1]) {
      const accuracy = share === 1 && !hasChoice ? this.accuracy : Math.max(ROUGH_ACCURACY * shares[0] / share || ROUGH_ACCURACY, this.accuracy);
      pricing = price(context, start, { share, accuracy, hopeless: hopeless - 0.05 * Math.abs(hopeless), mostPasses: share < 1 ? 40 : undefined });
      if (TRACE) console.log(`${context.progress.seconds.toFixed(2)} set ${hasChoice ? open.join('') : ''} share ${share} hoped ${hoped} bound ${pricing.bound} passes ${pricing.mixture?.prices.length} ${pricing.converged}`);
      // What is infeasible for a sample need not be for the whole, so its prices are no start.
      if (pricing.converged) start = widened(context, pricing);
    }
    if (!pricing) return;
    if (pricing.converged) this.latest = start;
    let bound = Math.min(hoped, pricing.share === 1 || pricing.deadlock ? pricing.bound : Infinity);
    this.next = null;
    if (hasChoice) {
      const cut = this.cutAt(pricing);
      if (TRACE) console.log(`${context.progress.seconds.toFixed(2)} cut ${valueAt(cut, open)}`);
      bound = Math.min(bound, valueAt(cut, open));
      master.cuts.push(cut);
      master.exclude(open);
      if (pricing.deadlock) master.requireOneOf(pricing.deadlock.filter((product) => !open[product]));
      this.next = master.solve();
    }
    const isExact = pricing.share === 1 && !hasChoice;
    const kept = pricing.share === 1 ? pricing : { ...pricing, ...start };
    this.candidates.push({ bound, pricing: kept, planner: null, isExact });
    const isFirstPlan = !(context.progress.findings.objective > 0.99 * pricing.bound) && pricing.converged;
    if (isFirstPlan && !isExact && process.env.SKETCH) new Planner(context, this.draft, pricing).sketch();
  }

  private get accuracy(): number {
    return Math.max(GAP_FOR_PRICES * Math.min(this.context.gap, 0.01), FINEST_ACCURACY);
  }

  private cutAt({ prices, open, nodeLimit }: Pricing): Cut {
    const { ledger, team } = this.context;
    const claims = new Float64Array(open.length).fill(Number(process.env.CLAIM ?? 0.5));
    const { terms, ...limits } = ledger.valueOfLimits(prices);
    let { constant } = limits;
    for (const part of team.run('lift', { prices, open, nodeLimit, share: 1, free: this.free, claims })) {
      constant += part.constant;
      part.shares.forEach((share, product) => (terms[product] += share));
    }
    return { constant, terms };
  }

  /** Prices the set exactly, and later plans it again and again. */
  private advance(candidate: Candidate): void {
    const { context } = this;
    const { looseness, nodeLimit, bound } = candidate.pricing;
    const isLoose = looseness > this.accuracy * Math.abs(bound) + BOUND_ROUNDING * context.ledger.typicalGain && nodeLimit < MOST_NODES;
    if (!candidate.isExact || (isLoose && candidate.planner)) {
      const onBound = (lower: number) => {
        candidate.bound = Math.min(candidate.bound, lower);
        this.publish();
      };
      const start = { ...candidate.pricing, nodeLimit: candidate.isExact ? MORE_NODES * nodeLimit : nodeLimit };
      candidate.pricing = price(context, start, { share: 1, accuracy: this.accuracy, hopeless: provenBy(context), onBound });
      if (TRACE) console.log(`${context.progress.seconds.toFixed(2)} exact ${candidate.pricing.bound} loose ${candidate.pricing.looseness} passes ${candidate.pricing.mixture?.prices.length} ${candidate.pricing.converged}`);
      candidate.isExact = true;
      candidate.planner = null;
      return;
    }
    if (!candidate.planner) this.planned.push(candidate.pricing);
    const planner = (candidate.planner ??= new Planner(context, this.draft, candidate.pricing));
    planner.improve();
    candidate.bound = Math.min(candidate.bound, planner.bound);
    if (!planner.exhausted) return;
    this.closedBound = Math.max(this.closedBound, candidate.bound);
    this.candidates = this.candidates.filter((each) => each !== candidate);
  }
}
