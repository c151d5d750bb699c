import type { Instance } from '../model/instance';

const BISECTION_STEPS = 30;

/** One product's offers to the clients who may get it. */
interface Column {
  readonly cost: Float64Array;
  readonly returns: Float64Array;
}

function columnOf(instance: Instance, product: number): Column {
  const { clients, products, eligible, contactLimit } = instance;
  const cost = new Float64Array(clients);
  const returns = new Float64Array(clients);
  let count = 0;
  for (let client = 0, cell = product; client < clients; client++, cell += products) {
    if (!eligible[cell] || contactLimit[client] === 0) continue;
    cost[count] = instance.cost[cell];
    returns[count++] = instance.returns[cell];
  }
  return { cost: cost.subarray(0, count), returns: returns.subarray(0, count) };
}

/**
 * No plan gets more than this from the product, even with every client to itself. All spending is
 * charged `1 + rate` times, so a ceiling below zero says that it cannot earn that rate of return.
 */
export function contributionCeiling(instance: Instance, product: number, rate: number): number {
  const { cost, returns } = columnOf(instance, product);
  const margins = returns.map((value, offer) => value - (1 + rate) * cost[offer]);
  const withinBudget = ceilingWithinBudget(margins, cost, instance.budget[product]);
  const withMinimum = ceilingWithMinimum(margins, instance.minOffers[product]);
  return Math.min(withinBudget, withMinimum) - (1 + rate) * instance.fixedCost[product];
}

/** Any price on the budget gives a valid ceiling; bisection looks for the lowest. */
function ceilingWithinBudget(margins: Float64Array, cost: Float64Array, budget: number): number {
  let [low, high, lowest] = [0, Infinity, Infinity];
  for (let step = 0, price = 0; step < BISECTION_STEPS && high > 0; step++) {
    let [value, spend] = [price * budget, 0];
    for (let offer = 0; offer < cost.length; offer++) {
      const gain = margins[offer] - price * cost[offer];
      if (gain <= 0) continue;
      value += gain;
      spend += cost[offer];
    }
    lowest = Math.min(lowest, value);
    if (spend > budget) low = price;
    else high = price;
    price = high === Infinity ? 4 * low + 1 : (low + high) / 2;
  }
  return lowest;
}

/** Every offer that gains, and the least losing ones that the minimum still requires. */
function ceilingWithMinimum(margins: Float64Array, minOffers: number): number {
  const gains = margins.filter((margin) => margin >= 0);
  const missing = minOffers - gains.length;
  const losses = missing > 0 ? margins.slice().sort().slice(-minOffers).slice(0, missing) : [];
  let total = 0;
  for (const margin of gains) total += margin;
  for (const margin of losses) total += margin;
  return total;
}
