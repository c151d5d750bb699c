// What all sweeps share: their limits, the tabu memory, and the lists of candidates for a move.
import { COST_BANDS, type Ranking } from './rankings';
import type { Search } from './search';

/** What holds back a sweep, which otherwise makes every improving move that it meets. */
export interface SweepLimits {
  /** The most candidates that one scan examines. */
  readonly window: number;
  /** What a move must earn for each unit of extra cost. */
  readonly toll: number;
  /** It learns of every move, and forbids undoing one. */
  readonly memory: TabuMemory | null;
}

export const NO_LIMITS: SweepLimits = { window: Infinity, toll: 0, memory: null };

const LEAST_RISE = 1e-4;

/** Whether a round of sweeps earned enough to be worth another. */
export function hasRisen(before: number, after: number): boolean {
  return after - before > LEAST_RISE * Math.abs(before);
}

/** The product's holders, from the top of its ranking. */
export function holdersOf({ assignment, rankings, poll }: Search, product: number): number[] {
  poll();
  const { byRatio } = rankings[product];
  const holders: number[] = [];
  for (let rank = 0; holders.length < assignment.count[product]; rank++) {
    if (assignment.offers.has(byRatio[rank], product)) holders.push(byRatio[rank]);
  }
  return holders;
}

/** The free clients who lack the product, from the top of its ranking. */
export function outsidersOf({ assignment, rankings, poll }: Search, product: number): number[] {
  poll();
  const outsiders: number[] = [];
  if (assignment.totalRoom === 0) return outsiders;
  for (const client of rankings[product].byRatio) {
    if (assignment.hasRoomFor(client, product)) outsiders.push(client);
  }
  return outsiders;
}

/** Steps that clients may not take for a while. Gaining or losing one product names it twice. */
export class TabuMemory {
  private readonly lastIteration = new Map<number, number>();
  private iteration = 0;

  /** A step stays tabu for the rest of its iteration and for `tenure` more. */
  constructor(
    private readonly products: number,
    private readonly tenure: number,
  ) {}

  forbid(client: number, left: number, joined = left): void {
    this.lastIteration.set(this.key(client, left, joined), this.iteration + this.tenure);
  }

  forbids(client: number, left: number, joined = left): boolean {
    return this.lastIteration.has(this.key(client, left, joined));
  }

  nextIteration(): void {
    this.iteration++;
    this.lastIteration.forEach((last, key) => {
      if (last < this.iteration) this.lastIteration.delete(key);
    });
  }

  private key(client: number, left: number, joined: number): number {
    return (client * this.products + left) * this.products + joined;
  }
}

/** Two open products, seen from the first: its holders who could switch to the second. */
export class Switchers {
  /** In ranking order. */
  readonly clients: number[] = [];
  private readonly left: Ranking;
  private readonly joined: Ranking;

  constructor(
    { assignment: { offers }, rankings }: Search,
    holders: readonly number[],
    readonly from: number,
    readonly to: number,
  ) {
    this.left = rankings[from];
    this.joined = rankings[to];
    for (const client of holders) {
      if (offers.has(client, to) || !offers.has(client, from)) continue;
      if (this.joined.roughMargin[client] > -Infinity) this.clients.push(client);
    }
  }

  gainOf(client: number): number {
    return this.joined.roughMargin[client] - this.left.roughMargin[client];
  }

  /** Clients in one band cost about the same in both products. */
  bandOf(client: number): number {
    return this.left.costBand[client] * COST_BANDS + this.joined.costBand[client];
  }
}

/** For each pair of open products, the two sides of an exchange. */
export function* exchangeSides(search: Search): Generator<[Switchers, Switchers]> {
  const open = search.assignment.openProducts();
  const holders = open.map((product) => holdersOf(search, product));
  const side = (from: number, to: number) =>
    new Switchers(search, holders[from], open[from], open[to]);
  for (let a = 0; a < open.length; a++) {
    for (let b = a + 1; b < open.length; b++) {
      search.poll();
      yield [side(a, b), side(b, a)];
    }
  }
}

/**
 * Partners for a move, in order of preference, in one queue per band of costs. If a queue's head
 * is unaffordable or gains too little then so do the rest, so a search tries the heads alone.
 */
export class CandidateQueues {
  /** The places in `clients` of the queues' heads, rising. */
  private readonly heads: number[];
  /** Per place: the next in its queue, or -1. */
  private readonly next: Int32Array;
  private readonly gains: Float64Array;

  constructor(
    private readonly clients: ArrayLike<number>,
    bandOf: (client: number) => number,
    gainOf: (client: number) => number,
  ) {
    this.next = new Int32Array(clients.length);
    this.gains = new Float64Array(clients.length);
    const headOfBand = new Array<number>(COST_BANDS ** 2).fill(-1);
    for (let place = clients.length - 1; place >= 0; place--) {
      const band = bandOf(clients[place]);
      this.gains[place] = gainOf(clients[place]);
      this.next[place] = headOfBand[band];
      headOfBand[band] = place;
    }
    this.heads = headOfBand.filter((place) => place >= 0).sort((a, b) => a - b);
  }

  /** Removes and gives the first head that makes up for `loss` and is accepted, or else -1. */
  takeFirst(loss: number, accepts: (client: number) => boolean): number {
    for (let queue = 0; queue < this.heads.length; queue++) {
      const place = this.heads[queue];
      if (this.gains[place] <= loss || !accepts(this.clients[place])) continue;
      this.advance(queue);
      return this.clients[place];
    }
    return -1;
  }

  private advance(queue: number): void {
    const { heads } = this;
    const successor = this.next[heads[queue]];
    if (successor < 0) return void heads.splice(queue, 1);
    let at = queue;
    for (; at + 1 < heads.length && heads[at + 1] < successor; at++) heads[at] = heads[at + 1];
    heads[at] = successor;
  }
}
