// Mends a plan's hard linking rows by weighted local search, as in Feasibility Jump (Luteberget and
// Sartor, 2023): each block that touches a broken row chooses again, and rows that stay broken weigh
// more. It needs no pool, and so works from any plan whose blocks keep their own rules.
import type { Assignment } from '../assignment';
import type { BlockContext } from '../block-context';
import { FLOOR } from '../tuning';
import { Weighing } from './weighing';

/** `prices` say what the rows are worth, and `effort` multiplies its work. Says whether all rows then hold. */
export function repair(
  context: BlockContext,
  plan: Assignment,
  prices: Float64Array,
  effort = 1,
): boolean {
  if (plan.brokenRows > 0) new Repair(context, plan, prices).run(effort);
  return plan.brokenRows === 0;
}

class Repair {
  private readonly weighing: Weighing;
  /** Per class: whether it is in a row that was broken at the latest review. */
  private readonly matters: Uint8Array;

  constructor(
    private readonly context: BlockContext,
    private readonly plan: Assignment,
    private readonly prices: Float64Array,
  ) {
    const { packing, limits } = context;
    this.weighing = new Weighing(packing, plan, plan.open, plan.offers);
    this.weighing.prices.set(prices);
    this.matters = new Uint8Array(packing.coefficients.products.length);
    for (let row = 0; row < limits.count; row++) {
      if (limits.shortfalls[row] < 0)
        this.weighing.weights[row] = FLOOR.firstWeight * (limits.priceScales[row] + prices[row]);
    }
  }

  run(effort: number): void {
    const { packing, team, search, formulation } = this.context;
    const { weighing, matters } = this;
    const { block } = weighing;
    const mostWork =
      effort * (FLOOR.repairTicks + FLOOR.repairTicksPerOffer * this.plan.offers.length);
    const spacing = Math.max(
      Math.ceil(formulation.blocks.count / FLOOR.reviewsPerSweep),
      FLOOR.leastBlocksPerReview,
    );
    let seen = 0;
    sweeps: for (let sweep = 0; sweep < effort * FLOOR.mostSweeps; sweep++) {
      for (const shard of packing.shards) {
        team.throwIfStopped();
        const { itemStarts, classes } = shard;
        for (let each = 0; each < shard.blocks.length; each++) {
          if (seen++ % spacing === 0 && !this.review()) break sweeps;
          let item = itemStarts[each];
          while (item < itemStarts[each + 1] && matters[classes[item]] === 0) item++;
          if (item === itemStarts[each + 1]) continue;
          block.open(shard, each);
          this.reviseBlock();
        }
        weighing.work += classes.length / 4;
        if (weighing.work > mostWork || this.plan.brokenRows === 0) break sweeps;
      }
    }
    search.charge(weighing.work);
  }

  /** Makes the broken rows weigh more, and notes their classes. False if there are none. */
  private review(): boolean {
    const { limits, packing } = this.context;
    const { starts, termRows } = packing.coefficients;
    const { weights, rooms } = this.weighing;
    const { matters } = this;
    const isBroken = new Uint8Array(limits.width + 1);
    for (let row = 0; row < limits.count; row++) {
      if (rooms[row] >= 0 || limits.shortfalls[row] >= 0) continue;
      weights[row] = Math.min(FLOOR.weightGrowth * weights[row], 1e12 * limits.priceScales[row]);
      isBroken[row] = 1;
      if (limits.totals[row] >= 0) isBroken[limits.totals[row]] = 1;
    }
    for (let own = 0; own < matters.length; own++) {
      matters[own] = 0;
      for (let term = starts[own]; term < starts[own + 1]; term++)
        matters[own] |= isBroken[termRows[term]];
    }
    this.reviewShares();
    this.weighing.work += termRows.length / 4;
    return isBroken.includes(1);
  }

  /** A total moves all its shares at once. Offers see that in its price, by the weights of the broken ones. */
  private reviewShares(): void {
    const { shareRows, totals, totalFactors, count, width } = this.context.limits;
    const { prices, weights, rooms } = this.weighing;
    for (let total = count; total < width; total++) prices[total] = this.prices[total];
    for (const row of shareRows) {
      rooms[row] = this.plan.slack(row);
      if (rooms[row] < 0) prices[totals[row]] += totalFactors[row] * weights[row];
    }
    this.weighing.work += shareRows.length;
  }

  private reviseBlock(): void {
    const { weighing, plan } = this;
    const { block, added, rooms } = weighing;
    const { count } = this.context.limits;
    block.readPlan(plan.offers);
    block.describe(block.planned, 0, 0, weighing);
    for (let at = 0; at < added.count; at++)
      if (added.touched[at] < count) rooms[added.touched[at]] -= added.sums[added.touched[at]];
    weighing.weighItems(true);
    for (let at = 0; at < added.count; at++)
      if (added.touched[at] < count) rooms[added.touched[at]] = plan.slack(added.touched[at]);
    weighing.discard();
    if (weighing.choose() && weighing.flips.length > 0 && this.merit() > 0) {
      weighing.accept();
      this.reviewShares();
    }
    weighing.discard();
  }

  /** Of the change under review: its priced gain, less what it adds to the rows' weighted excess. */
  private merit(): number {
    const { weighing, prices } = this;
    const { added } = weighing;
    const { shareRows, totals, totalFactors, width } = this.context.limits;
    let merit = added.sums[width];
    for (const row of shareRows) added.add(row, 0);
    for (let at = 0; at < added.count; at++) {
      const row = added.touched[at];
      if (row === width) continue;
      const share = totals[row] < 0 ? 0 : totalFactors[row] * added.sums[totals[row]];
      merit -= prices[row] * added.sums[row] + weighing.strain(row, added.sums[row] + share);
    }
    return merit;
  }
}
