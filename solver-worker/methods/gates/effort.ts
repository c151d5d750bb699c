import type { Instance } from '../../model/instance';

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

export function effortFor({ clients, products }: Instance): Effort {
  const cells = clients * products;
  const affordable = Math.round(FULL_POPULATION * Math.sqrt(FULL_POPULATION_CELLS / cells));
  const population = Math.max(Math.min(FULL_POPULATION, affordable, cells), LEAST_POPULATION);
  const mostStalls = Math.max(Math.round(CELLS_BRED / (population * cells)), LEAST_STALLS);
  return { population, mostStalls };
}
