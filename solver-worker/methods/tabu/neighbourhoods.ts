import type { Assignment } from '../local-search/assignment';
import { productPairs } from '../local-search/exchange-sweep';
import {
  exchange,
  exchangeGain,
  switchGain,
  transfer,
  transferGain,
  type Move,
} from '../local-search/moves';
import type { Search } from '../local-search/search';
import { holdersOf, outsidersOf } from '../local-search/sweep';
import type { TabuMemory } from '../local-search/tabu-memory';
import { shortlist } from './shortlist';

/** One type of move. */
export interface Neighbourhood {
  /** The moves among which its best one lies. */
  readonly candidates: (search: Search, memory: TabuMemory) => Iterable<Move>;
  readonly gainOf: (assignment: Assignment, move: Move) => number;
  readonly make: (assignment: Assignment, move: Move) => void;
  readonly cellsOf: (move: Move) => [client: number, product: number][];
}

const transferCells: Neighbourhood['cellsOf'] = ({ first, from, second, to }) => [
  [first, from],
  [second, to],
];

export const REPLACE: Neighbourhood = {
  *candidates(search, memory) {
    for (const product of search.assignment.openProducts()) {
      const seconds = takers(search, memory, product);
      yield* combine(givers(search, memory, product), product, seconds, product);
    }
  },
  gainOf: transferGain,
  make: transfer,
  cellsOf: transferCells,
};

export const EXCHANGE: Neighbourhood = {
  *candidates(search, memory) {
    for (const { from, to, firsts, seconds, bandOf } of productPairs(search)) {
      const isTabu = (client: number) => memory.forbids(client, from) || memory.forbids(client, to);
      const gainOf = (client: number) => switchGain(search.assignment, client, from, to);
      const partners = shortlist(seconds, bandOf, (client) => -gainOf(client), isTabu);
      yield* combine(shortlist(firsts, bandOf, gainOf, isTabu), from, partners, to);
    }
  },
  gainOf: exchangeGain,
  make: exchange,
  cellsOf: (move) => [...transferCells(move), [move.first, move.to], [move.second, move.from]],
};

export const TRANSFER: Neighbourhood = {
  *candidates(search, memory) {
    const open = search.assignment.openProducts();
    const seconds = open.map((product) => takers(search, memory, product));
    for (const from of open.filter((product) => search.assignment.shortfall(product) < 0)) {
      const firsts = givers(search, memory, from);
      for (const [place, to] of open.entries()) {
        if (to !== from) yield* combine(firsts, from, seconds[place], to);
      }
    }
  },
  gainOf: transferGain,
  make: transfer,
  cellsOf: transferCells,
};

function combine(firsts: number[], from: number, seconds: number[], to: number): Move[] {
  return firsts.flatMap((first) => seconds.map((second) => ({ first, from, second, to })));
}

function givers(search: Search, memory: TabuMemory, product: number): number[] {
  return shortlist(
    holdersOf(search, product),
    (client) => search.rankings[product].costBand[client],
    (client) => -search.assignment.margin(client, product),
    (client) => memory.forbids(client, product),
  );
}

function takers(search: Search, memory: TabuMemory, product: number): number[] {
  return shortlist(
    outsidersOf(search, product),
    (client) => search.rankings[product].costBand[client],
    (client) => search.assignment.margin(client, product),
    (client) => memory.forbids(client, product),
  );
}
