import { exchangeAndRemember, isTabuExchange } from '../local-search/exchange-sweep';
import { fill } from '../local-search/greedy';
import { exchangeGain, switchGain, transfer, transferGain } from '../local-search/moves';
import { CLIENTS_PER_POLL } from '../local-search/search';
import type { SweepLimits } from '../local-search/sweep';
import type { GatesSearch } from './individual';

const MOST_WAITING = 2;

interface Waiter {
  readonly client: number;
  readonly gain: number;
}

/** N3: each client switches products, alone or with a client waiting for the opposite switch. */
export function sweepSwitches(search: GatesSearch, limits: SweepLimits): void {
  const { assignment, orders } = search;
  const { offers } = assignment;
  const open = assignment.openProducts();
  const desk = new SwitchDesk(search, limits);
  orders.byVariance.forEach((client, place) => {
    if (place % CLIENTS_PER_POLL === 0) search.poll();
    for (let from = offers.next(client, 0); from >= 0; from = offers.next(client, from + 1)) {
      for (const to of open) {
        if (assignment.couldSwitchTo(client, to) && desk.serve(client, from, to)) break;
      }
    }
  });
  fill(search);
}

class SwitchDesk {
  /** Per product left and product joined: who waits for that switch, by falling gain. */
  private readonly waiting: Waiter[][][];

  constructor(
    private readonly search: GatesSearch,
    private readonly limits: SweepLimits,
  ) {
    this.waiting = search.rankings.map(() => search.rankings.map(() => []));
  }

  /** Says whether the client switched. If not, it may be left waiting. */
  serve(client: number, from: number, to: number): boolean {
    const gain = switchGain(this.search.assignment, client, from, to);
    if (this.pairUp(client, from, to, gain)) return true;
    if (gain <= 0) return false;
    if (this.switchAlone(client, from, to)) return true;
    const queue = this.waiting[from][to];
    if (queue.length === MOST_WAITING && gain <= queue[MOST_WAITING - 1].gain) return false;
    this.waiting[from][to] = [...queue, { client, gain }]
      .sort((a, b) => b.gain - a.gain)
      .slice(0, MOST_WAITING);
    return false;
  }

  private pairUp(first: number, from: number, to: number, gain: number): boolean {
    const { toll, memory } = this.limits;
    const queue = this.waiting[to][from];
    for (let place = 0; place < queue.length && gain + queue[place].gain > 0; place++) {
      const move = { first, from, second: queue[place].client, to };
      if (exchangeGain(this.search.assignment, move, toll) <= 0) continue;
      if (isTabuExchange(memory, move)) continue;
      exchangeAndRemember(this.search, memory, move);
      queue.splice(place, 1);
      return true;
    }
    return false;
  }

  private switchAlone(client: number, from: number, to: number): boolean {
    const { assignment } = this.search;
    const { toll, memory } = this.limits;
    const move = { first: client, from, second: client, to };
    if (transferGain(assignment, move, toll) <= 0 || memory?.forbids(client, from, to))
      return false;
    transfer(assignment, move);
    memory?.forbid(client, to, from);
    return true;
  }
}
