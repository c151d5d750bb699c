// Campaigns with the traits of real ones. Their rules are fitted around a reference plan, in which
// each client takes its best offers at a price on every budget. That plan is the best one for the
// budgets it spends, so those budgets bind, and a hurdle above its return rules it out.
import type { Random } from '../model/random';
import type { Watch } from '../model/watch';
import {
  forEachClient,
  type ClientRow,
  type ClientSource,
  type Draft,
  type ProductRules,
} from './draft';
import { streamOf } from './draws';
import type { RealisticSpec } from './spec';

/** A little over six, because the very ends are almost never drawn. */
const ORDERS_OF_MAGNITUDE = 6.6;
const DOUBTFUL_EVERY = 4;

interface Product {
  readonly typicalCost: number;
  readonly medianReturn: number;
  /** The reference plan makes an offer only if it returns this many times its cost. */
  readonly threshold: number;
  /** Its fixed cost is close to all it earns, so it may or may not be worth opening. */
  readonly doubtful: boolean;
}

/** A product's part in a reference plan. */
interface Sales {
  offers: number;
  spend: number;
  revenue: number;
}

const rounded = (value: number, scale: number) => Math.round(value * scale) / scale;
const cents = (value: number) => rounded(value, 100);

const streamFor = (spec: RealisticSpec, purpose: string) =>
  streamOf(spec.seed, purpose, spec.clients, spec.products);

export function draftRealistic(spec: RealisticSpec, watch?: Watch): Draft {
  const random = streamFor(spec, 'products');
  const catalogue = Array.from({ length: spec.products }, (_, product): Product => {
    const typicalCost = spec.heavyTails ? cents(random.between(0.5, 5)) : random.integer(1, 3);
    return {
      typicalCost,
      medianReturn: typicalCost * random.between(0.1, 0.3),
      threshold: random.between(1.2, 2.5),
      doubtful: (product + 1) % DOUBTFUL_EVERY === 0,
    };
  });
  const source = clientSource(spec, catalogue);
  const sales = referenceSales(source, catalogue, watch);
  const rules = catalogue.map((product, index) => drawRules(product, sales[index], random));
  const sound = sales
    .map(({ spend, revenue }, index) => ({ revenue, outlay: spend + rules[index].fixedCost }))
    .filter(({ outlay }, index) => outlay > 0 && !catalogue[index].doubtful);
  const canBind = spec.bindingHurdle && sound.length > 0;
  return { ...source, hurdle: canBind ? bindingHurdle(sound) : spec.hurdle, rules };
}

function clientSource(spec: RealisticSpec, catalogue: Product[]): ClientSource {
  const { clients, products, heavyTails, costPerProduct, eligibleShare } = spec;
  const drawCost = ({ typicalCost }: Product, random: Random) => {
    if (costPerProduct) return typicalCost;
    return heavyTails ? cents(typicalCost * random.between(0.5, 1.5)) : random.integer(1, 3);
  };
  const drawReturn = ({ medianReturn }: Product, wealth: number, random: Random) => {
    if (!heavyTails) return random.integer(0, 16);
    // The mean of three uniform draws is bell-shaped, so returns are close to log-normal.
    const score = (wealth + random.fraction() + random.fraction()) / 3;
    return rounded(medianReturn * 10 ** ((score - 0.5) * ORDERS_OF_MAGNITUDE), 1e6);
  };
  const startPass: ClientSource['startPass'] = () => {
    const random = streamFor(spec, 'clients');
    return (row) => {
      const wealth = random.fraction();
      catalogue.forEach((product, index) => {
        const eligible = random.fraction() < eligibleShare;
        row.eligible[index] = Number(eligible);
        row.cost[index] = eligible ? drawCost(product, random) : 0;
        row.returns[index] = eligible ? drawReturn(product, wealth, random) : 0;
      });
      row.contactLimit = random.integer(1, 3);
    };
  };
  return { clients, products, startPass };
}

/** Sound products sell as if the doubtful ones were closed, and those as if all were open. */
function referenceSales(source: ClientSource, catalogue: Product[], watch?: Watch): Sales[] {
  const sales = catalogue.map((): Sales => ({ offers: 0, spend: 0, revenue: 0 }));
  const gains = new Float64Array(catalogue.length);
  const sell = ({ cost, returns, contactLimit }: ClientRow, amongAll: boolean) => {
    catalogue.forEach(({ threshold, doubtful }, product) => {
      gains[product] = doubtful && !amongAll ? 0 : returns[product] - threshold * cost[product];
    });
    for (let offer = 0; offer < contactLimit; offer++) {
      const best = indexOfLargest(gains);
      if (gains[best] <= 0) return;
      gains[best] = 0;
      if (catalogue[best].doubtful !== amongAll) continue;
      sales[best].offers++;
      sales[best].spend += cost[best];
      sales[best].revenue += returns[best];
    }
  };
  forEachClient(source, watch, (row) => {
    sell(row, false);
    sell(row, true);
  });
  return sales;
}

function indexOfLargest(values: Float64Array): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) {
    if (values[index] > values[best]) best = index;
  }
  return best;
}

function drawRules({ doubtful }: Product, sales: Sales, random: Random): ProductRules {
  const fixedCost = doubtful
    ? (sales.revenue - sales.spend) * random.between(0.3, 1.2)
    : sales.spend * random.between(0.1, 0.6);
  return {
    minOffers: Math.floor(sales.offers * random.between(0.3, 0.9)),
    budget: cents(sales.spend),
    fixedCost: cents(fixedCost),
  };
}

/** Halfway from the return of all the sound products to that of the best, which alone meets it. */
function bindingHurdle(sound: { revenue: number; outlay: number }[]): number {
  const total = (key: 'revenue' | 'outlay') => sound.reduce((sum, next) => sum + next[key], 0);
  const best = Math.max(...sound.map(({ revenue, outlay }) => revenue / outlay));
  const multiple = (total('revenue') / total('outlay') + best) / 2;
  return Math.max(0, Math.floor((multiple - 1) * 1000) / 1000);
}
