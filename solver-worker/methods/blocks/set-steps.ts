// The block pricer's steps for one set of open products.
import type { SetSteps } from '../branch-and-price/pricer';
import type { Assignment } from './assignment';
import type { BlockContext } from './block-context';
import { coreWithin, solveCore } from './plans/cores';
import { LocalSearch } from './plans/local-search';
import { repair } from './plans/repair';
import { ColumnGeneration, type Start } from './prices/column-generation';
import { findGroups, type Groups } from './prices/groups';
import { overBlocks, overGroups } from './prices/passes';
import { boundByWholeShares } from './prices/whole-shares';
import type { Pool } from './prices/pool';
import { BLOCK_SEARCH, GROUPS, PLANNING, PRICING } from './tuning';

type FractionalPlan = { pool: Pool | null; prices: Float64Array };

export interface SetOrder {
  /** Per product. */
  readonly open: Uint8Array;
  /** Gives the plan that its pool starts from, and which it takes over. */
  readonly base: () => Assignment;
  readonly start: Start;
  /** Whether the base plan was made for this set, so that the master can start from it. */
  readonly isBaseOwn: boolean;
  /** Whether no other set can have the best plan. Its bounds are then published at once. */
  readonly isOnly: boolean;
  /** Hears when its prices have settled, or it has turned out to have no plan. */
  readonly onPriced?: (columns: ColumnGeneration) => void;
}

export class BlockSetSteps implements SetSteps {
  bound = Infinity;
  isExhausted = false;
  private ownColumns: ColumnGeneration | null = null;
  /** Its best plan, which keeps the rules if any of its plans did. */
  private best: Assignment | null = null;
  private readonly searches = this.deepen();
  private hasFractionalPlan: boolean | undefined;
  private blockEffort = 1;
  private mipEffort = 1;
  private earlyRounds = PLANNING.earlyMendingRounds;

  constructor(
    private readonly context: BlockContext,
    readonly order: SetOrder,
  ) {}

  /** Made when first needed, as it holds a whole plan. */
  get columns(): ColumnGeneration {
    if (this.ownColumns) return this.ownColumns;
    const { context, order } = this;
    const base = order.base();
    if (order.isOnly && base.objective > -Infinity) this.best = base.copy();
    const pass = overBlocks(context, base, !order.isBaseOwn, () => this.blockEffort);
    return (this.ownColumns = new ColumnGeneration(context, base, order.start, pass));
  }

  get pricedBase(): Assignment | undefined {
    return this.ownColumns?.base;
  }

  get ticksBeforeMip(): number {
    return (
      PLANNING.ticksBeforeMip +
      PLANNING.ticksBeforeMipPerOffer * this.context.formulation.instance.eligible.length
    );
  }

  price(): boolean {
    const isDone = this.runRound(PRICING.firstShareOfGap);
    if (isDone && (this.columns.deadlock || !this.isProven)) this.order.onPriced?.(this.columns);
    if (!isDone && this.order.isOnly && this.lacksGoodPlan) this.roundEarly();
    return isDone;
  }

  /** Says whether it found a fractional plan, before its bound fell below `lowest`. */
  priceRoughly(lowest: number): boolean {
    const { columns } = this;
    const isNear = () => columns.remaining < PRICING.rough * Math.abs(columns.bound);
    // Once another has a plan, a set that strays ever further from its limits probably has none, and can wait.
    const canWait = this.context.search.cutoff.incumbent > -Infinity && !this.order.isBaseOwn;
    for (
      let [before, strays] = [Infinity, 0];
      !isNear() && this.bound >= lowest && strays < 2;
      before = columns.infeasibility
    ) {
      if (this.runRound(PRICING.firstShareOfGap)) break;
      strays = columns.infeasibility > before && canWait ? strays + 1 : 0;
    }
    if (isNear() || columns.deadlock) this.order.onPriced?.(columns);
    return (this.hasFractionalPlan = isNear());
  }

  dive(): void {
    if (!(this.hasFractionalPlan ?? this.priceRoughly(-Infinity)) || this.isProven) return;
    const isQuick = this.lacksGoodPlan;
    if (isQuick) this.roundEarly();
    if (!isQuick || this.lacksGoodPlan) this.roundPool(this.columns);
  }

  search(): void {
    this.searches.next();
  }

  /** Settles the set, if the offers that a better plan could change are few enough. */
  runMip(): void {
    const { context, columns, mipEffort } = this;
    const { cutoff, progress } = context.search;
    const plan = this.best ?? columns.base;
    const target = cutoff.roundUpFor(plan.open, cutoff.proven);
    this.mipEffort *= 3;
    const core = coreWithin(
      context,
      plan,
      columns.boundPrices,
      columns.bound - target,
      PLANNING.coreOffers * mipEffort,
    );
    if (!core) return;
    progress.noteAttempt('HiGHS');
    const { offers, isFinished } = solveCore(context, plan, core, {
      mostNodes: PLANNING.coreNodes * mipEffort,
      onPlan: (found, objective) =>
        context.submit({ offers: found, objective }, columns.boundPrices),
      onBound: (bound) => {
        this.tighten(Math.max(bound, target));
        return this.isProven;
      },
    });
    if (offers) this.keep(context.adopt({ offers }, plan.open));
    this.isExhausted = isFinished;
  }

  /** Goes on pricing until the prices are worth reporting, and gives them. */
  finalPrices(): Float64Array {
    const { columns } = this;
    const { floor } = this.context.limits.objectiveFacts;
    const tolerance = () =>
      PRICING.reported * Math.max(Math.abs(columns.bound), this.context.limits.typicalGain);
    while (
      !(columns.remaining < tolerance()) &&
      columns.rounds < PRICING.mostRounds &&
      columns.idleRounds < PRICING.mostIdleRounds &&
      columns.bound > floor
    ) {
      columns.runPass();
      columns.runMaster(tolerance() / 10);
    }
    return columns.prices;
  }

  private get isProven(): boolean {
    const { cutoff } = this.context.search;
    return cutoff.roundDownFor(this.order.open, this.bound) <= cutoff.proven;
  }

  /** Whether the master's fractional plan nearly keeps the rules, and is far better than the incumbent. */
  private get lacksGoodPlan(): boolean {
    const { fractionalValue, infeasibility, bound } = this.columns;
    const margin = PRICING.earlyPlanGap * Math.abs(fractionalValue);
    const { incumbent } = this.context.search.cutoff;
    return (
      infeasibility < (incumbent > -Infinity ? margin : margin / 10) &&
      incumbent < Math.min(fractionalValue - margin / 4, bound - margin)
    );
  }

  /** What a tighter relaxation must be able to take off the bound, to be worth its passes. */
  private get worthwhileGain(): number {
    return 0.1 * (this.bound - this.context.search.cutoff.proven);
  }

  private toleranceAt(shareOfGap: number): number {
    const { search, limits } = this.context;
    const accuracy = Math.max(shareOfGap * Math.min(search.cutoff.gap, 0.01), PRICING.finest);
    return accuracy * Math.max(Math.abs(this.columns.bound), limits.typicalGain);
  }

  /** A pass and a master. Says whether more rounds would take less than this share of the gap off the bound. */
  private runRound(shareOfGap: number, columns = this.columns): boolean {
    columns.runPass();
    this.context.search.progress.noteAttempt('prices on the limits');
    this.tighten(columns.bound);
    if (this.isProven) return true;
    const tolerance = this.toleranceAt(shareOfGap);
    columns.runMaster(Math.min(tolerance / 2, this.toleranceAt(PRICING.fineShareOfGap)));
    return (
      columns.remaining <= tolerance ||
      columns.rounds >= PRICING.mostRounds ||
      columns.idleRounds >= PRICING.mostIdleRounds
    );
  }

  private tighten(bound: number): void {
    this.bound = Math.min(this.bound, bound);
    const { cutoff } = this.context.search;
    if (this.order.isOnly) cutoff.publish(cutoff.roundDownFor(this.order.open, this.bound));
  }

  /** A quick plan, while there is no good one. Each further try mends harder. */
  private roundEarly(): void {
    this.roundPool(this.columns, [0], this.earlyRounds);
    this.earlyRounds = PLANNING.mostMendingRounds;
  }

  /** Rounds a fractional plan and mends it. Gives the search, which holds until the next pass. */
  private roundPool(
    columns: ColumnGeneration,
    margins = PLANNING.margins,
    mostRounds = PLANNING.mostMendingRounds,
  ): LocalSearch | null {
    let local: LocalSearch | null = null;
    for (const margin of margins) {
      const { pool, prices }: Partial<FractionalPlan> =
        margin === 0 ? columns : (columns.withMargins(margin) ?? {});
      if (!pool || !prices) break;
      local = new LocalSearch(this.context, columns.base, pool, prices);
      local.mend(mostRounds);
      if (local.draft.brokenRows === 0) break;
    }
    if (!local) return null;
    this.context.search.progress.noteAttempt('rounding with local search');
    if (local.draft.brokenRows > 0 && local.draft.goal > (this.best?.objective ?? -Infinity))
      this.repair(local.draft.toAssignment(), 1);
    else this.keepDraft(local);
    return local;
  }

  /** The pool may lack the moves that a repair needs, which a sweep over the blocks has. */
  private repair(plan: Assignment, effort: number): void {
    repair(this.context, plan, this.columns.prices, effort);
    this.keep(plan);
  }

  private keepDraft({ draft }: LocalSearch): void {
    if (!this.best || draft.objective > this.best.objective) this.keep(draft.toAssignment());
  }

  private keep(plan: Assignment): void {
    const { best } = this;
    const isBetter = !best || plan.objective > best.objective || plan.brokenRows < best.brokenRows;
    if (!isBetter) return;
    this.best = plan;
    this.context.submit(plan, this.columns.prices);
  }

  /** Each step is worth handing back for: it has bettered the plan or the bound, or tried to. */
  private *deepen(): Generator<void, void> {
    const { columns } = this;
    let local = this.roundPool(columns);
    yield;
    if (
      columns.remaining > this.toleranceAt(PRICING.fineShareOfGap) ||
      columns.boundLag > this.toleranceAt(PRICING.fineShareOfGap)
    ) {
      while (columns.rounds < PRICING.mostRounds && !this.runRound(PRICING.fineShareOfGap)) yield;
      local = this.roundPool(columns);
      yield;
    }
    this.tighten(boundByWholeShares(this.context, columns, this.worthwhileGain));
    yield;
    let groups: Groups | null | undefined;
    for (let level = 0; ; level++) {
      if (level > 0) local = this.searchAround(local, level);
      if (groups === undefined && this.best?.brokenRows === 0) groups = this.groupsFor(this.best);
      if (local && (level > 0 || !groups))
        yield* this.improve(local, level, level === 0 ? 1 : Infinity);
      if (local && local.draft.brokenRows > 0)
        this.repair(local.draft.toAssignment(), 2 ** Math.min(level, 10));
      if (groups && !(yield* this.priceGroups(groups, level))) groups = null;
      if (
        columns.looseness > this.toleranceAt(PRICING.firstShareOfGap) &&
        this.blockEffort < BLOCK_SEARCH.mostEffort
      ) {
        this.blockEffort *= 10;
        this.runRound(PRICING.fineShareOfGap);
      }
      yield;
    }
  }

  /** Takes chains and neighbourhoods in turn, while either takes a fair part off the gap. */
  private *improve(local: LocalSearch, level: number, mostRounds: number): Generator<void, void> {
    const { draft } = local;
    const steps = [
      () => local.improveByChains(level + 1),
      () => local.improveByNeighbourhoods(level),
    ];
    const failures = [0, 0];
    for (let round = 0; round < mostRounds && Math.min(...failures) < 2; round++) {
      for (const [at, step] of steps.entries()) {
        if (failures[at] >= 2) continue;
        const [before, brokenBefore] = [draft.objective, draft.brokenRows];
        step();
        const missing = this.bound - this.context.search.cutoff.provenBeside(before);
        const hasPaid =
          brokenBefore > 0
            ? draft.brokenRows < brokenBefore || round < PLANNING.mostMendingRounds
            : draft.objective - before > PLANNING.fairGain * missing;
        failures[at] = hasPaid ? 0 : failures[at] + 1;
        this.keepDraft(local);
        yield;
      }
    }
  }

  /** A new pool around the best plan, with sets from further away than the last. */
  private searchAround(latest: LocalSearch | null, level: number): LocalSearch | null {
    const { context, columns, best } = this;
    // A draft that is close to keeping the rules can be worth more than a plan that does.
    const prefersDraft =
      latest &&
      level % 2 === 0 &&
      latest.draft.goal > (best?.goal ?? -Infinity) &&
      latest.draft.brokenRows > 0;
    const base =
      prefersDraft || !best ? (latest?.draft.toAssignment() ?? columns.base.copy()) : best.copy();
    const { prices } = columns;
    const { count, priceScales, typical } = context.limits;
    const radii = context.limits.withTotalRadii(
      columns.radii.map((radius, row) => {
        // Room for a whole offer that is left at a price: the pool lacks the offers that would fill it.
        const unused = row < count ? Math.min(base.slack(row) / typical[row], 1) : 0;
        const own = Math.max(radius, PLANNING.wastefulRadius * unused * prices[row]);
        return Math.min(own * 2 ** Math.min(level, 20), prices[row] + priceScales[row]);
      }),
    );
    const around = new ColumnGeneration(
      context,
      base,
      { prices, radii },
      overBlocks(context, base, false),
    );
    around.runPass();
    return around.pool && new LocalSearch(context, base, around.pool, prices);
  }

  private groupsFor(plan: Assignment): Groups | null {
    const { prices } = this.columns;
    const least = this.worthwhileGain / GROUPS.passedOn;
    return findGroups(this.context, (row) => prices[row] * plan.slack(row), least);
  }

  /** Column generation with groups as its units. Says whether more nodes could lower its bound. */
  private *priceGroups(groups: Groups, level: number): Generator<void, boolean> {
    const { context, columns: blocks } = this;
    const base = (this.best as Assignment).copy();
    const shared = (values: Float64Array) =>
      values.map((value, row) => (groups.isOwn[row] ? 0 : value));
    const radii = blocks.prices.map(
      (price, row) =>
        Math.min(blocks.radii[row], GROUPS.radius * Math.abs(price)) +
        0.001 * (Math.abs(price) + context.limits.priceScales[row]),
    );
    const start = { prices: shared(blocks.prices), radii: shared(radii), value: Infinity };
    const columns = new ColumnGeneration(
      context,
      base,
      start,
      overGroups(context, base, groups, blocks.prices, GROUPS.nodes * 5 ** level),
    );
    // Few groups cannot share out many rows that cut across them, so then one pass is all that pays.
    const mostRounds = Math.min(
      groups.rows.length / (1 + 3 * start.prices.filter((price) => price > 0).length),
      6,
    );
    for (let isDone = false; !isDone; isDone ||= columns.rounds >= mostRounds) {
      isDone = this.runRound(PRICING.firstShareOfGap / 2, columns);
      const local = this.isProven ? null : this.roundPool(columns);
      yield;
      if (local && mostRounds > 1) yield* this.improve(local, 0, 2);
    }
    return columns.looseness > this.toleranceAt(PRICING.firstShareOfGap / 2) && level < 4;
  }
}
