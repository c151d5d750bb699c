// Fills two budgets at once. Where every client is at its limit, an offer can only move between
// products, so no knapsack of one product sees the few moves that spend both budgets to the cent.
import type { Random } from '../../../model/random';
import { sortByKey } from '../../local-search/sort-by-key';
import { KNAPSACKS, TICKS } from '../tuning';
import type { CoreProblem } from './node';

/** What some flips of offers change. */
interface Effect {
  firstSpend: number;
  secondSpend: number;
  /** With the minimums and the hurdle at their prices. */
  value: number;
}

/** One client's flips. */
interface Move extends Effect {
  readonly offers: readonly number[];
  readonly loss: number;
}

export class PairSearch {
  work = 0;

  constructor(
    private readonly core: CoreProblem,
    private readonly random: Random,
  ) {}

  /** Makes the best mix of the cheapest moves in two products, if it gains. Says whether it did. */
  improve(made: Uint8Array, pair: readonly [number, number]): boolean {
    const slacks = this.slacksOf(made, pair);
    const moves = this.cheapestMoves(made, pair);
    const halves = [0, 1].map((half) => moves.filter((_, rank) => rank % 2 === half));
    const [left, right] = halves.map(sumSubsets);
    this.work += 2 * made.length + TICKS.perSubset * (left.size + right.size);

    let best = { gain: 0, flips: [] as number[] };
    matchHalves(left, right, slacks.budgets, (leftSubset, rightSubset) => {
      if (left.value[leftSubset] + right.value[rightSubset] <= best.gain - slacks.worth) return;
      const flips = [leftSubset, rightSubset].flatMap((subset, half) =>
        halves[half].flatMap(({ offers }, rank) => ((subset >> rank) & 1 ? offers : [])),
      );
      this.work += 100;
      const gain = this.gainOf(made, flips, pair, slacks);
      if (gain > best.gain) best = { gain, flips };
    });
    for (const offer of best.flips) made[offer] ^= 1;
    return best.flips.length > 0;
  }

  private slacksOf(made: Uint8Array, pair: readonly number[]) {
    const { starts, cost, hurdleUse, room, prices, minimumPrices } = this.core;
    const budgets = pair.map((product) => this.core.budget[product]);
    const spareOffers = pair.map((product) => -this.core.minOffers[product]);
    let hurdle = room[room.length - 1];
    for (let offer = 0; offer < made.length; offer++) hurdle -= made[offer] * hurdleUse[offer];
    let worth = hurdle * prices[prices.length - 1];
    pair.forEach((product, side) => {
      for (let offer = starts[product]; offer < starts[product + 1]; offer++) {
        budgets[side] -= made[offer] * cost[offer];
        spareOffers[side] += made[offer];
      }
      worth += spareOffers[side] * minimumPrices[product];
    });
    return { budgets, spareOffers, hurdle, worth };
  }

  /** `-Infinity` if the flips miss a minimum or the hurdle. */
  private gainOf(
    made: Uint8Array,
    flips: readonly number[],
    [, second]: readonly number[],
    slacks: { spareOffers: readonly number[]; hurdle: number },
  ): number {
    const { starts, margin, hurdleUse } = this.core;
    const spare = [...slacks.spareOffers];
    let { hurdle } = slacks;
    let gain = 0;
    for (const offer of flips) {
      const sign = made[offer] ? -1 : 1;
      spare[+(offer >= starts[second] && offer < starts[second + 1])] += sign;
      hurdle -= sign * hurdleUse[offer];
      gain += sign * margin[offer];
    }
    return Math.min(hurdle, ...spare) < 0 ? -Infinity : gain;
  }

  /** At most one for each client, so that any mix of them keeps the contact limits. */
  private cheapestMoves(made: Uint8Array, pair: readonly number[]): Move[] {
    const { starts, client } = this.core;
    const room = this.core.room.slice();
    for (let offer = 0; offer < made.length; offer++) room[client[offer]] -= made[offer];
    const offersOf = new Map<number, number[]>();
    pair.forEach((product, side) => {
      for (let offer = starts[product]; offer < starts[product + 1]; offer++) {
        const offers = offersOf.get(client[offer]) ?? [-1, -1];
        offers[side] = offer;
        offersOf.set(client[offer], offers);
      }
    });

    const moves: Move[] = [];
    for (const [each, [first, second]] of offersOf) {
      const swaps = first >= 0 && second >= 0 && made[first] !== made[second];
      const mayFlip = (offer: number) => offer >= 0 && (made[offer] === 1 || room[each] > 0);
      const options = [
        swaps && this.moveOf(made, pair, [first, second]),
        mayFlip(first) && this.moveOf(made, pair, [first, -1]),
        mayFlip(second) && this.moveOf(made, pair, [-1, second]),
      ].filter((move) => move !== false);
      if (options.length > 0) moves.push(options.reduce((a, b) => (b.loss < a.loss ? b : a)));
    }
    this.work += 30 * offersOf.size;
    return moves.sort((a, b) => a.loss - b.loss).slice(0, 2 * KNAPSACKS.mostMovesPerHalf);
  }

  private moveOf(made: Uint8Array, pair: readonly number[], flips: readonly number[]): Move {
    const { cost, margin, hurdleUse, prices, budgetPrices, minimumPrices } = this.core;
    const spends = [0, 0];
    let [value, loss] = [0, 0];
    flips.forEach((offer, side) => {
      if (offer < 0) return;
      const sign = made[offer] ? -1 : 1;
      const priced = margin[offer] - prices[prices.length - 1] * hurdleUse[offer];
      spends[side] = sign * cost[offer];
      value += sign * (priced + minimumPrices[pair[side]]);
      loss += budgetPrices[pair[side]] * spends[side];
    });
    // The noise lets a second try at the same pair see other moves.
    loss = (loss - value) * this.random.between(0.3, 1);
    const offers = flips.filter((offer) => offer >= 0);
    return { offers, firstSpend: spends[0], secondSpend: spends[1], value, loss };
  }
}

/** Per subset, numbered by its bits. */
type SubsetSums = Record<keyof Effect, Float64Array> & { readonly size: number };

function sumSubsets(moves: readonly Move[]): SubsetSums {
  const size = 1 << moves.length;
  const sum = (field: keyof Effect) => {
    const sums = new Float64Array(size);
    moves.forEach((move, rank) => {
      const [bit, step] = [1 << rank, move[field]];
      for (let subset = 0; subset < bit; subset++) sums[bit + subset] = sums[subset] + step;
    });
    return sums;
  };
  return {
    size,
    firstSpend: sum('firstSpend'),
    secondSpend: sum('secondSpend'),
    value: sum('value'),
  };
}

/**
 * Meets in the middle: visits each left subset with the most valuable right one that fits both
 * budgets beside it. A sweep takes care of the first budget, and a Fenwick tree of the second.
 */
function matchHalves(
  left: SubsetSums,
  right: SubsetSums,
  [firstSlack, secondSlack]: readonly number[],
  visit: (leftSubset: number, rightSubset: number) => void,
): void {
  const sorted = ({ size }: SubsetSums, keyOf: (subset: number) => number) =>
    sortByKey(
      new Int32Array(size).map((_, subset) => subset),
      keyOf,
    );
  const byFirst = sorted(right, (subset) => right.firstSpend[subset]);
  const secondSpends = right.secondSpend.slice().sort();
  const countUpTo = (spend: number) => {
    let [low, high] = [0, right.size];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (secondSpends[middle] <= spend) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const tree = new Int32Array(right.size + 1).fill(-1);
  const better = (a: number, b: number) =>
    a < 0 || (b >= 0 && right.value[b] > right.value[a]) ? b : a;

  let entered = 0;
  for (const subset of sorted(left, (each) => -left.firstSpend[each])) {
    const firstRoom = firstSlack - left.firstSpend[subset];
    for (; entered < right.size && right.firstSpend[byFirst[entered]] <= firstRoom; entered++) {
      const other = byFirst[entered];
      for (let at = countUpTo(right.secondSpend[other]); at <= right.size; at += at & -at) {
        tree[at] = better(tree[at], other);
      }
    }
    let partner = -1;
    for (let at = countUpTo(secondSlack - left.secondSpend[subset]); at > 0; at -= at & -at) {
      partner = better(partner, tree[at]);
    }
    // The sort is in single precision, so a subset may have entered a little early.
    if (partner >= 0 && right.firstSpend[partner] <= firstRoom) visit(subset, partner);
  }
}
