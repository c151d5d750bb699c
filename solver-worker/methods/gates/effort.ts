import type { GridInstance } from '../../model/instance';
import { estimateSolveBytes } from '../../parallel/solve-memory';
import { wordsPerClient } from '../local-search/offer-set';

/** How hard one start tries. It depends on the instance's size alone, so that runs repeat. */
export interface Effort {
  readonly population: number;
  /** The most calls of the genetic algorithm. */
  readonly mostStalls: number;
}

const FULL_POPULATION = 100;
const LEAST_POPULATION = 6;
const LEAST_STALLS = 2;
/** Up to this many offers, the population is the published one. */
const FULL_POPULATION_CELLS = 1000;
/** The cells of all the individuals that a start breeds from. */
const CELLS_BRED = 2e6;

/** The instance (17), the rankings (13) and three plans. */
const SHARED_BYTES_PER_CELL = 33;
/** One start's lists of candidates, tabu memory and mutation counts. */
const START_BYTES_PER_CELL = 3;
const START_BYTES_PER_CLIENT = 100;

export function effortFor({ clients, products }: GridInstance): Effort {
  const cells = clients * products;
  const affordable = Math.round(FULL_POPULATION * Math.sqrt(FULL_POPULATION_CELLS / cells));
  const population = Math.max(Math.min(FULL_POPULATION, affordable, cells), LEAST_POPULATION);
  const mostStalls = Math.max(Math.round(CELLS_BRED / (population * cells)), LEAST_STALLS);
  return { population, mostStalls };
}

/** How many starts can run at once within the memory that a solve is expected to take. */
export function startsThatFit(instance: GridInstance): number {
  const { clients, products } = instance;
  const twoGenerations = 2 * effortFor(instance).population * 4 * wordsPerClient(products);
  const perClient = twoGenerations + START_BYTES_PER_CLIENT + START_BYTES_PER_CELL * products;
  const spare = estimateSolveBytes(instance) - SHARED_BYTES_PER_CELL * clients * products;
  return Math.max(Math.floor(spare / (perClient * clients)), 1);
}
