// The items' coefficients in the goal and the linking rows, in arrays that threads share.
import type { Formulation } from '../../../formulation/formulation';
import { GOAL, rowOfTotal } from '../../../formulation/linking-rows';
import { sharedFloat64, sharedInt32 } from '../../../model/shared-array';
import type { Shard } from './shard';

/**
 * An item has a value in each slot: 1 in the first, and in the others its cells of the columns. Its
 * class has the terms `starts[c]..starts[c + 1]`, each of which puts `factor × value` into a row.
 */
export interface Coefficients {
  /** After the linking rows come the totals that shares divide by, and then the goal, as this row. */
  readonly goal: number;
  readonly slots: number;
  /** Per class; -1 for that of a flag. */
  readonly products: Int32Array;
  readonly starts: Int32Array;
  /** Per term. Those of one row stand together. */
  readonly termRows: Int32Array;
  readonly termSlots: Int32Array;
  readonly termFactors: Float64Array;
}

export function coefficientsOf({
  rows,
  columns,
  terms,
  classes,
  totalCount,
}: Formulation): Coefficients {
  const { length } = terms.row;
  const [starts, termRows, termSlots] = [terms.starts.length, length, length].map(sharedInt32);
  const termFactors = sharedFloat64(length);
  const products = sharedInt32(starts.length - 1).fill(-1);
  starts.set(terms.starts);
  termFactors.set(terms.factor);
  for (let term = 0; term < length; term++) {
    termRows[term] =
      terms.row[term] > GOAL
        ? terms.row[term]
        : rows.length + (terms.row[term] === GOAL ? totalCount : rowOfTotal(terms.row[term]));
    termSlots[term] = terms.column[term] + 1;
  }
  for (let each = 0; each < classes.count; each++) products[each] = classes.examples[3 * each + 2];
  return {
    goal: rows.length + totalCount,
    slots: columns.length + 1,
    products,
    starts,
    termRows,
    termSlots,
    termFactors,
  };
}

/** Reads one item's coefficients at a time, which hold until the next. */
export class ItemReader {
  readonly rows: Int32Array;
  readonly values: Float64Array;

  constructor(private readonly coefficients: Coefficients) {
    this.rows = new Int32Array(coefficients.goal + 1);
    this.values = new Float64Array(coefficients.goal + 1);
  }

  /** Gives the number of its rows, the goal included. */
  read(shard: Shard, item: number): number {
    const { rows, values } = this;
    const { slots, starts, termRows, termSlots, termFactors } = this.coefficients;
    const { cells } = shard;
    const before = item * (slots - 1) - 1;
    const own = shard.classes[item];
    let count = 0;
    for (let term = starts[own], end = starts[own + 1], latest = -1; term < end; term++) {
      const part =
        termSlots[term] === 0
          ? termFactors[term]
          : termFactors[term] * cells[before + termSlots[term]];
      if (termRows[term] !== latest) {
        rows[count] = latest = termRows[term];
        values[count++] = part;
        continue;
      }
      const total = values[count - 1] + part;
      // What is left of 1.1 × 100 − 110 is rounding.
      values[count - 1] = Math.abs(total) < 2e-15 * Math.abs(part) ? 0 : total;
    }
    return count;
  }
}

/** Per class and slot: what a unit of an item's value adds to its priced margin. `prices` have the totals' too. */
export function marginFactors(
  coefficients: Coefficients,
  prices: Float64Array,
  open: ArrayLike<number>,
): Float64Array {
  const { goal, slots, products, starts, termRows, termSlots, termFactors } = coefficients;
  const factors = sharedFloat64(products.length * slots);
  for (let own = 0; own < products.length; own++) {
    for (let term = starts[own]; term < starts[own + 1]; term++) {
      const weight = termRows[term] === goal ? 1 : -prices[termRows[term]];
      factors[own * slots + termSlots[term]] += weight * termFactors[term];
    }
    if (products[own] >= 0 && !open[products[own]]) factors[own * slots] = -Infinity;
  }
  return factors;
}

/** Writes the priced margins of the `size` items from `first` on. */
export function writeMargins(
  { slots }: Coefficients,
  factors: Float64Array,
  { classes, cells }: Shard,
  first: number,
  size: number,
  margins: Float64Array,
): void {
  for (let item = 0, cell = first * (slots - 1); item < size; item++) {
    const own = classes[first + item] * slots;
    let margin = factors[own];
    for (let slot = 1; slot < slots; slot++) margin += factors[own + slot] * cells[cell++];
    margins[item] = margin;
  }
}
