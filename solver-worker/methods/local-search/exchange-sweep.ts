import { CandidateQueues } from './candidate-queues';
import { exchange, exchangeGain, switchGain, type Move } from './moves';
import { COST_BANDS } from './rankings';
import { CLIENTS_PER_POLL, type Search } from './search';
import { sortByKey } from './sort-by-key';
import { holdersOf, type SweepLimits } from './sweep';
import type { TabuMemory } from './tabu-memory';

/** Two open products, and for each its holders who could switch to the other, in ranking order. */
export interface ProductPair {
  readonly from: number;
  readonly to: number;
  readonly firsts: readonly number[];
  readonly seconds: readonly number[];
  /** Clients in one band cost about the same in both products. */
  readonly bandOf: (client: number) => number;
}

export function* productPairs(search: Search): Generator<ProductPair> {
  const { assignment, rankings } = search;
  const open = assignment.openProducts();
  const holders = open.map((product) => holdersOf(search, product));
  const switchers = (held: number, wanted: number) =>
    holders[held].filter(
      (client) =>
        assignment.offers.has(client, open[held]) && assignment.couldSwitchTo(client, open[wanted]),
    );
  for (let a = 0; a < open.length; a++) {
    for (let b = a + 1; b < open.length; b++) {
      search.poll();
      const [major, minor] = [rankings[open[a]].costBand, rankings[open[b]].costBand];
      const bandOf = (client: number) => major[client] * COST_BANDS + minor[client];
      const [firsts, seconds] = [switchers(a, b), switchers(b, a)];
      yield { from: open[a], to: open[b], firsts, seconds, bandOf };
    }
  }
}

/** N2: for each pair of products, each holder of one trades with its best partner in the other. */
export function sweepExchanges(search: Search, limits: SweepLimits): void {
  for (const pair of productPairs(search)) exchangeWithin(search, pair, limits);
}

function exchangeWithin(search: Search, pair: ProductPair, { window, memory }: SweepLimits): void {
  const { assignment } = search;
  const { from, to, firsts, seconds, bandOf } = pair;
  const gainOf = (second: number) => switchGain(assignment, second, to, from);
  const byGain = sortByKey(seconds.slice(0, window), (second) => -gainOf(second));
  const partners = new CandidateQueues(byGain, bandOf, gainOf);
  for (let place = 0; place < Math.min(firsts.length, window); place++) {
    if (place % CLIENTS_PER_POLL === 0) search.poll();
    const first = firsts[place];
    const second = partners.takeFirst(-switchGain(assignment, first, from, to), (second) => {
      const move = { first, from, second, to };
      return exchangeGain(assignment, move) > 0 && !isTabuExchange(memory, move);
    });
    if (second >= 0) exchangeAndRemember(search, memory, { first, from, second, to });
  }
}

export function isTabuExchange(memory: TabuMemory | null, { first, from, second, to }: Move) {
  return memory !== null && (memory.forbids(first, from, to) || memory.forbids(second, to, from));
}

export function exchangeAndRemember(search: Search, memory: TabuMemory | null, move: Move): void {
  exchange(search.assignment, move);
  memory?.forbid(move.first, move.to, move.from);
  memory?.forbid(move.second, move.from, move.to);
}
