// A block is a client, or a few clients whom a rule binds closely, such as a household. Rows inside
// a block are met by search; the others link blocks, and are met by prices.
import { BLANK, CLIENT, type Attribute } from '../model/attribute';
import { categoriesOf } from '../model/categories';
import { isPeriod } from '../model/grouping';
import type { Instance } from '../model/instance';
import { forEachOffer } from '../model/offers';
import type { LimitRule, SequenceRule } from '../model/rule';
import type { RuleRecord } from '../model/rule-records';
import { limitScope, sequenceScope } from '../model/scope';
import { sharedInt32, sharedUint8 } from '../model/shared-array';

/** Where a limit's rows go: all inside blocks, all linking, or per client 1 where they are inside. */
export type Placement = 'block' | 'linking' | Uint8Array;

export interface Blocks {
  readonly count: number;
  /** Block `b` has the clients `clients[starts[b]..starts[b + 1]]`. Both null: it is client `b`. */
  readonly starts: Int32Array | null;
  readonly clients: Int32Array | null;
  /** Per rule record. */
  readonly placements: readonly Placement[];
}

/** A block's search grows fast with its clients. Only a party, which no price can stand for, has more. */
export const MOST_CLIENTS_IN_BLOCK = 8;
/** A few groups are better priced, however small: an analyst wants to see those prices. */
export const MOST_GROUPS_ALWAYS_PRICED = 20;

export function clientsOfBlock({ starts, clients }: Blocks, block: number, into: number[]): number {
  if (!starts || !clients) {
    into[0] = block;
    return 1;
  }
  for (let at = starts[block]; at < starts[block + 1]; at++) into[at - starts[block]] = clients[at];
  return starts[block + 1] - starts[block];
}

export function findBlocks(
  instance: Instance,
  rules: readonly RuleRecord[],
  alwaysPriced: number,
): Blocks {
  let merger: Merger | undefined;
  for (const rule of rules) {
    if ((rule.kind === 'conflict' || rule.kind === 'only-with') && rule.per?.length)
      (merger ??= new Merger(instance)).mergeParties(rule);
  }
  const placed = new Map<Attribute, Placement>();
  const place = (rule: LimitRule): Placement => {
    if (rule.form === 'share') return 'linking';
    const { attributes } = limitScope(instance, rule).grouping;
    if (attributes.some(({ name }) => name === CLIENT)) return 'block';
    const size = (attribute: Attribute) => categoriesOf(attribute).labels.length;
    const [finest] = attributes
      .filter((attribute) => attribute.of !== 'product' && !isPeriod(attribute))
      .sort((a, b) => size(b) - size(a));
    if (!finest || size(finest) <= alwaysPriced) return 'linking';
    merger ??= new Merger(instance);
    if (!placed.has(finest)) placed.set(finest, merger.mergeBy(finest));
    return placed.get(finest) as Placement;
  };
  const placements = rules.map((rule) =>
    rule.kind === 'limit' ? place(rule) : rule.builtIn ? 'linking' : 'block',
  );
  return {
    placements,
    ...(merger?.blocks() ?? { count: instance.clients, starts: null, clients: null }),
  };
}

/** Union-find over clients. */
class Merger {
  private readonly parent: Int32Array;
  private readonly size: Int32Array;

  constructor(private readonly instance: Instance) {
    this.parent = new Int32Array(instance.clients).map((_, client) => client);
    this.size = new Int32Array(instance.clients).fill(1);
  }

  /** Merges the clients of each party who have an offer under the rule, however many they are. */
  mergeParties(rule: SequenceRule): void {
    const { instance, parent, size } = this;
    const { first, then, parties } = sequenceScope(instance, rule);
    if (!parties) return;
    const founder = new Int32Array(parties.count).fill(-1);
    let latest = -1;
    forEachOffer(instance, instance.eligible, (offer, client, product) => {
      if (client === latest) return;
      if (!first.has(offer, client, product) && !then.has(offer, client, product)) return;
      latest = client;
      for (const party of parties.of(client)) {
        if (founder[party] < 0) founder[party] = client;
        const [one, other] = [this.rootOf(founder[party]), this.rootOf(client)];
        if (one === other) continue;
        const [larger, smaller] = size[one] < size[other] ? [other, one] : [one, other];
        parent[smaller] = larger;
        size[larger] += size[smaller];
      }
    });
  }

  /** Merges the clients of each value that has few enough. */
  mergeBy(attribute: Attribute): Placement {
    const { starts, values, labels } = categoriesOf(attribute);
    const codes = this.codesByClient(attribute);
    if (!codes) return 'linking';
    const latest = new Int32Array(labels.length).fill(-1);
    const before = new Int32Array(codes.length);
    const isShared = new Uint8Array(labels.length);
    const inside = sharedUint8(codes.length);
    codes.forEach((code, client) => {
      const count = code === BLANK ? 0 : starts[code + 1] - starts[code];
      if (count === 0) inside[client] = 1;
      else if (count > 1)
        for (const value of values.subarray(starts[code], starts[code + 1])) isShared[value] = 1;
      else [before[client], latest[values[starts[code]]]] = [latest[values[starts[code]]], client];
    });

    let merged = 0;
    const roots: number[] = [];
    latest.forEach((last, value) => {
      if (isShared[value] || last < 0) return;
      let total = (roots.length = 0);
      for (let client = last; client >= 0; client = before[client]) {
        if (roots.length > MOST_CLIENTS_IN_BLOCK + 1) return;
        const root = this.rootOf(client);
        if (!roots.includes(root)) total += this.size[roots[roots.push(root) - 1]];
      }
      roots.sort((one, other) => this.size[other] - this.size[one]);
      // A large party's block takes in its own limits, and the households that reach into it.
      const added =
        this.size[roots[0]] > MOST_CLIENTS_IN_BLOCK ? total - this.size[roots[0]] : total;
      if (added > MOST_CLIENTS_IN_BLOCK) return;
      for (const root of roots) this.parent[root] = roots[0];
      this.size[roots[0]] = total;
      for (let client = last; client >= 0; client = before[client]) inside[client] = 1;
      merged++;
    });
    return merged === 0 ? 'linking' : inside.includes(0) ? inside : 'block';
  }

  blocks(): Omit<Blocks, 'placements'> {
    const { length } = this.parent;
    const next = new Int32Array(length).fill(-1);
    const [starts, clients] = [sharedInt32(length + 1), sharedInt32(length)];
    let count = 0;
    for (let client = 0; client < length; client++) {
      const root = this.rootOf(client);
      if (next[root] < 0) {
        next[root] = starts[count];
        starts[count + 1] = starts[count++] + this.size[root];
      }
      clients[next[root]++] = client;
    }
    return { count, starts, clients };
  }

  private rootOf(client: number): number {
    let root = client;
    while (this.parent[root] !== root) root = this.parent[root];
    return root;
  }

  /** Null for a column of the offers that varies within a client. */
  private codesByClient(attribute: Attribute): Int32Array | null {
    const { codes } = categoriesOf(attribute);
    if (attribute.of === 'client') return codes;
    const own = new Int32Array(this.instance.clients).fill(BLANK);
    let varies = false;
    forEachOffer(this.instance, this.instance.eligible, (offer, client) => {
      if (codes[offer] === BLANK) return;
      varies ||= own[client] !== BLANK && own[client] !== codes[offer];
      own[client] = codes[offer];
    });
    return varies ? null : own;
  }
}
