// Lowers the Lagrangian bound of one set of products. Each round is a pass over all the units at the
// current prices, which gives a valid bound and the pool, and a master within a trust region around
// those prices (Marsten's boxstep), which gives the next.
import type { Assignment } from '../assignment';
import type { BlockContext } from '../block-context';
import type { LinkingLimits } from '../linking-limits';
import { MASTER, PLANNING, TRUST_REGION } from '../tuning';
import type { PassPart } from './block-pass';
import { solveMaster } from './master';
import { joinParts, type Pool } from './pool';
import type { PoolTerms } from './pool-writer';

/** Prices to start from, and per row how far each may be off. A radius of 0 holds a price. */
export interface Start {
  readonly prices: Float64Array;
  readonly radii: Float64Array;
  /** What a plan at these prices was worth, if not the base plan's worth. Infinite where they are known to be close. */
  readonly value?: number;
}

/** Runs a pass over blocks, or over groups of them. */
export type Pass = (terms: PoolTerms) => PassPart[];

/** A start at prices that may be off by this share of themselves, and by more in a row of few offers. */
export function startNear(limits: LinkingLimits, prices: Float64Array, error: number): Start {
  const errorIn = (row: number) =>
    error * (1 + Math.sqrt(TRUST_REGION.noisyItems / (limits.itemCounts[row] + 1)));
  return { prices, radii: prices.map((price, row) => limits.radiusOf(row, price, errorIn(row))) };
}

export class ColumnGeneration {
  /** The lowest so far, with its prices. No plan of this set has a higher objective. */
  bound = Infinity;
  boundPrices: Float64Array;
  /** The part of the latest bound that came from searches cut short. */
  looseness = 0;
  /** About what further rounds could take off the bound. */
  remaining = Infinity;
  /** Of the next round. The pool's weights are a fractional plan that fits them. */
  prices: Float64Array;
  radii: Float64Array;
  pool: Pool | null = null;
  /** About what that plan is worth, and what its excess over hard limits is, at their prices. */
  fractionalValue = -Infinity;
  infeasibility = Infinity;
  /** About what the latest pass could not foresee: how far its prices still were from their best. */
  unforeseen = Infinity;
  /** How far the pool says that a pass at the next prices would lower the bound. */
  boundLag = Infinity;
  rounds = 0;
  deadlock?: readonly number[];
  /** How many rounds running have left the bound where it was, though the master had not settled. */
  idleRounds = 0;
  private latestValue = Infinity;
  /** Per row: in how many rounds running the trust region has held its price back. */
  private readonly timesHeldBack: Int32Array;
  private unitCounts: Int32Array = new Int32Array();
  private readonly startingValue: number;

  /** It takes the base plan over, and changes it. */
  constructor(
    private readonly context: BlockContext,
    readonly base: Assignment,
    start: Start,
    private readonly pass: Pass,
  ) {
    const { limits } = context;
    this.startingValue = start.value ?? base.objective;
    this.timesHeldBack = new Int32Array(limits.width);
    // The rows of a closed product need no price.
    const isIdle = (row: number) => !limits.isLive(row, base.open) && base.limits[row] >= 0;
    this.boundPrices = this.prices = limits.settle(
      start.prices.map((price, row) => (isIdle(row) ? 0 : price)),
    );
    this.radii = limits.withTotalRadii(
      start.radii.map((radius, row) => (isIdle(row) ? 0 : radius)),
    );
  }

  /** Gives the pass's bound. */
  runPass(): number {
    const { base, prices, radii } = this;
    const parts = this.pass({ prices, radii, base: base.offers, previous: this.pool });
    let bound = prices.reduce(
      (total, price, row) => total + price * base.limits[row],
      this.context.limits.openingGain(base.open),
    );
    this.looseness = 0;
    for (const part of parts) {
      base.addChanges(part);
      bound += part.bound;
      this.context.search.charge(10 * part.work + 10 * part.rows.length);
      this.looseness += part.looseness;
      this.deadlock ??= part.deadlock;
    }
    this.pool = joinParts(parts);
    this.rounds++;
    const isIdle =
      Math.abs(this.bound - bound) < MASTER.idleShare * this.remaining && this.infeasibility === 0;
    this.idleRounds = isIdle ? this.idleRounds + 1 : 0;
    if (bound < this.bound) [this.bound, this.boundPrices] = [bound, prices];
    const value = bound - this.looseness;
    if (value > this.latestValue) this.radii = radii.map((radius) => radius / 2);
    this.latestValue = value;
    return bound;
  }

  /**
   * The pool and its prices, with weights that stay `offers` typical offers inside each hard row that many units share.
   * That costs such a row little, and leaves rounding room to err. Null if there is no such row.
   */
  withMargins(offers: number): { pool: Pool; prices: Float64Array } | null {
    const { base, prices, unitCounts } = this;
    const { limits, search } = this.context;
    const least = Math.min(PLANNING.unitsForMargin, (this.pool?.keys.length ?? 0) / 5);
    const hasMargin = (row: number) => limits.shortfalls[row] < 0 && unitCounts[row] >= least;
    if (
      !this.pool ||
      !prices.some((price, row) => price > 0 && row < limits.count && hasMargin(row))
    )
      return null;
    const pool = { ...this.pool, weights: this.pool.weights.slice() };
    const solution = solveMaster(limits, {
      pool,
      slacks: prices.map((_, row) =>
        row < limits.count ? base.slack(row) - +hasMargin(row) * offers * limits.typical[row] : 0,
      ),
      centre: prices,
      radii: this.radii,
      region: this.radii.map((radius) => 100 * radius),
      tolerance: () => 0.05 * limits.typicalGain,
      mostWork: MASTER.work + MASTER.workPerEntry * pool.rows.length,
      balancingWork: Infinity,
      shouldStop: () => search.shouldStop(),
    });
    search.charge(solution.work / 3);
    return { pool, prices: solution.prices };
  }

  /** Finds the next prices, to within `tolerance` of the pool's lowest bound where that is near. */
  runMaster(tolerance: number): void {
    const { base, pool, radii, prices: centre } = this;
    const { limits, search } = this.context;
    if (!pool) return;
    // The further the first bound is from the base plan, the further off the prices must be.
    const distance =
      this.rounds === 1 ? (this.latestValue - this.startingValue) / Math.abs(this.latestValue) : 0;
    const box = Math.max(TRUST_REGION.box, Math.min(40 * distance || 0, TRUST_REGION.widestBox));
    // A sample's prices come with small radii, which a flat dual may need several of.
    const sampledBox =
      this.rounds === 1 && this.startingValue === Infinity ? TRUST_REGION.sampledBox : 0;
    const region = radii.map((radius, row) =>
      Math.max(box * radius, Math.min(sampledBox * radius, limits.radiusOf(row, centre[row], 0.2))),
    );
    const { prices, decrease, gap, excesses, unitCounts, work } = solveMaster(limits, {
      pool,
      slacks: centre.map((_, row) => (row < limits.count ? base.slack(row) : 0)),
      centre,
      radii,
      region,
      tolerance: (fallen) => Math.max(tolerance, MASTER.shareOfDecrease * fallen),
      mostWork: MASTER.work + MASTER.workPerEntry * pool.rows.length,
      balancingWork: MASTER.balancingWork,
      shouldStop: () => search.shouldStop(),
    });
    search.charge(work / 3);
    const isHeldBack = (row: number) => {
      const move = prices[row] - centre[row];
      const canGoOn = move > 0 ? prices[row] < limits.penalties[row] : prices[row] > 0;
      return (
        row < limits.count &&
        Math.abs(move) > 0.99 * region[row] &&
        canGoOn &&
        move * excesses[row] > 0
      );
    };
    let [beyond, infeasibility] = [0, 0];
    for (let row = 0; row < limits.count; row++) {
      if (!isHeldBack(row)) continue;
      if (excesses[row] > 0)
        infeasibility += excesses[row] * (prices[row] + limits.priceScales[row]);
      else beyond -= excesses[row] * prices[row];
    }
    beyond += infeasibility;
    const next = radii.map((radius, row) => {
      if (radius === 0 || row >= limits.count) return 0;
      const move = Math.abs(prices[row] - centre[row]);
      this.timesHeldBack[row] = isHeldBack(row) ? this.timesHeldBack[row] + 1 : 0;
      if (this.timesHeldBack[row] > 0)
        return Math.min(this.timesHeldBack[row], 2) * TRUST_REGION.growth * radius;
      // Along a valley, the prices that follow need as much room as the one that leads.
      if (beyond > 2 * decrease && move > 0.3 * radius)
        return Math.max(radius, TRUST_REGION.following * move);
      // A row keeps enough near ties to round its plan with.
      const isThin = prices[row] > 0 && unitCounts[row] < TRUST_REGION.nearTies;
      const widest = 0.3 * (prices[row] + limits.priceScales[row]);
      const kept = isThin
        ? Math.min(1.5 * radius, widest)
        : unitCounts[row] < 4 * TRUST_REGION.nearTies
          ? radius
          : TRUST_REGION.shrinking * radius;
      return Math.max(TRUST_REGION.settling * move, kept, 1e-6 * limits.priceScales[row]);
    });
    this.radii = limits.withTotalRadii(next);
    this.fractionalValue = this.latestValue - decrease;
    this.infeasibility = infeasibility;
    this.boundLag = Math.max(this.bound - this.looseness - this.fractionalValue, 0);
    const strays = prices.some(
      (price, row) => row < limits.count && Math.abs(price - centre[row]) > 1.001 * radii[row],
    );
    this.unforeseen = (strays ? 0.2 : 0.01) * decrease + beyond;
    this.remaining = this.boundLag + gap + beyond;
    this.prices = prices;
    this.unitCounts = unitCounts;
  }
}
