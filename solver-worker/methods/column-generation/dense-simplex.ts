// A dual simplex method on a dense tableau, for the linear programmes of single blocks. They have a
// dozen rows and come by the million, so a call into HiGHS would cost far more than solving one.

const PIVOT = 1e-9;
const FEASIBILITY = 1e-9;
const PIVOTS_PER_ROW = 10;

/** Maximises `Σ gain × x` subject to `A x <= limit` and `0 <= x <= upper`. */
export class DenseSimplex {
  /** By rows of `columns` cells. Fill it after `reset`. */
  tableau = new Float64Array(1024);
  /** The variables are the columns and then each row's slack. */
  values = new Float64Array(64);
  upper = new Float64Array(64);
  /** Per column: its gain, and later the reduced gain of the variable that stands there. */
  gains = new Float64Array(64);
  /** Per row: its limit, and after `solve` its dual. */
  limits = new Float64Array(64);
  private basic = new Int32Array(64);
  private nonbasic = new Int32Array(64);
  private rows = 0;
  private columns = 0;

  reset(rows: number, columns: number): void {
    this.rows = rows;
    this.columns = columns;
    if (this.tableau.length < rows * columns) this.tableau = new Float64Array(2 * rows * columns);
    if (this.values.length < rows + columns) {
      [this.values, this.upper, this.gains, this.limits] = [0, 1, 2, 3].map(
        () => new Float64Array(2 * (rows + columns)),
      );
      [this.basic, this.nonbasic] = [0, 1].map(() => new Int32Array(2 * (rows + columns)));
    }
    this.tableau.fill(0, 0, rows * columns);
  }

  /** Even if it ends early, the duals are not negative, and so give a bound. */
  solve(): void {
    const { rows, columns, tableau, values, upper, gains, limits, basic, nonbasic } = this;
    for (let column = 0; column < columns; column++) {
      nonbasic[column] = column;
      values[column] = gains[column] > 0 ? upper[column] : 0;
    }
    for (let row = 0; row < rows; row++) {
      let slack = limits[row];
      for (let column = 0; column < columns; column++)
        slack -= tableau[row * columns + column] * values[column];
      basic[row] = columns + row;
      values[columns + row] = slack;
      upper[columns + row] = Infinity;
    }
    for (let pivots = 0; pivots < PIVOTS_PER_ROW * rows; pivots++) {
      let leaving = -1;
      let worst = FEASIBILITY;
      for (let row = 0; row < rows; row++) {
        const value = values[basic[row]];
        const excess = value < 0 ? -value : value - upper[basic[row]];
        if (excess <= worst) continue;
        worst = excess;
        leaving = row;
      }
      if (leaving < 0 || !this.mend(leaving, worst)) break;
    }
    limits.fill(0, 0, rows);
    for (let column = 0; column < columns; column++) {
      if (nonbasic[column] >= columns)
        limits[nonbasic[column] - columns] = Math.max(-gains[column], 0);
    }
  }

  /** Moves the cheapest variables to their other bound until one can bring the row within its own. */
  private mend(leaving: number, excess: number): boolean {
    const { rows, columns, tableau, values, upper, gains, basic, nonbasic } = this;
    const sign = values[basic[leaving]] < 0 ? 1 : -1;
    for (let left = excess; ;) {
      let entering = -1;
      let lowest = Infinity;
      for (let column = 0; column < columns; column++) {
        const cell = sign * tableau[leaving * columns + column];
        const effect = values[nonbasic[column]] > 0 ? cell : -cell;
        if (effect <= PIVOT || Math.abs(gains[column]) >= lowest * effect) continue;
        lowest = Math.abs(gains[column]) / effect;
        entering = column;
      }
      if (entering < 0) return false;

      const variable = nonbasic[entering];
      const effect = Math.abs(tableau[leaving * columns + entering]);
      const isEnough = upper[variable] * effect >= left - FEASIBILITY;
      const change = (values[variable] > 0 ? -1 : 1) * (isEnough ? left / effect : upper[variable]);
      values[variable] += change;
      for (let row = 0; row < rows; row++)
        values[basic[row]] -= tableau[row * columns + entering] * change;
      if (isEnough) {
        values[basic[leaving]] = sign === 1 ? 0 : upper[basic[leaving]];
        this.pivot(leaving, entering);
        return true;
      }
      left -= upper[variable] * effect;
    }
  }

  private pivot(leaving: number, entering: number): void {
    const { rows, columns, tableau, gains, basic, nonbasic } = this;
    const own = leaving * columns;
    const inverse = 1 / tableau[own + entering];
    tableau[own + entering] = 1;
    for (let column = 0; column < columns; column++) tableau[own + column] *= inverse;
    for (let row = 0, at = 0; row < rows; row++, at += columns) {
      const factor = tableau[at + entering];
      if (factor === 0 || row === leaving) continue;
      tableau[at + entering] = 0;
      for (let column = 0; column < columns; column++)
        tableau[at + column] -= factor * tableau[own + column];
    }
    const gain = gains[entering];
    gains[entering] = 0;
    for (let column = 0; column < columns; column++) gains[column] -= gain * tableau[own + column];
    const left = basic[leaving];
    basic[leaving] = nonbasic[entering];
    nonbasic[entering] = left;
  }
}
