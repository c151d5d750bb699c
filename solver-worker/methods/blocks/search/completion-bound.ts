// Bounds what a list of candidates can still add to a block's choice, for its depth-first search.
import { HARD, PackedBlock } from '../packing/packed-block';
import type { Choice } from './choice';

const NO_COUNTER = -1;

export class CompletionBound {
  private block = new PackedBlock();
  private margins: Float64Array = new Float64Array();
  /** The tightest counter that holds every candidate. */
  private overall = NO_COUNTER;
  private hasParts = false;
  /** Which of its two covers was the lower lately. It changes only the time that a bound takes. */
  private prefersParts = true;
  /** Per item: the tightest of the other counters that it is in. */
  private parts = new Int32Array(64);
  private tightness = new Float64Array(64);
  /** Per clique of the cover: its part, and the bit set of the items that could join it. */
  private cliqueParts = new Int32Array(64);
  private joinable = new Int32Array(256);
  private counted = new Int32Array(64);
  private weakest = new Float64Array(64);
  private lowestExcesses = new Float64Array(64);
  private largestReliefs = new Float64Array(64);
  private isReachable = new Uint8Array(64);
  /** How many more offers the broken hard rows need at the least. */
  private need = 1;

  constructor(private readonly choice: Choice) {}

  open(block: PackedBlock, margins: Float64Array, list: Int32Array, count: number): void {
    this.block = block;
    this.margins = margins;
    const most = Math.max(block.size, block.counterCount, block.rowCount);
    if (most > this.parts.length) this.grow(2 * most);
    if (count * block.width > this.joinable.length)
      this.joinable = new Int32Array(2 * count * block.width);
    const { parts, tightness } = this;
    this.overall = NO_COUNTER;
    this.hasParts = false;
    for (let counter = 0; counter < block.counterCount; counter++) {
      const capacity = block.capacityOf(counter);
      let members = 0;
      for (let at = 0; at < count; at++) members += +block.counts(counter, list[at]);
      if (members <= capacity) continue;
      if (members === count) {
        if (this.overall === NO_COUNTER || capacity < block.capacityOf(this.overall))
          this.overall = counter;
        continue;
      }
      for (let at = 0; at < count; at++) {
        const item = list[at];
        if (!this.hasParts) {
          parts[item] = NO_COUNTER;
          tightness[item] = 1;
        }
        if (!block.counts(counter, item) || capacity / members >= tightness[item]) continue;
        parts[item] = counter;
        tightness[item] = capacity / members;
      }
      this.hasParts = true;
    }
  }

  /**
   * On what one or more of `list[from..to]`, by falling margin, add less all penalties. It spares
   * itself the second try if the first is at most `enough`.
   */
  of(list: Int32Array, from: number, to: number, enough: number): number {
    this.need = 1;
    const extra = this.block.isGeneral ? this.ofGeneralRows(list, from, to) : 0;
    if (extra === -Infinity) return extra;
    const first = extra + this.cover(list, from, to, this.hasParts && this.prefersParts);
    if (!this.hasParts || first <= enough) return first;
    const second = extra + this.cover(list, from, to, !this.prefersParts);
    if (second < first) this.prefersParts = !this.prefersParts;
    return Math.min(first, second);
  }

  /**
   * Fixing by reduced cost, with nothing taken: drops the candidates that are in no set worth more than
   * `lowest`, and gives how many are left. One that enters a full part pushes that part's weakest out.
   */
  dropFixed(list: Int32Array, count: number, lowest: number): number {
    if (!this.hasParts) return count;
    const { margins, parts, counted, weakest } = this;
    this.need = 0;
    const spare = this.cover(list, 0, count, true) - lowest;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const part = parts[list[at]];
      const isFull = part !== NO_COUNTER && counted[part] >= this.choice.rooms[part];
      if (!isFull || weakest[part] - margins[list[at]] < spare) list[kept++] = list[at];
    }
    return kept;
  }

  /**
   * Covers the candidates with cliques of conflicts, and counts the best of each. Cliques within
   * parts within the overall counter are nested, so greedy is exact on what they allow.
   */
  private cover(list: Int32Array, from: number, to: number, byParts: boolean): number {
    const { block, margins, joinable, cliqueParts, parts, counted, need } = this;
    const { words, width } = block;
    const { rooms } = this.choice;
    const room = this.overall === NO_COUNTER ? to - from : rooms[this.overall];
    if (byParts)
      for (let counter = 0; counter < block.counterCount; counter++) counted[counter] = 0;
    let gain = 0;
    let cliques = 0;
    for (let place = from; place < to && cliques < room; place++) {
      const item = list[place];
      if (margins[item] <= 0 && cliques >= need) break;
      const part = byParts ? parts[item] : NO_COUNTER;
      const conflicts = block.conflictsAt + item * width;
      let clique = 0;
      while (
        clique < cliques &&
        (((joinable[clique * width + (item >> 5)] >> item) & 1) === 0 ||
          cliqueParts[clique] !== part)
      )
        clique++;
      if (clique < cliques) {
        for (let word = 0; word < width; word++)
          joinable[clique * width + word] &= words[conflicts + word];
      } else if (part === NO_COUNTER || counted[part]++ < rooms[part]) {
        for (let word = 0; word < width; word++)
          joinable[clique * width + word] = words[conflicts + word];
        cliqueParts[cliques++] = part;
        gain += margins[item];
        if (part !== NO_COUNTER) this.weakest[part] = margins[item];
      }
    }
    return cliques >= need ? gain : -Infinity;
  }

  /** The margins of the flags that could still be raised, less the least penalty that could remain. */
  private ofGeneralRows(list: Int32Array, from: number, to: number): number {
    const { block, margins, lowestExcesses, largestReliefs, isReachable } = this;
    const { excesses, raised } = this.choice;
    let isMissed = false;
    for (let row = 0; row < block.rowCount; row++) {
      lowestExcesses[row] = excesses[row];
      largestReliefs[row] = 0;
      isMissed ||= excesses[row] > 0;
    }
    let gain = 0;
    let mayRaiseFlags = false;
    if (block.offerCount < block.size) {
      for (let flag = block.offerCount; flag < block.size; flag++) isReachable[flag] = 0;
      for (let place = from; place < to; place++) {
        for (let at = block.firstFlag(list[place]); at < block.firstFlag(list[place] + 1); at++) {
          const flag = block.flagAt(at);
          if (raised[flag] > 0 || isReachable[flag] === 1) continue;
          isReachable[flag] = 1;
          gain += Math.max(margins[flag], 0);
          if (isMissed) this.relieve(flag);
          mayRaiseFlags = true;
        }
      }
    }
    if (!isMissed) return gain;
    for (let place = from; place < to; place++) this.relieve(list[place]);
    for (let row = 0; row < block.rowCount && !mayRaiseFlags; row++) {
      if (excesses[row] > 0 && largestReliefs[row] > 0 && block.shortfallOf(row) === HARD)
        this.need = Math.max(this.need, Math.ceil(excesses[row] / largestReliefs[row] - 1e-9));
    }
    return gain - this.choice.penalty(lowestExcesses);
  }

  private relieve(item: number): void {
    const { block, lowestExcesses, largestReliefs } = this;
    for (
      let entry = block.firstEntry(item), end = block.firstEntry(item + 1);
      entry < end;
      entry++
    ) {
      const value = block.valueOf(entry);
      if (value >= 0) continue;
      const row = block.rowOf(entry);
      lowestExcesses[row] += value;
      largestReliefs[row] = Math.max(largestReliefs[row], -value);
    }
  }

  private grow(length: number): void {
    [this.parts, this.cliqueParts, this.counted] = [0, 1, 2].map(() => new Int32Array(length));
    [this.tightness, this.lowestExcesses, this.largestReliefs, this.weakest] = [0, 1, 2, 3].map(
      () => new Float64Array(length),
    );
    this.isReachable = new Uint8Array(length);
  }
}
