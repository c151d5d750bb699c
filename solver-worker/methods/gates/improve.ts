import type { Incumbent } from '../local-search/incumbent';
import { TabuMemory } from '../local-search/tabu-memory';
import { descend } from './descent';
import { effortFor } from './effort';
import type { GatesSearch } from './gates-search';
import { individualOf } from './individual';
import { Population } from './population';

const TENURE = 2;
const MOST_IDLE_STALLS = 30;
/** After this many stalls the window widens and the population is rebuilt. */
const STALLS_PER_ERA = 10;
const FIRST_WINDOW = 0.7;
const WINDOW_STEP = 0.1;
const DEPTH_STEP = 0.03;

/** Local search, resumed from a plan of the genetic algorithm each time that it stalls. */
export function improve(search: GatesSearch, incumbent: Incumbent): void {
  const { assignment } = search;
  const { clients, products } = assignment.instance;
  const effort = effortFor(assignment.instance);
  const memory = new TabuMemory(products, TENURE);
  let population: Population | undefined;
  // The stalls since the last new best.
  let idle = 0;
  for (let stalls = 0; ; stalls++) {
    const share = FIRST_WINDOW + WINDOW_STEP * Math.floor(idle / STALLS_PER_ERA);
    const before = incumbent.toBeat;
    descend(search, incumbent, memory, Math.ceil(share * clients));
    idle = incumbent.toBeat > before ? 0 : idle + 1;
    if (idle === MOST_IDLE_STALLS || stalls === effort.mostStalls) return;

    const stalled = individualOf(assignment);
    if (!population || stalls % STALLS_PER_ERA === 0) {
      population = new Population(search, effort.population);
    }
    population.admit(stalled);
    population.evolve();
    const next =
      idle === 0 ? population.fittestBesides(stalled) : population.regress(idle * DEPTH_STEP);
    if (next) assignment.load(next.offers);
  }
}
