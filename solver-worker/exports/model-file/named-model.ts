// The model of methods/milp/whole-model.ts, with names. That one is built whole for HiGHS; this one
// works out each coefficient when asked, by row or by column, so a file of any size can stream.
import type { Instance } from '../../model/instance';
import { checkpoint, type Watch } from '../../model/watch';

const CELLS_PER_CHECKPOINT = 50_000;

/** A binary that makes an offer or, without a client, opens the product. */
export interface Variable {
  readonly product: number;
  readonly client?: number;
}

export interface Expression {
  readonly name: string;
  readonly variables: () => Iterable<Variable>;
  readonly coefficient: (variable: Variable) => number;
}

export interface Row extends Expression {
  readonly sense: '<=' | '>=' | '=';
  readonly limit: number;
}

export function nameOf({ client, product }: Variable): string {
  return client === undefined ? `y_${product + 1}` : `x_${client + 1}_${product + 1}`;
}

/** Drops binary rounding, so that 1.1 × 100 is 110 and a hurdle met exactly stays met. */
const tidy = (value: number) => (Number.isInteger(value) ? value : Number(value.toPrecision(15)));

export class NamedModel {
  readonly profit: Expression;
  private readonly hurdleRow: Row;
  private readonly productRows: Row[][];
  private readonly pairRows: Row[];
  private cellsVisited = 0;

  /** `passes` is how often the writer will go through all the offers, to measure its progress. */
  constructor(
    private readonly instance: Instance,
    private readonly passes: number,
    private readonly watch?: Watch,
  ) {
    this.profit = this.surplus('profit', 1);
    this.hurdleRow = { ...this.surplus('hurdle', 1 + instance.hurdle), sense: '>=', limit: 0 };
    this.productRows = instance.forced.map((_, product) => this.rowsOfProduct(product));
    this.pairRows = instance.pairs.map((pair, index) => ({
      name: `pair_${index + 1}`,
      variables: () => [...new Set(pair)].map((product) => ({ product })),
      coefficient: ({ product }) => pair.filter((member) => member === product).length,
      sense: '<=',
      limit: 1,
    }));
  }

  /** Ineligible offers have no variable. */
  *variables(): Iterable<Variable> {
    const { clients, products } = this.instance;
    for (let client = 0; client < clients; client++) yield* this.offersTo(client);
    for (let product = 0; product < products; product++) yield { product };
  }

  *rows(): Iterable<Row> {
    yield this.hurdleRow;
    yield* this.productRows.flat();
    yield* this.pairRows;
    for (let client = 0; client < this.instance.clients; client++) yield this.contactRow(client);
  }

  /** Every row in which the variable can have a coefficient other than 0. */
  rowsOf({ client, product }: Variable): Row[] {
    const others = client === undefined ? this.pairRows : [this.contactRow(client)];
    return [this.hurdleRow, ...this.productRows[product], ...others];
  }

  /** Returns less `multiple` times all costs. */
  private surplus(name: string, multiple: number): Expression {
    const { products, cost, returns, fixedCost } = this.instance;
    const coefficient = ({ client, product }: Variable) => {
      if (client === undefined) return tidy(-multiple * fixedCost[product]);
      const cell = client * products + product;
      return tidy(returns[cell] - tidy(multiple * cost[cell]));
    };
    return { name, variables: () => this.variables(), coefficient };
  }

  private rowsOfProduct(product: number): Row[] {
    const { clients, products, cost, budget, minOffers, forced } = this.instance;
    const terms = (name: string, perOffer: (client: number) => number, ifOpen: number) => ({
      name: `${name}_${product + 1}`,
      variables: () => this.variablesOf(product),
      coefficient: ({ client }: Variable) => (client === undefined ? ifOpen : perOffer(client)),
    });
    const spend = (client: number) => cost[client * products + product];
    const rows: Row[] = [
      { ...terms('budget', spend, 0), sense: '<=', limit: tidy(budget[product]) },
      { ...terms('minimum', () => 1, -minOffers[product]), sense: '>=', limit: 0 },
      { ...terms('open', () => 1, -clients), sense: '<=', limit: 0 },
    ];
    if (forced[product] === 'free') return rows;
    // A row, because some solvers reset the bounds of a variable that is declared binary.
    const forcing = { ...terms('forced', () => 0, 1), variables: () => [{ product }] };
    return [...rows, { ...forcing, sense: '=', limit: Number(forced[product] === 'open') }];
  }

  private contactRow(client: number): Row {
    return {
      name: `contacts_${client + 1}`,
      variables: () => this.offersTo(client),
      coefficient: () => 1,
      sense: '<=',
      limit: this.instance.contactLimit[client],
    };
  }

  private *offersTo(client: number): Iterable<Variable> {
    for (let product = 0; product < this.instance.products; product++) {
      if (this.visit(client, product)) yield { client, product };
    }
  }

  private *variablesOf(product: number): Iterable<Variable> {
    for (let client = 0; client < this.instance.clients; client++) {
      if (this.visit(client, product)) yield { client, product };
    }
    yield { product };
  }

  /** Counts the cell as progress, and tells whether it has a variable. */
  private visit(client: number, product: number): boolean {
    const { products, eligible } = this.instance;
    if (this.cellsVisited++ % CELLS_PER_CHECKPOINT === 0) {
      checkpoint(this.watch, this.cellsVisited / (this.passes * eligible.length));
    }
    return eligible[client * products + product] === 1;
  }
}
