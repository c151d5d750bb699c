// Small campaigns with costs that differ by client, where prices alone leave a gap.
import { allocateInstance } from '../../solver-worker/model/instance';
import { Random } from '../../solver-worker/model/random';

export const TAIL_KINDS = ['tight', 'proportional', 'nearly-proportional', 'mixed-scales'];

const inSteps = (amount, perUnit) => Math.round(amount * perUnit) / perUnit;

/** Half have minimums and fixed costs, some of those pairs, and a tenth a hurdle that may bind. */
export function tailCampaign({ kind, clients, products, seed }) {
  const random = new Random(seed);
  const chance = (probability) => random.fraction() < probability;
  const normal = () =>
    Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
  const isMixed = kind === 'mixed-scales';
  const money = (amount) => inSteps(amount, isMixed ? 1e6 : 100);
  const opensAndCloses = chance(0.5);
  const instance = allocateInstance(clients, products, chance(0.1) ? 1.2 : 0.1);
  instance.contactLimit.forEach((_, i) => (instance.contactLimit[i] = random.integer(1, 3)));

  for (let product = 0; product < products; product++) {
    const scale = isMixed ? [0.002, 4, 300][random.integer(0, 2)] : 0.4 * 30 ** random.fraction();
    const ratio = random.between(1.3, 3);
    const drawRatio = {
      proportional: () => ratio,
      'nearly-proportional': () => ratio * random.between(0.95, 1.05),
    }[kind];
    let total = 0;
    for (let cell = product; cell < clients * products; cell += products) {
      const cost = money(scale * random.between(0.6, 1.4));
      instance.cost[cell] = cost;
      instance.returns[cell] = money(cost * (drawRatio?.() ?? ratio * Math.exp(normal())));
      total += cost;
    }
    const tightShare = Math.max(random.between(0.01, 0.05), 3 / clients);
    const share = kind === 'tight' ? tightShare : random.between(0.15, 0.5);
    const budget = money(share * total);
    instance.budget[product] = isMixed && chance(0.15) ? 1e15 : budget;
    if (!opensAndCloses) continue;
    instance.minOffers[product] = Math.floor(share * clients * random.between(0.3, 0.9));
    instance.fixedCost[product] = money(budget * random.between(0.2, 1.2));
  }

  const pairCount = opensAndCloses && chance(0.5) ? Math.floor(products / 2) : 0;
  const pairs = Array.from({ length: pairCount }, () => {
    const first = random.integer(0, products - 1);
    return [first, (first + random.integer(1, products - 1)) % products];
  });
  return { ...instance, pairs };
}

const SIZES = [
  [25, 3],
  [25, 7],
  [66, 8],
  [150, 4],
  [300, 6],
  [600, 10],
  [1500, 15],
  [4000, 8],
  [10_000, 15],
  [10_000, 60],
];
const DRAWS = 3;

/** Three draws of every kind and size: 120 campaigns. Another `series` gives 120 others. */
export function tailSet(series = 0) {
  return SIZES.flatMap(([clients, products]) =>
    TAIL_KINDS.flatMap((kind) =>
      Array.from({ length: DRAWS }, () => ({ kind, clients, products })),
    ),
  ).map((spec, index) => ({ ...spec, seed: 1000 * series + index }));
}
