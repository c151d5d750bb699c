import type { GridInstance } from '../../../model/instance';
import type { Plan } from '../../../model/plan';
import { PlanTotals } from '../../plan-totals';
import type { Problem } from '../pricing/problem';

/**
 * A draft plan of one set of products, in a problem's own order and unit. It keeps the contact
 * limits, but maybe no other rule.
 */
export class GridDraft extends PlanTotals {
  /** Per client and product of the problem, 1 byte. */
  readonly taken: Uint8Array;

  constructor(
    readonly problem: Problem,
    readonly open: readonly number[],
  ) {
    const { products, clients, hurdle } = problem;
    super({
      budget: products.map(({ budget }) => budget),
      minOffers: products.map(({ minOffers }) => minOffers),
      fixedCost: products.map(({ fixedCost }) => fixedCost),
      forced: products.map((_, product) => (open.includes(product) ? 'open' : 'closed')),
      hurdle,
    });
    this.taken = new Uint8Array(clients * products.length);
  }

  /** `-Infinity` if it breaks a rule. */
  get feasibleProfit(): number {
    return this.isFeasible() ? this.profit : -Infinity;
  }

  has(client: number, product: number): boolean {
    return this.taken[client * this.count.length + product] === 1;
  }

  /** How many more offers the client may get. */
  roomOf(client: number): number {
    const taken = this.open.filter((product) => this.has(client, product));
    return this.problem.limits[client] - taken.length;
  }

  returnOf(client: number, product: number): number {
    return this.problem.cells[2 * this.problem.layout.width * client + product];
  }

  costOf(client: number, product: number): number {
    return this.returnOf(client, this.problem.layout.width + product);
  }

  set(client: number, product: number, taken: boolean): void {
    if (this.has(client, product) === taken) return;
    const change = taken ? 1 : -1;
    const cost = this.costOf(client, product);
    this.taken[client * this.count.length + product] += change;
    this.book(product, change, change * cost, change * (this.returnOf(client, product) - cost));
  }

  flagsOf(cells: readonly number[]): Uint8Array {
    return Uint8Array.from(cells, (cell) => this.taken[cell]);
  }

  /** Makes the offers whose flag is near 1, and withdraws the others. */
  load(cells: readonly number[], flags: ArrayLike<number>): void {
    const products = this.count.length;
    cells.forEach((cell, at) =>
      this.set(Math.floor(cell / products), cell % products, flags[at] > 0.5),
    );
  }

  toPlan(instance: GridInstance): Plan {
    const { clients, sources, products } = this.problem;
    const offers = new Uint8Array(clients * instance.products);
    const columns = Int32Array.from(products, ({ source }) => source);
    for (let client = 0, cell = 0; client < clients; client++) {
      const row = sources[client] * instance.products;
      for (let j = 0; j < columns.length; j++) offers[row + columns[j]] = this.taken[cell++];
    }
    return { offers };
  }
}

/** The name that earlier releases exported. */
export { GridDraft as Assignment };
