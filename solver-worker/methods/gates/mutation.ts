import { OfferSet } from '../local-search/offer-set';
import type { GatesSearch, Individual } from './individual';

const BARRED_SHARE_OF_CLIENTS = 0.1;
const LISTED_SHARE_OF_CLIENTS = 0.2;
const FIRST_THRESHOLD_PERCENT = 55;
const THRESHOLD_STEP = 5;

/** The cells of the low-ratio offers on which the population has settled. */
export function commonPoorOffers(search: GatesSearch, population: readonly Individual[]): number[] {
  const { clients, products } = search.assignment.instance;
  const holdings = new Uint8Array(clients * products);
  for (const { offers } of population) {
    search.poll();
    offers.forEach((client, product) => holdings[client * products + product]++);
  }
  const wanted = Math.ceil(LISTED_SHARE_OF_CLIENTS * clients);
  const inUse = new Set(population.flatMap(({ open }) => open));
  return [...inUse].flatMap((product) => {
    const { byRatio } = search.rankings[product];
    let listed: number[] = [];
    let percent = FIRST_THRESHOLD_PERCENT;
    for (; percent > 0 && listed.length < wanted; percent -= THRESHOLD_STEP) {
      search.poll();
      listed = [];
      for (let rank = byRatio.length - 1; rank >= 0 && listed.length < wanted; rank--) {
        const cell = byRatio[rank] * products + product;
        if (100 * holdings[cell] > percent * population.length) listed.push(cell);
      }
    }
    return listed;
  });
}

/** The offers that one mutation forbids, drawn from `cells`. */
export function drawBarred({ assignment, random }: GatesSearch, cells: number[]): OfferSet {
  const { clients, products } = assignment.instance;
  const barred = new OfferSet(assignment.instance);
  const draws = Math.min(BARRED_SHARE_OF_CLIENTS * clients, cells.length);
  for (let draw = 0; draw < draws; draw++) {
    const cell = cells[random.integer(0, cells.length - 1)];
    barred.add(Math.floor(cell / products), cell % products);
  }
  return barred;
}
