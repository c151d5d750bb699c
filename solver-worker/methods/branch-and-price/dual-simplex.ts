// The master has a column for each product and no more. HiGHS solves it as well, but compiling its
// simplex takes a new process longer than a small campaign's whole search.
import { dot } from '../grid/pricing/newton';

/** `coefficients · x <= limit`, scaled to coefficients of at most 1. */
export interface Inequality {
  readonly coefficients: Float64Array;
  limit: number;
}

const FEASIBILITY = 1e-9;
const LEAST_PIVOT = 1e-9;
/** Harris's ratio test may take a dual this far below 0, for the sake of a larger pivot. */
const DUAL_SLACK = 1e-11;
/** Per column. Updates let errors grow, so the basis is then built anew. */
const PIVOTS_PER_BASIS = 30;

/** Maximises the last of a few columns, the others in a box, under ever more rows. It stays warm. */
export class DualSimplex {
  readonly solution: Float64Array;
  /** The box comes first: an upper and then a lower bound for each column but the last. */
  private readonly rows: Inequality[] = [];
  private readonly boxRows: number;
  /** The rows that are met exactly, one for each column. */
  private readonly basis: Int32Array;
  /** Per row of the basis: how the solution moves with its limit. The last entry is its dual. */
  private readonly directions: Float64Array[];
  private pivots = Infinity;

  constructor(private readonly size: number) {
    this.solution = new Float64Array(size);
    this.basis = new Int32Array(size);
    this.directions = Array.from({ length: size }, () => new Float64Array(size));
    this.boxRows = 2 * (size - 1);
    for (let row = 0; row < this.boxRows; row++) {
      const coefficients = new Float64Array(size);
      coefficients[row >> 1] = row % 2 ? -1 : 1;
      this.rows.push({ coefficients, limit: 0 });
    }
  }

  addRow(row: Inequality): void {
    this.rows.push(row);
  }

  /** Per added row, after a solve. */
  get duals(): Float64Array {
    const duals = new Float64Array(this.rows.length);
    this.basis.forEach((row, at) => (duals[row] = Math.max(this.directions[at][this.size - 1], 0)));
    return duals.subarray(this.boxRows);
  }

  /** False if no point keeps every row. Some row must bound the last column. */
  solve(lower: Float64Array, upper: Float64Array): boolean {
    for (let column = 0; column < this.size - 1; column++) {
      this.rows[2 * column].limit = upper[column];
      this.rows[2 * column + 1].limit = -lower[column];
    }
    const most = PIVOTS_PER_BASIS * this.size;
    if (this.pivots > most) this.resetBasis();
    const outcome = this.iterate(most, false);
    if (outcome === 'optimal') return true;
    // A fresh basis must confirm infeasibility, and Bland's rule ends a cycle.
    this.resetBasis();
    const again = outcome === 'infeasible' ? this.iterate(most, false) : outcome;
    return (again === 'stalled' ? this.iterate(100 * most, true) : again) !== 'infeasible';
  }

  /** The row that bounds the last column most steeply, at its best corner of the box. */
  private resetBasis(): void {
    const { rows, basis, directions } = this;
    const last = this.size - 1;
    const steepness = (row: number) => rows[row].coefficients[last];
    basis[last] = rows.reduce((best, _, row) => (steepness(row) > steepness(best) ? row : best), 0);
    const { coefficients } = rows[basis[last]];
    directions.forEach((direction, column) => {
      direction.fill(0);
      direction[last] = (column === last ? 1 : Math.abs(coefficients[column])) / coefficients[last];
      if (column === last) return;
      direction[column] = coefficients[column] < 0 ? 1 : -1;
      basis[column] = 2 * column + (coefficients[column] < 0 ? 0 : 1);
    });
    this.pivots = 0;
  }

  private iterate(mostPivots: number, byBland: boolean): 'optimal' | 'infeasible' | 'stalled' {
    const { rows, basis, directions, solution } = this;
    for (let pivot = 0; pivot < mostPivots; pivot++, this.pivots++) {
      solution.fill(0);
      directions.forEach((direction, at) => addTo(solution, direction, rows[basis[at]].limit));
      const entering = this.findBrokenRow(byBland);
      if (entering < 0) return 'optimal';
      const rates = directions.map((direction) => dot(rows[entering].coefficients, direction));
      const leaving = this.testRatios(rates, byBland);
      if (leaving < 0) return 'infeasible';

      const moved = directions[leaving];
      for (let column = 0; column < moved.length; column++) moved[column] /= rates[leaving];
      directions.forEach((direction, at) => at === leaving || addTo(direction, moved, -rates[at]));
      basis[leaving] = entering;
    }
    return 'stalled';
  }

  private findBrokenRow(takesFirst: boolean): number {
    const { rows, solution, boxRows } = this;
    let worst = -1;
    let most = FEASIBILITY;
    for (let row = 0; row < rows.length; row++) {
      const { coefficients, limit } = rows[row];
      const use =
        row < boxRows ? coefficients[row >> 1] * solution[row >> 1] : dot(coefficients, solution);
      if (use - limit <= most || this.basis.includes(row)) continue;
      if (takesFirst) return row;
      worst = row;
      most = use - limit;
    }
    return worst;
  }

  private testRatios(rates: readonly number[], byBland: boolean): number {
    const dualOf = (at: number) => Math.max(this.directions[at][this.size - 1], 0);
    const candidates = [...rates.keys()].filter((at) => rates[at] > LEAST_PIVOT);
    const longest = Math.min(...candidates.map((at) => (dualOf(at) + DUAL_SLACK) / rates[at]));
    const rank = (at: number) => (byBland ? -this.basis[at] : rates[at]);
    return candidates
      .filter((at) => dualOf(at) / rates[at] <= longest)
      .reduce((best, at) => (best < 0 || rank(at) > rank(best) ? at : best), -1);
  }
}

function addTo(target: Float64Array, direction: Float64Array, length: number): void {
  if (length === 0) return;
  for (let at = 0; at < target.length; at++) target[at] += length * direction[at];
}
