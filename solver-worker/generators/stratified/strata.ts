// What both versions of the EST family share: three strata of clients and four types of product.
import type { Random } from '../../model/random';
import { streamOf, type Range } from '../draws';
import { conventionalName } from '../names';
import type { StratifiedSpec } from '../spec';

interface ProductType {
  /** Per stratum, from high purchasing power to low. */
  readonly penetration: readonly Range[];
  /** In return seeds: a base, and what each unit of hurdle adds to it. */
  readonly lowestReturn: readonly [base: number, perHurdle: number];
  /** In cost seeds, in the first stratum. */
  readonly topCost: number;
}

// prettier-ignore
const PRODUCT_TYPES: readonly ProductType[] = [
  { penetration: [[0.8, 1], [0.15, 0.25], [0, 0]], lowestReturn: [6, 10], topCost: 6 },
  { penetration: [[0.6, 0.95], [0.65, 0.95], [0.05, 0.1]], lowestReturn: [3, 7], topCost: 4 },
  { penetration: [[0.3, 0.4], [0.75, 0.95], [0.4, 0.6]], lowestReturn: [2, 3], topCost: 3 },
  { penetration: [[0, 0], [0.75, 0.9], [0.85, 1]], lowestReturn: [1, 1], topCost: 3 },
];

/** Per product type, the ranges in which the description and the released files differ. */
export interface TypeRanges {
  /** In cost seeds. */
  readonly lowCost: Range;
  /** In return seeds. */
  readonly highestReturn: Range;
  /** As a share of the clients. */
  readonly minOffers: Range;
}

/** What is drawn once per product, with money in full. */
export interface ProductProfile {
  /** Per stratum. */
  readonly penetration: readonly number[];
  readonly lowestReturn: number;
  readonly highestReturn: number;
  readonly topCost: number;
  readonly lowCost: number;
  readonly minOffers: number;
}

export const BUDGETED_SHARE = 0.4;

export const streamFor = (spec: StratifiedSpec, purpose: string) =>
  streamOf(spec.seed, purpose, conventionalName(spec));

/** Products come in order of type. */
function typeOfProduct({ products, typeShares }: StratifiedSpec, product: number): number {
  let share = 0;
  return typeShares.findIndex((next) => product < Math.round(((share += next) * products) / 100));
}

export function drawProfiles(spec: StratifiedSpec, ranges: readonly TypeRanges[], random: Random) {
  return Array.from({ length: spec.products }, (_, product): ProductProfile => {
    const type = typeOfProduct(spec, product);
    const { penetration, lowestReturn, topCost } = PRODUCT_TYPES[type];
    const [base, perHurdle] = lowestReturn;
    return {
      penetration: penetration.map((range) => random.between(...range)),
      lowestReturn: (base + perHurdle * spec.hurdle) * spec.returnSeed,
      highestReturn: random.between(...ranges[type].highestReturn) * spec.returnSeed,
      topCost: topCost * spec.costSeed,
      lowCost: random.between(...ranges[type].lowCost) * spec.costSeed,
      minOffers: Math.round(random.between(...ranges[type].minOffers) * spec.clients),
    };
  });
}

/** The clients, as three consecutive blocks. */
export class Strata {
  readonly sizes: readonly number[];
  private readonly ends: readonly number[];

  constructor(clients: number, highShare: number, middleShare: number) {
    const [high, middle] = [highShare, middleShare].map((share) => Math.round(share * clients));
    this.sizes = [high, middle, clients - high - middle];
    this.ends = [high, high + middle, clients];
  }

  of(client: number): number {
    return this.ends.findIndex((end) => client < end);
  }

  /** How many clients of its stratum are still to come, counting this one. */
  remainingAt(client: number): number {
    return this.ends[this.of(client)] - client;
  }
}
