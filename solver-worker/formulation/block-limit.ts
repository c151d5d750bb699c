// The rows that one limit has inside a block.
import { CLIENT, rowOf } from '../model/attribute';
import type { Measure } from '../model/lookup';
import { countsClients, measureOf } from '../model/measure';
import type { LimitRule } from '../model/rule';
import type { Block } from './block';
import { forEachClass, type Classes } from './classes';
import type { Formulation } from './formulation';
import { LimitRows, type RowSink } from './limit-rows';

export interface PlacedLimit {
  /** Of its record. */
  readonly number: number;
  readonly rule: LimitRule;
  /** Per client: whether its groups are inside blocks. Null if all are. */
  readonly inside: Uint8Array | null;
}

/** Up to here, sorting by insertion is the quickest. */
const FEW_OFFERS = 200;

/** A block's offers under the limit, by group and then by day. */
class Listing {
  count = 0;
  groups: number[] = [];
  days: number[] = [];
  items: number[] = [];

  add(group: number, day: number, item: number): void {
    const { groups, days, items } = this;
    let at = this.count++;
    while (
      at > 0 &&
      this.count <= FEW_OFFERS &&
      (groups[at - 1] - group || days[at - 1] - day) > 0
    ) {
      groups[at] = groups[at - 1];
      days[at] = days[at - 1];
      items[at] = items[at - 1];
      at--;
    }
    groups[at] = group;
    days[at] = day;
    items[at] = item;
  }

  finish(): void {
    if (this.count <= FEW_OFFERS) return;
    const { groups, days, items } = this;
    const order = [...Array(this.count).keys()].sort(
      (a, b) => groups[a] - groups[b] || days[a] - days[b],
    );
    [this.groups, this.days, this.items] = [groups, days, items].map((cells) =>
      order.map((at) => cells[at]),
    );
  }
}

export class BlockLimit {
  private readonly rows: LimitRows;
  /** Per class. */
  private readonly matches: Uint8Array;
  /** Its group is simply the client. */
  private readonly isPlain: boolean;
  private readonly unlinked: number;
  private readonly matching = new Listing();
  /** For a group share: the offers of the groups, whether they match or not. */
  private readonly all: Listing | null;
  /** Per item. */
  private readonly clientOf: number[] = [];
  private readonly groupDays: number[] = [];
  private block!: Block;
  private groupStart = 0;
  private allStart = 0;
  private allEnd = 0;
  private shortfallAbove = -1;
  private shortfallBelow = -1;

  constructor(
    { instance, reach }: Formulation,
    classes: Classes,
    private readonly placed: PlacedLimit,
  ) {
    this.rows = new LimitRows(instance, placed.rule);
    const { selection, grouping, divisor } = this.rows.scope;
    this.matches = new Uint8Array(classes.count);
    forEachClass(classes, (each, ...offer) => (this.matches[each] = +selection.has(...offer)));
    this.isPlain =
      grouping.attributes.every(({ name }) => name === CLIENT) &&
      grouping.count === instance.clients;
    this.unlinked = reach.unlinked;
    this.all = divisor?.among === 'group' ? new Listing() : null;
  }

  write(block: Block): void {
    const { matching, all } = this;
    this.block = block;
    this.list(matching);
    if (all) this.list(all);
    this.allEnd = 0;
    const { count, groups, days } = matching;
    for (let start = 0, end = 0; start < count; start = end) {
      const group = groups[start];
      for (; end < count && groups[end] === group; end++) this.groupDays[end - start] = days[end];
      this.groupStart = start;
      if (all) {
        this.allEnd = this.allStart = all.groups.indexOf(group, this.allEnd);
        while (this.allEnd < all.count && all.groups[this.allEnd] === group) this.allEnd++;
      }
      this.shortfallAbove = this.shortfallBelow = -1;
      this.rows.write(group, this.groupDays, end - start, this.writeRow);
    }
  }

  private list(listing: Listing): void {
    const { block, matches, isPlain, clientOf } = this;
    const { inside } = this.placed;
    const { grouping, window } = this.rows.scope;
    const takesAll = listing === this.all;
    const dates = takesAll ? null : window?.dates;
    listing.count = 0;
    for (let member = 0; member < block.clientCount; member++) {
      const client = block.clients[member];
      if (inside && inside[client] === 0) continue;
      for (let item = block.clientStarts[member]; item < block.clientStarts[member + 1]; item++) {
        clientOf[item] = client;
        if (!takesAll && matches[block.classes[item]] === 0) continue;
        const offer = block.offers[item];
        const product = block.products[item];
        const day = dates ? dates.numbers[rowOf(dates, offer, client, product)] : 0;
        if (isPlain) listing.add(client, day, item);
        for (let each = isPlain ? -1 : grouping.find(offer, client, product) - 1; each >= 0; each--)
          listing.add(grouping.found[each], day, item);
      }
    }
    listing.finish();
  }

  private readonly writeRow: RowSink = (side, from, to, ratio, limit) => {
    const { block, groupStart } = this;
    const { measure, divisor } = this.rows.scope;
    const { items } = this.matching;
    const size = block.size;
    if (divisor || countsClients(measure)) {
      const own = items.slice(groupStart + from, groupStart + to);
      const coefficients = new Map<number, number>();
      this.addTo(coefficients, own, measure, side);
      const below = this.all?.items.slice(this.allStart, this.allEnd) ?? own;
      if (divisor && ratio !== 0) this.addTo(coefficients, below, divisor.measure, -side * ratio);
      coefficients.forEach((value, item) => block.addEntry(item, value));
    } else {
      for (let at = groupStart + from; at < groupStart + to; at++)
        block.addEntry(items[at], side * this.valueOf(measure, items[at]));
    }
    const { penalty } = this.placed.rule;
    if (penalty !== undefined) {
      if (side === 1 && this.shortfallAbove < 0) this.shortfallAbove = block.addShortfall(penalty);
      if (side === -1 && this.shortfallBelow < 0) this.shortfallBelow = block.addShortfall(penalty);
    }
    const shortfall = side === 1 ? this.shortfallAbove : this.shortfallBelow;
    // A row that is dropped takes its flags along.
    if (!block.endRow(this.placed.number, limit, shortfall)) block.size = size;
  };

  private addTo(
    coefficients: Map<number, number>,
    items: readonly number[],
    measure: Measure,
    multiple: number,
  ): void {
    if (!countsClients(measure)) {
      for (const item of items) {
        const [before, added] = [
          coefficients.get(item) ?? 0,
          multiple * this.valueOf(measure, item),
        ];
        // What is left of 0.3 − 3 × 0.1 is rounding.
        coefficients.set(
          item,
          Math.abs(before + added) < 1e-15 * Math.abs(added) ? 0 : before + added,
        );
      }
      return;
    }
    const byClient = new Map<number, number[]>();
    for (const item of items) {
      const client = this.clientOf[item];
      if (!this.rows.history.reached.has(client))
        byClient.set(client, [...(byClient.get(client) ?? []), item]);
    }
    for (const members of byClient.values())
      coefficients.set(this.block.addFlag(members, this.unlinked), multiple);
  }

  private valueOf(measure: Measure, item: number): number {
    return measureOf(
      measure,
      this.block.offers[item],
      this.clientOf[item],
      this.block.products[item],
    );
  }
}
