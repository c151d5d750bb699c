import type { Instance } from '../model/instance';

const BISECTION_STEPS = 20;

/** A product's offers to the clients who may get it, with all spending charged `1 + rate` times. */
function offersOf(instance: Instance, product: number, rate: number) {
  const { clients, products, eligible, contactLimit } = instance;
  const cost = new Float64Array(clients);
  const margins = new Float64Array(clients);
  let count = 0;
  for (let client = 0, cell = product; client < clients; client++, cell += products) {
    if (!eligible[cell] || contactLimit[client] === 0) continue;
    cost[count] = instance.cost[cell];
    margins[count++] = instance.returns[cell] - (1 + rate) * instance.cost[cell];
  }
  return { cost: cost.subarray(0, count), margins: margins.subarray(0, count) };
}

/**
 * No plan gets more than this from the product, even with every client to itself. All spending is
 * charged `1 + rate` times, so a ceiling below zero says that it cannot earn that rate of return.
 */
export function contributionCeiling(instance: Instance, product: number, rate: number): number {
  const { cost, margins } = offersOf(instance, product, rate);
  const withinBudget = ceilingWithinBudget(margins, cost, instance.budget[product]);
  const withMinimum = ceilingWithMinimum(margins, cost, instance.minOffers[product]);
  return Math.min(withinBudget, withMinimum) - (1 + rate) * instance.fixedCost[product];
}

/** Any price on the budget gives a valid ceiling; bisection looks for the lowest. */
function ceilingWithinBudget(margins: Float64Array, cost: Float64Array, budget: number): number {
  let [low, high, lowest] = [0, Infinity, Infinity];
  for (let step = 0, price = 0; step < BISECTION_STEPS && high > 0; step++) {
    const { gain, spend } = takenAt(price, margins, cost);
    lowest = Math.min(lowest, gain + price * budget);
    if (spend > budget) low = price;
    else high = price;
    price = high === Infinity ? 4 * low + 1 : (low + high) / 2;
  }
  return lowest;
}

/** The offers that gain when each unit spent costs `price` more. No branches, for speed. */
function takenAt(price: number, margins: Float64Array, cost: Float64Array) {
  let gain = 0;
  let spend = 0;
  let count = 0;
  for (let offer = 0; offer < cost.length; offer++) {
    const margin = margins[offer] - price * cost[offer];
    const taken = +(margin > 0);
    gain += taken * margin;
    spend += taken * cost[offer];
    count += taken;
  }
  return { gain, spend, count };
}

/** Every offer that gains, and the least losing ones that the minimum still requires. */
function ceilingWithMinimum(margins: Float64Array, cost: Float64Array, minOffers: number): number {
  const { gain, count } = takenAt(0, margins, cost);
  if (count >= minOffers) return gain;
  const best = margins.slice().sort().subarray(-minOffers);
  return best.reduce((total, margin) => total + margin, 0);
}
