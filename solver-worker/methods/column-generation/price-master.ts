// The restricted master: the best mixture of each shard's answers so far. Its duals are the next
// prices to try, and stay inside a trust region because every row can be bought or sold at its edges.
import type { Model } from 'highs';
import { LinearModel } from '../highs/linear-model';
import type { Context } from './context';
import type { Mixture } from './passes';

export interface MasterSolution {
  readonly prices: Float64Array;
  /** Of the mixture, with what it buys and sells. */
  readonly value: number;
  /** Per row, in its own units. */
  readonly bought: Float64Array;
  readonly sold: Float64Array;
}

interface Answer {
  readonly shard: number;
  readonly pass: number;
  readonly activities: Float64Array;
  /** The latest pass at which it was new or in use. */
  usedAt: number;
}

const LEAST_WEIGHT = 1e-7;
/** An answer that no mixture has used for this many passes is dropped, where there are many. */
const PASSES_KEPT = 4;
const FEW_ANSWERS = 2000;

export class PriceMaster {
  private readonly model: Model;
  private readonly passPrices: Float64Array[];
  /** One for each column after the fixed ones. A column is its difference from the first pass. */
  private answers: Answer[] = [];
  private weights: Float64Array = new Float64Array();
  private readonly fixedColumns: number;
  private readonly baseGoal: number;
  /** Per linking row: its place in the programme, or -1. */
  private readonly places: Int32Array;

  /** Only `rows` get prices, and no part may touch any other. */
  constructor(
    private readonly context: Context,
    private readonly rows: readonly number[],
    private readonly partRows: readonly Int32Array[],
    limits: Float64Array,
    prices: Float64Array,
    private readonly base: readonly Float64Array[],
  ) {
    const { ledger, formulation, highs } = context;
    const totals = ledger.total(base, limits, partRows);
    const model = new LinearModel();
    for (let column = 0; column < 2 * rows.length; column++)
      model.addColumn(0, 0, Infinity, 'continuous');
    const units = formulation.penalties.map(() => 0);
    formulation.rows.forEach(
      ({ shortfall }, row) => shortfall >= 0 && (units[shortfall] = ledger.typical[row]),
    );
    const shortfalls = formulation.penalties.map((penalty, at) =>
      model.addColumn((-penalty * units[at]) / ledger.typicalGain, 0, Infinity, 'continuous'),
    );
    this.places = new Int32Array(ledger.count).fill(-1);
    rows.forEach((row, place) => {
      const { shortfall } = formulation.rows[row];
      this.places[row] = place;
      const soft =
        shortfall < 0
          ? []
          : [[shortfalls[shortfall], -units[shortfall] / ledger.typical[row]] as const];
      const room = totals.slack(row) / ledger.typical[row];
      // A budget of 1e15 is no limit, and would only spoil the arithmetic.
      model.addRow(-Infinity, Math.min(Math.max(room, -1e10), 1e10), [
        [place, -1],
        [rows.length + place, 1],
        ...soft,
      ]);
    });
    base.forEach(() => model.addRow(-Infinity, 1, []));
    this.fixedColumns = model.columns;
    this.baseGoal = totals.goal;
    this.passPrices = [prices];
    this.model = highs.createModel(model.toData());
    this.model.options.set({ output_flag: false, presolve: 'off' });
  }

  add(prices: Float64Array, responses: readonly Float64Array[]): void {
    const { ledger } = this.context;
    const pass = this.passPrices.push(prices) - 1;
    this.dropUnused(pass);
    const known = this.base.map((activities) => [activities]);
    for (const { shard, activities } of this.answers) known[shard].push(activities);
    const [cost, starts, indices, values] = [[], [0], [], []] as number[][];
    responses.forEach((activities, shard) => {
      if (known[shard].some((other) => other.every((value, place) => value === activities[place])))
        return;
      const base = this.base[shard];
      this.partRows[shard].forEach((row, place) => {
        const change =
          (activities[place] - base[place]) /
          (place === 0 ? ledger.typicalGain : ledger.typical[row]);
        if (place === 0) cost.push(change);
        else if (Math.abs(change) > 1e-8) values[indices.push(this.places[row]) - 1] = change;
      });
      values[indices.push(this.rows.length + shard) - 1] = 1;
      starts.push(indices.length);
      this.answers.push({ shard, pass, activities, usedAt: pass });
    });
    if (cost.length === 0) return;
    const size = { numCols: cost.length, numRows: this.rows.length + responses.length };
    this.model.addCols({
      cost: Float64Array.from(cost),
      lower: new Float64Array(cost.length),
      upper: new Float64Array(cost.length).fill(Infinity),
      matrix: {
        format: 'csc',
        ...size,
        starts: Int32Array.from(starts),
        indices: Int32Array.from(indices),
        values: Float64Array.from(values),
      },
    });
  }

  /** Null if HiGHS fails. */
  solve(lowest: Float64Array, highest: Float64Array): MasterSolution | null {
    const { ledger, highs } = this.context;
    const { priceScales, typical } = ledger;
    const { rows, places } = this;
    const count = rows.length;
    const costs = [
      ...rows.map((row) => -highest[row] / priceScales[row]),
      ...rows.map((row) => lowest[row] / priceScales[row]),
    ];
    const byRow = (units: Float64Array, values: Float64Array, first = 0) =>
      units.map((unit, row) => (places[row] < 0 ? 0 : values[first + places[row]] * unit));
    this.model.changeColsCost({ kind: 'range', from: 0, to: 2 * count - 1 }, costs);
    const isSolved = () => this.model.run().modelStatus === highs.constants.modelStatus.optimal;
    if (!isSolved() && (this.model.clearSolver(), !isSolved())) return null;

    const { colValue, rowDual } = this.model.getSolution();
    this.weights = colValue.slice(this.fixedColumns);
    this.answers.forEach(
      (answer, at) => this.weights[at] > 0 && (answer.usedAt = this.passPrices.length),
    );
    return {
      prices: byRow(priceScales, rowDual).map((price, row) =>
        Math.min(Math.max(Math.abs(price), lowest[row]), highest[row]),
      ),
      value: this.baseGoal + this.model.getObjectiveValue() * ledger.typicalGain,
      bought: byRow(typical, colValue),
      sold: byRow(typical, colValue, count),
    };
  }

  /** Of the latest solution. */
  mixture(): Mixture {
    const parts = this.base.map((): { pass: number; weight: number }[] => []);
    this.answers.forEach(({ shard, pass }, at) => {
      if (this.weights[at] > LEAST_WEIGHT) parts[shard].push({ pass, weight: this.weights[at] });
    });
    for (const own of parts) {
      const rest = own.reduce((left, { weight }) => left - weight, 1);
      if (rest > LEAST_WEIGHT) own.push({ pass: 0, weight: rest });
    }
    return { prices: this.passPrices, parts };
  }

  dispose(): void {
    this.model.dispose();
  }

  private dropUnused(pass: number): void {
    if (this.answers.length < FEW_ANSWERS) return;
    const isStale = ({ usedAt }: Answer) => pass - usedAt > PASSES_KEPT;
    const indices = this.answers.flatMap((answer, at) =>
      isStale(answer) ? [this.fixedColumns + at] : [],
    );
    if (indices.length > 0) this.model.deleteCols({ kind: 'set', indices });
    this.weights = this.weights.filter((_, at) => !isStale(this.answers[at]));
    this.answers = this.answers.filter((answer) => !isStale(answer));
  }
}
