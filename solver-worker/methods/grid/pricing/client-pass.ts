import { closeSumsAt, couplingAt, INPUT_SCALARS, limitValueAt } from './pass-layout';
import { sharePass, teamFor } from './pass-tasks';
import { marginRule, type Prices } from './prices';
import type { Problem, Product } from './problem';

export interface PassRequest {
  readonly prices: Prices;
  /** Per product: how far it is open, from 0 to 1. */
  readonly weights: Float64Array;
  /** Margins this close to a client's threshold share the offer, which smooths the bound. */
  readonly softness: number;
  /** Fewer than all takes a sample, and scales its sums up. */
  readonly clients: number;
  /** Leaves the thresholds as they are, whatever the limits. */
  readonly keepsThresholds?: boolean;
}

/** Lets every client choose at given prices, and holds the sums of the latest pass. */
export class ClientPass {
  /** Passes so far, a sample counting for its share. */
  count = 0;
  private readonly sums: Float64Array;
  private readonly width: number;
  private scale = 1;

  constructor(
    readonly problem: Problem,
    private readonly pass = sharePass(problem, teamFor(problem, 1)),
  ) {
    this.sums = new Float64Array(problem.layout.sumsSize);
    this.width = problem.layout.width;
  }

  /** Over the same clients and on the same threads, with other limits on the same products. */
  withRules(products: readonly Product[]): ClientPass {
    return new ClientPass({ ...this.problem, products }, this.pass);
  }

  run({ prices, weights, softness, clients, keepsThresholds }: PassRequest): void {
    const { memory, layout, hurdle } = this.problem;
    const { returnFactor, costFactors, bonuses } = marginRule(prices, hurdle);
    const inputs = new Float64Array(memory.buffer, layout.inputs * 8);
    inputs.set([softness, returnFactor, 1 + hurdle, keepsThresholds ? 1 : 0]);
    for (let product = 0; product < weights.length; product++) {
      const at = INPUT_SCALARS + product;
      inputs[at] = weights[product];
      inputs[at + this.width] = costFactors[product] / softness;
      inputs[at + 2 * this.width] = bonuses[product] / softness + 0.5;
    }
    this.pass(clients, this.sums);
    this.scale = this.problem.clients / clients;
    this.count += 1 / this.scale;
  }

  /** One of `Total`. Gains are in multiples of the softness. */
  total(kind: number, product: number): number {
    return this.scale * this.sums[kind * this.width + product];
  }

  /** One of `CloseSum`. */
  closeSum(kind: number, product: number): number {
    return this.scale * this.sums[closeSumsAt(this.width, product) + kind];
  }

  /** All contact limits at their thresholds, in multiples of the softness. */
  get limitValue(): number {
    return this.scale * this.sums[limitValueAt(this.width)];
  }

  /** The curvature between two prices, `second <= first`, that moving thresholds take away. */
  coupling(first: number, second: number): number {
    const hurdle = 2 * this.problem.products.length;
    const line = first === hurdle ? 2 * this.width : first;
    const column = second === hurdle ? 2 * this.width : second;
    return this.scale * this.sums[couplingAt(this.width, line) + column];
  }
}
