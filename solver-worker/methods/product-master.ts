// The Benders master: a linear programme over the open products alone, which stays warm in HiGHS.
import type { Model } from 'highs';
import { LinearModel } from './highs/linear-model';
import type { Highs } from './highs/runtime';

/** For every choice `y` of products, the objective is at most `constant + Σ y[j] × terms[j]`. */
export interface Cut {
  readonly constant: number;
  readonly terms: Float64Array;
}

export const valueAt = ({ constant, terms }: Cut, weights: ArrayLike<number>) =>
  terms.reduce((total, term, product) => total + term * weights[product], constant);

/** Per product: the least and the most that it may be open, 0 or 1. */
export interface Fixings {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export function withFixed(fixings: Fixings, product: number, weight: number): Fixings {
  const [lower, upper] = [fixings.lower.slice(), fixings.upper.slice()];
  lower[product] = upper[product] = weight;
  return { lower, upper };
}

/** Whether every product is fully open or closed. */
export const isSet = (weights: Float64Array) => weights.every(Number.isInteger);

export interface MasterSolution {
  readonly bound: number;
  readonly weights: Float64Array;
  /** Per product: the bound falls by this much if it goes against the sign. */
  readonly slopes: Float64Array;
  /** The cuts that the bound is a mix of, the weightiest first. */
  readonly support: readonly { readonly cut: Cut; readonly weight: number }[];
}

/** `objectiveFactor × objective <= constant + Σ y[j] × terms[j]`; a rule on `y` alone has factor 0. */
interface Row extends Cut {
  readonly objectiveFactor: number;
  readonly cut?: Cut;
}

const SNAP = 1e-6;
/** Far more than a solve needs, unless it cycles. */
const MOST_PIVOTS = 20_000;

export class ProductMaster {
  private readonly model: Model;
  private readonly rows: Row[] = [];
  private offset: Cut;

  /** The objective is held in multiples of `scale`, to suit HiGHS's tolerances. */
  constructor(
    private readonly highs: Highs,
    private readonly products: number,
    private readonly scale: number,
  ) {
    const columns = new LinearModel();
    for (let product = 0; product < products; product++) columns.addColumn(0, 0, 1, 'continuous');
    columns.addColumn(1, -Infinity, Infinity, 'continuous');
    this.model = highs.createModel(columns.toData());
    this.model.options.set({ output_flag: false, presolve: 'off', simplex_scale_strategy: 0, simplex_iteration_limit: MOST_PIVOTS });
    this.offset = { constant: 0, terms: new Float64Array(products) };
  }

  get rowCount(): number {
    return this.rows.length;
  }

  addCut(cut: Cut): void {
    this.addRow({ ...cut, objectiveFactor: 1, cut });
  }

  /** Demands that `constant + Σ y[j] × terms[j] >= 0`. */
  addRule(constant: number, terms: ArrayLike<number>): void {
    this.addRow({ constant, terms: Float64Array.from(terms), objectiveFactor: 0 });
  }

  /** Forbids exactly this set of products. */
  exclude(weights: Float64Array): void {
    const open = weights.reduce((count, weight) => count + weight, 0);
    this.addRule(open - 1, weights.map((weight) => 1 - 2 * weight));
  }

  /** Adds this to every cut, in place of any earlier offset. */
  setOffset(offset: Cut): void {
    this.offset = offset;
    const costs = offset.terms.map((term) => term / this.scale);
    this.model.changeColsCost({ kind: 'range', from: 0, to: this.products - 1 }, costs);
  }

  /** The lowest of its cuts at a point. */
  boundAt(weights: Float64Array): number {
    const lowest = Math.min(...this.rows.map(({ cut }) => (cut ? valueAt(cut, weights) : Infinity)));
    return lowest + valueAt(this.offset, weights);
  }

  /** Null when no set fits the fixings. It needs at least one cut. */
  solve({ lower, upper }: Fixings): MasterSolution | null {
    const { modelStatus } = this.highs.constants;
    this.model.changeColsBounds({ kind: 'range', from: 0, to: this.products - 1 }, lower, upper);
    let status = this.model.run().modelStatus;
    if (status !== modelStatus.optimal && status !== modelStatus.infeasible) {
      this.model.clearSolver();
      status = this.model.run().modelStatus;
    }
    if (status === modelStatus.infeasible) return null;

    const { colValue, rowDual } = this.model.getSolution();
    const weights = lower.map((least, product) => {
      const weight = Math.min(Math.max(colValue[product], least), upper[product]);
      return weight < SNAP ? 0 : weight > 1 - SNAP ? 1 : weight;
    });
    const { constant, terms } = this.combineRows(rowDual);
    const best = (term: number, product: number) => term * (term > 0 ? upper : lower)[product];
    const bound = terms.reduce((total, term, product) => total + best(term, product), constant);
    const support = this.rows
      .flatMap(({ cut, objectiveFactor }, row) => (cut && rowDual[row] !== 0 ? [{ cut, weight: Math.abs(rowDual[row]) * objectiveFactor }] : []))
      .sort((one, other) => other.weight - one.weight);
    return { bound, weights, slopes: terms, support };
  }

  dispose(): void {
    this.model.dispose();
  }

  /** Any non-negative mix of rows is a valid cut, so the bound does not rest on HiGHS's accuracy. */
  private combineRows(duals: Float64Array): Cut {
    const terms = new Float64Array(this.products);
    let constant = 0;
    let objectiveFactor = 0;
    this.rows.forEach((row, index) => {
      const multiplier = Math.abs(duals[index]);
      if (!(multiplier > 0)) return;
      constant += multiplier * row.constant;
      objectiveFactor += multiplier * row.objectiveFactor;
      row.terms.forEach((term, product) => (terms[product] += multiplier * term));
    });
    if (objectiveFactor === 0) return { constant: Infinity, terms: terms.fill(0) };
    return {
      constant: constant / objectiveFactor + this.offset.constant,
      terms: terms.map((term, product) => term / objectiveFactor + this.offset.terms[product]),
    };
  }

  private addRow({ constant, terms, objectiveFactor, cut }: Row): void {
    const size = Math.max(objectiveFactor * this.scale, ...terms.map(Math.abs)) || 1;
    const row = { constant: constant / size, terms: terms.map((term) => term / size), objectiveFactor: objectiveFactor / size, cut };
    const values = [...row.terms.map((term) => -term), row.objectiveFactor * this.scale];
    const indices = [...values.keys()].filter((column) => Math.abs(values[column]) > 1e-9);
    this.model.addRow(-Infinity, row.constant, { indices, values: indices.map((i) => values[i]) });
    this.rows.push(row);
  }
}
