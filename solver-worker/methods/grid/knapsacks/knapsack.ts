// One product's best offers within its budget and minimum, by Pisinger's expanding core: start from
// the linear relaxation, and flip offers in order of reduced cost while a state can still win.
import { KNAPSACKS } from '../tuning';
import { LinearKnapsack, type KnapsackLimits } from './linear-knapsack';

export interface KnapsackGoal extends KnapsackLimits {
  /** The bound may stay this far above the best choice. */
  readonly tolerance: number;
}

const NO_TRAIL = -1;
/** A state's fields: items above the minimum, unspent budget, value, and its last flip. */
const EXTRA = 0;
const SLACK = 1;
const VALUE = 2;
const TRAIL = 3;
const FIELDS = 4;

// Solves take turns with these. A list of states runs by rising count, and then by falling slack.
let states = new Float64Array(0);
let spare = new Float64Array(0);
const firstHalf = new Float64Array(2 * FIELDS * (KNAPSACKS.statesInFirstHalf + 1));
/** Per flip: the flip before it, and its item. */
let trails = new Int32Array(0);

export class Knapsack extends LinearKnapsack {
  /** Of `taken`, if it is above the floor. */
  value = 0;
  bound = 0;
  private end = 0;
  private flips = 0;
  private bestTrail = NO_TRAIL;
  private bestPartnerTrail = NO_TRAIL;
  /** Where each count starts in the first half, and then its end. Empty while there is none. */
  private groups: number[] = [];
  /** Of the first half: its least and most slack, and its highest value at the linear prices. */
  private leastSlack = 0;
  private mostSlack = 0;
  private mostPriced = 0;

  solve(goal: KnapsackGoal): void {
    if (goal.budget < 0 || goal.least > goal.size) {
      this.value = this.bound = this.linearBound = -Infinity;
      return;
    }
    if (states.length === 0) {
      [states, spare] = [0, 1].map(() => new Float64Array(2 * FIELDS * KNAPSACKS.mostStates));
      trails = new Int32Array(2 * KNAPSACKS.mostStates);
    }
    if (this.relax(goal, 0) < 0) {
      this.priceMinimum(goal);
    } else {
      // Counting items multiplies the states, and most minimums are met without.
      if (this.search(goal, false)) return;
      this.relax(goal, 0);
    }
    this.search(goal, true);
  }

  /** False if the best choice misses a minimum that it was not asked to count. */
  private search(
    { size, budget, least, floor, tolerance }: KnapsackGoal,
    counts: boolean,
  ): boolean {
    const { values, costs, taken, order, reducedCosts } = this;
    let extra = -least;
    let slack = budget;
    let value = 0;
    let dearest = Number.MIN_VALUE;
    for (let item = 0; item < size; item++) {
      order[item] = item;
      extra += taken[item];
      slack -= taken[item] * costs[item];
      value += taken[item] * values[item];
      if (costs[item] > dearest) dearest = costs[item];
    }
    this.beginList(counts ? extra : 0, slack, value);
    this.value = this.bound = slack >= 0 && states[EXTRA] >= 0 && value > floor ? value : floor;
    this.bestTrail = this.bestPartnerTrail = NO_TRAIL;
    this.groups.length = this.flips = this.leastSlack = this.mostSlack = this.mostPriced = 0;

    for (let waiting = size, visited = 0; this.end > 0;) {
      waiting = this.moveCheapestLast(waiting, this.linearBound - this.value);
      if (waiting-- === 0) break;
      const item = order[waiting];
      const isSpent = (visited += this.end / FIELDS) > KNAPSACKS.mostStates;
      this.prune(
        Math.abs(reducedCosts[item]),
        dearest,
        isSpent ? Infinity : this.value + tolerance,
      );
      if (this.groups.length === 0 && this.end > FIELDS * KNAPSACKS.statesInFirstHalf)
        this.setAside();
      const sign = taken[item] ? -1 : 1;
      this.flip(item, counts ? sign : 0, -sign * costs[item], sign * values[item]);
    }

    for (let trail of [this.bestTrail, this.bestPartnerTrail]) {
      for (; trail !== NO_TRAIL; trail = trails[2 * trail]) {
        const item = trails[2 * trail + 1];
        taken[item] ^= 1;
        extra += taken[item] ? 1 : -1;
      }
    }
    this.bound = Math.max(this.bound, this.value);
    this.work += size;
    return this.value === floor || extra >= 0;
  }

  private beginList(extra: number, slack: number, value: number): void {
    states[EXTRA] = extra;
    states[SLACK] = slack;
    states[VALUE] = value;
    states[TRAIL] = NO_TRAIL;
    this.end = FIELDS;
  }

  /** Keeps the states that one more flip, of this loss or more, could take above `toBeat`. */
  private prune(loss: number, dearest: number, toBeat: number): void {
    const { budgetPrice, minimumPrice, leastSlack, mostSlack, mostPriced, end } = this;
    const list = states;
    const lossPerCost = loss / dearest;
    const lossPerSlack = Math.min(lossPerCost, budgetPrice);
    let kept = 0;
    for (let at = 0; at < end; at += FIELDS) {
      const slack = list[at + SLACK];
      const overspent = -slack - mostSlack;
      const toMend = overspent > 0 ? overspent * lossPerCost : (slack + leastSlack) * lossPerSlack;
      const priced = list[at + VALUE] + budgetPrice * slack + minimumPrice * list[at + EXTRA];
      const most = priced + mostPriced - (toMend > loss ? toMend : loss);
      if (most <= toBeat) {
        if (most > this.bound) this.bound = most;
        continue;
      }
      list[kept + EXTRA] = list[at + EXTRA];
      list[kept + SLACK] = slack;
      list[kept + VALUE] = list[at + VALUE];
      list[kept + TRAIL] = list[at + TRAIL];
      kept += FIELDS;
    }
    this.end = kept;
    this.work += end;
  }

  /** Makes the list the first half. The states that follow are changes to one of its states. */
  private setAside(): void {
    firstHalf.set(states.subarray(0, this.end));
    this.leastSlack = Infinity;
    this.mostSlack = this.mostPriced = -Infinity;
    for (let at = 0; at < this.end; at += FIELDS) {
      const extra = states[at + EXTRA];
      const slack = states[at + SLACK];
      if (at === 0 || extra !== states[at - FIELDS + EXTRA]) this.groups.push(at / FIELDS);
      const priced = states[at + VALUE] + this.budgetPrice * slack + this.minimumPrice * extra;
      this.leastSlack = Math.min(this.leastSlack, slack);
      this.mostSlack = Math.max(this.mostSlack, slack);
      this.mostPriced = Math.max(this.mostPriced, priced);
    }
    this.groups.push(this.end / FIELDS);
    this.beginList(0, 0, 0);
  }

  /** Merges the states with their copies that flip the item, less the dominated ones. */
  private flip(item: number, extraStep: number, slackStep: number, valueStep: number): void {
    const from = states;
    const to = spare;
    const size = this.end;
    let end = 0;
    for (let plain = 0, flipped = 0; plain < size || flipped < size;) {
      let isFlip = plain === size;
      if (!isFlip && flipped < size) {
        const rank =
          from[plain + EXTRA] - from[flipped + EXTRA] - extraStep ||
          from[flipped + SLACK] + slackStep - from[plain + SLACK] ||
          from[flipped + VALUE] + valueStep - from[plain + VALUE];
        isFlip = rank > 0;
      }
      const at = isFlip ? flipped : plain;
      const extra = isFlip ? from[at + EXTRA] + extraStep : from[at + EXTRA];
      const slack = isFlip ? from[at + SLACK] + slackStep : from[at + SLACK];
      const value = isFlip ? from[at + VALUE] + valueStep : from[at + VALUE];
      if (isFlip) flipped += FIELDS;
      else plain += FIELDS;
      const last = end - FIELDS;
      if (end > 0 && extra === to[last + EXTRA] && value <= to[last + VALUE]) continue;
      to[end + EXTRA] = extra;
      to[end + SLACK] = slack;
      to[end + VALUE] = value;
      to[end + TRAIL] = isFlip ? this.flips : from[at + TRAIL];
      end += FIELDS;
      if (!isFlip) continue;
      trails[2 * this.flips] = from[at + TRAIL];
      trails[2 * this.flips + 1] = item;
      this.keepIfBest(extra, slack, value, this.flips++);
    }
    states = to;
    spare = from;
    this.end = end;
  }

  /** Completes the state with the best of the first half that fits, if there is a first half. */
  private keepIfBest(extra: number, slack: number, value: number, trail: number): void {
    const { groups } = this;
    if (groups.length === 0 && value > this.value && slack >= 0 && extra >= 0) {
      this.value = value;
      this.bestTrail = trail;
    }
    for (let group = groups.length - 2; group >= 0; group--) {
      let low = groups[group];
      let high = groups[group + 1];
      if (firstHalf[FIELDS * low + EXTRA] + extra < 0) return;
      if (firstHalf[FIELDS * low + SLACK] + slack < 0) continue;
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (firstHalf[FIELDS * middle + SLACK] + slack >= 0) low = middle;
        else high = middle;
      }
      this.work += 3;
      if (firstHalf[FIELDS * low + VALUE] + value <= this.value) continue;
      this.value = firstHalf[FIELDS * low + VALUE] + value;
      this.bestTrail = trail;
      this.bestPartnerTrail = firstHalf[FIELDS * low + TRAIL];
    }
  }

  /** Drops the waiting items that lose `most` or more, and gives how many are left. */
  private moveCheapestLast(waiting: number, most: number): number {
    const { order, reducedCosts } = this;
    let kept = 0;
    let cheapest = 0;
    let least = Infinity;
    for (let at = 0; at < waiting; at++) {
      const loss = Math.abs(reducedCosts[order[at]]);
      if (loss >= most) continue;
      if (loss < least) {
        least = loss;
        cheapest = kept;
      }
      order[kept++] = order[at];
    }
    this.work += waiting >> 1;
    if (kept === 0) return 0;
    const item = order[cheapest];
    order[cheapest] = order[kept - 1];
    order[kept - 1] = item;
    return kept;
  }
}
