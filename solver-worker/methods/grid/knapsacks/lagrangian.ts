// Prices the contact limits and the hurdle alone, which leaves each product an exact knapsack. That
// bound sees what the linear one does not: that whole offers cannot spend a budget to the last cent.
import { Knapsack } from './knapsack';
import { FREE, MADE, REFUSED, type Column, type CoreProblem, type Mix, type Node } from './node';

/** Covers the rounding of a sum, relative to the size of its terms. */
const ROUNDING = 1e-13;

export class Lagrangian {
  /** Per product: its best column at the latest prices. */
  readonly best: Column[] = [];
  /** Per free offer: fixing it against `preferred` takes at least this off the latest bound. */
  readonly penalties: Float64Array;
  readonly preferred: Uint8Array;
  /** How far the knapsacks have lowered the latest bound below the linear one. */
  lowering = 0;
  private readonly knapsack: Knapsack;
  private readonly isContested: Uint8Array;
  private readonly freeOffers: Int32Array;
  private ownWork = 0;

  constructor(private readonly core: CoreProblem) {
    const { starts, client, room, budget } = core;
    const most = Math.max(0, ...budget.map((_, j) => starts[j + 1] - starts[j]));
    this.knapsack = new Knapsack(most);
    this.freeOffers = new Int32Array(most);
    this.penalties = new Float64Array(client.length);
    this.preferred = new Uint8Array(client.length);
    const offers = new Int32Array(room.length);
    for (const each of client) offers[each]++;
    this.isContested = Uint8Array.from(room, (most, each) => +(offers[each] > most));
  }

  get work(): number {
    return this.ownWork + this.knapsack.work;
  }

  /**
   * The node's bound at these prices, to within `tolerance`. Better columns join its mixes, with no
   * weight unless they are the first. `best` is complete unless a mix is left empty.
   */
  evaluate(node: Node, prices: Float64Array, tolerance: number): number {
    const { room, fixedProfit } = this.core;
    let bound = fixedProfit;
    let size = Math.abs(fixedProfit);
    for (let row = 0; row < room.length; row++) {
      bound += prices[row] * room[row];
      size += prices[row] * Math.abs(room[row]);
    }
    this.lowering = 0;
    for (let product = 0; product < node.mixes.length; product++) {
      const term = this.solveProduct(node, product, prices, tolerance / node.mixes.length);
      if (term === -Infinity) return term;
      bound += term;
      size += Math.abs(term);
    }
    return bound + ROUNDING * size;
  }

  valueOf({ clients, margin, hurdleUse }: Column, prices: Float64Array): number {
    let value = margin - prices[prices.length - 1] * hurdleUse;
    for (let at = 0; at < clients.length; at++) value -= prices[clients[at]];
    this.ownWork += 2 + (clients.length >> 1);
    return value;
  }

  columnOf(offers: number[]): Column {
    const { core } = this;
    const clients = [];
    let [margin, hurdleUse] = [0, 0];
    for (const offer of offers) {
      if (this.isContested[core.client[offer]]) clients.push(core.client[offer]);
      margin += core.margin[offer];
      hurdleUse += core.hurdleUse[offer];
    }
    return { offers, clients, margin, hurdleUse };
  }

  private solveProduct(node: Node, product: number, prices: Float64Array, tolerance: number) {
    const { knapsack, freeOffers } = this;
    const { starts, client, cost, margin, hurdleUse } = this.core;
    const { fixings } = node;
    const hurdlePrice = prices[prices.length - 1];
    let budget = this.core.budget[product];
    let least = this.core.minOffers[product];
    let fixedValue = 0;
    let size = 0;
    for (let offer = starts[product]; offer < starts[product + 1]; offer++) {
      if (fixings[offer] === REFUSED) continue;
      const value = margin[offer] - hurdlePrice * hurdleUse[offer] - prices[client[offer]];
      if (fixings[offer] === MADE) {
        budget -= cost[offer];
        fixedValue += value;
        least--;
      } else {
        knapsack.values[size] = value;
        knapsack.costs[size] = cost[offer];
        freeOffers[size++] = offer;
      }
    }
    this.ownWork += 50 + starts[product + 1] - starts[product];

    const mix = node.mixes[product];
    const floor = this.findBestKnown(mix, product, prices) - fixedValue;
    knapsack.solve({ size, budget, least, floor, tolerance });
    if (knapsack.bound === -Infinity) return -Infinity;
    if (knapsack.value > floor + ROUNDING * Math.abs(knapsack.value + fixedValue)) {
      this.best[product] = this.chosenColumn(fixings, product);
      mix.weights.push(mix.columns.length === 0 ? 1 : 0);
      mix.columns.push(this.best[product]);
    }
    const lowering = knapsack.linearBound - knapsack.bound;
    for (let item = 0; item < size; item++) {
      this.penalties[freeOffers[item]] = Math.abs(knapsack.reducedCosts[item]) - lowering;
      this.preferred[freeOffers[item]] = knapsack.reducedCosts[item] > 0 ? MADE : REFUSED;
    }
    this.lowering += lowering;
    return fixedValue + knapsack.bound;
  }

  private findBestKnown({ columns }: Mix, product: number, prices: Float64Array): number {
    let highest = -Infinity;
    for (const column of columns) {
      const value = this.valueOf(column, prices);
      if (value <= highest) continue;
      highest = value;
      this.best[product] = column;
    }
    return highest;
  }

  private chosenColumn(fixings: Uint8Array, product: number): Column {
    const { starts } = this.core;
    const offers = [];
    for (let offer = starts[product], item = 0; offer < starts[product + 1]; offer++) {
      const made = fixings[offer] === FREE ? this.knapsack.taken[item++] : fixings[offer];
      if (made) offers.push(offer);
    }
    return this.columnOf(offers);
  }
}
