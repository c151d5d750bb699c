// The rows inside a block, written when asked, as a million blocks have too many to hold.
import { CLIENT, rowOf } from '../model/attribute';
import type { Instance } from '../model/instance';
import { firstOfferOf } from '../model/offers';
import type { RuleRecord } from '../model/rule-records';
import { limitScope, measureOf, sequenceScope } from '../model/scope';
import { Block } from './block';
import { clientsOfBlock, type Blocks } from './blocks';
import { byTests, classify, classOf, forEachClass, type Classes } from './classes';
import { LimitRows, type RowSink } from './limit-rows';
import { SequenceRows } from './sequence-rows';

interface Limit {
  readonly number: number;
  readonly rows: LimitRows;
  /** Per class. */
  readonly matches: Uint8Array;
  /** Per client: whether its groups are inside blocks. Null if all are. */
  readonly inside: Uint8Array | null;
  /** Its group is simply the client. */
  readonly isPlain: boolean;
}

export class BlockRows {
  private readonly block = new Block();
  private readonly classes: Classes;
  private readonly limits: Limit[];
  private readonly sequences: SequenceRows | null;
  /** The offers under the current limit, by group and then by day. */
  private readonly found = {
    groups: [] as number[],
    days: [] as number[],
    items: [] as number[],
    values: [] as number[],
  };
  private readonly groupDays: number[] = [];
  private current!: Limit;
  private groupStart = 0;
  private shortfallAbove = -1;
  private shortfallBelow = -1;

  constructor(
    private readonly instance: Instance,
    rules: readonly RuleRecord[],
    private readonly blocks: Blocks,
  ) {
    const limits = rules.flatMap((rule, number) => {
      const placement = blocks.placements[number];
      if (rule.kind !== 'limit' || placement === 'linking') return [];
      return [{ number, rule, inside: placement === 'block' ? null : placement }];
    });
    const sequences = rules.flatMap((rule, number) =>
      rule.kind === 'conflict' || rule.kind === 'only-with' ? [{ number, rule }] : [],
    );
    const selections = [
      ...limits.map(({ rule }) => limitScope(instance, rule).selection),
      ...sequences
        .map(({ rule }) => sequenceScope(instance, rule))
        .flatMap(({ first, then }) => [first, then]),
    ];
    const classes = (this.classes = classify(
      instance,
      byTests(selections.flatMap(({ tests }) => tests)),
    ));
    this.limits = limits.map(({ number, rule, inside }) => {
      const rows = new LimitRows(instance, rule);
      const { selection, grouping } = rows.scope;
      const matches = new Uint8Array(classes.count);
      forEachClass(classes, (each, ...offer) => (matches[each] = +selection.has(...offer)));
      const isPlain =
        grouping.attributes.every(({ name }) => name === CLIENT) &&
        grouping.count === instance.clients;
      return { number, rows, matches, inside, isPlain };
    });
    this.sequences = sequences.length > 0 ? new SequenceRows(instance, sequences, classes) : null;
  }

  /** The result holds until the next call. */
  of(number: number): Block {
    const { block } = this;
    this.listOffers(number);
    for (const limit of this.limits) this.writeLimit(limit);
    for (let member = 0; member < block.clientCount; member++) {
      this.writeOncePerProduct(member);
      this.sequences?.write(block, member);
    }
    return block;
  }

  private listOffers(number: number): void {
    const { block, instance, classes } = this;
    const { index, eligible } = instance;
    block.clear();
    block.clientCount = clientsOfBlock(this.blocks, number, block.clients);
    for (let member = 0; member < block.clientCount; member++) {
      const client = block.clients[member];
      const first = firstOfferOf(instance, client);
      for (let offer = first, end = firstOfferOf(instance, client + 1); offer < end; offer++) {
        if (eligible[offer] === 0) continue;
        const product = index ? index.product[offer] : offer - first;
        block.offers[block.size] = offer;
        block.products[block.size] = product;
        block.classes[block.size++] = classOf(classes, offer, client, product);
      }
      block.clientStarts[member + 1] = block.size;
    }
  }

  private writeOncePerProduct(member: number): void {
    const { block } = this;
    const { products } = block;
    const end = block.clientStarts[member + 1];
    for (let item = block.clientStarts[member]; item + 1 < end; item++) {
      if (products[item] !== products[item + 1]) continue;
      block.addEntry(item, 1);
      while (item + 1 < end && products[item] === products[item + 1]) block.addEntry(++item, 1);
      block.endRow(-1, 1);
    }
  }

  private writeLimit(limit: Limit): void {
    const { groups, days } = this.found;
    const count = this.findOffers(limit);
    this.current = limit;
    for (let start = 0, end = 0; start < count; start = end) {
      for (; end < count && groups[end] === groups[start]; end++)
        this.groupDays[end - start] = days[end];
      this.groupStart = start;
      this.shortfallAbove = this.shortfallBelow = -1;
      limit.rows.write(groups[start], this.groupDays, end - start, this.writeRow);
    }
  }

  private findOffers({ rows, matches, inside, isPlain }: Limit): number {
    const { block } = this;
    const { groups, days, items, values } = this.found;
    const { grouping, measure, window } = rows.scope;
    let count = 0;
    for (let member = 0; member < block.clientCount; member++) {
      const client = block.clients[member];
      if (inside && inside[client] === 0) continue;
      for (let item = block.clientStarts[member]; item < block.clientStarts[member + 1]; item++) {
        if (matches[block.classes[item]] === 0) continue;
        const offer = block.offers[item];
        const product = block.products[item];
        const day = window ? window.dates.numbers[rowOf(window.dates, offer, client, product)] : 0;
        const value = measureOf(measure, offer, client, product);
        for (
          let each = isPlain ? 0 : grouping.find(offer, client, product) - 1;
          each >= 0;
          each--
        ) {
          const group = isPlain ? client : grouping.found[each];
          let at = count++;
          for (
            ;
            at > 0 && (groups[at - 1] > group || (groups[at - 1] === group && days[at - 1] > day));
            at--
          ) {
            groups[at] = groups[at - 1];
            days[at] = days[at - 1];
            items[at] = items[at - 1];
            values[at] = values[at - 1];
          }
          groups[at] = group;
          days[at] = day;
          items[at] = item;
          values[at] = value;
        }
      }
    }
    return count;
  }

  private readonly writeRow: RowSink = (side, from, to, ratio, limit) => {
    const { block, groupStart, found } = this;
    for (let at = groupStart + from; at < groupStart + to; at++) {
      block.addEntry(found.items[at], side * (found.values[at] - ratio));
    }
    const { penalty } = this.current.rows.rule;
    if (penalty !== undefined) {
      if (side === 1 && this.shortfallAbove < 0) this.shortfallAbove = block.addShortfall(penalty);
      if (side === -1 && this.shortfallBelow < 0) this.shortfallBelow = block.addShortfall(penalty);
    }
    block.endRow(
      this.current.number,
      limit,
      side === 1 ? this.shortfallAbove : this.shortfallBelow,
    );
  };
}
