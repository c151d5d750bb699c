// The restricted master: the best mixture of each unit's columns, whose duals are the next prices.
// It is solved by the method of multipliers, with coordinate steps over the units (Yen and others,
// 2015). A step touches only its unit's rows, so the work does not grow with the number of limits.
import type { LinkingLimits } from '../linking-limits';
import { MASTER } from '../tuning';
import { SparseSums, type Columns } from './pool';

type MasterRows = Pick<
  LinkingLimits,
  | 'count'
  | 'width'
  | 'typical'
  | 'penalties'
  | 'shortfalls'
  | 'totals'
  | 'totalFactors'
  | 'shareRows'
  | 'settle'
>;

export interface MasterProblem {
  /** The solution is left in its weights. */
  readonly pool: Columns;
  /** Per row: the room that the base plan leaves, the prices to start from, how far each is likely
   * to move, and how far it may. */
  readonly slacks: Float64Array;
  readonly centre: Float64Array;
  readonly radii: Float64Array;
  readonly region: Float64Array;
  /** Per row: the highest price, beside its penalty. */
  readonly ceilings?: Float64Array;
  /** How far above its least the dual may end, given what it has fallen by. */
  readonly tolerance: (decrease: number) => number;
  readonly mostWork: number;
  /** What it may spend on keeping the limits more closely than the prices need. */
  readonly balancingWork: number;
  readonly shouldStop: () => boolean;
}

export interface MasterSolution {
  readonly prices: Float64Array;
  /** What the pool's columns say that the bound falls by, from the centre to these prices. */
  readonly decrease: number;
  /** What it could fall by beyond that, within the trust region. */
  readonly gap: number;
  /** Per row: how far the mixture is over its limit, and how many units it holds. */
  readonly excesses: Float64Array;
  readonly unitCounts: Int32Array;
  /** In entries visited. */
  readonly work: number;
}

/** A continuous column: it adds `factors[k]` to `rows[k]` for each unit of its amount. */
interface Quantity {
  readonly rows: readonly number[];
  readonly factors: readonly number[];
  readonly gain: number;
  readonly least: number;
  amount: number;
}

const marginOf = ({ rows, factors, gain }: Quantity, prices: Float64Array) =>
  rows.reduce((margin, row, at) => margin - factors[at] * prices[row], gain);

export function solveMaster(limits: MasterRows, problem: MasterProblem): MasterSolution {
  return new Master(limits, problem).solve();
}

class Master {
  /** Per row. Its price is its multiplier plus its stiffness times its excess, within the region. */
  private readonly multipliers: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly excesses: Float64Array;
  private readonly prices: Float64Array;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  /** Per row: the stiffness to start from, the mean size of its entries, and its multiplier's latest move. */
  private readonly usualStiffness: Float64Array;
  private readonly sizes: Float64Array;
  private readonly moves: Float64Array;
  private readonly unitCounts: Int32Array;
  /** Per row: its multiplier at the latest review, and how far it may move until the next. */
  private readonly reviewed: Float64Array;
  private readonly drifts: Float64Array;
  /** The rows that some unit touches and whose price may move. */
  private readonly rows: number[] = [];
  private readonly quantities: Quantity[];
  /** The units that could change before the next review. */
  private readonly active: Int32Array;
  private activeCount = 0;
  private readonly direction: SparseSums;
  private work = 0;

  constructor(
    private readonly limits: MasterRows,
    private readonly problem: MasterProblem,
  ) {
    const { pool, slacks, centre, radii } = problem;
    const zeros = () => new Float64Array(centre.length);
    [this.sizes, this.moves, this.drifts] = [zeros(), zeros(), zeros()];
    [this.multipliers, this.prices, this.reviewed] = [
      centre.slice(),
      centre.slice(),
      centre.slice(),
    ];
    this.lowest = centre.map((price, row) =>
      row < limits.count ? Math.max(price - problem.region[row], 0) : -Infinity,
    );
    this.highest = centre.map((price, row) =>
      row < limits.count
        ? Math.min(
            price + problem.region[row],
            limits.penalties[row],
            problem.ceilings?.[row] ?? Infinity,
          )
        : Infinity,
    );
    this.excesses = slacks.map((slack) => -slack);
    this.unitCounts = new Int32Array(centre.length);
    this.direction = new SparseSums(centre.length);
    this.active = new Int32Array(pool.keys.length);
    this.survey();
    this.usualStiffness = radii.map(
      (radius, row) =>
        (MASTER.stiffness * radius) / (this.sizes[row] * Math.sqrt(this.unitCounts[row] || 1)),
    );
    this.stiffness = this.usualStiffness.slice();
    this.quantities = [...this.sharedShortfalls(), ...this.totals()];
    const inQuantities = new Set(this.quantities.flatMap(({ rows }) => rows));
    for (let row = 0; row < centre.length; row++) {
      if (radii[row] > 0 && (this.unitCounts[row] > 0 || inQuantities.has(row)))
        this.rows.push(row);
    }
  }

  solve(): MasterSolution {
    const { problem, multipliers, excesses, unitCounts } = this;
    this.drifts.set(problem.radii);
    const start = this.review().dual;
    const isMoved = new Set(this.rows);
    for (let row = 0; row < this.limits.count; row++) {
      if (!isMoved.has(row))
        multipliers[row] = (excesses[row] > 0 ? this.highest : this.lowest)[row];
    }
    for (let row = 0; row < multipliers.length; row++) this.reprice(row);
    let best = { dual: start, prices: problem.centre };
    let primal: number;
    let sweeps = 0;
    for (
      let spacing = MASTER.firstReview;
      ;
      spacing = Math.min(spacing + 1, MASTER.longestReview)
    ) {
      for (let sweep = 0; sweep < spacing; sweep++, sweeps++) this.sweep();
      for (const row of this.rows) {
        const moved = Math.abs(multipliers[row] - this.reviewed[row]);
        this.drifts[row] = 2 * moved + 0.3 * this.stiffness[row] * this.sizes[row];
        this.reviewed[row] = multipliers[row];
      }
      const { dual, unitGap, rowGap } = this.review();
      if (dual <= best.dual + 0.01 * problem.tolerance(0))
        best = { dual, prices: multipliers.slice() };
      primal = dual - unitGap - rowGap;
      const tolerance = problem.tolerance(start - best.dual);
      // A narrow region makes light of a mixture that misses its limits, but rounding it would not.
      const isClose =
        best.dual - primal <= tolerance &&
        (this.imbalance <= MASTER.imbalance * tolerance || this.work > problem.balancingWork);
      if (
        isClose ||
        sweeps >= MASTER.mostSweeps ||
        this.work > problem.mostWork * (best.dual < start ? 1 : 4) ||
        problem.shouldStop()
      )
        break;
    }
    const prices = this.limits.settle(best.prices);
    return {
      prices,
      decrease: start - best.dual,
      gap: Math.max(best.dual - primal, 0),
      excesses,
      unitCounts,
      work: this.work,
    };
  }

  /** What the mixture's excesses and unused room are worth, in the rows whose prices can still move. */
  private get imbalance(): number {
    const { multipliers, excesses, lowest, highest } = this;
    const isFree = (row: number) =>
      multipliers[row] > lowest[row] && multipliers[row] < highest[row];
    return this.rows.reduce(
      (total, row) => total + (isFree(row) ? Math.abs(multipliers[row] * excesses[row]) : 0),
      0,
    );
  }

  private survey(): void {
    const { pool } = this.problem;
    const { columnStarts, entryStarts, rows, values, weights } = pool;
    const { sizes, unitCounts, excesses } = this;
    const entries = new Float64Array(sizes.length);
    const latestUnit = new Int32Array(sizes.length).fill(-1);
    for (let unit = 0; unit < pool.keys.length; unit++) {
      for (let column = columnStarts[unit]; column < columnStarts[unit + 1]; column++) {
        for (let entry = entryStarts[column]; entry < entryStarts[column + 1]; entry++) {
          const row = rows[entry];
          excesses[row] += weights[column] * values[entry];
          sizes[row] += values[entry] * values[entry];
          entries[row]++;
          if (latestUnit[row] !== unit) unitCounts[row]++;
          latestUnit[row] = unit;
        }
      }
    }
    sizes.forEach(
      (squares, row) =>
        (sizes[row] = Math.sqrt(squares / entries[row]) || this.limits.typical[row]),
    );
  }

  /** Windows that pay one penalty together. */
  private sharedShortfalls(): Quantity[] {
    const { shortfalls, penalties } = this.limits;
    const byShortfall = new Map<number, number[]>();
    shortfalls.forEach((own, row) => {
      if (own >= 0 && this.problem.radii[row] > 0 && !byShortfall.get(own)?.push(row))
        byShortfall.set(own, [row]);
    });
    return [...byShortfall.values()].flatMap((rows) =>
      rows.length > 1
        ? { rows, factors: rows.map(() => -1), gain: -penalties[rows[0]], least: 0, amount: 0 }
        : [],
    );
  }

  /** The units add to a total's own row, which holds it equal to the amount that its shares see. */
  private totals(): Quantity[] {
    const { count, width, shareRows, totals, totalFactors } = this.limits;
    return Array.from({ length: width - count }, (_, at) => {
      const shares = shareRows.filter((row) => totals[row] === count + at);
      const factors = [-1, ...shares.map((row) => totalFactors[row])];
      const total = {
        rows: [count + at, ...shares],
        factors,
        gain: 0,
        least: -Infinity,
        amount: 0,
      };
      this.shift(total, this.excesses[count + at]);
      return total;
    });
  }

  private reprice(row: number): void {
    const price = this.multipliers[row] + this.stiffness[row] * this.excesses[row];
    this.prices[row] =
      price < this.lowest[row]
        ? this.lowest[row]
        : price > this.highest[row]
          ? this.highest[row]
          : price;
  }

  private sweep(): void {
    const { multipliers, prices, stiffness, usualStiffness, moves } = this;
    for (let at = 0; at < this.activeCount; at++) this.step(this.active[at]);
    for (const quantity of this.quantities) this.stepQuantity(quantity);
    for (const row of this.rows) {
      // As in Rprop, a price that keeps its direction speeds up, and one that turns slows down.
      const move = prices[row] - multipliers[row];
      const turn = move * moves[row];
      if (turn > 0)
        stiffness[row] = Math.min(
          MASTER.speedUp * stiffness[row],
          MASTER.mostBoost * usualStiffness[row],
        );
      else if (turn < 0)
        stiffness[row] = Math.max(
          MASTER.slowDown * stiffness[row],
          MASTER.leastBoost * usualStiffness[row],
        );
      moves[row] = move;
      multipliers[row] = prices[row];
      this.reprice(row);
    }
    this.work += this.rows.length;
  }

  /** Shifts weight from the unit's worst column in use to its best, until their priced gains meet. */
  private step(unit: number): void {
    const { pool } = this.problem;
    const { gains, weights, entryStarts, rows, values, columnStarts } = pool;
    const { prices, direction, stiffness, excesses, multipliers } = this;
    let best = 0;
    let worst = 0;
    let highest = -Infinity;
    let lowest = Infinity;
    const end = columnStarts[unit + 1];
    for (let column = columnStarts[unit], entry = entryStarts[column]; column < end; column++) {
      let score = gains[column];
      for (const last = entryStarts[column + 1]; entry < last; entry++)
        score -= prices[rows[entry]] * values[entry];
      if (score > highest) {
        highest = score;
        best = column;
      }
      if (score < lowest && weights[column] > 0) {
        lowest = score;
        worst = column;
      }
    }
    this.work += 4 + entryStarts[end] - entryStarts[columnStarts[unit]];
    if (!(highest > lowest)) return;

    direction.addColumn(pool, best, 1);
    direction.addColumn(pool, worst, -1);
    const { touched, sums, count } = direction;
    let curvature = 0;
    for (let at = 0; at < count; at++) {
      const row = touched[at];
      const free = multipliers[row] + stiffness[row] * excesses[row];
      const shift = stiffness[row] * sums[row];
      const reach = free + shift * weights[worst];
      // A price that stays at an edge of its region for the whole step does not resist it.
      const staysOut =
        free <= this.lowest[row]
          ? reach <= this.lowest[row]
          : free >= this.highest[row] && reach >= this.highest[row];
      if (!staysOut) curvature += shift * sums[row];
    }
    const length =
      highest - lowest >= curvature * weights[worst]
        ? weights[worst]
        : (highest - lowest) / curvature;
    weights[worst] -= length;
    weights[best] += length;
    for (let at = 0; at < count; at++) {
      excesses[touched[at]] += length * sums[touched[at]];
      this.reprice(touched[at]);
    }
    this.work += 4 * count;
    direction.clear();
  }

  private stepQuantity(quantity: Quantity): void {
    const { rows, factors, least, amount } = quantity;
    const curvature = rows.reduce(
      (total, row, at) => total + factors[at] ** 2 * this.stiffness[row],
      0,
    );
    if (curvature > 0)
      this.shift(quantity, Math.max(marginOf(quantity, this.prices) / curvature, least - amount));
    for (const row of rows) this.reprice(row);
  }

  private shift(quantity: Quantity, change: number): void {
    quantity.amount += change;
    quantity.rows.forEach((row, at) => (this.excesses[row] += quantity.factors[at] * change));
  }

  /** Values the multipliers, splits their gap to the mixture, and lists the units that are in doubt. */
  private review(): { dual: number; unitGap: number; rowGap: number } {
    const { pool, slacks } = this.problem;
    const { gains, weights, entryStarts, rows, values, columnStarts } = pool;
    const { drifts, excesses } = this;
    const prices =
      this.quantities.length > 0 ? this.limits.settle(this.multipliers) : this.multipliers;
    let [dual, unitGap, rowGap] = [0, 0, 0];
    this.activeCount = 0;
    for (let unit = 0; unit < pool.keys.length; unit++) {
      let highest = -Infinity;
      let mixed = 0;
      // The least that the best column could be worth, and the most that another could.
      let safe = 0;
      let hopeOfBest = -Infinity;
      let hope = -Infinity;
      for (
        let column = columnStarts[unit], entry = entryStarts[column];
        column < columnStarts[unit + 1];
        column++
      ) {
        let score = gains[column];
        let doubt = 0;
        for (const last = entryStarts[column + 1]; entry < last; entry++) {
          score -= prices[rows[entry]] * values[entry];
          doubt += drifts[rows[entry]] * Math.abs(values[entry]);
        }
        mixed += weights[column] * score;
        hope = Math.max(hope, score > highest ? hopeOfBest : score + doubt);
        if (score <= highest) continue;
        highest = score;
        safe = score - doubt;
        hopeOfBest = score + doubt;
      }
      dual += highest;
      unitGap += highest - mixed;
      if (hope >= safe || highest - mixed > 1e-12 * Math.abs(highest))
        this.active[this.activeCount++] = unit;
    }
    const { count, totals, totalFactors } = this.limits;
    for (let row = 0; row < count; row++) {
      const excess =
        excesses[row] + (totals[row] < 0 ? 0 : totalFactors[row] * excesses[totals[row]]);
      dual += prices[row] * slacks[row];
      rowGap += excess * ((excess > 0 ? this.highest : this.lowest)[row] - prices[row]);
    }
    for (const quantity of this.quantities) unitGap -= quantity.amount * marginOf(quantity, prices);
    this.work += 2 * rows.length + 4 * pool.keys.length;
    return { dual, unitGap, rowGap };
  }
}
