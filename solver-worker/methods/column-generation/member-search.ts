// Finds the set of offers with the highest priced margin that one client's own rules allow, by
// depth-first branch and bound.
import { counterBits, FIRST_ITEM, GENERAL_AT, MEMBER_HEAD, ROOM, SIZE, WIDTH } from './block-code';
import { GeneralRows } from './general-rows';
import type { Shard } from './shard';

/** Sets this close count as tied, which spares the search every order of equal offers. */
export const TIE = 1e-13;
export const USUAL_NODE_LIMIT = 5000;
/** Without any set yet, the search goes on this much longer. */
const PATIENCE_FOR_A_FIRST_SET = 50;
/** The quick search holds its candidates in the bits of a word, and its counters in two. */
const MOST_QUICK_CANDIDATES = 30;

/** Per candidate of the quick search: its margin; and its addends and bounding addends in both words. */
const gains = new Float64Array(MOST_QUICK_CANDIDATES);
const [unranked, ranks] = [0, 1].map(() => new Int32Array(MOST_QUICK_CANDIDATES));
const addends = new Int32Array(4 * MOST_QUICK_CANDIDATES);

/** Called every few thousand nodes, as one block can take minutes. It throws to end the pass. */
export const heartbeat = { nodes: 0, beat: () => {} };

export class MemberSearch {
  /** Its items, among those of its block. */
  first = 0;
  size = 0;
  /** The best set found, and its margins less its penalties; `-Infinity` if there is none. */
  chosen = new Int32Array(64);
  chosenCount = 0;
  value = 0;

  readonly general = new GeneralRows();
  private words: Int32Array = new Int32Array();
  private margins: Float64Array = new Float64Array();
  private width = 0;
  private room = 0;
  private guards = 0;
  private addends = 0;
  /** The counters at each depth, after one set for scratch. */
  private states = new Int32Array(256);
  /** The candidates by falling margin, and above them those left at each depth. */
  private list = new Int32Array(4096);
  private path = new Int32Array(64);
  private threshold = 0;
  private unexplored = 0;
  private nodeLimit = 0;
  private nodes = 0;
  private firstGuards = 0;
  private secondGuards = 0;
  private bestBits = 0;

  open({ words, numbers }: Shard, head: number): void {
    const size = (this.size = words[head + SIZE]);
    const width = (this.width = words[head + WIDTH]);
    this.words = words;
    this.first = words[head + FIRST_ITEM];
    this.room = words[head + ROOM];
    this.guards = head + MEMBER_HEAD + width;
    this.addends = this.guards + width - this.first * (width + 1);
    if (size > this.path.length) {
      this.chosen = new Int32Array(2 * size);
      this.path = new Int32Array(2 * size);
      this.list = new Int32Array(2 * size * (size + 2));
    }
    if (this.states.length < (size + 3) * width)
      this.states = new Int32Array(2 * (size + 3) * width);
    for (let word = 0; word < width; word++)
      this.states[width + word] = words[head + MEMBER_HEAD + word];
    this.general.open(numbers, words[head + GENERAL_AT], this.first, size);
  }

  /** Sets part of a counter aside for other members. */
  reserve(counter: number, amount: number): void {
    this.states[this.width + (counter >> 5)] += amount << counter;
  }

  /** What an item adds to a counter of this capacity. */
  valueIn(counter: number, capacity: number, item: number): number {
    const word = this.words[this.addends + item * (this.width + 1) + (counter >> 5)];
    return (word >>> counter) & ((2 << counterBits(capacity)) - 1);
  }

  /**
   * Looks for a set worth more than `lowest`, and gives a bound on all sets. That is `value` unless
   * the node limit cut in, and `lowest` if there is no such set. A margin of `-Infinity` forbids.
   */
  solve(margins: Float64Array, lowest: number, nodeLimit: number): number {
    this.margins = margins;
    this.nodeLimit = nodeLimit;
    this.threshold = this.unexplored = lowest;
    this.value = -Infinity;
    this.chosenCount = this.nodes = 0;
    const count = this.listCandidates();
    if (this.general.count === 0 && this.width <= 2 && count <= MOST_QUICK_CANDIDATES)
      this.searchQuickly(count);
    else this.branch(0, 0, 0, this.keepFitting(0, count, 0, 0), this.room);
    return this.value > this.unexplored ? this.value : this.unexplored;
  }

  /** What it pays for taking these items; infinite if its rules forbid them. */
  penaltyOf(items: Int32Array, count: number): number {
    for (let depth = 0; depth < count; depth++) {
      if (!this.fits(items[depth], depth)) return Infinity;
      this.take(items[depth], depth);
    }
    return this.penaltyAt(count);
  }

  /** What `penaltyOf` would say with one more item, after it has been through `count` others. */
  penaltyWith(item: number, count: number): number {
    if (!this.fits(item, count)) return Infinity;
    if (this.general.count === 0) return 0;
    this.general.take(item, count);
    return this.penaltyAt(count + 1);
  }

  private penaltyAt(depth: number): number {
    return this.general.count === 0 ? 0 : this.general.leastPenalty(depth, this.list, 0, 0);
  }

  private listCandidates(): number {
    const { margins, list, general } = this;
    if (general.count === 0 && this.size <= MOST_QUICK_CANDIDATES) return this.rankFew();
    let count = 0;
    for (let item = this.first, end = item + this.size; item < end; item++) {
      const margin = margins[item];
      if (margin <= 0 && (general.count === 0 || margin === -Infinity || !general.relieves(item)))
        continue;
      let at = count++;
      for (; at > 0 && margins[list[at - 1]] < margin; at--) list[at] = list[at - 1];
      list[at] = item;
    }
    return count;
  }

  /** The same list without branches, which a processor could not predict. */
  private rankFew(): number {
    const { margins, list } = this;
    let count = 0;
    for (let item = this.first, end = item + this.size; item < end; item++) {
      unranked[count] = item;
      gains[count] = margins[item];
      ranks[count] = 0;
      count += +(margins[item] > 0);
    }
    for (let one = 0; one < count; one++) {
      const gain = gains[one];
      let rank = ranks[one];
      for (let other = one + 1; other < count; other++) {
        const isAhead = +(gains[other] > gain);
        rank += isAhead;
        ranks[other] += 1 - isAhead;
      }
      list[rank] = unranked[one];
    }
    return count;
  }

  private record(value: number): void {
    this.value = value;
    this.threshold = value + TIE * Math.abs(value);
  }

  /** Notes the bound of a part of the search that it gives up. */
  private isOutOfNodes(bound: number): boolean {
    if ((heartbeat.nodes = (heartbeat.nodes + 1) & 0xfff) === 0) heartbeat.beat();
    if (++this.nodes <= this.nodeLimit) return false;
    if (this.threshold === -Infinity && this.nodes <= PATIENCE_FOR_A_FIRST_SET * this.nodeLimit)
      return false;
    this.unexplored = Math.max(this.unexplored, bound);
    return true;
  }

  private searchQuickly(count: number): void {
    const { words, list, margins, width, states } = this;
    for (let place = 0; place < count; place++) {
      const at = this.addends + list[place] * (width + 1);
      const counter = words[at + width];
      gains[place] = margins[list[place]];
      addends[4 * place] = words[at];
      addends[4 * place + 1] = width === 2 ? words[at + 1] : 0;
      addends[4 * place + 2] = counter >> 5 === 0 ? 1 << counter : 0;
      addends[4 * place + 3] = counter >> 5 === 1 ? 1 << counter : 0;
    }
    this.firstGuards = words[this.guards];
    this.secondGuards = width === 2 ? words[this.guards + 1] : 0;
    this.bestBits = 0;
    if (this.threshold < 0) this.record(0);
    this.branchQuickly(
      (1 << count) - 1,
      0,
      0,
      states[width],
      width === 2 ? states[3] : 0,
      this.room,
    );
    for (let bits = this.bestBits; bits !== 0; bits &= bits - 1) {
      this.chosen[this.chosenCount++] = list[31 - Math.clz32(bits & -bits)];
    }
  }

  /** `branch` and `greedyBound`, for few candidates under counters alone. */
  private branchQuickly(
    candidates: number,
    taken: number,
    value: number,
    first: number,
    second: number,
    room: number,
  ): void {
    const { firstGuards, secondGuards } = this;
    for (let left = candidates; left !== 0;) {
      let bound = value;
      let boundFirst = first;
      let boundSecond = second;
      for (let rest = left, count = 0; rest !== 0 && count < room; rest &= rest - 1) {
        const place = 31 - Math.clz32(rest & -rest);
        if (
          (((first + addends[4 * place]) & firstGuards) |
            ((second + addends[4 * place + 1]) & secondGuards)) !==
          0
        ) {
          left ^= rest & -rest;
          continue;
        }
        const nextFirst = (boundFirst + addends[4 * place + 2]) | 0;
        const nextSecond = (boundSecond + addends[4 * place + 3]) | 0;
        if (((nextFirst & firstGuards) | (nextSecond & secondGuards)) !== 0) continue;
        boundFirst = nextFirst;
        boundSecond = nextSecond;
        bound += gains[place];
        count++;
      }
      if (bound <= this.threshold || bound === value || this.isOutOfNodes(bound)) return;

      const bit = left & -left;
      const place = 31 - Math.clz32(bit);
      const next = value + gains[place];
      left ^= bit;
      if (next > this.threshold) {
        this.record(next);
        this.bestBits = taken | bit;
      }
      if (bound <= this.threshold) return;
      this.branchQuickly(
        left,
        taken | bit,
        next,
        (first + addends[4 * place]) | 0,
        (second + addends[4 * place + 1]) | 0,
        room - 1,
      );
      if (bound <= this.threshold) return;
    }
  }

  /** Tries the offers taken so far as they are, and then with each of `list[from..to]` as the next. */
  private branch(depth: number, value: number, from: number, to: number, room: number): void {
    const { list, margins } = this;
    const penalty = this.penaltyAt(depth);
    if (value - penalty > this.threshold) {
      this.record(value - penalty);
      this.chosenCount = depth;
      for (let at = 0; at < depth; at++) this.chosen[at] = this.path[at];
    }
    for (let place = from; place < to && room > 0; place++) {
      const item = list[place];
      // An offer that loses is of use only to a row that is still missed.
      if (margins[item] <= 0 && penalty === 0) return;
      const bound = value + this.boundOf(depth, place, to, room);
      if (bound <= this.threshold || this.isOutOfNodes(bound)) return;
      this.take(item, depth);
      this.path[depth] = item;
      const end = room > 1 ? this.keepFitting(place + 1, to, to, depth + 1) : to;
      this.branch(depth + 1, value + margins[item], to, end, room - 1);
    }
  }

  /** Copies the candidates `list[from..to]` that still fit to `list[target..]`, and gives their end. */
  private keepFitting(from: number, to: number, target: number, depth: number): number {
    let end = target;
    for (let place = from; place < to; place++) {
      if (this.fits(this.list[place], depth)) this.list[end++] = this.list[place];
    }
    return end;
  }

  /** On what one or more of the candidates add, less all penalties. */
  private boundOf(depth: number, from: number, to: number, room: number): number {
    const { general, list } = this;
    if (general.count === 0) return this.greedyBound(depth, from, to, room, 1);
    const penalty = general.leastPenalty(depth, list, from, to);
    if (penalty === Infinity) return -Infinity;
    const greedy = this.greedyBound(depth, from, to, room, Math.max(general.need, 1)) - penalty;
    return Math.min(greedy, general.pricedBound(depth, list, from, to, this.margins, room));
  }

  /**
   * The most that at least `need` of the candidates can add. Each answers only to its bounding
   * counter and the member's room; those make a matroid, on which greedy is exact.
   */
  private greedyBound(depth: number, from: number, to: number, room: number, need: number): number {
    const { list, margins, words, states, width, guards } = this;
    for (let word = 0; word < width; word++) states[word] = states[(depth + 1) * width + word];
    let gain = 0;
    let count = 0;
    for (let place = from; place < to && count < room; place++) {
      const item = list[place];
      if (margins[item] <= 0 && count >= need) break;
      const counter = words[this.addends + item * (width + 1) + width];
      if (counter >= 0) {
        const next = (states[counter >> 5] + (1 << counter)) | 0;
        if ((next & words[guards + (counter >> 5)]) !== 0) continue;
        states[counter >> 5] = next;
      }
      gain += margins[item];
      count++;
    }
    return count >= need ? gain : -Infinity;
  }

  private fits(item: number, depth: number): boolean {
    const { words, states, width, guards } = this;
    const addend = this.addends + item * (width + 1);
    const state = (depth + 1) * width;
    for (let word = 0; word < width; word++) {
      if (((states[state + word] + words[addend + word]) & words[guards + word]) !== 0)
        return false;
    }
    return this.general.count === 0 || this.general.admits(item, depth);
  }

  private take(item: number, depth: number): void {
    const { words, states, width } = this;
    const addend = this.addends + item * (width + 1);
    const state = (depth + 1) * width;
    for (let word = 0; word < width; word++)
      states[state + width + word] = states[state + word] + words[addend + word];
    if (this.general.count > 0) this.general.take(item, depth);
  }
}
