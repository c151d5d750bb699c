// What one product could do with every client to itself.
import type { Instance } from '../model/instance';
import { firstOfferOf } from '../model/offers';

const BISECTION_STEPS = 20;

/** The possible offers of each product, by rising client. A client's later ones are inverted. */
interface ProductIndex {
  readonly starts: Int32Array;
  readonly offers: Int32Array;
}

const indexes = new WeakMap<Instance, ProductIndex>();

/** Built once, so that hundreds of products do not each take a pass over all the clients. */
function indexByProduct(instance: Instance): ProductIndex {
  const { clients, products, index, eligible, contactLimit } = instance;
  const starts = new Int32Array(products + 2);
  const scan = (visit: (product: number, entry: number) => void) => {
    for (let client = 0; client < clients; client++) {
      if (contactLimit[client] === 0) continue;
      const [first, end] = [firstOfferOf(instance, client), firstOfferOf(instance, client + 1)];
      for (let offer = first, previous = -1; offer < end; offer++) {
        if (!eligible[offer]) continue;
        const product = index ? index.product[offer] : offer - first;
        visit(product, product === previous ? ~offer : offer);
        previous = product;
      }
    }
  };
  scan((product) => starts[product + 2]++);
  for (let at = 2; at < starts.length; at++) starts[at] += starts[at - 1];
  const offers = new Int32Array(starts[products + 1]);
  scan((product, entry) => (offers[starts[product + 1]++] = entry));
  return { starts, offers };
}

/**
 * For each client who may get the product: its lowest cost, and its best margin with all spending
 * charged `1 + rate` times.
 */
export function bestOffersOf(instance: Instance, product: number, rate = 0) {
  const { starts, offers } = indexes.get(instance) ?? indexByProduct(instance);
  indexes.set(instance, { starts, offers });
  const entries = offers.subarray(starts[product], starts[product + 1]);
  const cost = new Float64Array(entries.length);
  const margins = new Float64Array(entries.length);
  let last = -1;
  for (let at = 0; at < entries.length; at++) {
    const isFirst = entries[at] >= 0;
    const offer = isFirst ? entries[at] : ~entries[at];
    const margin = instance.returns[offer] - (1 + rate) * instance.cost[offer];
    if (isFirst) last++;
    cost[last] = isFirst ? instance.cost[offer] : Math.min(cost[last], instance.cost[offer]);
    margins[last] = isFirst ? margin : Math.max(margins[last], margin);
  }
  return { cost: cost.subarray(0, last + 1), margins: margins.subarray(0, last + 1) };
}

/**
 * No plan gets more than this from the product, even with every client to itself. All spending is
 * charged `1 + rate` times, so a ceiling below zero says that it cannot earn that rate of return.
 */
export function contributionCeiling(instance: Instance, product: number, rate: number): number {
  const { cost, margins } = bestOffersOf(instance, product, rate);
  const withinBudget = ceilingWithinBudget(margins, cost, instance.budget[product]);
  const withMinimum = ceilingWithMinimum(margins, cost, instance.minOffers[product]);
  return Math.min(withinBudget, withMinimum) - (1 + rate) * instance.fixedCost[product];
}

/** Any price on the budget gives a valid ceiling; bisection looks for the lowest. */
function ceilingWithinBudget(margins: Float64Array, cost: Float64Array, budget: number): number {
  let [low, high, lowest] = [0, Infinity, Infinity];
  for (let step = 0, price = 0; step < BISECTION_STEPS && high > 0; step++) {
    const { gain, spend } = takenAt(price, margins, cost);
    lowest = Math.min(lowest, price > 0 ? gain + price * budget : gain);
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
