import { COST_BANDS, type Ranking } from './rankings';
import type { Search } from './search';
import { holdersOf } from './sweep';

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
