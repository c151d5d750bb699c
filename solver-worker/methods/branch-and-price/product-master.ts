// The Benders master: a linear programme over the open products alone, which every cut goes into.
import { DualSimplex } from './dual-simplex';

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

export class ProductMaster {
  private readonly simplex: DualSimplex;
  private readonly rows: Row[] = [];

  /** The objective is held in multiples of `scale`, to suit the simplex's tolerances. */
  constructor(
    private readonly products: number,
    private readonly scale: number,
    private readonly onSolve: (rows: number) => void = () => {},
  ) {
    this.simplex = new DualSimplex(products + 1);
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
    this.addRule(
      open - 1,
      weights.map((weight) => 1 - 2 * weight),
    );
  }

  /** The lowest of its cuts at a point. */
  boundAt(weights: Float64Array): number {
    return Math.min(...this.rows.map(({ cut }) => (cut ? valueAt(cut, weights) : Infinity)));
  }

  /** Null when no set fits the fixings. It needs at least one cut. */
  solve({ lower, upper }: Fixings): MasterSolution | null {
    this.onSolve(this.rows.length);
    if (!this.simplex.solve(lower, upper)) return null;

    const { solution, duals } = this.simplex;
    const weights = lower.map((least, product) => {
      const weight = Math.min(Math.max(solution[product], least), upper[product]);
      return weight < SNAP ? 0 : weight > 1 - SNAP ? 1 : weight;
    });
    const { constant, terms } = this.combineRows(duals);
    const best = (term: number, product: number) => term * (term > 0 ? upper : lower)[product];
    const bound = terms.reduce((total, term, product) => total + best(term, product), constant);
    const support = this.rows
      .flatMap(({ cut, objectiveFactor }, row) =>
        cut && duals[row] > 0 ? [{ cut, weight: duals[row] * objectiveFactor }] : [],
      )
      .sort((one, other) => other.weight - one.weight);
    return { bound, weights, slopes: terms, support };
  }

  /** Rounds its solution to a set, one product at a time. */
  dive(start: Fixings): MasterSolution | null {
    let fixings = start;
    let solution = this.solve(fixings);
    while (solution && !isSet(solution.weights)) {
      const parts = solution.weights.map((weight) => weight % 1);
      const product = parts.indexOf(Math.max(...parts));
      const options = [1, 0].map((weight) => withFixed(fixings, product, weight));
      const [opened, closed] = options.map((option) => this.solve(option));
      const opens = opened && (!closed || opened.bound >= closed.bound);
      [fixings, solution] = opens ? [options[0], opened] : [options[1], closed];
    }
    return solution;
  }

  /** Any non-negative mix of rows is a valid cut, so the bound does not rest on the simplex's accuracy. */
  private combineRows(duals: Float64Array): Cut {
    const terms = new Float64Array(this.products);
    let constant = 0;
    let objectiveFactor = 0;
    this.rows.forEach((row, index) => {
      const multiplier = duals[index];
      if (!(multiplier > 0)) return;
      constant += multiplier * row.constant;
      objectiveFactor += multiplier * row.objectiveFactor;
      row.terms.forEach((term, product) => (terms[product] += multiplier * term));
    });
    if (objectiveFactor === 0) return { constant: Infinity, terms: terms.fill(0) };
    return {
      constant: constant / objectiveFactor,
      terms: terms.map((term) => term / objectiveFactor),
    };
  }

  private addRow({ constant, terms, objectiveFactor, cut }: Row): void {
    const size = Math.max(objectiveFactor * this.scale, ...terms.map(Math.abs)) || 1;
    const row = {
      constant: constant / size,
      terms: terms.map((term) => term / size),
      objectiveFactor: objectiveFactor / size,
      cut,
    };
    const values = [...row.terms.map((term) => -term), row.objectiveFactor * this.scale];
    this.simplex.addRow({ coefficients: Float64Array.from(values), limit: row.constant });
    this.rows.push(row);
  }
}
