// The dual simplex method with bound flipping (Koberstein, 2005) on a dense tableau that can take
// rows as they turn out to be broken. Its programmes have a few dozen rows and come by the million,
// so a call into HiGHS would cost far more than solving one.
import { withRoom } from '../../../model/growing';
import { BLOCK_SEARCH } from '../tuning';

const LEAST_PIVOT = 1e-9;
export const FEASIBILITY = 1e-9;
/** In place of a variable's number. The slack of the `k`th row added is `SLACK − k`. */
const SLACK = -1;

export type Outcome = 'optimal' | 'cut-off' | 'stalled';

/** Maximises `Σ gain × x` subject to `0 <= x <= upper` and the rows added. */
export class Tableau {
  /** It bounds the programme at every step, as the duals stay feasible. */
  objective = 0;
  /** Per variable, after `solve`. */
  values = new Float64Array(0);
  rows = 0;
  columns = 0;
  pivots = 0;

  private variables = 0;
  private slacks = 0;
  /** By rows: each basic variable falls by a cell's worth as that column's variable rises. */
  private cells = new Float64Array(0);
  /** Per row, of its basic variable. */
  private basic = new Int32Array(0);
  private levels = new Float64Array(0);
  private floors = new Float64Array(0);
  private ceilings = new Float64Array(0);
  /** Per column, of its nonbasic variable: its reduced gain, its range, and 1 at its top or -1 at 0. */
  private nonbasic = new Int32Array(0);
  private gains = new Float64Array(0);
  private ranges = new Float64Array(0);
  private sides = new Float64Array(0);
  /** Scratch: the leaving row's columns that are not 0, and those that can mend it. */
  private filled = new Int32Array(0);
  private filledCount = 0;
  private candidates = new Int32Array(0);
  private ratios = new Float64Array(0);

  /** Variables that get no column stay at 0. Add every column before any row. */
  reset(variables: number): void {
    this.reserve(variables, 0);
    this.variables = variables;
    this.objective = this.rows = this.columns = this.slacks = this.pivots = 0;
    for (let variable = 0; variable < variables; variable++) this.values[variable] = 0;
  }

  addColumn(variable: number, gain: number, upper: number): void {
    const column = this.columns++;
    this.nonbasic[column] = variable;
    this.gains[column] = gain;
    this.ranges[column] = upper;
    this.sides[column] = gain > 0 ? 1 : -1;
    if (gain <= 0) return;
    this.values[variable] = upper;
    this.objective += gain * upper;
  }

  /** `coefficients` are by variable, and `slack` is the row's at the current values. */
  addRow(coefficients: Float64Array, slack: number): void {
    this.reserve(this.variables, this.rows + 1);
    const { cells, columns, nonbasic, basic } = this;
    const row = this.rows++;
    const own = row * columns;
    for (let column = 0; column < columns; column++)
      cells[own + column] = nonbasic[column] < 0 ? 0 : coefficients[nonbasic[column]];
    for (let other = 0; other < row; other++) {
      const factor = basic[other] < 0 ? 0 : coefficients[basic[other]];
      if (factor === 0) continue;
      for (let column = 0, at = other * columns; column < columns; column++)
        cells[own + column] -= factor * cells[at + column];
    }
    basic[row] = SLACK - this.slacks++;
    this.levels[row] = slack;
    this.floors[row] = 0;
    this.ceilings[row] = Infinity;
  }

  /** `cut-off` says that no point keeps the rows, or none is worth more than `cutoff`. */
  solve(cutoff: number): Outcome {
    const { rows, levels, floors, ceilings } = this;
    let outcome: Outcome = 'stalled';
    for (let left = 50 + 20 * rows; left > 0; left--) {
      if (this.objective <= cutoff) return 'cut-off';
      let leaving = -1;
      let worst = FEASIBILITY;
      for (let row = 0; row < rows; row++) {
        const excess =
          levels[row] < floors[row] ? floors[row] - levels[row] : levels[row] - ceilings[row];
        if (excess <= worst) continue;
        worst = excess;
        leaving = row;
      }
      if (leaving < 0) {
        outcome = 'optimal';
        break;
      }
      if (!this.mend(leaving)) return 'cut-off';
    }
    for (let row = 0; row < rows; row++)
      if (this.basic[row] >= 0) this.values[this.basic[row]] = levels[row];
    return outcome;
  }

  /** What its duals bound the programme by. A solve that found no point may have left `objective` lower. */
  get dualObjective(): number {
    const { gains, sides, ranges } = this;
    let total = this.objective;
    for (let column = 0; column < this.columns; column++) {
      if (gains[column] * sides[column] < 0 && ranges[column] < Infinity)
        total += Math.abs(gains[column]) * ranges[column];
    }
    return total;
  }

  /** Writes each added row's dual, in their order. They are never negative, even after a stall. */
  readDuals(duals: Float64Array): void {
    duals.fill(0, 0, this.slacks);
    for (let column = 0; column < this.columns; column++)
      if (this.nonbasic[column] < 0)
        duals[SLACK - this.nonbasic[column]] = Math.max(-this.gains[column], 0);
  }

  /** Writes what each variable gains beyond the rows' duals, or 0. */
  readSurpluses(surpluses: Float64Array): void {
    for (let variable = 0; variable < this.variables; variable++) surpluses[variable] = 0;
    for (let column = 0; column < this.columns; column++)
      if (this.nonbasic[column] >= 0)
        surpluses[this.nonbasic[column]] = Math.max(this.gains[column], 0);
  }

  /** Negative for a slack. */
  basicIn(row: number): number {
    return this.basic[row];
  }

  nonbasicIn(column: number): number {
    return this.nonbasic[column];
  }

  /** Driebeek's penalties: writes the least that the objective loses as a row's variable goes to 0, and to 1. */
  penalties(row: number, into: Float64Array): void {
    const { cells, columns, gains, sides, ranges } = this;
    let down = Infinity;
    let up = Infinity;
    for (let column = 0, at = row * columns; column < columns; column++) {
      const effect = sides[column] * cells[at + column];
      if (ranges[column] === 0) continue;
      if (effect > LEAST_PIVOT) up = Math.min(up, Math.abs(gains[column]) / effect);
      else if (effect < -LEAST_PIVOT) down = Math.min(down, Math.abs(gains[column]) / -effect);
    }
    into[0] = down * this.levels[row];
    into[1] = up * (1 - this.levels[row]);
  }

  fix(variable: number, value: number): void {
    let row = 0;
    while (this.basic[row] !== variable) row++;
    this.floors[row] = this.ceilings[row] = value;
  }

  /**
   * Becomes a smaller copy of `source`, which may be itself. It drops the rows with ample room, and
   * fixes each variable whose whole range costs more than `spare`.
   */
  copy(source: Tableau, spare: number): void {
    const { rows, columns } = source;
    this.reserve(source.variables, rows);
    const kept = this.filled;
    let width = 0;
    for (let column = 0; column < columns; column++) {
      const range = source.ranges[column];
      if (range === 0 || (range === 1 && Math.abs(source.gains[column]) >= spare)) continue;
      this.nonbasic[width] = source.nonbasic[column];
      this.gains[width] = source.gains[column];
      this.sides[width] = source.sides[column];
      this.ranges[width] = range;
      kept[width++] = column;
    }
    const { cells } = this;
    const from = source.cells;
    let height = 0;
    for (let row = 0; row < rows; row++) {
      if (source.basic[row] < 0 && source.levels[row] > BLOCK_SEARCH.ampleRoom) continue;
      for (let column = 0; column < width; column++)
        cells[height * width + column] = from[row * columns + kept[column]];
      this.basic[height] = source.basic[row];
      this.levels[height] = source.levels[row];
      this.floors[height] = source.floors[row];
      this.ceilings[height++] = source.ceilings[row];
    }
    this.rows = height;
    this.columns = width;
    if (source === this) return;
    for (let variable = 0; variable < source.variables; variable++)
      this.values[variable] = source.values[variable];
    this.variables = source.variables;
    this.slacks = source.slacks;
    this.objective = source.objective;
  }

  /** Moves the cheapest variables to their other bound until one can bring the row within its own. */
  private mend(leaving: number): boolean {
    const { rows, columns, cells, levels, ranges, sides, candidates, ratios, nonbasic, values } =
      this;
    const sign = levels[leaving] < this.floors[leaving] ? 1 : -1;
    const target = sign > 0 ? this.floors[leaving] : this.ceilings[leaving];
    for (let count = this.listCandidates(leaving, sign); count > 0;) {
      let cheapest = 0;
      for (let at = 1; at < count; at++) if (ratios[at] < ratios[cheapest]) cheapest = at;
      const entering = candidates[cheapest];
      candidates[cheapest] = candidates[--count];
      ratios[cheapest] = ratios[count];

      const left = sign * (target - levels[leaving]);
      const effect = Math.abs(cells[leaving * columns + entering]);
      const isEnough = ranges[entering] * effect >= left - FEASIBILITY;
      const change = -sides[entering] * (isEnough ? left / effect : ranges[entering]);
      for (let row = 0, at = entering; row < rows; row++, at += columns)
        levels[row] -= cells[at] * change;
      this.objective += this.gains[entering] * change;
      if (isEnough) {
        levels[leaving] = (sides[entering] > 0 ? ranges[entering] : 0) + change;
        sides[entering] = -sign;
        if (this.basic[leaving] >= 0) values[this.basic[leaving]] = target;
        this.pivot(leaving, entering);
        return true;
      }
      sides[entering] = -sides[entering];
      values[nonbasic[entering]] = sides[entering] > 0 ? ranges[entering] : 0;
    }
    return false;
  }

  private listCandidates(leaving: number, sign: number): number {
    const { columns, cells, gains, sides, ranges, filled, candidates, ratios } = this;
    const own = leaving * columns;
    let filledCount = 0;
    // Without branches, which a processor could not predict.
    for (let column = 0; column < columns; column++) {
      filled[filledCount] = column;
      filledCount += +(Math.abs(cells[own + column]) > 1e-13);
    }
    let count = 0;
    for (let at = 0; at < filledCount; at++) {
      const column = filled[at];
      const effect = sign * sides[column] * cells[own + column];
      candidates[count] = column;
      // The nudge prefers the largest of tied pivots.
      ratios[count] = (Math.abs(gains[column]) + 1e-200) / effect;
      count += +(effect > LEAST_PIVOT) & +(ranges[column] > 0);
    }
    this.filledCount = filledCount;
    return count;
  }

  private pivot(leaving: number, entering: number): void {
    const { rows, columns, cells, gains, basic, nonbasic, filled, filledCount } = this;
    const own = leaving * columns;
    const inverse = 1 / cells[own + entering];
    const gain = gains[entering];
    cells[own + entering] = 1;
    gains[entering] = 0;
    for (let each = 0; each < filledCount; each++)
      gains[filled[each]] -= gain * (cells[own + filled[each]] *= inverse);
    for (let row = 0, at = 0; row < rows; row++, at += columns) {
      const factor = cells[at + entering];
      if (factor === 0 || row === leaving) continue;
      cells[at + entering] = 0;
      for (let each = 0; each < filledCount; each++)
        cells[at + filled[each]] -= factor * cells[own + filled[each]];
    }
    const left = basic[leaving];
    const range = this.ceilings[leaving] - this.floors[leaving];
    basic[leaving] = nonbasic[entering];
    this.floors[leaving] = 0;
    this.ceilings[leaving] = this.ranges[entering];
    nonbasic[entering] = left;
    this.ranges[entering] = range;
    this.pivots++;
  }

  private reserve(variables: number, rows: number): void {
    if (variables >= this.values.length) {
      const length = variables + 1;
      this.values = withRoom(this.values, length);
      this.gains = withRoom(this.gains, length);
      this.ranges = withRoom(this.ranges, length);
      this.sides = withRoom(this.sides, length);
      this.ratios = withRoom(this.ratios, length);
      this.nonbasic = withRoom(this.nonbasic, length);
      this.filled = withRoom(this.filled, length);
      this.candidates = withRoom(this.candidates, length);
    }
    if (rows > this.basic.length) {
      this.basic = withRoom(this.basic, rows);
      this.levels = withRoom(this.levels, rows);
      this.floors = withRoom(this.floors, rows);
      this.ceilings = withRoom(this.ceilings, rows);
    }
    if (rows * variables > this.cells.length) this.cells = withRoom(this.cells, rows * variables);
  }
}
