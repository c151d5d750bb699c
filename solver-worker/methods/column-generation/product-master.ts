// The Benders master: which set of products could still be best, given every cut so far.
import { LinearModel, type Term } from '../highs/linear-model';
import { runMip } from '../highs/run-mip';
import type { Context } from './context';

/** For every choice `y` of products, the objective is at most `constant + Σ y[j] × terms[j]`. */
export interface Cut {
  readonly constant: number;
  readonly terms: Float64Array;
}

export const valueAt = ({ constant, terms }: Cut, open: Uint8Array) =>
  terms.reduce((total, term, product) => total + term * open[product], constant);

export class ProductMaster {
  readonly cuts: Cut[] = [];
  /** Rows `Σ terms <= limit` on the openings alone. */
  private readonly rows: { terms: Term[]; limit: number }[] = [];

  /** A product that is not `free` stays as `fixed` has it. */
  constructor(
    private readonly context: Context,
    private readonly free: Uint8Array,
    private readonly fixed: Uint8Array,
  ) {
    context.formulation.rows.forEach(({ openings, limit, shortfall }, row) => {
      if (shortfall >= 0 || !context.ledger.isAboutOpenings(row)) return;
      const sums = new Map<number, number>();
      for (const [product, value] of openings) sums.set(product, (sums.get(product) ?? 0) + value);
      this.rows.push({ terms: [...sums], limit });
    });
  }

  exclude(open: Uint8Array): void {
    const terms = [...open.keys()].filter((j) => this.free[j]).map((j): Term => [j, open[j] ? 1 : -1]);
    this.rows.push({ terms, limit: terms.filter(([, sign]) => sign > 0).length - 1 });
  }

  requireOneOf(products: readonly number[]): void {
    this.rows.push({ terms: [...new Set(products)].map((product) => [product, -1]), limit: -1 });
  }

  /** Null when no set is left. `cuts` must not be empty. */
  solve(cuts: readonly Cut[] = this.cuts): { open: Uint8Array; bound: number } | null {
    const { free, fixed } = this;
    const { ledger, highs } = this.context;
    const reach = (cut: Cut) => cut.terms.reduce((total, term, j) => total + (free[j] ? Math.max(term, 0) : term * fixed[j]), cut.constant);
    // Measuring from the lowest reach keeps the numbers that matter near 0.
    const origin = Math.min(...cuts.map(reach));
    if (origin === -Infinity) return null;
    const unit = Math.max(1e-4 * Math.abs(origin), ledger.typicalGain);
    const model = new LinearModel();
    free.forEach((isFree, j) => model.addColumn(0, isFree ? 0 : fixed[j], isFree ? 1 : fixed[j], 'integer'));
    const objective = model.addColumn(1, -Infinity, 0, 'continuous');
    for (const { terms, limit } of this.rows) model.addRow(-Infinity, limit, terms);
    for (const { constant, terms } of cuts) {
      const scale = Math.max(1, ...terms.map((term) => Math.abs(term) / unit / 1e4));
      const own = [...terms].map((term, j): Term => [j, -term / unit / scale]);
      model.addRow(-Infinity, (constant - origin) / unit / scale, [...own, [objective, 1 / scale]]);
    }
    let open = null as Uint8Array | null;
    const bound = runMip(highs, model.toData(), {
      options: { mip_rel_gap: 0, mip_abs_gap: 0, mip_heuristic_effort: 0, mip_heuristic_run_feasibility_jump: false, mip_heuristic_run_rins: false, mip_heuristic_run_rens: false },
      onSolution: (values) => (open = Uint8Array.from(values.subarray(0, free.length), Math.round)),
      shouldStop: () => false,
    });
    if (bound === -Infinity) return null;
    if (!open) throw new Error('HiGHS could not choose a set of products.');
    return { open, bound: origin + Math.min(bound, 0) * unit };
  }
}
