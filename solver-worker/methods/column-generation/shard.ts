// A shard is a run of blocks with all that pricing them needs, side by side in shared memory. It is
// what a thread claims, and what the master has one set of columns for.
import { BlockRows } from '../../formulation/block-rows';
import { classOf } from '../../formulation/classes';
import type { Formulation } from '../../formulation/formulation';
import { GOAL, ONE } from '../../formulation/linking-rows';
import { sharedFloat64, sharedInt32, sharedUint8 } from '../../model/shared-array';
import { BlockCoder, Growing } from './block-code';

export interface Shard {
  /** Per block: its number in the formulation. Every prefix is a fair sample. */
  readonly blocks: Int32Array;
  /** Per block and one more: where its items and its words start. */
  readonly itemStarts: Int32Array;
  readonly wordStarts: Int32Array;
  /** The blocks' rows, as `block-code.ts` lays them out. */
  readonly words: Int32Array;
  readonly numbers: Float64Array;
  /** The blocks' soft rows cannot cost more. */
  readonly mostPenalties: number;

  /** Per item: its offer in the instance, and its kind, which is a class renumbered. */
  readonly offers: Int32Array;
  readonly kinds: Int32Array;
  /** Per item: 1 if the item before it is the same product to the same client. */
  readonly repeats: Uint8Array;
  /** How many columns vary within a kind. */
  readonly width: number;
  /** Per item: its value in each of those. */
  readonly values: Float64Array;
  /** Per item: 1 if the draft plan makes it. */
  readonly taken: Uint8Array;

  /** The linking rows that it touches, after `GOAL`. */
  readonly rows: Int32Array;
  /** Per kind. */
  readonly products: Int32Array;
  /** Kind `k` has the terms `termStarts[k]..termStarts[k + 1]`. */
  readonly termStarts: Int32Array;
  /** Per term: a place in `rows`. */
  readonly termRows: Int32Array;
  /** Per term: `width + 1` factors, the first for 1 and the others for the item's values. */
  readonly termFactors: Float64Array;

  /** Per kind: its number of items, and the sum of the sizes of each of their values. */
  readonly kindSizes: Float64Array;
  /** Per kind and value: a number that divides all of them, or 0. */
  readonly kindDivisors: Float64Array;
}

/** Divisors are sought among multiples of this. */
export const FINEST_DIVISOR = 1e-4;

/** In multiples of `FINEST_DIVISOR`, where 0 is the start and NaN means that there is none. */
export function commonDivisor(divisor: number, value: number): number {
  const exact = Math.abs(value) / FINEST_DIVISOR;
  let rest = Math.floor(exact + 0.5);
  if (!(Math.abs(exact - rest) <= 1e-14 * exact && rest < 1e12) || Number.isNaN(divisor))
    return NaN;
  let common = divisor;
  while (rest !== 0) {
    const remainder = common % rest;
    common = rest;
    rest = remainder;
  }
  return common;
}

function share<Items extends Int32Array | Float64Array>(
  allocate: (length: number) => Items,
  items: ArrayLike<number>,
): Items {
  const copy = allocate(items.length);
  copy.set(items);
  return copy;
}

const filled = <Items extends Int32Array | Float64Array>({ items, length }: Growing<Items>) =>
  items.subarray(0, length);

export class ShardPacker {
  private readonly blockRows: BlockRows;
  private readonly coder = new BlockCoder();
  private readonly offers = new Growing<Int32Array>(new Int32Array(1 << 12));
  private readonly kinds = new Growing<Int32Array>(new Int32Array(1 << 12));
  private readonly repeats: number[] = [];
  private readonly values = new Growing<Float64Array>(new Float64Array(1 << 12));
  /** Per class: its kind in the current shard, or -1. */
  private readonly kindOfClass: Int32Array;

  /** Those that some linking row holds. */
  private readonly limitedColumns: Set<number>;

  constructor(private readonly formulation: Formulation) {
    const { column, row } = formulation.terms;
    this.limitedColumns = new Set(column.filter((_, term) => row[term] !== GOAL));
    this.blockRows = new BlockRows(formulation);
    this.kindOfClass = new Int32Array(formulation.classes.count).fill(-1);
  }

  pack(blocks: Int32Array): Shard {
    const { coder, offers, kinds, values } = this;
    const [itemStarts, wordStarts] = [0, 1].map(() => sharedInt32(blocks.length + 1));
    const classes: number[] = [];
    coder.clear();
    offers.length = kinds.length = values.length = this.repeats.length = 0;
    for (let at = 0; at < blocks.length; at++) {
      this.addBlock(blocks[at], classes);
      itemStarts[at + 1] = offers.length;
      wordStarts[at + 1] = coder.words.length;
    }
    for (const offerClass of classes) this.kindOfClass[offerClass] = -1;
    const { varying, firsts } = this.findVarying(classes.length);
    const repeats = sharedUint8(offers.length);
    for (const item of this.repeats) repeats[item] = 1;
    return {
      blocks,
      repeats,
      mostPenalties: coder.mostPenalties,
      itemStarts,
      wordStarts,
      words: share(sharedInt32, filled(coder.words)),
      numbers: share(sharedFloat64, filled(coder.numbers)),
      offers: share(sharedInt32, filled(offers)),
      kinds: share(sharedInt32, filled(kinds)),
      taken: sharedUint8(offers.length),
      width: varying.length,
      products: Int32Array.from(classes, (each) => this.formulation.classes.examples[3 * each + 2]),
      ...this.packValues(varying, classes.length),
      ...this.packTerms(classes, varying, firsts),
    };
  }

  private addBlock(number: number, classes: number[]): void {
    const { formulation, kindOfClass } = this;
    const { columns } = formulation;
    const block = this.blockRows.of(number);
    this.coder.add(block);
    const first = this.offers.extend(block.size);
    this.kinds.extend(block.size);
    this.values.extend(block.size * columns.length);
    const { items: offers } = this.offers;
    const { items: kinds } = this.kinds;
    const { items: values } = this.values;
    for (let member = 0, item = 0; member < block.clientCount; member++) {
      const client = block.clients[member];
      for (; item < block.clientStarts[member + 1]; item++) {
        const offer = block.offers[item];
        const offerClass = classOf(formulation.classes, offer, client, block.products[item]);
        if (kindOfClass[offerClass] < 0) kindOfClass[offerClass] = classes.push(offerClass) - 1;
        offers[first + item] = offer;
        if (item > block.clientStarts[member] && block.products[item] === block.products[item - 1])
          this.repeats.push(first + item);
        kinds[first + item] = kindOfClass[offerClass];
        for (let column = 0; column < columns.length; column++) {
          const { numbers, of } = columns[column];
          values[(first + item) * columns.length + column] =
            numbers[of === 'offer' ? offer : client] || 0;
        }
      }
    }
  }

  /** A column such as a cost per product is the same within each kind, and so needs no storing. */
  private findVarying(kindCount: number) {
    const columnCount = this.formulation.columns.length;
    const [kinds, values] = [this.kinds.items, this.values.items];
    const firsts = new Float64Array(kindCount * columnCount).fill(NaN);
    const varying = [...Array(columnCount).keys()].filter((column) => {
      for (let item = 0; item < this.kinds.length; item++) {
        const at = kinds[item] * columnCount + column;
        const value = values[item * columnCount + column];
        if (firsts[at] === value) continue;
        if (!Number.isNaN(firsts[at])) return true;
        firsts[at] = value;
      }
      return false;
    });
    return { varying, firsts };
  }

  private packValues(varying: number[], kindCount: number) {
    const columnCount = this.formulation.columns.length;
    const width = varying.length;
    const [kinds, all] = [this.kinds.items, this.values.items];
    const values = sharedFloat64(this.kinds.length * width);
    const kindSizes = new Float64Array(kindCount * (width + 1));
    const kindDivisors = new Float64Array(kindCount * width);
    const isLimited = varying.map((column) => this.limitedColumns.has(column));
    for (let item = 0; item < this.kinds.length; item++) {
      const kind = kinds[item];
      kindSizes[kind * (width + 1)]++;
      for (let at = 0; at < width; at++) {
        const value = (values[item * width + at] = all[item * columnCount + varying[at]]);
        kindSizes[kind * (width + 1) + at + 1] += Math.abs(value);
        const divisor = kindDivisors[kind * width + at];
        // Once it is as fine as it gets, rounding a limit to it gains nothing.
        if (isLimited[at] && !Number.isNaN(divisor)) {
          const common = commonDivisor(divisor, value);
          kindDivisors[kind * width + at] = common === 1 ? NaN : common;
        }
      }
    }
    return { values, kindSizes, kindDivisors };
  }

  private packTerms(classes: number[], varying: number[], firsts: Float64Array) {
    const { terms, columns } = this.formulation;
    const places = new Map([[GOAL, 0]]);
    const termStarts = new Int32Array(classes.length + 1);
    const termRows: number[] = [];
    const termFactors: number[] = [];
    classes.forEach((offerClass, kind) => {
      for (let term = terms.starts[offerClass]; term < terms.starts[offerClass + 1]; term++) {
        const [row, column, factor] = [terms.row[term], terms.column[term], terms.factor[term]];
        if (term === terms.starts[offerClass] || row !== terms.row[term - 1]) {
          if (!places.has(row)) places.set(row, places.size);
          termRows.push(places.get(row) as number);
          for (let at = 0; at <= varying.length; at++) termFactors.push(0);
        }
        const slot = varying.indexOf(column) + 1;
        const constant = slot > 0 || column === ONE ? 1 : firsts[kind * columns.length + column];
        const at = termFactors.length - varying.length - 1 + slot;
        const total = termFactors[at] + factor * constant;
        // What is left of 1.1 × 100 − 110 is rounding.
        termFactors[at] = Math.abs(total) < 2e-15 * Math.abs(termFactors[at]) ? 0 : total;
      }
      termStarts[kind + 1] = termRows.length;
    });
    return {
      rows: Int32Array.from(places.keys()),
      termStarts,
      termRows: Int32Array.from(termRows),
      termFactors: Float64Array.from(termFactors),
    };
  }
}
