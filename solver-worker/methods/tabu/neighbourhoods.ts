import type { Assignment } from '../local-search/assignment';
import { exchange, exchangeGain, transfer, transferGain, type Move } from '../local-search/moves';
import { COST_BANDS } from '../local-search/rankings';
import type { Search } from '../local-search/search';
import { exchangeSides, holdersOf, outsidersOf, type TabuMemory } from '../local-search/sweep';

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
    for (const [firsts, seconds] of exchangeSides(search)) {
      const { from, to } = firsts;
      const isTabu = (client: number) => memory.forbids(client, from) || memory.forbids(client, to);
      yield* combine(shortlist(firsts, isTabu), from, shortlist(seconds, isTabu), to);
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
  return bestOf(search, memory, product, holdersOf(search, product), -1);
}

function takers(search: Search, memory: TabuMemory, product: number): number[] {
  return bestOf(search, memory, product, outsidersOf(search, product), 1);
}

/** The shortlist of clients to be given the product (1) or to lose it (-1). */
function bestOf(
  search: Search,
  memory: TabuMemory,
  product: number,
  clients: number[],
  sign: 1 | -1,
) {
  const { costBand, roughMargin } = search.rankings[product];
  const side: Side = {
    clients,
    bandOf: (client) => costBand[client],
    gainOf: (client) => sign * roughMargin[client],
  };
  return shortlist(side, (client) => memory.forbids(client, product));
}

/** The clients who could take one side of a move. */
interface Side {
  readonly clients: readonly number[];
  bandOf(client: number): number;
  gainOf(client: number): number;
}

/**
 * The clients worth trying: in each band of costs, the one that gains the most without being tabu,
 * and the tabu ones that gain more and so might make a new best plan.
 */
function shortlist(side: Side, isTabu: (client: number) => boolean): number[] {
  const leaders = new Array<number>(COST_BANDS ** 2).fill(-1);
  const leadingGains = new Array<number>(COST_BANDS ** 2).fill(-Infinity);
  const tabu: number[] = [];
  for (const client of side.clients) {
    const band = side.bandOf(client);
    const gain = side.gainOf(client);
    if (gain <= leadingGains[band]) continue;
    if (isTabu(client)) {
      tabu.push(client);
    } else {
      leaders[band] = client;
      leadingGains[band] = gain;
    }
  }
  return [...leaders.filter((client) => client >= 0), ...tabu];
}
