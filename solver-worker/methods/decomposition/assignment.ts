import type { GridInstance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import type { Problem } from '../pricing/problem';

const LENIENCY = 1 + 1e-10;

/** A draft plan in a problem's own order. It keeps the contact limits, but maybe no other rule. */
export class Assignment {
  /** Per client and product of the problem, 1 byte. */
  readonly taken: Uint8Array;
  readonly offers: Float64Array;
  readonly spend: Float64Array;
  revenue = 0;

  constructor(
    readonly problem: Problem,
    readonly open: readonly number[],
  ) {
    const products = problem.products.length;
    this.taken = new Uint8Array(problem.clients * products);
    this.offers = new Float64Array(products);
    this.spend = new Float64Array(products);
  }

  has(client: number, product: number): boolean {
    return this.taken[client * this.offers.length + product] === 1;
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
    this.taken[client * this.offers.length + product] += change;
    this.offers[product] += change;
    this.spend[product] += change * this.costOf(client, product);
    this.revenue += change * this.returnOf(client, product);
  }

  /** On the offers and on opening the products. */
  get totalSpend(): number {
    const { products } = this.problem;
    return this.open.reduce((sum, j) => sum + this.spend[j] + products[j].fixedCost, 0);
  }

  get profit(): number {
    return this.revenue - this.totalSpend;
  }

  /** By the running totals. The checker has the last word. */
  get isFeasible(): boolean {
    const { products, hurdle } = this.problem;
    const keepsRules = (j: number) =>
      this.offers[j] >= products[j].minOffers && this.spend[j] <= products[j].budget * LENIENCY;
    return this.open.every(keepsRules) && this.revenue * LENIENCY >= (1 + hurdle) * this.totalSpend;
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
