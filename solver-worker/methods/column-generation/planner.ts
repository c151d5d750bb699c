// Turns one priced set of products into plans, with more effort each time, until its best is proven.
import { copyPlan, type Plan } from '../../model/plan';
import { runMip, timeLimitOf } from '../highs/run-mip';
import { MOST_BINARIES } from '../milp/milp';
import { WholeModel } from '../milp/whole-model';
import { provenBy, type Context } from './context';
import type { Draft } from './draft';
import { BLOCKS_SCANNED, MoveScan } from './move-scan';
import type { Pricing } from './pricing';
import { Repair } from './repair';
import { toSensitivities } from './rule-prices';

/** Per shard: some of its items. */
type Items = readonly (readonly number[])[];

const MOST_REPAIRS = 12;
const MOST_SKETCH_REPAIRS = 4;
const SKETCH_GAP = 0.03;
const REPAIRS_AFTER_FLIPS = 2;
const BREADTH = 30;
const DEEPENING = 3;
const OFFERS_PER_DEPTH = 400;
const NODES_PER_DEPTH = 30;
/** A core that settles the set is worth more than one that only may improve the plan. */
const EXACT_CORE_MULTIPLE = 12;
/** A little less than the whole gap, as HiGHS rounds too. */
const GAP_FOR_HIGHS = 0.99;

export class Planner {
  /** No plan of this set has a higher objective. */
  bound: number;
  /** Nothing more can be learnt about this set. */
  exhausted = false;
  /** Its latest plan that was the incumbent. */
  private best: Plan | null = null;
  private depth = 0;
  /** Per shard: the least that any plan loses there against the prices' bound, once known. */
  private losses: number[] | null = null;
  private readonly limits: Float64Array;
  private readonly moves: MoveScan;

  constructor(
    private readonly context: Context,
    private readonly draft: Draft,
    private readonly pricing: Pricing,
    private readonly onBound: (bound: number) => void = () => {},
  ) {
    this.bound = pricing.share === 1 ? pricing.bound : Infinity;
    this.limits = context.ledger.limitsAt(pricing.open);
    this.moves = new MoveScan(context, pricing);
  }

  /** Gives up at the first plan that keeps the rules and is near the bound. */
  sketch(): void {
    this.round();
    this.draft.owner = this;
    const enough = this.pricing.bound - SKETCH_GAP * Math.abs(this.pricing.bound);
    for (let repair = 0; repair < MOST_SKETCH_REPAIRS && this.objective < enough; repair++)
      this.repair(1);
    if (this.pricing.share === 1) return this.submit();
    if (this.objective <= this.context.progress.findings.objective) return;
    // A pass over all the blocks follows a sample, and leaves the plan as it is.
    const plan = this.draft.toPlan();
    this.context.team.duringNextPass(() => this.submitPlan(plan));
  }

  improve(): void {
    const isFresh = (this.draft.owner !== this && !this.best) || this.depth === 0;
    if (this.draft.owner !== this && this.best) this.draft.adopt(this.best, this.limits);
    else if (this.draft.owner !== this) this.round();
    this.draft.owner = this;
    if (isFresh) this.repairWhileItPays();
    // By the checked plans alone, in case the checker refuses a draft.
    if (this.depth > 0 && this.bound > provenBy(this.context)) {
      const before = this.objective;
      this.solveCores(this.depth);
      if (this.objective > before && !this.isProven && !this.exhausted) this.repairWhileItPays();
    }
    this.depth = Math.max(DEEPENING * this.depth, 1);
  }

  private get objective(): number {
    return this.context.ledger.objective(this.draft.totals, this.pricing.open);
  }

  /** By the best plan so far, or the draft. */
  private get proven(): number {
    return provenBy(
      this.context,
      Math.max(this.objective, this.context.progress.findings.objective),
    );
  }

  private get isProven(): boolean {
    return this.bound <= this.proven;
  }

  /** Even a draft that is good enough gets one repair, and a second where that takes no time. */
  private get leastRepairs(): number {
    return this.context.formulation.blocks.count <= BLOCKS_SCANNED ? 2 : 1;
  }

  private round(): void {
    const { ledger, team } = this.context;
    const { open, prices, nodeLimit, mixture } = this.pricing;
    const importance = ledger.typical.map((size, row) => (prices[row] > 0 ? 1 : 0.3) / size);
    const parts = team.run('round', { mixture, open, nodeLimit, importance });
    this.draft.totals = ledger.total(parts, this.limits);
  }

  private submit(): void {
    const { progress } = this.context;
    if (this.objective > progress.findings.objective) this.submitPlan(this.draft.toPlan());
  }

  /** With its prices, so that a run that is stopped has them too. */
  private submitPlan(plan: Plan): number | null {
    const { progress, formulation } = this.context;
    const before = progress.findings.objective;
    const objective = progress.submit(plan);
    if (objective === null || objective <= before) return objective;
    this.best = progress.findings.plan;
    progress.price(toSensitivities(formulation, this.pricing.prices));
    return objective;
  }

  private repairWhileItPays(): void {
    for (let repair = 0, stalls = 0; repair < MOST_REPAIRS && stalls < 2; repair++) {
      const before = this.objective;
      if (repair >= this.leastRepairs && this.isProven) break;
      this.repair(1 + stalls);
      const hasPaid =
        before === -Infinity
          ? repair < 3 || this.objective > before
          : this.objective - before > 0.05 * (this.bound - before);
      stalls = hasPaid ? 0 : stalls + 1;
      if (this.objective > -Infinity && !this.isProven && !this.losses) this.solveKnapsacks();
    }
    this.submit();
  }

  private solveKnapsacks(): void {
    const { team, formulation, ledger } = this.context;
    const { prices, open, nodeLimit, bound } = this.pricing;
    const shardCounts = new Int32Array(ledger.count);
    for (const { rows } of team.shards) for (const row of rows.subarray(1)) shardCounts[row]++;
    const isOwn = (row: number) =>
      shardCounts[row] === 1 && formulation.rows[row].shortfall < 0 && prices[row] > 0;
    const limits = this.limits.map((limit, row) => (isOwn(row) ? limit : NaN));
    this.losses = [];
    if (limits.every(Number.isNaN)) return;
    // The draft is worth keeping while this takes its time.
    this.submit();
    const results = team.run('solveKnapsacks', { prices, open, nodeLimit, limits });
    this.losses = results.map(({ loss }) => loss);
    this.tighten(this.losses.reduce((rest, loss) => rest - loss, bound));
    if (!this.isProven) this.tryFlips(results.map(({ flips }) => flips));
  }

  /** Keeps them if they still pay once the rows of the whole campaign are mended. */
  private tryFlips(flips: Items): void {
    const { draft, objective } = this;
    const { offers } = draft.toPlan();
    const before = copyPlan({ offers });
    this.context.team.shards.forEach((shard, number) => {
      for (const item of flips[number]) offers[shard.offers[item]] ^= 1;
    });
    draft.adopt({ offers });
    for (let repair = 0; repair < REPAIRS_AFTER_FLIPS && !this.isProven; repair++) this.repair(1);
    if (this.objective < objective) draft.adopt(before);
  }

  private tighten(bound: number): void {
    if (bound < this.bound) this.onBound((this.bound = bound));
  }

  private repair(depth: number): void {
    const before = this.objective;
    const moves = this.moves.find(depth, this.draft.totals);
    const repair = new Repair(
      this.context,
      this.draft.totals,
      this.pricing.prices,
      moves,
      BREADTH * depth,
    );
    repair.run(this.moves.scans === 1);
    if (this.objective < before) repair.undo();
  }

  /** Settles the set if the offers that can still change are few, and else tries some of them. */
  private solveCores(depth: number): void {
    const { team } = this.context;
    const size = OFFERS_PER_DEPTH * depth;
    const most = Math.min(EXACT_CORE_MULTIPLE * size, MOST_BINARIES);
    const { proven } = this;
    const { prices, open, nodeLimit, bound } = this.pricing;
    const losses = this.losses ?? [];
    const slack = losses.reduce((rest, loss) => rest - loss, bound) - proven;
    const slacks = team.shards.map((_, shard) => slack + (losses[shard] ?? 0));
    // No shard may hold far more than its part, which finds out an oversized core early.
    const mostOfOne = Math.min(most, Math.ceil((8 * most) / team.shards.length) + size / 4);
    const exact = team.run('unfixed', {
      prices,
      open,
      nodeLimit,
      slacks,
      most: most === MOST_BINARIES ? most : mostOfOne,
    });
    if (exact.every((items) => items !== null) && exact.flat().length <= most) {
      this.solveCore(exact, Infinity, (ofCore) => this.tighten(Math.max(ofCore, proven)));
      this.exhausted = true;
      return;
    }
    this.solveCore(this.variedCore(depth, Math.min(size, most)), NODES_PER_DEPTH * depth);
    this.exhausted = size >= MOST_BINARIES;
  }

  /** The cheapest move of each pattern, then the second cheapest, and so on. */
  private variedCore(depth: number, size: number): Items {
    const ranks = new Map<number, number>();
    const moves = this.moves.find(depth, this.draft.totals).map((move) => {
      const rank = ranks.get(move.pattern) ?? 0;
      ranks.set(move.pattern, rank + 1);
      return {
        move,
        order:
          (Math.max(move.reducedCost, 0) + 1e-3 * this.context.ledger.typicalGain) * (1 + rank),
      };
    });
    const items = this.context.team.shards.map((): number[] => []);
    for (const { move } of moves.sort((one, other) => one.order - other.order).slice(0, size / 2))
      items[move.shard].push(...move.flips);
    return items;
  }

  /** `onBound` hears of bounds on the plans that differ from the draft only in these items. */
  private solveCore(items: Items, mostNodes: number, onBound?: (bound: number) => void): void {
    const { formulation, team, highs, progress } = this.context;
    const { draft } = this;
    const { open } = this.pricing;
    const [free, blocks] = [new Set<number>(), new Set<number>()];
    team.shards.forEach((shard, number) => {
      let block = 0;
      for (const item of [...items[number]].sort((one, other) => one - other)) {
        while (shard.itemStarts[block + 1] <= item) block++;
        free.add(shard.offers[item]);
        blocks.add(shard.blocks[block]);
      }
    });
    const plan = draft.toPlan();
    const model = new WholeModel(formulation, draft.blockRows, {
      goal: draft.totals.goal,
      activities: draft.totals.activities,
      blocks: [...blocks],
      free,
      taken: plan.offers,
      open,
    });
    let [found, objective] = [false, this.objective];
    const bound = runMip(highs, model.data, {
      options: {
        mip_rel_gap: GAP_FOR_HIGHS * Math.min(this.context.gap, 1),
        mip_abs_gap: 0,
        ...timeLimitOf(progress),
      },
      start: objective > -Infinity ? model.columnsOf(plan.offers, open) : undefined,
      onSolution: (values) => {
        model.offers.forEach((offer, column) => (plan.offers[offer] = Math.round(values[column])));
        found = true;
        // HiGHS may go on for long, and a stop should keep what it has.
        if (model.objectiveOf(values) > Math.max(objective, progress.findings.objective))
          objective = this.submitPlan(plan) ?? objective;
      },
      shouldStop: (boundSoFar, nodes) => {
        onBound?.(boundSoFar * model.unit);
        const isProven = Math.min(boundSoFar * model.unit, this.bound) <= provenBy(this.context);
        return isProven || nodes > mostNodes || progress.shouldStop();
      },
    });
    onBound?.(bound * model.unit);
    if (found) draft.adopt(plan);
  }
}
