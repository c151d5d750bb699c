// Our three solvers of linear programmes, each against HiGHS.
import { expect, it } from 'vitest';
import { solveMaster } from '../../solver-worker/methods/blocks/prices/master';
import { ColumnList } from '../../solver-worker/methods/blocks/prices/pool';
import { Tableau } from '../../solver-worker/methods/blocks/search/tableau';
import { DualSimplex } from '../../solver-worker/methods/branch-and-price/dual-simplex';
import { LinearModel } from '../../solver-worker/methods/highs/linear-model';
import { highsRuntime } from '../../solver-worker/methods/highs/runtime';
import { Random } from '../../solver-worker/model/random';

const highs = await highsRuntime();
const SEEDS = [...Array(60).keys()];
const dot = (one, other) => one.reduce((total, value, at) => total + value * other[at], 0);
const drawFrom = (random) => (length, least, most) =>
  Float64Array.from({ length }, () => random.integer(least, most));

/** `-Infinity` if no point keeps the rows. */
function optimumOf(gains, boundsOf, rows) {
  const model = new LinearModel();
  gains.forEach((gain, at) => model.addColumn(gain, ...boundsOf(at), 'continuous'));
  for (const { coefficients, limit, least = -Infinity } of rows)
    model.addRow(least, limit, coefficients.entries());
  return highs.withModel(model.toData(), (own) => {
    own.options.set({ output_flag: false });
    return own.run().modelStatus === highs.constants.modelStatus.optimal
      ? own.getObjectiveValue()
      : -Infinity;
  });
}

it('the tableau takes rows one by one, and its duals prove its optimum', () => {
  const optima = SEEDS.map((seed) => {
    const draw = drawFrom(new Random(seed));
    const [gains, uppers] = [draw(12, -3, 9), draw(12, 1, 3)];
    const rows = Array.from({ length: 7 }, () => ({
      coefficients: draw(12, -2, 4),
      limit: draw(1, -9, 20)[0],
    }));
    const tableau = new Tableau();
    tableau.reset(gains.length);
    gains.forEach((gain, at) => tableau.addColumn(at, gain, uppers[at]));
    const isFeasible = rows.every(({ coefficients, limit }) => {
      tableau.addRow(coefficients, limit - dot(coefficients, tableau.values));
      return tableau.solve(-Infinity) === 'optimal';
    });
    const optimum = optimumOf(gains, (at) => [0, uppers[at]], rows);
    expect(isFeasible, `seed ${seed}`).toBe(optimum > -Infinity);
    if (!isFeasible) return optimum;

    const duals = new Float64Array(rows.length);
    tableau.readDuals(duals);
    const surpluses = gains.map((gain, at) =>
      Math.max(
        gain -
          dot(
            duals,
            rows.map(({ coefficients }) => coefficients[at]),
          ),
        0,
      ),
    );
    expect(dot(gains, tableau.values), `seed ${seed}`).toBeCloseTo(optimum, 7);
    expect(
      dot(
        duals,
        rows.map(({ limit }) => limit),
      ) + dot(surpluses, uppers),
      `seed ${seed}`,
    ).toBeCloseTo(optimum, 7);
    return optimum;
  });
  expect(new Set(optima.map(Number.isFinite)).size).toBe(2);
});

it('the product master’s simplex stays right as rows come and its box changes', () => {
  for (const seed of SEEDS) {
    const draw = drawFrom(new Random(seed));
    const [simplex, rows] = [new DualSimplex(7), []];
    for (let round = 0; round < 6; round++) {
      const isCut = round === 0 || round % 3 > 0;
      rows.push({
        coefficients: Float64Array.of(...draw(6, -9, 9).map((each) => each / 9), +isCut),
        limit: draw(1, -1, 3)[0],
      });
      simplex.addRow(rows.at(-1));
      const lower = draw(6, -3, 1).map((each) => Math.max(each, 0));
      const upper = draw(6, 0, 4).map((each, at) => Math.max(Math.min(each, 1), lower[at]));
      const optimum = optimumOf(
        [0, 0, 0, 0, 0, 0, 1],
        (at) => (at < 6 ? [lower[at], upper[at]] : [-Infinity, Infinity]),
        rows,
      );
      const found = simplex.solve(lower, upper) ? simplex.solution[6] : -Infinity;
      expect(found, `seed ${seed}`).toBeCloseTo(optimum, 7);
    }
  }
});

it('the method of multipliers finds the best mixture and its prices, under ties too', () => {
  const [units, each, count] = [40, 3, 5];
  const ones = new Float64Array(count).fill(1);
  const limits = {
    count,
    width: count,
    typical: ones,
    penalties: ones.map(() => Infinity),
    shortfalls: new Int32Array(count).fill(-1),
    totals: new Int32Array(count).fill(-1),
    settle: (prices) => prices,
  };
  for (const seed of SEEDS.slice(0, 20)) {
    const draw = drawFrom(new Random(seed));
    const columns = Array.from({ length: units * each }, (_, at) =>
      at % each
        ? { gain: draw(1, 1, seed % 2 ? 3 : 50)[0], uses: draw(count, 0, 2) }
        : { gain: 0, uses: ones.map(() => 0) },
    );
    const list = new ColumnList();
    columns.forEach(({ gain, uses }, at) => {
      uses.forEach((use, row) => use > 0 && list.addEntry(row, use));
      list.endColumn(gain, +(at % each === 0));
    });
    const keys = Int32Array.from(Array(units).keys());
    const pool = {
      keys,
      columnStarts: Int32Array.of(...keys, units).map((unit) => unit * each),
      ...list.copy(),
    };
    const slacks = draw(count, 10, 40);
    const { decrease } = solveMaster(limits, {
      pool,
      slacks,
      centre: ones.map(() => 0),
      radii: ones.map(() => 5),
      region: ones.map(() => 100),
      tolerance: () => 1e-4,
      mostWork: Infinity,
      balancingWork: Infinity,
      shouldStop: () => false,
    });

    const rows = [...slacks].map((limit, row) => ({
      coefficients: columns.map(({ uses }) => uses[row]),
      limit,
    }));
    const choices = [...keys].map((unit) => ({
      coefficients: columns.map((_, at) => +(Math.floor(at / each) === unit)),
      least: 1,
      limit: 1,
    }));
    const optimum = optimumOf(pool.gains, () => [0, 1], [...rows, ...choices]);
    const unpriced = keys.reduce(
      (total, unit) => total + Math.max(...pool.gains.subarray(unit * each, (unit + 1) * each)),
      0,
    );
    expect(unpriced - decrease, `seed ${seed}`).toBeCloseTo(optimum, 2);
    expect(dot(pool.gains, pool.weights), `seed ${seed}`).toBeCloseTo(optimum, 2);
    for (const { coefficients, limit } of rows)
      expect(dot(coefficients, pool.weights)).toBeLessThan(limit + 0.01);
  }
});
