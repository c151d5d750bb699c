// The depth-first search of `block-search.ts` for the usual block: one with only conflicts and
// counters, and so few candidates that any set of them is the bits of one word, by falling margin.
import { lowestBit, type PackedBlock } from '../packing/packed-block';
import type { BestSets } from './best-sets';

export const MOST_IN_WORD = 30;

export class WordSearch {
  nodes = 0;
  private mostNodes = 0;
  /** Per candidate: its item, its margin, those that it conflicts with, its counters, and its part. */
  private readonly items = new Int32Array(MOST_IN_WORD);
  private readonly margins = new Float64Array(MOST_IN_WORD);
  private readonly conflicts = new Int32Array(MOST_IN_WORD);
  private readonly counters = new Int32Array(MOST_IN_WORD);
  private readonly parts = new Int32Array(MOST_IN_WORD);
  private readonly tightness = new Float64Array(MOST_IN_WORD);
  /** Per counter that could fill: its candidates, its room, and those whose part it is. The last is no counter. */
  private readonly members = new Int32Array(MOST_IN_WORD + 1);
  private readonly rooms = new Int32Array(MOST_IN_WORD + 1);
  private readonly partMembers = new Int32Array(MOST_IN_WORD + 1);
  private readonly roomsLeft = new Int32Array(MOST_IN_WORD + 1);
  private counterCount = 0;
  /** Whether some conflict joins two parts, which a cover by parts does not see. */
  private crossesParts = false;
  private ranks = new Int32Array(64);
  private readonly listed = new Int32Array(32);
  private readonly path = new Int32Array(MOST_IN_WORD);

  constructor(private readonly sets: BestSets) {}

  /** False if the block has too many counters for it. `nodes` ends above `mostNodes` if they ran out. */
  run(
    block: PackedBlock,
    margins: Float64Array,
    list: Int32Array,
    count: number,
    mostNodes: number,
  ): boolean {
    if (block.size > this.ranks.length) this.ranks = new Int32Array(2 * block.size);
    const { items, ranks, listed, conflicts } = this;
    for (let word = 0; word < block.width; word++) listed[word] = 0;
    for (let rank = 0; rank < count; rank++) {
      const item = (items[rank] = list[rank]);
      ranks[item] = rank;
      listed[item >> 5] |= 1 << item;
      this.margins[rank] = margins[item];
    }
    for (let rank = 0; rank < count; rank++)
      conflicts[rank] = this.byRank(block, block.conflictsAt + items[rank] * block.width);
    const room = this.readCounters(block, count);
    if (room < 0) return false;
    this.nodes = 0;
    this.mostNodes = mostNodes;
    this.branch((1 << count) - 1, 0, 0, room, true);
    return true;
  }

  /** Turns one of the block's bit sets into a set of candidates. */
  private byRank({ words, width }: PackedBlock, at: number): number {
    let set = 0;
    for (let word = 0; word < width; word++) {
      for (let bits = words[at + word] & this.listed[word]; bits !== 0; bits &= bits - 1)
        set |= 1 << this.ranks[32 * word + lowestBit(bits)];
    }
    return set;
  }

  /** Gives how many candidates may be taken in all, or -1 if there are too many counters. */
  private readCounters(block: PackedBlock, count: number): number {
    const { members, rooms, counters, parts, partMembers, tightness } = this;
    const all = (1 << count) - 1;
    let room = count;
    let kept = 0;
    for (let rank = 0; rank < count; rank++) {
      counters[rank] = 0;
      parts[rank] = MOST_IN_WORD;
      tightness[rank] = 1;
    }
    for (
      let counter = 0, at = block.countersAt;
      counter < block.counterCount;
      counter++, at += block.width + 1
    ) {
      const capacity = block.words[at];
      if (capacity >= room) continue;
      const set = this.byRank(block, at + 1);
      if (set === all) room = capacity;
      const size = bitCount(set);
      if (set === all || size <= capacity) continue;
      if (kept === MOST_IN_WORD) return -1;
      for (let bits = set; bits !== 0; bits &= bits - 1) {
        const rank = lowestBit(bits);
        counters[rank] |= 1 << kept;
        if (capacity / size >= tightness[rank]) continue;
        tightness[rank] = capacity / size;
        parts[rank] = kept;
      }
      members[kept] = set;
      partMembers[kept] = 0;
      rooms[kept++] = capacity;
    }
    this.counterCount = kept;
    this.crossesParts = false;
    if (kept === 0) return room;
    partMembers[MOST_IN_WORD] = 0;
    for (let rank = 0; rank < count; rank++) partMembers[parts[rank]] |= 1 << rank;
    for (let rank = 0; rank < count; rank++)
      this.crossesParts ||= (this.conflicts[rank] & ~partMembers[parts[rank]]) !== 0;
    return room;
  }

  /** Tries each candidate as the next of the `depth` offers taken, and then those offers as they are. */
  private branch(
    candidates: number,
    depth: number,
    value: number,
    room: number,
    isFirstDive: boolean,
  ): void {
    const { sets, margins, rooms } = this;
    for (let left = room > 0 ? candidates : 0; left !== 0; isFirstDive = false) {
      const rank = lowestBit(left);
      if (margins[rank] <= 0) {
        // Only a loss is left to add, so the offers as they are set the threshold first.
        if (value > sets.threshold) sets.add(this.path, depth, value);
        return this.addLosses(left, depth, value, room);
      }
      if (!isFirstDive && !this.canExceed(left, room, sets.threshold - value)) break;
      if (++this.nodes > this.mostNodes) break;
      // The other half of the nodes are kept for proving the best set.
      if (this.nodes === this.mostNodes >> 1) sets.narrow();
      left &= left - 1;
      this.branch(
        this.take(rank, left, depth),
        depth + 1,
        value + margins[rank],
        room - 1,
        isFirstDive,
      );
      for (let bits = this.counters[rank]; bits !== 0; bits &= bits - 1) rooms[lowestBit(bits)]++;
    }
    if (value > sets.threshold) sets.add(this.path, depth, value);
  }

  /** Sets with offers that lose a little are never the best, but may be at other prices. */
  private addLosses(candidates: number, depth: number, value: number, room: number): void {
    const { sets, margins, rooms } = this;
    for (let left = room > 0 ? candidates : 0; left !== 0;) {
      const rank = lowestBit(left);
      if (value + margins[rank] <= sets.threshold) return;
      left &= left - 1;
      const rest = this.take(rank, left, depth);
      sets.add(this.path, depth + 1, value + margins[rank]);
      this.addLosses(rest, depth + 1, value + margins[rank], room - 1);
      for (let bits = this.counters[rank]; bits !== 0; bits &= bits - 1) rooms[lowestBit(bits)]++;
    }
  }

  /** Gives the candidates that still fit. */
  private take(rank: number, candidates: number, depth: number): number {
    let rest = candidates & ~this.conflicts[rank];
    this.path[depth] = this.items[rank];
    for (let bits = this.counters[rank]; bits !== 0; bits &= bits - 1) {
      const counter = lowestBit(bits);
      if (--this.rooms[counter] === 0) rest &= ~this.members[counter];
    }
    return rest;
  }

  /** By the covers of `completion-bound.ts`. */
  private canExceed(candidates: number, room: number, enough: number): boolean {
    if (this.counterCount === 0) return this.cover(candidates, room, false) > enough;
    return (
      this.cover(candidates, room, true) > enough &&
      (!this.crossesParts || this.cover(candidates, room, false) > enough)
    );
  }

  private cover(candidates: number, room: number, byParts: boolean): number {
    const { margins, conflicts, parts, partMembers, roomsLeft } = this;
    if (byParts) {
      for (let counter = 0; counter < this.counterCount; counter++)
        roomsLeft[counter] = this.rooms[counter];
      roomsLeft[MOST_IN_WORD] = room;
    }
    let gain = 0;
    for (let left = candidates, cliques = 0; left !== 0 && cliques < room; cliques++) {
      const leader = lowestBit(left);
      if (margins[leader] <= 0) break;
      gain += margins[leader];
      left &= left - 1;
      let joinable = left & conflicts[leader];
      if (byParts) {
        const part = parts[leader];
        joinable &= partMembers[part];
        if (--roomsLeft[part] === 0) left &= ~partMembers[part];
      }
      for (; joinable !== 0; joinable &= conflicts[lowestBit(joinable)])
        left &= ~(joinable & -joinable);
    }
    return gain;
  }
}

function bitCount(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
  return Math.imul((fours + (fours >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24;
}
