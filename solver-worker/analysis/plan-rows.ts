// A plan as the formulation's rows see it, so that one offer can be weighed against all the rules, of
// whatever kind, without a recount. The sums are kept by `RunningTotals`, as in every search.
import type { Block } from '../formulation/block';
import { BlockRows } from '../formulation/block-rows';
import {
  forEachCoefficient,
  forEachFlagCoefficient,
  formulate,
  type Formulation,
} from '../formulation/formulation';
import { GOAL } from '../formulation/linking-rows';
import { flagsSwitchedBy } from '../formulation/reach';
import { fromSensitivities } from '../methods/blocks/prices/rule-prices';
import { RunningTotals } from '../methods/running-totals';
import { relaxedMax } from '../methods/tolerance';
import type { Instance } from '../model/instance';
import { forEachOffer } from '../model/offers';
import type { Plan } from '../model/plan';
import type { Sensitivities } from '../model/solution';

/** What an offer adds to the goal and to the linking rows. It holds until the next offer is read. */
export class Effects {
  value = 0;
  count = 0;
  readonly rows: number[] = [];
  readonly amounts: number[] = [];

  readonly add = (row: number, amount: number): void => {
    if (row === GOAL) this.value = amount;
    if (row === GOAL || amount === 0) return;
    this.rows[this.count] = row;
    this.amounts[this.count++] = amount;
  };

  /** As `add`, for a row that may have an amount already. */
  readonly merge = (row: number, amount: number): void => {
    const at = this.rows.indexOf(row);
    if (row === GOAL) this.value += amount;
    else if (at >= 0 && at < this.count) this.amounts[at] += amount;
    else this.add(row, amount);
  };
}

/** What `amount` more on a soft row adds to its shortfall. */
export const addedShortfall = (load: number, amount: number, limit: number) =>
  Math.max(load + amount - limit, 0) - Math.max(load - limit, 0);

export class PlanRows {
  /** The plan. */
  readonly offers: Uint8Array;
  /** Per product: the rows that opening it loads, and by how much. */
  readonly openings: [row: number, amount: number][][];
  private totals!: RunningTotals;
  /** Per product: its offers, and one more if it is open regardless. */
  private readonly counts: Int32Array;
  private readonly effects = new Effects();
  private readonly blockRows: BlockRows;
  private readonly blockOfClient: Int32Array | null = null;

  static of(instance: Instance, plan: Plan): PlanRows {
    const planRows = new PlanRows(formulate(instance));
    forEachOffer(instance, plan.offers, (offer, client, product) =>
      planRows.flip(offer, client, product),
    );
    return planRows;
  }

  constructor(readonly formulation: Formulation) {
    const { instance, rows, blocks } = formulation;
    this.offers = new Uint8Array(instance.eligible.length);
    this.counts = new Int32Array(instance.products);
    this.blockRows = new BlockRows(formulation);
    this.openings = instance.forced.map(() => []);
    rows.forEach(({ openings }, row) => {
      for (const [product, amount] of openings) this.openings[product].push([row, amount]);
    });
    if (blocks.starts && blocks.clients) {
      this.blockOfClient = new Int32Array(instance.clients);
      for (let block = 0, at = 0; block < blocks.count; block++) {
        while (at < blocks.starts[block + 1]) this.blockOfClient[blocks.clients[at++]] = block;
      }
    }
    this.clear();
  }

  /** Back to the plan without offers. The products `committed` are open, as forced ones are. */
  clear(committed: readonly number[] = []): void {
    const { instance, rows } = this.formulation;
    this.offers.fill(0);
    this.totals = new RunningTotals(Float64Array.from(rows, ({ limit }) => relaxedMax(limit)));
    instance.forced.forEach((forcing, product) => {
      this.counts[product] = forcing === 'open' || committed.includes(product) ? 1 : 0;
      if (this.isOpen(product)) this.chargeOpening(product, 1);
    });
  }

  /** Per linking row: the price that a run reported for it. */
  pricesFrom(prices: Sensitivities | null): Float64Array {
    const { length } = this.formulation.rows;
    return prices ? fromSensitivities(this.formulation, prices, length) : new Float64Array(length);
  }

  isOpen(product: number): boolean {
    return this.counts[product] > 0;
  }

  /** Whether opening the product costs something or loads a row, or is ruled out. */
  opensAtACost(product: number): boolean {
    const { instance, openingGains } = this.formulation;
    return (
      instance.forced[product] === 'closed' ||
      openingGains[product] < 0 ||
      this.openings[product].some(([, amount]) => amount > 0)
    );
  }

  effectsOf(offer: number, client: number, product: number): Effects {
    const { effects } = this;
    effects.value = effects.count = 0;
    forEachCoefficient(this.formulation, offer, client, product, effects.add);
    if (!this.formulation.reach.ofOffers) return effects;
    for (const flagClass of flagsSwitchedBy(this.formulation, this.offers, offer, client))
      forEachFlagCoefficient(this.formulation, flagClass, effects.merge);
    return effects;
  }

  /** Makes the offer, or withdraws it. */
  flip(offer: number, client: number, product: number): void {
    const sign = this.offers[offer] ? -1 : 1;
    this.offers[offer] += sign;
    const wasOpen = this.isOpen(product);
    this.counts[product] += sign;
    if (wasOpen !== this.isOpen(product)) this.chargeOpening(product, sign);
    const { count, rows, amounts } = this.effectsOf(offer, client, product);
    for (let at = 0; at < count; at++) this.totals.addToRow(rows[at], sign * amounts[at]);
  }

  /** Whether a linking row is past its limit with `amount` more. */
  isOver(row: number, amount = 0): boolean {
    return amount > relaxedMax(this.totals.slack(row), Math.abs(amount));
  }

  isSoft(row: number): boolean {
    return this.formulation.rows[row].shortfall >= 0;
  }

  /** What `amount` more on a soft linking row adds to the penalties. */
  penaltyFor(row: number, amount: number): number {
    const { limit, shortfall } = this.formulation.rows[row];
    return (
      this.formulation.penalties[shortfall] *
      addedShortfall(this.totals.activities[row], amount, limit)
    );
  }

  /** The rows within the client, or its household. They hold until the next call. */
  blockOf(client: number): Block {
    return this.blockRows.of(this.blockOfClient?.[client] ?? client);
  }

  loadIn(block: Block, row: number): number {
    const { rowStarts, items, values, offers } = block;
    let load = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const item = items[entry];
      const isOn =
        item < block.offerCount ? this.offers[offers[item]] : this.madeUnder(block, item).length;
      if (isOn) load += values[entry];
    }
    return load;
  }

  /** Visits the offers that change a block's row if made or, being made, if withdrawn. */
  forEachChange(block: Block, row: number, visit: (offer: number, change: number) => void): void {
    const { rowStarts, items, values, offers } = block;
    const changeOf = (offer: number, value: number) => (this.offers[offer] ? -value : value);
    if (block.size === block.offerCount) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        visit(offers[items[entry]], changeOf(offers[items[entry]], values[entry]));
      return;
    }
    const changes = new Map<number, number>();
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const made = this.madeUnder(block, items[entry]);
      if (made.length > 1) continue;
      for (const offer of made.length > 0
        ? made
        : block.membersOf(items[entry]).map((it) => offers[it]))
        changes.set(offer, (changes.get(offer) ?? 0) + changeOf(offer, values[entry]));
    }
    changes.forEach((change, offer) => visit(offer, change));
  }

  /** The plan's offers that make an item of a block 1. */
  madeUnder(block: Block, item: number): number[] {
    return block
      .membersOf(item)
      .map((member) => block.offers[member])
      .filter((offer) => this.offers[offer]);
  }

  private chargeOpening(product: number, sign: number): void {
    for (const [row, amount] of this.openings[product]) this.totals.addToRow(row, sign * amount);
  }
}
