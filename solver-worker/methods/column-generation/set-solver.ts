// Takes one set of open products from its first prices to its proof, a step at a time.
import { relativeGap } from '../../model/solution';
import { BOUND_ROUNDING, provenBy, type Context } from './context';
import type { Draft } from './draft';
import { Planner } from './planner';
import { price, startFromSamples, startNear, type Pricing, type Start } from './pricing';

/** Prices aim at this part of the gap, and leave the rest to the plan. */
const GAP_FOR_PRICES = 0.05;
const FINEST_ACCURACY = 1e-7;
const ROUGH_ACCURACY = 1e-3;
/** With fewer, the proof comes so soon that no earlier plan is needed. */
const LEAST_BLOCKS_TO_SKETCH = 50_000;
/** Nor is one needed beside a starting plan this near the bound. */
const GOOD_PLAN = 0.02;
const MORE_NODES = 30;
const MOST_NODES = 5e6;
/** A sample's estimate this far below the best plan is not worth refining. */
const SAMPLE_ERROR = 0.1;

export class SetSolver {
  /** No plan of this set has a higher objective. */
  bound = Infinity;
  pricing: Pricing;
  private planner: Planner | null = null;
  private isExact: boolean;

  /** Prices all the blocks. Among other sets it does so only down to `hopeless`, and maybe roughly. */
  constructor(
    private readonly context: Context,
    private readonly draft: Draft,
    open: Uint8Array,
    first: Start,
    { hopeless, isRough }: { hopeless: number | null; isRough: boolean },
    private readonly onBound: (bound: number) => void,
  ) {
    const lowest = hopeless ?? provenBy(context);
    const { start, pricing } = startFromSamples(
      context,
      open,
      first,
      lowest - SAMPLE_ERROR * Math.abs(lowest),
    );
    // A sample says too little about each of many branches for its plan to be mended.
    const isWorthIt =
      context.formulation.blocks.count >= LEAST_BLOCKS_TO_SKETCH && !context.narrow.includes(1);
    if (pricing?.converged && isWorthIt && hopeless === null) {
      const hasPlan = relativeGap(context.progress.findings.objective, pricing.bound) <= GOOD_PLAN;
      if (!hasPlan) new Planner(context, draft, pricing).sketch();
    }
    // What is infeasible for a sample need not be for the whole, but among many sets it mostly is.
    const from = hopeless !== null && pricing && !pricing.converged ? pricing : start;
    const accuracy = Math.max(this.accuracy, isRough ? ROUGH_ACCURACY : 0);
    this.pricing = this.price(open, from, accuracy, lowest);
    // One that was given up as hopeless is priced again, if its bound comes to matter.
    this.isExact = hopeless === null || (!isRough && this.pricing.converged);
  }

  /** Nothing more can be learnt about this set. */
  get exhausted(): boolean {
    return this.planner?.exhausted ?? false;
  }

  get isPlanned(): boolean {
    return this.planner !== null;
  }

  /** Searches of blocks that were cut short keep its bound too high. */
  get isLoose(): boolean {
    const { looseness, bound } = this.pricing;
    return (
      looseness > this.accuracy * Math.abs(bound) + BOUND_ROUNDING * this.context.ledger.typicalGain
    );
  }

  /** Finds some plan quickly, so that there is something to show and to keep on a stop. */
  sketch(): void {
    if (this.pricing.converged) new Planner(this.context, this.draft, this.pricing).sketch();
  }

  advance(): void {
    const { context } = this;
    const { open, prices, nodeLimit } = this.pricing;
    const deepens = this.planner !== null && this.isLoose && MORE_NODES * nodeLimit <= MOST_NODES;
    if (!this.isExact || deepens) {
      const start = this.pricing.converged ? startNear(context, prices, () => 0.03) : this.pricing;
      this.pricing = this.price(
        open,
        start,
        this.accuracy,
        provenBy(context),
        deepens ? MORE_NODES * nodeLimit : nodeLimit,
      );
      this.isExact = true;
      this.planner = null;
      return;
    }
    this.planner ??= new Planner(context, this.draft, this.pricing, this.tighten);
    this.planner.improve();
  }

  private get accuracy(): number {
    return Math.max(GAP_FOR_PRICES * Math.min(this.context.gap, 0.01), FINEST_ACCURACY);
  }

  private price(
    open: Uint8Array,
    start: Start,
    accuracy: number,
    hopeless: number,
    nodeLimit?: number,
  ): Pricing {
    const goal = { share: 1, accuracy, hopeless, nodeLimit, onBound: this.tighten };
    return price(this.context, open, start, goal);
  }

  private readonly tighten = (bound: number) =>
    this.onBound((this.bound = Math.min(this.bound, bound)));
}
