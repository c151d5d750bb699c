// A count of different clients is no sum over offers, so it is a sum over reach flags: a flag for each
// client, which is 1 when any of its matching offers is chosen. The flags of one count make a class.
import type { Instance } from '../model/instance';
import { firstOfferOf, productOf } from '../model/offers';
import type { Block } from './block';
import { classOf, type Classes } from './classes';

/** Owner `o` has `values[starts[o]..starts[o + 1]]`. */
interface Lists {
  readonly starts: Int32Array;
  readonly values: Int32Array;
}

export interface Reach {
  /** Of offers and flags together. */
  readonly classCount: number;
  /** The class of flags that stand only in block rows. It has no terms. */
  readonly unlinked: number;
  /** Per class of offers: the flag classes that count them. Null if no linking row or goal has any. */
  readonly ofOffers: Lists | null;
  /** Per client: the flag classes in which the history has counted it already, so it gets no flag. */
  readonly counted: Lists | null;
}

interface Count {
  readonly offerClasses: readonly number[];
  readonly reached: readonly number[];
}

export class ReachWriter {
  private readonly counts: Count[] = [];
  private readonly known = new Map<string, number>();

  constructor(
    private readonly offerClassCount: number,
    private readonly clients: number,
  ) {}

  /** The class of flags over these offers. Rows that count the same clients share one. */
  classFor(offerClasses: readonly number[], reached: ReadonlySet<number> = new Set()): number {
    const count = { offerClasses, reached: [...reached] };
    const key = JSON.stringify(count);
    if (!this.known.has(key)) this.known.set(key, this.offerClassCount + this.counts.push(count));
    return this.known.get(key) as number;
  }

  finish(): Reach {
    const { offerClassCount, clients, counts } = this;
    return {
      classCount: offerClassCount + 1 + counts.length,
      unlinked: offerClassCount,
      ofOffers: this.flagClassesBy(offerClassCount, ({ offerClasses }) => offerClasses),
      counted: this.flagClassesBy(clients, ({ reached }) => reached),
    };
  }

  private flagClassesBy(
    owners: number,
    ownersOf: (count: Count) => readonly number[],
  ): Lists | null {
    const { counts, offerClassCount } = this;
    if (counts.every((count) => ownersOf(count).length === 0)) return null;
    const starts = new Int32Array(owners + 1);
    for (const count of counts) for (const owner of ownersOf(count)) starts[owner + 1]++;
    for (let owner = 0; owner < owners; owner++) starts[owner + 1] += starts[owner];
    const [next, values] = [starts.slice(), new Int32Array(starts[owners])];
    counts.forEach((count, at) => {
      for (const owner of ownersOf(count)) values[next[owner]++] = offerClassCount + 1 + at;
    });
    return { starts, values };
  }
}

const NO_CLASSES = new Int32Array();
const listOf = (lists: Lists | null, owner: number) =>
  lists ? lists.values.subarray(lists.starts[owner], lists.starts[owner + 1]) : NO_CLASSES;

/** Adds the flags that the goal and the linking rows count to a block that has its offers. */
export function addLinkingFlags(
  block: Block,
  classes: Classes,
  { ofOffers, counted }: Reach,
): void {
  if (!ofOffers) return;
  for (let member = 0; member < block.clientCount; member++) {
    const client = block.clients[member];
    const membersByClass = new Map<number, number[]>();
    for (let item = block.clientStarts[member]; item < block.clientStarts[member + 1]; item++) {
      const own = classOf(classes, block.offers[item], client, block.products[item]);
      for (let at = ofOffers.starts[own]; at < ofOffers.starts[own + 1]; at++) {
        const members = membersByClass.get(ofOffers.values[at]);
        if (members) members.push(item);
        else membersByClass.set(ofOffers.values[at], [item]);
      }
    }
    for (const flagClass of listOf(counted, client)) membersByClass.delete(flagClass);
    membersByClass.forEach((members, flagClass) => block.addFlag(members, flagClass));
  }
}

/** The classes of the linking flags that making the offer raises, or withdrawing it lowers. */
export function flagsSwitchedBy(
  { instance, classes, reach }: { instance: Instance; classes: Classes; reach: Reach },
  taken: Uint8Array,
  offer: number,
  client: number,
): number[] {
  const classesOf = (each: number) =>
    listOf(reach.ofOffers, classOf(classes, each, client, productOf(instance, each)));
  const switched = new Set(classesOf(offer));
  for (const flagClass of listOf(reach.counted, client)) switched.delete(flagClass);
  for (
    let other = firstOfferOf(instance, client);
    other < firstOfferOf(instance, client + 1);
    other++
  ) {
    if (other !== offer && taken[other])
      for (const flagClass of classesOf(other)) switched.delete(flagClass);
  }
  return [...switched];
}

/** A row `Σ value × item <= 0`. */
export type TieRow = (readonly [item: number, value: number])[];

/** For a solver that knows only rows: those that make a flag 1 exactly when one of its members is. */
export function rowsTying(flag: number, members: readonly number[]): TieRow[] {
  return [
    [[flag, 1], ...members.map((member) => [member, -1] as const)],
    ...members.map((member): TieRow => [
      [member, 1],
      [flag, -1],
    ]),
  ];
}
