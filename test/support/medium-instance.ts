import { generateInstance } from '../../solver-worker/generators/generate';
import { Random } from '../../solver-worker/model/random';

/** Too large for brute force, but quick for the whole MILP. Each seed mixes other traits. */
export function mediumInstance(seed) {
  const random = new Random(seed);
  const chance = (probability) => random.fraction() < probability;
  const size = { clients: random.integer(15, 45), products: random.integer(3, 7), seed };
  const instance = generateInstance(
    chance(0.5)
      ? {
          ...size,
          family: 'uniform',
          budget: random.integer(1, 3),
          offers: chance(0.5) ? 's' : 'l',
        }
      : {
          ...size,
          family: 'realistic',
          heavyTails: chance(0.6),
          costPerProduct: chance(0.3),
          eligibleShare: chance(0.3) ? 0.5 : 1,
          bindingHurdle: chance(0.4),
        },
  );
  return {
    ...instance,
    hurdle: chance(0.2) ? random.between(0.3, 1.2) : instance.hurdle,
    pairs: chance(0.5)
      ? [
          [0, 1],
          [1, 2],
        ]
      : [],
    forced: instance.forced.map(() => (chance(0.08) ? 'open' : 'free')),
  };
}

/** The same campaign in another currency. */
export function withMoneyTimes(instance, factor) {
  const scaled = ['cost', 'returns', 'budget', 'fixedCost'].map((field) => [
    field,
    instance[field].map((amount) => amount * factor),
  ]);
  return { ...instance, ...Object.fromEntries(scaled) };
}
