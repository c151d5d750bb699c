// Prices fill a branch's capacity with parts of offers, which no plan can. Over hundreds of branches
// that adds up to more than the gap. So the rows that lie within one shard are also solved exactly,
// as a knapsack over its blocks, and the bound falls by what whole offers must lose there.
import { BlockSearch } from './block-search';
import { forEachTerm, PricedShard, takenItems, type Terms } from './priced-shard';
import type { Shard } from './shard';

export interface KnapsackPass extends Terms {
  readonly nodeLimit: number;
  /** Per linking row: its limit if it is hard and lies within one shard, and else NaN. */
  readonly limits: Float64Array;
}

/** Some blocks' choice: what it adds to the shard's own rows, and loses in priced margin. */
interface Choice {
  readonly loads: number[];
  readonly reducedCost: number;
  /** One block's items, or the two choices that this combines. */
  readonly made?: { readonly block: number; readonly items: Int32Array };
  readonly parts?: readonly [Choice, Choice];
}

export interface KnapsackResult {
  /** A lower bound on the reduced costs and priced slack of every plan in the shard. */
  readonly loss: number;
  /** The items to change in the draft, for it to load the shard's own rows as the best choice does. */
  readonly flips: number[];
}

const MOST_OPTIONS = 200;
const MOST_STATES = 3000;
const search = new BlockSearch();

class Knapsack {
  /** Places in the shard's rows. */
  private readonly own: number[];
  private readonly priced: PricedShard;
  /** What the draft loses here. Only choices that lose less matter. */
  private ceiling = 0;

  constructor(
    private readonly shard: Shard,
    private readonly pass: KnapsackPass,
  ) {
    this.own = [...shard.rows.keys()].filter(
      (place) => place > 0 && !Number.isNaN(pass.limits[shard.rows[place]]),
    );
    this.priced = new PricedShard(shard, pass);
  }

  solve(): KnapsackResult {
    const unknown = { loss: 0, flips: [] };
    if (this.own.length === 0) return unknown;
    this.ceiling = this.lossOfDraft();
    if (!(this.ceiling > 0 && this.ceiling < Infinity)) return unknown;
    // Most blocks have no choice, and so add the same to every state.
    let settled: Choice[] = [{ loads: this.own.map(() => 0), reducedCost: 0 }];
    let states = settled;
    for (let block = 0; block < this.shard.blocks.length; block++) {
      const options = this.optionsOf(block);
      if (!options) return unknown;
      if (options.length === 1) settled = this.combine(settled, options);
      else states = this.combine(states, options);
      if (states.length > MOST_STATES) return unknown;
    }
    let [loss, best] = [this.ceiling, null as Choice | null];
    for (const state of this.combine(states, settled)) {
      if (this.lossOf(state) < loss) [loss, best] = [this.lossOf(state), state];
    }
    return { loss, flips: best ? this.flipsFor(best) : [] };
  }

  /** A block whose loads are right stays as it is, as rounding chose it to balance the other rows. */
  private flipsFor(best: Choice): number[] {
    const { itemStarts, taken } = this.shard;
    const flips: number[] = [];
    for (let choice, left = [best]; (choice = left.pop());) {
      const { made, parts = [], loads } = choice;
      left.push(...parts);
      if (!made) continue;
      const first = itemStarts[made.block];
      const [now, changes] = [this.own.map(() => 0), [] as number[]];
      for (let item = first; item < itemStarts[made.block + 1]; item++) {
        if (taken[item]) this.addLoads(now, item);
        if (made.items.includes(item - first) !== (taken[item] === 1)) changes.push(item);
      }
      if (now.some((load, at) => load !== loads[at])) flips.push(...changes);
    }
    return flips;
  }

  private lossOf({ loads, reducedCost }: Choice): number {
    return this.own.reduce((loss, place, at) => {
      const row = this.shard.rows[place];
      const slack = this.pass.limits[row] - loads[at];
      return slack < 0 ? Infinity : loss + slack * this.pass.prices[row];
    }, reducedCost);
  }

  private addLoads(loads: number[], item: number): number[] {
    forEachTerm(this.shard, item, (place, value) => {
      const at = this.own.indexOf(place);
      if (at >= 0) loads[at] += value;
    });
    return loads;
  }

  private lossOfDraft(): number {
    const { shard } = this;
    const loads = this.own.map(() => 0);
    let reducedCost = 0;
    for (let block = 0; block < shard.blocks.length; block++) {
      this.priced.load(block, search);
      reducedCost += search.solve();
      for (let member = 0; member < search.memberCount; member++) {
        const own = search.member(member);
        const count = takenItems(shard, block, own, search.chosen);
        reducedCost += own.penaltyOf(search.chosen, count);
        for (let at = 0; at < count; at++) {
          reducedCost -= search.margins[search.chosen[at]];
          this.addLoads(loads, shard.itemStarts[block] + search.chosen[at]);
        }
      }
    }
    return this.lossOf({ loads, reducedCost });
  }

  /** The block's best for each way of deciding the offers that touch the rows. Null if too many. */
  private optionsOf(block: number): Choice[] | null {
    const { ceiling } = this;
    const first = this.shard.itemStarts[block];
    this.priced.load(block, search);
    const touching: number[] = [];
    for (let item = 0; item < search.size; item++) {
      let touches = false;
      forEachTerm(this.shard, first + item, (place) => (touches ||= this.own.includes(place)));
      if (touches && search.margins[item] > -Infinity) touching.push(item);
    }
    const best = search.solve();
    const options: Choice[] = [];

    /** The search has just found the best set that agrees on `touching[..from]`. */
    const explore = (from: number, bound: number, bonuses: number): boolean => {
      if (search.value === -Infinity || options.length === MOST_OPTIONS) return false;
      const chosen = search.chosen.slice(0, search.chosenCount);
      const loads = chosen.reduce(
        (sums, item) => this.addLoads(sums, first + item),
        this.own.map(() => 0),
      );
      options.push({
        loads,
        reducedCost: best - (bound - bonuses),
        made: { block, items: chosen },
      });
      const margins = touching.map((item) => search.margins[item]);
      let isWhole = true;
      for (let at = from, held = bonuses; at < touching.length && isWhole; at++) {
        // A bonus of the ceiling forces an offer, as no set without it can then be near enough.
        const decide = (isMade: boolean) =>
          search.setMargin(touching[at], isMade ? margins[at] + ceiling : -Infinity);
        const isMade = chosen.includes(touching[at]);
        const otherwise = held + (isMade ? 0 : ceiling);
        const lowest = best - ceiling + otherwise + 1e-12 * Math.abs(best + otherwise);
        decide(!isMade);
        const found = search.solve(lowest);
        if (found > lowest) isWhole = explore(at + 1, found, otherwise);
        decide(isMade);
        held += isMade ? ceiling : 0;
      }
      for (let at = from; at < touching.length; at++) search.setMargin(touching[at], margins[at]);
      return isWhole;
    };
    return explore(0, best, 0) ? options : null;
  }

  private combine(states: Choice[], options: Choice[]): Choice[] {
    const cheapest = new Map<string, Choice>();
    for (const state of states) {
      for (const option of options) {
        const reducedCost = state.reducedCost + option.reducedCost;
        if (reducedCost >= this.ceiling) continue;
        const loads = state.loads.map((load, at) => load + option.loads[at]);
        const key = loads.join();
        if (reducedCost < (cheapest.get(key)?.reducedCost ?? Infinity))
          cheapest.set(key, { loads, reducedCost, parts: [state, option] });
      }
    }
    return [...cheapest.values()];
  }
}

export function solveKnapsacks(pass: KnapsackPass) {
  return (shard: Shard): KnapsackResult => {
    search.nodeLimit = pass.nodeLimit;
    return new Knapsack(shard, pass).solve();
  };
}
