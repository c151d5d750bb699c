import { leavesMinimumAffordable } from './greedy';
import { transfer } from './moves';
import { COST_BANDS } from './rankings';
import { CLIENTS_PER_POLL, type Search } from './search';

const NOBODY = -1;

/** Frees up clients, by passing one of their offers on or by deleting it. */
export class Relief {
  /** Per product and cost band: the rank that the hunt for stand-ins has reached. */
  private readonly reached: Int32Array;

  /** Each product's stand-ins come from above its rank in `depths`. */
  constructor(
    private readonly search: Search,
    private readonly depths = search.rankings.map(({ byRatio }) => byRatio.length),
  ) {
    this.reached = new Int32Array(depths.length * COST_BANDS);
  }

  /** Takes the offer off the client that loses the least. False if none can go. */
  relieve(client: number): boolean {
    const { assignment } = this.search;
    const { offers } = assignment;
    let best = { gain: -Infinity, product: 0, standIn: NOBODY };
    for (let held = offers.next(client, 0); held >= 0; held = offers.next(client, held + 1)) {
      const standIn = this.findStandIn(client, held);
      const passed = standIn === NOBODY ? -Infinity : assignment.margin(standIn, held);
      const deleted = assignment.shortfall(held) < 0 ? 0 : -Infinity;
      const gain = Math.max(passed, deleted) - assignment.margin(client, held);
      if (gain <= best.gain) continue;
      best = { gain, product: held, standIn: passed > deleted ? standIn : NOBODY };
    }
    const { gain, product, standIn } = best;
    if (gain === -Infinity) return false;
    if (standIn === NOBODY) assignment.remove(client, product);
    else transfer(assignment, { first: client, from: product, second: standIn, to: product });
    return true;
  }

  private findStandIn(client: number, product: number): number {
    const { assignment, rankings, barred } = this.search;
    const { byRatio, costBand } = rankings[product];
    const hunt = product * COST_BANDS + costBand[client];
    const saved = assignment.cost(client, product);
    for (; this.reached[hunt] < this.depths[product]; this.reached[hunt]++) {
      const other = byRatio[this.reached[hunt]];
      if (!assignment.hasRoomFor(other, product) || barred?.has(other, product)) continue;
      if (assignment.affords(product, assignment.cost(other, product) - saved)) return other;
    }
    return NOBODY;
  }
}

/** Brings the product to its minimum, if it can, with clients freed up from other products. */
export function squeezeIn(search: Search, product: number): void {
  const { assignment, rankings, barred } = search;
  const { byRatio } = rankings[product];
  const relief = new Relief(search);
  for (let rank = 0; rank < byRatio.length && assignment.shortfall(product) > 0; rank++) {
    if (rank % CLIENTS_PER_POLL === 0) search.poll();
    const client = byRatio[rank];
    if (assignment.offers.has(client, product) || barred?.has(client, product)) continue;
    if (!leavesMinimumAffordable(search, client, product)) continue;
    if (assignment.room[client] > 0 || relief.relieve(client)) assignment.add(client, product);
  }
}
