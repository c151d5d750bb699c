// The column pool. Most blocks have one set of offers that beats all others at any likely prices,
// and that set is simply written into the base plan. Each of the others is a unit here, with a column
// for each of its sets. A unit can also be a whole group of blocks.
import { sharedFloat64, sharedInt32 } from '../../../model/shared-array';
import { Growing } from '../../../model/growing';

export interface Columns {
  /** Per unit: its block within its shard, or its group. They rise within each part of a pass. */
  readonly keys: Int32Array;
  /** Per unit and one more. */
  readonly columnStarts: Int32Array;
  /** Per column: what it adds to the base plan's goal, and its share in the master's solution. */
  readonly gains: Float64Array;
  readonly weights: Float64Array;
  /** Per column and one more, and then per entry: what it adds to the linking rows. */
  readonly entryStarts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** Per column and one more, and then the offers that it decides otherwise than the base plan. */
  readonly flipStarts: Int32Array;
  readonly flips: Int32Array;
}

export interface Pool extends Columns {
  /** Per part of a pass and one more: its first unit. */
  readonly partStarts: Int32Array;
}

/** What one part of a pass hands back. */
export interface PoolPart extends Columns {
  /** What it changed in the base plan's totals, the goal's included. */
  readonly changedRows: Int32Array;
  readonly changes: Float64Array;
}

/** A column's gain, less what it adds to the rows at their prices. */
export function scoreOf(
  { gains, entryStarts, rows, values }: Columns,
  column: number,
  prices: Float64Array,
): number {
  let score = gains[column];
  for (let entry = entryStarts[column], end = entryStarts[column + 1]; entry < end; entry++)
    score -= prices[rows[entry]] * values[entry];
  return score;
}

export function bestColumn(pool: Columns, unit: number, prices: Float64Array): number {
  let [best, highest] = [-1, -Infinity];
  for (let column = pool.columnStarts[unit]; column < pool.columnStarts[unit + 1]; column++) {
    const score = scoreOf(pool, column, prices);
    if (score <= highest) continue;
    best = column;
    highest = score;
  }
  return best;
}

export function joinParts(parts: readonly Columns[]): Pool {
  type Lists = 'keys' | 'gains' | 'weights' | 'rows' | 'values' | 'flips';
  const join = <Field extends Lists>(
    field: Field,
    allocate: (length: number) => Columns[Field],
  ) => {
    const all = allocate(parts.reduce((total, part) => total + part[field].length, 0));
    parts.reduce((at, part) => (all.set(part[field], at), at + part[field].length), 0);
    return all;
  };
  const joinStarts = (field: 'columnStarts' | 'entryStarts' | 'flipStarts') => {
    const all = sharedInt32(parts.reduce((total, part) => total + part[field].length - 1, 1));
    let at = 0;
    for (const { [field]: own } of parts) {
      const offset = all[at];
      for (let each = 1; each < own.length; each++) all[++at] = offset + own[each];
    }
    return all;
  };
  const partStarts = new Int32Array(parts.length + 1);
  parts.forEach(({ keys }, part) => (partStarts[part + 1] = partStarts[part] + keys.length));
  return {
    partStarts,
    keys: join('keys', sharedInt32),
    columnStarts: joinStarts('columnStarts'),
    gains: join('gains', sharedFloat64),
    weights: join('weights', sharedFloat64),
    entryStarts: joinStarts('entryStarts'),
    rows: join('rows', sharedInt32),
    values: join('values', sharedFloat64),
    flipStarts: joinStarts('flipStarts'),
    flips: join('flips', sharedInt32),
  };
}

/** Sums by row, of which few are touched at a time. */
export class SparseSums {
  readonly sums: Float64Array;
  readonly touched: Int32Array;
  count = 0;
  private readonly isTouched: Uint8Array;

  constructor(rows: number) {
    this.sums = new Float64Array(rows);
    this.touched = new Int32Array(rows);
    this.isTouched = new Uint8Array(rows);
  }

  add(row: number, amount: number): void {
    if (this.isTouched[row] === 0) {
      this.isTouched[row] = 1;
      this.touched[this.count++] = row;
    }
    this.sums[row] += amount;
  }

  addColumn({ entryStarts, rows, values }: Columns, column: number, times: number): void {
    for (let entry = entryStarts[column], end = entryStarts[column + 1]; entry < end; entry++)
      this.add(rows[entry], times * values[entry]);
  }

  clear(): void {
    for (let at = 0; at < this.count; at++)
      this.sums[this.touched[at]] = this.isTouched[this.touched[at]] = 0;
    this.count = 0;
  }
}

/** Columns while they are written. */
export class ColumnList {
  readonly gains = new Growing(Float64Array);
  readonly weights = new Growing(Float64Array);
  readonly entryStarts = new Growing(Int32Array);
  readonly rows = new Growing(Int32Array);
  readonly values = new Growing(Float64Array);
  readonly flipStarts = new Growing(Int32Array);
  readonly flips = new Growing(Int32Array);

  constructor() {
    this.clear();
  }

  get count(): number {
    return this.gains.length;
  }

  clear(): void {
    this.gains.length =
      this.weights.length =
      this.rows.length =
      this.values.length =
      this.flips.length =
        0;
    this.entryStarts.length = this.flipStarts.length = 1;
  }

  addEntry(row: number, value: number): void {
    this.rows.push(row);
    this.values.push(value);
  }

  copy(): Omit<Columns, 'keys' | 'columnStarts'> {
    return {
      gains: this.gains.copy(),
      weights: this.weights.copy(),
      entryStarts: this.entryStarts.copy(),
      rows: this.rows.copy(),
      values: this.values.copy(),
      flipStarts: this.flipStarts.copy(),
      flips: this.flips.copy(),
    };
  }

  /** Ends the column of the latest entries and flips. */
  endColumn(gain: number, weight: number): void {
    this.gains.push(gain);
    this.weights.push(weight);
    this.entryStarts.push(this.rows.length);
    this.flipStarts.push(this.flips.length);
  }
}
