// A set of one block's offers, which grows and shrinks at its end, and what its rows then allow.
import { HARD, PackedBlock } from '../packing/packed-block';

export class Choice {
  /** Its offers, in the order in which they were taken. */
  items = new Int32Array(64);
  count = 0;
  /** Per counter: how many more it admits. */
  rooms = new Int32Array(64);
  /** Per general row: how far it is over its limit. */
  excesses = new Float64Array(64);
  /** Per flag, by its item number: how many of its members are taken. */
  raised = new Int32Array(64);

  private block = new PackedBlock();
  /** After each number of offers: the bit set of those that no longer fit. */
  private banned = new Int32Array(256);
  private missed = new Float64Array(64);

  /** Starts on a block, with nothing taken. */
  open(block: PackedBlock): void {
    const { size, width, counterCount, rowCount } = block;
    this.block = block;
    this.count = 0;
    const most = Math.max(size + 1, counterCount, rowCount, block.shortfallCount);
    if (most > this.items.length) this.grow(2 * most);
    if ((size + 1) * width > this.banned.length)
      this.banned = new Int32Array(2 * (size + 1) * width);
    for (let word = 0; word < width; word++) this.banned[word] = 0;
    for (let counter = 0; counter < counterCount; counter++)
      this.rooms[counter] = block.capacityOf(counter);
    for (let row = 0; row < rowCount; row++) this.excesses[row] = -block.limitOf(row);
    for (let flag = block.offerCount; flag < size; flag++) this.raised[flag] = 0;
  }

  /** False if the offer breaks a row that no further offer could mend. It knows of no outright ban. */
  fits(offer: number): boolean {
    const { block } = this;
    const { width } = block;
    if (width > 0 && (this.banned[this.count * width + (offer >> 5)] >> offer) & 1) return false;
    if (!block.isGeneral) return true;
    for (let at = block.firstFlag(offer); at < block.firstFlag(offer + 1); at++) {
      const flag = block.flagAt(at);
      if (this.raised[flag] === 0 && !this.hasRoomFor(flag)) return false;
    }
    return this.hasRoomFor(offer);
  }

  /** Gives its margin, with those of the flags that it raises. */
  take(offer: number, margins: Float64Array): number {
    const { block, banned, rooms } = this;
    const { words, width, counterCount } = block;
    const before = this.count * width;
    const after = before + width;
    const conflicts = block.conflictsAt + offer * width;
    this.items[this.count++] = offer;
    for (let word = 0; word < width; word++)
      banned[after + word] = banned[before + word] | words[conflicts + word];
    for (
      let counter = 0, at = block.countersAt + 1;
      counter < counterCount;
      counter++, at += width + 1
    ) {
      if (((words[at + (offer >> 5)] >> offer) & 1) === 0 || --rooms[counter] > 0) continue;
      for (let word = 0; word < width; word++) banned[after + word] |= words[at + word];
    }
    let gain = margins[offer];
    if (!block.isGeneral) return gain;
    this.book(offer, 1);
    for (let at = block.firstFlag(offer); at < block.firstFlag(offer + 1); at++) {
      const flag = block.flagAt(at);
      if (this.raised[flag]++ > 0) continue;
      this.book(flag, 1);
      gain += margins[flag];
    }
    return gain;
  }

  /** Takes the latest offer back. */
  drop(): void {
    const { block, rooms } = this;
    const { words, width, counterCount } = block;
    const offer = this.items[--this.count];
    const first = block.countersAt + 1 + (offer >> 5);
    for (let counter = 0; counter < counterCount; counter++)
      rooms[counter] += (words[first + counter * (width + 1)] >> offer) & 1;
    if (!block.isGeneral) return;
    this.book(offer, -1);
    for (let at = block.firstFlag(offer); at < block.firstFlag(offer + 1); at++)
      if (--this.raised[block.flagAt(at)] === 0) this.book(block.flagAt(at), -1);
  }

  /** What the general rows cost at these excesses: infinite if a hard one is broken. */
  penalty(excesses = this.excesses): number {
    const { block } = this;
    for (let row = 0; row < block.rowCount; row++)
      if (excesses[row] > 0 && block.shortfallOf(row) === HARD) return Infinity;
    return block.shortfallCount === 0 ? 0 : this.softPenalty(excesses);
  }

  /** The rows of one shortfall pay once, for the worst of them. */
  softPenalty(excesses = this.excesses): number {
    const { block, missed } = this;
    for (let shortfall = 0; shortfall < block.shortfallCount; shortfall++) missed[shortfall] = 0;
    let penalty = 0;
    for (let row = 0; row < block.rowCount; row++) {
      const shortfall = block.shortfallOf(row);
      if (shortfall === HARD || excesses[row] <= missed[shortfall]) continue;
      penalty += (excesses[row] - missed[shortfall]) * block.penaltyOf(shortfall);
      missed[shortfall] = excesses[row];
    }
    return penalty;
  }

  /** Starts again with these offers. Gives their margins less penalties; `-Infinity` if not allowed. */
  evaluate(
    block: PackedBlock,
    offers: ArrayLike<number>,
    count: number,
    margins: Float64Array,
  ): number {
    this.open(block);
    let value = 0;
    for (let at = 0; at < count; at++) {
      if (!this.fits(offers[at]) || block.conflicts(offers[at], offers[at])) return -Infinity;
      value += this.take(offers[at], margins);
    }
    return value - this.penalty();
  }

  private hasRoomFor(item: number): boolean {
    const { block, excesses } = this;
    for (
      let entry = block.firstEntry(item), end = block.firstEntry(item + 1);
      entry < end;
      entry++
    ) {
      const row = block.rowOf(entry);
      if (excesses[row] + block.valueOf(entry) > 0 && block.onlyGrows(row)) return false;
    }
    return true;
  }

  private book(item: number, sign: number): void {
    const { block, excesses } = this;
    for (let entry = block.firstEntry(item), end = block.firstEntry(item + 1); entry < end; entry++)
      excesses[block.rowOf(entry)] += sign * block.valueOf(entry);
  }

  private grow(length: number): void {
    [this.items, this.rooms, this.raised] = [0, 1, 2].map(() => new Int32Array(length));
    [this.excesses, this.missed] = [0, 1].map(() => new Float64Array(length));
  }
}
