import { PASSES } from '../tuning';
import { budgetPrice, hurdlePrice, minimumPrice, priceCount } from './prices';
import { FORBIDDEN, type Problem } from './problem';

/** Typical sizes in a problem, which make the search for prices independent of its units. */
export interface Scales {
  /** The mean size of an offer's margin. */
  readonly margin: number;
  /** Per price: the curvature to expect if margins were spread evenly. */
  readonly stiffness: Float64Array;
  /** Per price: how much one offer moves its rule. */
  readonly perOffer: Float64Array;
}

export function measureScales({ clients, products, cells, layout }: Problem): Scales {
  const sample = Math.min(clients, PASSES.clientsForScales);
  const counts = new Float64Array(products.length);
  const costs = new Float64Array(products.length);
  let marginSum = 0;
  let offers = 0;
  for (let client = 0; client < sample; client++) {
    for (let product = 0; product < products.length; product++) {
      const cell = 2 * layout.width * client + product;
      if (cells[cell] === FORBIDDEN) continue;
      const cost = cells[cell + layout.width];
      counts[product]++;
      costs[product] += cost;
      marginSum += Math.abs(cells[cell] - cost);
      offers++;
    }
  }

  const margin = marginSum / offers || 1;
  const perOffer = new Float64Array(priceCount(products.length));
  const stiffness = new Float64Array(perOffer.length);
  const describe = (price: number, size: number, count: number) => {
    perOffer[price] = size;
    stiffness[price] = (size * size * Math.max(count, 1) * clients) / sample / margin;
  };
  counts.forEach((count, product) => {
    describe(budgetPrice(product), costs[product] / count || margin, count);
    describe(minimumPrice(product), 1, count);
  });
  describe(hurdlePrice(products.length), margin, offers);
  return { margin, stiffness, perOffer };
}
