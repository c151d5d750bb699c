import type { GridInstance } from '../../model/instance';
import { canEnlist, fill, topUp } from '../local-search/greedy';
import type { OfferSet } from '../local-search/offer-set';
import { squeezeIn } from '../local-search/relief';
import { CLIENTS_PER_POLL, type Search } from '../local-search/search';
import { holdersOf } from '../local-search/sweep';
import { individualOf, type GatesSearch, type Individual } from './individual';

/** The first is favoured: it wins ties, and its product stays where two cannibals clash. */
export type Parents = readonly [Individual, Individual];

/** The other parent's products that are cannibals of the favoured parent's. */
export function bannedProducts({ pairs }: GridInstance, [favoured, other]: Parents): number[] {
  const rivals = favoured.open.flatMap((product) =>
    pairs.filter((pair) => pair.includes(product)).map(([a, b]) => (a === product ? b : a)),
  );
  return other.open.filter((product) => rivals.includes(product));
}

/** Builds a child in the search's assignment. Null if it cannot be made feasible. */
export function crossover(search: GatesSearch, parents: Parents): Individual | null {
  const child = new Child(search, parents);
  child.inheritGenes();
  child.completeProducts();
  child.addLeftoverOffers();
  fill(search);
  if (prune(search)) fill(search);
  return individualOf(search.assignment);
}

class Child {
  /** Per product: 1 while the child may have it. */
  private readonly allowed: Uint8Array;
  /** The offers that the allowed products still lack. */
  private missing = 0;

  constructor(
    private readonly search: GatesSearch,
    private readonly parents: Parents,
  ) {
    const { assignment } = search;
    assignment.clear();
    this.allowed = new Uint8Array(assignment.instance.products);
    for (const { open } of parents) for (const product of open) this.allowed[product] = 1;
    for (const product of bannedProducts(assignment.instance, parents)) this.allowed[product] = 0;
    for (const product of this.shortProducts()) this.missing += assignment.shortfall(product);
  }

  inheritGenes(): void {
    const { assignment, orders, poll } = this.search;
    const [{ offers: favoured }, { offers: other }] = this.parents;
    for (let place = 0; place < orders.byPotential.length; place++) {
      if (place % CLIENTS_PER_POLL === 0) poll();
      const client = orders.byPotential[place];
      const isOtherBetter =
        !favoured.agreesOn(client, other) &&
        this.worth(other, client) > this.worth(favoured, client);
      this.inherit(isOtherBetter ? other : favoured, client, -Infinity);
      if (this.missing > assignment.totalRoom) this.abandonFurthestShort();
    }
  }

  /** Tops up the short products, nearest their minimum first, and closes those that stay short. */
  completeProducts(): void {
    const { assignment } = this.search;
    for (const product of this.shortProducts()) {
      topUp(this.search, product);
      if (assignment.shortfall(product) > 0) squeezeIn(this.search, product);
      if (assignment.shortfall(product) > 0) this.abandon(product);
    }
  }

  addLeftoverOffers(): void {
    const { assignment, orders, poll } = this.search;
    for (let place = 0; place < orders.byPotential.length; place++) {
      if (place % CLIENTS_PER_POLL === 0) poll();
      const client = orders.byPotential[place];
      if (assignment.room[client] === 0) continue;
      for (const { offers } of this.parents) this.inherit(offers, client, 0);
    }
  }

  private worth(gene: OfferSet, client: number): number {
    let total = 0;
    for (let held = gene.next(client, 0); held >= 0; held = gene.next(client, held + 1)) {
      if (this.accepts(client, held)) total += this.search.assignment.margin(client, held);
    }
    return total;
  }

  private inherit(gene: OfferSet, client: number, marginToBeat: number): void {
    const { assignment } = this.search;
    for (let held = gene.next(client, 0); held >= 0; held = gene.next(client, held + 1)) {
      if (!this.accepts(client, held) || assignment.margin(client, held) <= marginToBeat) continue;
      if (assignment.shortfall(held) > 0) this.missing--;
      assignment.add(client, held);
    }
  }

  private accepts(client: number, product: number): boolean {
    return this.allowed[product] === 1 && canEnlist(this.search, client, product);
  }

  /** By rising shortfall. */
  private shortProducts(): number[] {
    const { assignment } = this.search;
    return [...this.allowed.keys()]
      .filter((product) => this.allowed[product] && assignment.shortfall(product) > 0)
      .sort((a, b) => assignment.shortfall(a) - assignment.shortfall(b));
  }

  private abandonFurthestShort(): void {
    const { assignment } = this.search;
    const furthest = this.shortProducts().findLast((product) => !assignment.isForced(product));
    if (furthest !== undefined) this.abandon(furthest);
  }

  private abandon(product: number): void {
    this.missing -= this.search.assignment.shortfall(product);
    this.allowed[product] = 0;
    this.search.assignment.withdrawAll(product);
  }
}

/**
 * Closes products that lose money. Then, while the hurdle is missed, withdraws spare offers and
 * whole products that return less than it. Says whether anything went.
 */
function prune(search: Search): boolean {
  const { assignment } = search;
  const { hurdle, fixedCost } = assignment.instance;
  const roomBefore = assignment.totalRoom;
  const optional = assignment.openProducts().filter((product) => !assignment.isForced(product));
  for (const product of optional) {
    if (assignment.gain(product) < 0) assignment.withdrawAll(product);
  }
  for (const product of assignment.openProducts()) {
    if (!assignment.meetsHurdle()) withdrawBelowHurdle(search, product);
  }
  const surplus = (product: number) =>
    assignment.gain(product) - hurdle * (assignment.spend[product] + fixedCost[product]);
  for (const product of optional.sort((a, b) => surplus(a) - surplus(b))) {
    if (!assignment.meetsHurdle() && surplus(product) < 0) assignment.withdrawAll(product);
  }
  return assignment.totalRoom > roomBefore;
}

function withdrawBelowHurdle(search: Search, product: number): void {
  const { assignment } = search;
  for (const client of holdersOf(search, product).reverse()) {
    if (assignment.meetsHurdle() || assignment.shortfall(product) >= 0) return;
    const due = assignment.instance.hurdle * assignment.cost(client, product);
    if (assignment.margin(client, product) >= due) return;
    assignment.remove(client, product);
  }
}
