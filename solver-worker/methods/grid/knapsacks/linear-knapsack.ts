import { KNAPSACKS } from '../tuning';
export interface KnapsackLimits {
  readonly size: number;
  readonly budget: number;
  /** The fewest items to take. */
  readonly least: number;
  /** Only a choice worth more than this is wanted. */
  readonly floor: number;
}

/** The linear relaxation of one product's knapsack. The caller fills `values` and `costs`. */
export class LinearKnapsack {
  readonly values: Float64Array;
  readonly costs: Float64Array;
  /** Per item: 1 if it is chosen. */
  readonly taken: Uint8Array;
  /** Per item: deciding against this sign takes its size off `linearBound`. */
  readonly reducedCosts: Float64Array;
  linearBound = 0;
  /** In ticks. */
  work = 0;
  protected budgetPrice = 0;
  protected minimumPrice = 0;
  protected readonly order: Int32Array;
  private readonly ratios: Float64Array;

  constructor(mostItems: number) {
    this.values = new Float64Array(mostItems);
    this.costs = new Float64Array(mostItems);
    this.taken = new Uint8Array(mostItems);
    this.reducedCosts = new Float64Array(mostItems);
    this.order = new Int32Array(mostItems);
    this.ratios = new Float64Array(mostItems);
  }

  /** Solves the linear relaxation with the minimum priced, and gives its items above the minimum. */
  protected relax({ size, budget, least }: KnapsackLimits, minimumPrice: number): number {
    const { values, costs, taken, order, ratios, reducedCosts } = this;
    let high = 0;
    for (let item = 0; item < size; item++) {
      taken[item] = 0;
      if (values[item] + minimumPrice <= 0) continue;
      ratios[item] = (values[item] + minimumPrice) / costs[item];
      order[high++] = item;
    }

    // A quickselect, by weight, for the item at which the budget runs out.
    let [low, left, price, share] = [0, budget, 0, 0];
    while (low < high) {
      const middle = (low + high) >> 1;
      const pivot = order[middle];
      order[middle] = order[--high];
      let split = low;
      let spend = 0;
      for (let at = low; at < high; at++) {
        const item = order[at];
        if (ratios[item] < ratios[pivot] || (ratios[item] === ratios[pivot] && at & 1)) continue;
        order[at] = order[split];
        order[split++] = item;
        spend += costs[item];
      }
      order[high] = order[split];
      order[split] = pivot;
      if (spend + costs[pivot] <= left) {
        left -= spend + costs[pivot];
        low = split + 1;
        high++;
      } else {
        price = ratios[pivot];
        share = (left - spend) / costs[pivot];
        high = split;
      }
    }

    let bound = price * budget - minimumPrice * least;
    for (let at = 0; at < low; at++) taken[order[at]] = 1;
    for (let item = 0; item < size; item++) {
      reducedCosts[item] = values[item] + minimumPrice - price * costs[item];
      if (reducedCosts[item] > 0) bound += reducedCosts[item];
    }
    this.linearBound = bound;
    this.budgetPrice = price;
    this.minimumPrice = minimumPrice;
    this.work += 4 * size;
    return low + share - least;
  }

  /** The linear bound is convex in the minimum's price: brackets its lowest, and crosses tangents. */
  protected priceMinimum(goal: KnapsackLimits): void {
    const tangentAt = (price: number) => {
      const slope = this.relax(goal, price);
      return { slope, intercept: this.linearBound - slope * price };
    };
    let price = 0;
    for (let item = 0; item < goal.size; item++) price += Math.abs(this.values[item]) / goal.size;
    price ||= 1;
    let below = tangentAt(0);
    let above: typeof below | undefined;
    for (let step = 0; step < KNAPSACKS.mostPriceSteps; step++) {
      const lowest = below.intercept + below.slope * price;
      const tangent = tangentAt(price);
      const isLowest = above && this.linearBound - lowest <= 1e-9 * Math.abs(lowest);
      if (isLowest || tangent.slope === 0 || this.linearBound <= goal.floor) return;
      if (tangent.slope < 0) below = tangent;
      else above = tangent;
      price = above
        ? Math.max((below.intercept - above.intercept) / (above.slope - below.slope), 0)
        : 3 * price;
    }
  }
}
