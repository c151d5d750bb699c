// A block's rows in the form that its searches read. `block-packer.ts` writes it.

/** The packed blocks of a shard, or one programme packed by itself. */
export interface BlockCode {
  readonly words: Int32Array;
  readonly numbers: Float64Array;
}

/**
 * A block's words are these fields, per item the bit set of the items that it conflicts with, and
 * per counter its capacity and the bit set of its items. An item that conflicts with itself is banned.
 */
export const [SIZE, OFFERS, COUNTERS, GENERAL_AT, BLOCK_HEAD] = [0, 1, 2, 3, 4];

/**
 * The rows that are neither conflicts nor counters are general. Their words are these fields, per
 * row its shortfall, per row whether it only grows, per item and one more where its entries start,
 * per entry its row, per offer and one more where its reach flags start, and those flags. Their
 * numbers are the limits, the penalties and the entries' values.
 */
export const [ROWS, SHORTFALLS, NUMBERS_AT, GENERAL_HEAD] = [0, 1, 2, 3];

/** In place of a row's shortfall. */
export const HARD = -1;

/** Bit sets grow as the square of a block's size, so a larger block has general rows alone. */
export const MOST_ITEMS_IN_BITS = 320;

/** The words of each bit set. */
export const widthOf = (size: number) => (size > MOST_ITEMS_IN_BITS ? 0 : (size + 31) >> 5 || 1);

export const lowestBit = (bits: number) => 31 - Math.clz32(bits & -bits);

/** A view of one packed block. Each `…At` is a place in `words`, or for numbers in `numbers`. */
export class PackedBlock {
  words: Int32Array = new Int32Array();
  numbers: Float64Array = new Float64Array();
  /** Its items are its offers, and then its reach flags. */
  size = 0;
  offerCount = 0;
  width = 0;
  conflictsAt = 0;
  counterCount = 0;
  countersAt = 0;

  /** Whether it has general rows or flags. If not, the fields below mean nothing but the counts. */
  isGeneral = false;
  rowCount = 0;
  shortfallCount = 0;
  shortfallsAt = 0;
  onlyGrowsAt = 0;
  entryStartsAt = 0;
  entryRowsAt = 0;
  flagStartsAt = 0;
  flagsAt = 0;
  limitsAt = 0;
  penaltiesAt = 0;
  valuesAt = 0;

  open({ words, numbers }: BlockCode, head: number): this {
    this.words = words;
    this.numbers = numbers;
    const size = (this.size = words[head + SIZE]);
    this.offerCount = words[head + OFFERS];
    this.width = widthOf(size);
    this.conflictsAt = head + BLOCK_HEAD;
    this.counterCount = words[head + COUNTERS];
    this.countersAt = this.conflictsAt + size * this.width;
    const general = words[head + GENERAL_AT];
    this.isGeneral = general >= 0;
    this.rowCount = this.shortfallCount = 0;
    if (general < 0) return this;

    this.rowCount = words[general + ROWS];
    this.shortfallCount = words[general + SHORTFALLS];
    this.shortfallsAt = general + GENERAL_HEAD;
    this.onlyGrowsAt = this.shortfallsAt + this.rowCount;
    this.entryStartsAt = this.onlyGrowsAt + this.rowCount;
    this.entryRowsAt = this.entryStartsAt + size + 1;
    this.flagStartsAt = this.entryRowsAt + words[this.entryStartsAt + size];
    this.flagsAt = this.flagStartsAt + this.offerCount + 1;
    this.limitsAt = words[general + NUMBERS_AT];
    this.penaltiesAt = this.limitsAt + this.rowCount;
    this.valuesAt = this.penaltiesAt + this.shortfallCount;
    return this;
  }

  conflicts(one: number, other: number): boolean {
    const { width } = this;
    return (
      width > 0 && ((this.words[this.conflictsAt + one * width + (other >> 5)] >> other) & 1) === 1
    );
  }

  capacityOf(counter: number): number {
    return this.words[this.countersAt + counter * (this.width + 1)];
  }

  counts(counter: number, item: number): boolean {
    const at = this.countersAt + counter * (this.width + 1) + 1;
    return ((this.words[at + (item >> 5)] >> item) & 1) === 1;
  }

  /** An item's entries in general rows run from here to the first of `item + 1`. */
  firstEntry(item: number): number {
    return this.isGeneral ? this.words[this.entryStartsAt + item] : 0;
  }

  rowOf(entry: number): number {
    return this.words[this.entryRowsAt + entry];
  }

  valueOf(entry: number): number {
    return this.numbers[this.valuesAt + entry];
  }

  limitOf(row: number): number {
    return this.numbers[this.limitsAt + row];
  }

  shortfallOf(row: number): number {
    return this.words[this.shortfallsAt + row];
  }

  penaltyOf(shortfall: number): number {
    return this.numbers[this.penaltiesAt + shortfall];
  }

  /** A hard row that no item relieves: once broken, it stays so. */
  onlyGrows(row: number): boolean {
    return this.words[this.onlyGrowsAt + row] === 1;
  }

  /** The flags that an offer raises run from here to the first of `offer + 1`. */
  firstFlag(offer: number): number {
    return this.isGeneral ? this.words[this.flagStartsAt + offer] : 0;
  }

  flagAt(place: number): number {
    return this.words[this.flagsAt + place];
  }

  /** Whether an item can be worth taking at a loss: it relieves a row, or raises a flag that may. */
  canHelp(item: number, margins: Float64Array): boolean {
    if (!this.isGeneral) return false;
    for (let entry = this.firstEntry(item); entry < this.firstEntry(item + 1); entry++)
      if (this.valueOf(entry) < 0) return true;
    if (item >= this.offerCount) return false;
    for (let at = this.firstFlag(item); at < this.firstFlag(item + 1); at++) {
      const flag = this.flagAt(at);
      if (margins[flag] > 0 || this.canHelp(flag, margins)) return true;
    }
    return false;
  }
}
