import { exchange, exchangeGain, type Move } from './moves';
import { CLIENTS_PER_POLL, type Search } from './search';
import { sortByKey } from './sort-by-key';
import {
  CandidateQueues,
  exchangeSides,
  type SweepLimits,
  type Switchers,
  type TabuMemory,
} from './sweep';

/** N2: for each pair of products, each holder of one trades with its best partner in the other. */
export function sweepExchanges(search: Search, limits: SweepLimits): void {
  for (const sides of exchangeSides(search)) exchangeBetween(search, sides, limits);
}

function exchangeBetween(
  search: Search,
  [firsts, seconds]: [Switchers, Switchers],
  { window, toll, memory }: SweepLimits,
): void {
  const { from, to, clients } = firsts;
  const partners = queueUp(seconds, firsts, window);
  let first = 0;
  const accepts = (second: number) => {
    const move = { first, from, second, to };
    return exchangeGain(search.assignment, move, toll) > 0 && !isTabuExchange(memory, move);
  };
  for (let place = 0; place < clients.length && place < window; place++) {
    if (place % CLIENTS_PER_POLL === 0) search.poll();
    first = clients[place];
    const second = partners.takeFirst(-firsts.gainOf(first), accepts);
    if (second >= 0) exchangeAndRemember(search, memory, { first, from, second, to });
  }
}

/** By falling gain, without those whose loss nobody on the other side makes up for. */
function queueUp(side: Switchers, other: Switchers, window: number): CandidateQueues {
  const mostMadeUp = other.clients.reduce(
    (most, client) => Math.max(most, other.gainOf(client)),
    -Infinity,
  );
  const hopeful = side.clients.filter(
    (client, place) => place < window && side.gainOf(client) + mostMadeUp > 0,
  );
  return new CandidateQueues(
    sortByKey(hopeful, (client) => -side.gainOf(client)),
    (client) => side.bandOf(client),
    (client) => side.gainOf(client),
  );
}

export function isTabuExchange(memory: TabuMemory | null, { first, from, second, to }: Move) {
  return memory !== null && (memory.forbids(first, from, to) || memory.forbids(second, to, from));
}

export function exchangeAndRemember(search: Search, memory: TabuMemory | null, move: Move): void {
  exchange(search.assignment, move);
  memory?.forbid(move.first, move.to, move.from);
  memory?.forbid(move.second, move.from, move.to);
}
