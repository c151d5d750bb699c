// What branch and price works on: a core of offers, and the nodes that fix some of them.

/**
 * The offers of one set of products that may still change, with what the others leave of each rule.
 * A product's offers stand together, by rising client.
 */
export interface CoreProblem {
  /** Per product and one more: where its offers start. */
  readonly starts: Int32Array;
  /** Per offer: its client, numbered within the core. */
  readonly client: Int32Array;
  readonly cost: Float64Array;
  readonly margin: Float64Array;
  /** Per offer: what it takes of the hurdle's room. Negative if it returns more than the rate. */
  readonly hurdleUse: Float64Array;
  /** Per product. */
  readonly budget: Float64Array;
  readonly minOffers: Float64Array;
  /** Per client: how many of these offers it may get. Last, the hurdle's room. */
  readonly room: Float64Array;
  /** As `room`: the prices of the linear relaxation. */
  readonly prices: Float64Array;
  /** Per product: the same for its budget and its minimum. */
  readonly budgetPrices: Float64Array;
  readonly minimumPrices: Float64Array;
  /** Of the offers outside the core, less the fixed costs. */
  readonly fixedProfit: number;
}

/** One product's offers in some plan: within its budget, and up to its minimum. */
export interface Column {
  /** Rising. */
  readonly offers: readonly number[];
  /** The clients of those offers whose limit could be broken. Rising. */
  readonly clients: readonly number[];
  readonly margin: number;
  readonly hurdleUse: number;
}

/** A product's part of a fractional plan. The weights add up to 1. */
export interface Mix {
  columns: Column[];
  weights: number[];
}

export const [REFUSED, MADE, FREE] = [0, 1, 2];

export class Node {
  private constructor(
    private readonly core: CoreProblem,
    /** Per offer: `REFUSED`, `MADE` or `FREE`. */
    readonly fixings: Uint8Array,
    /** The best so far, as the core's `prices`. */
    readonly prices: Float64Array,
    /** Per product. */
    readonly mixes: Mix[],
    /** How far a price moves for each offer over a limit; 0 until it is first needed. */
    public stepSize: number,
    /** No plan with these fixings earns more. */
    public bound: number,
  ) {}

  static root(core: CoreProblem, bound: number): Node {
    const fixings = new Uint8Array(core.client.length).fill(FREE);
    const mixes = Array.from(core.budget, () => ({ columns: [], weights: [] }));
    return new Node(core, fixings, core.prices.slice(), mixes, 0, bound);
  }

  /** Roughly, as if it shared no column. */
  get bytes(): number {
    let bytes = 1000 + this.fixings.length + 8 * this.prices.length;
    for (const { columns } of this.mixes) {
      for (const { offers } of columns) bytes += 200 + 16 * offers.length;
    }
    return bytes;
  }

  copy(): Node {
    const { core, fixings, prices, stepSize, bound } = this;
    const mixes = this.mixes.map(({ columns, weights }) => ({ columns, weights }));
    return new Node(core, fixings.slice(), prices.slice(), mixes, stepSize, bound);
  }

  fixProduct(product: number, { offers }: Column): void {
    const { starts } = this.core;
    this.fixings.fill(REFUSED, starts[product], starts[product + 1]);
    for (const offer of offers) this.fixings[offer] = MADE;
  }

  /** Draws the consequences of the fixings. False if they break a contact limit. */
  propagate(): boolean {
    const { fixings, prices, core } = this;
    const room = core.room.slice(0, -1);
    const free = new Int32Array(room.length);
    for (let offer = 0; offer < fixings.length; offer++) {
      if (fixings[offer] === MADE && --room[core.client[offer]] < 0) return false;
    }
    for (let offer = 0; offer < fixings.length; offer++) {
      if (fixings[offer] !== FREE) continue;
      if (room[core.client[offer]] === 0) fixings[offer] = REFUSED;
      else free[core.client[offer]]++;
    }
    for (let client = 0; client < room.length; client++) {
      if (free[client] <= room[client]) prices[client] = 0;
    }
    this.mixes.forEach((mix, product) => this.keepAllowedColumns(mix, product));
    return true;
  }

  /** Per offer: its share in the fractional plan. */
  shares(): Float64Array {
    const shares = new Float64Array(this.fixings.length);
    for (const { columns, weights } of this.mixes) {
      columns.forEach(({ offers }, at) => {
        for (const offer of offers) shares[offer] += weights[at];
      });
    }
    return shares;
  }

  /** The mix gets arrays of its own, as copies of a node share them. */
  private keepAllowedColumns(mix: Mix, product: number): void {
    const { fixings, core } = this;
    let made = 0;
    for (let offer = core.starts[product]; offer < core.starts[product + 1]; offer++) {
      if (fixings[offer] === MADE) made++;
    }
    const allowed = mix.columns.map(({ offers }) => {
      let missing = made;
      for (const offer of offers) {
        if (fixings[offer] === REFUSED) return false;
        if (fixings[offer] === MADE) missing--;
      }
      return missing === 0;
    });
    const weights = mix.weights.filter((_, at) => allowed[at]);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    mix.columns = mix.columns.filter((_, at) => allowed[at]);
    mix.weights = weights.map((weight) => (total > 0 ? weight / total : 1 / weights.length));
  }
}
