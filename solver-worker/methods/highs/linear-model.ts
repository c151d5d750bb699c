import type { ModelData, ObjectiveSense } from 'highs';

export type Term = readonly [column: number, coefficient: number];

const MAXIMISE = -1 as ObjectiveSense;

/** Collects the columns and rows of a maximisation for HiGHS. */
export class LinearModel {
  private readonly colCost: number[] = [];
  private readonly colLower: number[] = [];
  private readonly colUpper: number[] = [];
  private readonly integrality: number[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  get columns(): number {
    return this.colCost.length;
  }

  addColumn(gain: number, lower: number, upper: number, kind: 'integer' | 'continuous'): number {
    this.colLower.push(lower);
    this.colUpper.push(upper);
    this.integrality.push(kind === 'integer' ? 1 : 0);
    return this.colCost.push(gain) - 1;
  }

  addRow(lower: number, upper: number, terms: Iterable<Term>): void {
    for (const [column, coefficient] of terms) {
      if (coefficient === 0) continue;
      this.indices.push(column);
      this.values.push(coefficient);
    }
    this.starts.push(this.indices.length);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
  }

  toData(offset = 0): ModelData {
    const { colCost, colLower, colUpper, rowLower, rowUpper, starts, indices, values } = this;
    const size = { numCols: colCost.length, numRows: rowLower.length };
    return {
      ...size,
      sense: MAXIMISE,
      offset,
      colCost,
      colLower,
      colUpper,
      rowLower,
      rowUpper,
      integrality: Int32Array.from(this.integrality),
      matrix: { format: 'csr', ...size, starts, indices, values },
    };
  }
}
