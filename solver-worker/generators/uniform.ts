// The Group 1 and XL family. docs/generators.md lists its formulas.
import type { Random } from '../model/random';
import type { Watch } from '../model/watch';
import { forEachClient, type ClientSource, type Draft, type ProductRules } from './draft';
import { streamOf, wholeIn, type Range } from './draws';
import { isExtraLarge } from './names';
import type { UniformSpec } from './spec';

interface ProductMeans {
  /** All contact limits, shared equally among the products. */
  readonly offers: number;
  readonly cost: number;
  readonly returns: number;
}

const imitatesXl = (spec: UniformSpec) => spec.asReleased && isExtraLarge(spec);

/** Leaves out `offers`, so that the `s` and `l` twins share their costs and returns. */
const streamFor = (spec: UniformSpec, purpose: string) =>
  streamOf(spec.seed, purpose, spec.clients, spec.products, spec.hurdle, spec.budget);

export function draftUniform(spec: UniformSpec, watch?: Watch): Draft {
  const source = clientSource(spec);
  const random = streamFor(spec, `rules ${spec.offers}`);
  const rules = measureMeans(source, watch).map((means) => drawRules(spec, means, random));
  return { ...source, hurdle: spec.hurdle, rules };
}

function contactRange({ products, offers }: UniformSpec): Range {
  if (offers === 's') return [1, products / 5];
  return [Math.max(1, (2 * products) / 5), (4 * products) / 5 - 1];
}

function clientSource(spec: UniformSpec): ClientSource {
  const { clients, products } = spec;
  const highestReturn = imitatesXl(spec) ? 15 : 16;
  const contacts = contactRange(spec);
  const startPass: ClientSource['startPass'] = () => {
    const money = streamFor(spec, 'money');
    const limits = streamFor(spec, `limits ${spec.offers}`);
    return (row) => {
      for (let product = 0; product < products; product++) {
        row.cost[product] = money.integer(1, 3);
        row.returns[product] = money.integer(0, highestReturn);
      }
      row.contactLimit = wholeIn(limits, contacts);
    };
  };
  return { clients, products, startPass };
}

function measureMeans(source: ClientSource, watch?: Watch): ProductMeans[] {
  const { clients, products } = source;
  const cost = new Float64Array(products);
  const returns = new Float64Array(products);
  let contacts = 0;
  forEachClient(source, watch, (row) => {
    contacts += row.contactLimit;
    for (let product = 0; product < products; product++) {
      cost[product] += row.cost[product];
      returns[product] += row.returns[product];
    }
  });
  return Array.from(cost, (total, product) => ({
    offers: contacts / products,
    cost: total / clients,
    returns: returns[product] / clients,
  }));
}

function drawRules(spec: UniformSpec, means: ProductMeans, random: Random): ProductRules {
  const mostOffers = Math.min(2 * means.offers, spec.clients - 1);
  const minOffers = wholeIn(random, [Math.min(means.offers, mostOffers), mostOffers]);
  const breakEven = Math.max(0, minOffers * (means.returns / (1 + spec.hurdle) - means.cost));
  const [least, most] = imitatesXl(spec) ? [0.43, 0.85] : [0.5, 1];
  const fixedCost = wholeIn(random, [least * breakEven, most * breakEven]);
  return { minOffers, fixedCost, budget: drawBudget(spec, means, minOffers, random) };
}

function drawBudget(spec: UniformSpec, means: ProductMeans, minOffers: number, random: Random) {
  const tight = Math.floor(minOffers * means.cost);
  const large = 2 * means.offers * means.cost;
  // The released files round the mean cost down before they multiply, which can halve a budget.
  const wholeCost = Math.floor(means.cost);
  if (spec.budget === 1) return tight;
  if (spec.budget === 3) {
    return spec.asReleased ? Math.floor(2 * means.offers) * wholeCost : Math.ceil(large);
  }
  if (!imitatesXl(spec)) return wholeIn(random, [tight, large]);
  const kinds = [
    minOffers,
    2 * Math.floor(means.offers),
    Math.floor(minOffers * random.between(0.5, 1.25)),
  ];
  return kinds[random.integer(0, kinds.length - 1)] * wholeCost;
}
