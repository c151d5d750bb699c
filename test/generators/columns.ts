export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const spanOf = (values) => [
  values.reduce((least, value) => Math.min(least, value)),
  values.reduce((most, value) => Math.max(most, value)),
];

/** Each product's rules, with its cost and return for every client. */
export function columnsOf(instance) {
  const { products } = instance;
  return Array.from({ length: products }, (_, product) => ({
    cost: [...instance.cost.filter((_, cell) => cell % products === product)],
    returns: [...instance.returns.filter((_, cell) => cell % products === product)],
    minOffers: instance.minOffers[product],
    budget: instance.budget[product],
    fixedCost: instance.fixedCost[product],
  }));
}

export const within = (low, high) => (value) => value >= low && value <= high;
