// A dual simplex method on a dense tableau, for the linear programmes of single blocks. They have a
// dozen rows and come by the million, so a call into HiGHS would cost far more than solving one.

const PIVOT = 1e-9;
const FEASIBILITY = 1e-9;
const PIVOTS_PER_ROW = 10;

/** Maximises `Σ gain × x` subject to `A x <= limit` and `0 <= x <= upper`. */
export class DenseSimplex {
  /** After `solve`: per column its value, and per row its dual. */
  values = new Float64Array(64);
  duals = new Float64Array(64);

  /** By rows of `columns` cells. */
  private tableau = new Float64Array(1024);
  private rows = 0;
  private columns = 0;
  /** The variables are the columns and then each row's slack. */
  private basic = new Int32Array(64);
  private nonbasic = new Int32Array(64);
  /** Per row, of its basic variable. */
  private levels = new Float64Array(64);
  private ceilings = new Float64Array(64);
  /** Per column, of its nonbasic variable: the reduced gain, the upper bound, and 1 at it or -1 at 0. */
  private gains = new Float64Array(64);
  private ranges = new Float64Array(64);
  private sides = new Float64Array(64);
  /** Of the leaving row, which is mostly zeros: the columns that are not, and those that can mend it. */
  private filled = new Int32Array(64);
  private filledCount = 0;
  private candidates = new Int32Array(64);
  private ratios = new Float64Array(64);

  /** Then set every limit, and each column before its cells. */
  reset(rows: number, columns: number): void {
    this.rows = rows;
    this.columns = columns;
    if (this.tableau.length < rows * columns) this.tableau = new Float64Array(2 * rows * columns);
    if (this.values.length < rows + columns) this.grow(2 * (rows + columns));
    this.tableau.fill(0, 0, rows * columns);
  }

  setLimit(row: number, limit: number): void {
    this.levels[row] = limit;
    this.ceilings[row] = Infinity;
    this.basic[row] = this.columns + row;
  }

  setColumn(column: number, gain: number, upper: number): void {
    this.nonbasic[column] = column;
    this.gains[column] = gain;
    this.ranges[column] = upper;
    this.sides[column] = gain > 0 ? 1 : -1;
    this.values[column] = gain > 0 ? upper : 0;
  }

  setCell(row: number, column: number, value: number): void {
    this.tableau[row * this.columns + column] = value;
    this.levels[row] -= value * this.values[column];
  }

  /** Even if it ends early, the duals are not negative, and so give a bound. */
  solve(): void {
    const { rows, columns, levels, ceilings, values, duals, basic, nonbasic } = this;
    for (let pivots = 0; pivots < PIVOTS_PER_ROW * rows; pivots++) {
      let leaving = -1;
      let worst = FEASIBILITY;
      for (let row = 0; row < rows; row++) {
        const excess = levels[row] < 0 ? -levels[row] : levels[row] - ceilings[row];
        if (excess <= worst) continue;
        worst = excess;
        leaving = row;
      }
      if (leaving < 0 || !this.mend(leaving)) break;
    }
    for (let row = 0; row < rows; row++) {
      duals[row] = 0;
      values[basic[row]] = levels[row];
    }
    for (let column = 0; column < columns; column++) {
      const variable = nonbasic[column];
      if (variable >= columns) duals[variable - columns] = Math.max(-this.gains[column], 0);
      else values[variable] = this.sides[column] > 0 ? this.ranges[column] : 0;
    }
  }

  /** Moves the cheapest variables to their other bound until one can bring the row within its own. */
  private mend(leaving: number): boolean {
    const { rows, columns, tableau, levels, ranges, sides, candidates, ratios } = this;
    const sign = levels[leaving] < 0 ? 1 : -1;
    let left = sign > 0 ? -levels[leaving] : levels[leaving] - this.ceilings[leaving];
    for (let count = this.listCandidates(leaving, sign); count > 0;) {
      let cheapest = 0;
      for (let at = 1; at < count; at++)
        cheapest += (at - cheapest) & -+(ratios[at] < ratios[cheapest]);
      const entering = candidates[cheapest];
      candidates[cheapest] = candidates[--count];
      ratios[cheapest] = ratios[count];

      const effect = Math.abs(tableau[leaving * columns + entering]);
      const isEnough = ranges[entering] * effect >= left - FEASIBILITY;
      const change = -sides[entering] * (isEnough ? left / effect : ranges[entering]);
      for (let row = 0, at = entering; row < rows; row++, at += columns)
        levels[row] -= tableau[at] * change;
      if (isEnough) {
        levels[leaving] = (sides[entering] > 0 ? ranges[entering] : 0) + change;
        sides[entering] = -sign;
        this.pivot(leaving, entering);
        return true;
      }
      sides[entering] = -sides[entering];
      left -= ranges[entering] * effect;
    }
    return false;
  }

  private listCandidates(leaving: number, sign: number): number {
    const { columns, tableau, gains, sides, filled, candidates, ratios } = this;
    const own = leaving * columns;
    let filledCount = 0;
    // Without branches, which a processor could not predict.
    for (let column = 0; column < columns; column++) {
      filled[filledCount] = column;
      filledCount += +(tableau[own + column] !== 0);
    }
    let count = 0;
    for (let at = 0; at < filledCount; at++) {
      const column = filled[at];
      const effect = sign * sides[column] * tableau[own + column];
      candidates[count] = column;
      ratios[count] = Math.abs(gains[column]) / effect;
      count += +(effect > PIVOT);
    }
    this.filledCount = filledCount;
    return count;
  }

  private pivot(leaving: number, entering: number): void {
    const { rows, columns, tableau, gains, basic, nonbasic, filled, filledCount } = this;
    const own = leaving * columns;
    const inverse = 1 / tableau[own + entering];
    const gain = gains[entering];
    tableau[own + entering] = 1;
    gains[entering] = 0;
    for (let each = 0; each < filledCount; each++)
      gains[filled[each]] -= gain * (tableau[own + filled[each]] *= inverse);
    for (let row = 0, at = 0; row < rows; row++, at += columns) {
      const factor = tableau[at + entering];
      if (factor === 0 || row === leaving) continue;
      tableau[at + entering] = 0;
      for (let each = 0; each < filledCount; each++)
        tableau[at + filled[each]] -= factor * tableau[own + filled[each]];
    }
    const left = basic[leaving];
    const ceiling = this.ceilings[leaving];
    basic[leaving] = nonbasic[entering];
    this.ceilings[leaving] = this.ranges[entering];
    nonbasic[entering] = left;
    this.ranges[entering] = ceiling;
  }

  private grow(length: number): void {
    const numbers = () => new Float64Array(length);
    [this.values, this.duals, this.levels, this.ceilings] = [0, 1, 2, 3].map(numbers);
    [this.gains, this.ranges, this.sides, this.ratios] = [0, 1, 2, 3].map(numbers);
    [this.basic, this.nonbasic, this.filled, this.candidates] = [0, 1, 2, 3].map(
      () => new Int32Array(length),
    );
  }
}
