// A client's rows under conflicts and "only with".
import { rowOf, type NumberAttribute } from '../model/attribute';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import type { SequenceRule } from '../model/rule';
import { sequenceScope } from '../model/scope';
import type { Block } from './block';
import { forEachClass, type Classes } from './classes';
import { CliqueCover, wordsFor } from './clique-cover';

export const FIRST = 1;
export const THEN = 2;
const MOST_KINDS = 8000;

interface Sequence {
  readonly number: number;
  readonly rule: SequenceRule;
  /** Per kind of offer: `FIRST`, `THEN`, both or neither. */
  readonly roles: Uint8Array;
}

/** Whether something on `day` follows something on `before` by less than `reach` days. */
export const follows = (before: number, day: number, reach: number) =>
  reach === Infinity || (day >= before && day - before < reach);

export class SequenceRows {
  private readonly conflicts: Sequence[];
  private readonly needs: Sequence[];
  private readonly dates: NumberAttribute | null;
  /** Per class: its kind. Offers of one kind play the same roles in all these rules. */
  private readonly kindOf: Int32Array;
  private readonly kindCount: number;
  /** Per two kinds: for how many days the first bans the second. */
  private readonly reach: Float32Array;
  private readonly latestContact: Int32Array | null = null;
  private readonly earlierContact: Int32Array | null = null;
  private readonly kinds: number[] = [];
  private readonly days: number[] = [];
  private readonly items: number[] = [];
  private readonly cliques = new CliqueCover();

  constructor(
    private readonly instance: Instance,
    rules: readonly { number: number; rule: SequenceRule }[],
    classes: Classes,
  ) {
    const scopes = rules.map(({ rule }) => sequenceScope(instance, rule));
    this.dates = scopes.find(({ dates }) => dates)?.dates ?? null;
    this.kindOf = new Int32Array(classes.count);
    const known = new Map<string, number>();
    const rolesByKind: number[][] = [];
    forEachClass(classes, (offerClass, ...offer) => {
      const roles = scopes.map(
        ({ first, then }) => +first.has(...offer) * FIRST + +then.has(...offer) * THEN,
      );
      const key = roles.join('');
      if (!known.has(key)) known.set(key, rolesByKind.push(roles) - 1);
      if (known.size > MOST_KINDS) {
        throw new UserError(
          `The conflicts tell more than ${MOST_KINDS.toLocaleString('en')} kinds of offer apart.`,
        );
      }
      this.kindOf[offerClass] = known.get(key) as number;
    });
    const kinds = (this.kindCount = known.size);
    const sequences = rules.map((each, at) => ({
      ...each,
      roles: Uint8Array.from(rolesByKind, (roles) => roles[at]),
    }));
    this.conflicts = sequences.filter(({ rule }) => rule.kind === 'conflict');
    this.needs = sequences.filter(({ rule }) => rule.kind === 'only-with');

    this.reach = new Float32Array(kinds * kinds);
    for (const { rule, roles } of this.conflicts) {
      roles.forEach((role, one) => {
        for (let other = 0, at = one * kinds; role & FIRST && other < kinds; other++, at++) {
          if (!(roles[other] & THEN)) continue;
          this.reach[at] = Math.max(this.reach[at], rule.daysApart ?? Infinity);
          if (rule.daysApart === undefined) this.reach[other * kinds + one] = Infinity;
        }
      });
    }
    if (!instance.history || this.conflicts.length === 0) return;
    const latest = (this.latestContact = new Int32Array(instance.clients).fill(-1));
    this.earlierContact = instance.history.client.map((client, contact) => {
      const earlier = latest[client];
      latest[client] = contact;
      return earlier;
    });
  }

  /** Writes the rows of the block's `member`th client. */
  write(block: Block, member: number): void {
    const { kinds, days, dates } = this;
    const client = block.clients[member];
    const first = block.clientStarts[member];
    const count = block.clientStarts[member + 1] - first;
    for (let at = 0; at < count; at++) {
      const item = (this.items[at] = first + at);
      kinds[at] = this.kindOf[block.classes[item]];
      // An undated offer is under no rule that counts days.
      days[at] =
        (dates && dates.numbers[rowOf(dates, block.offers[item], client, block.products[item])]) ||
        0;
    }
    if (this.conflicts.length > 0) {
      this.writePastBans(block, client, first, count);
      if (block.conflictWords > 0) {
        this.markConflicts(block.conflictBits, block.conflictWords, first, count);
      } else {
        this.markConflicts(this.cliques.emptyGraph(count), wordsFor(count), 0, count);
        this.cliques.write(block, this.items, count, this.conflicts[0].number);
      }
    }
    for (const { number, rule, roles } of this.needs) {
      for (let at = 0; at < count; at++) {
        if (!(roles[kinds[at]] & THEN)) continue;
        block.addEntry(first + at, 1);
        for (let other = 0; other < count; other++) {
          const isNeeded = other !== at && roles[kinds[other]] & FIRST;
          if (isNeeded && follows(days[other], days[at], rule.daysApart ?? Infinity))
            block.addEntry(first + other, -1);
        }
        block.endRow(number, 0);
      }
    }
  }

  private writePastBans(block: Block, client: number, first: number, count: number): void {
    const { latestContact, earlierContact, kinds, days, instance } = this;
    if (!latestContact || !earlierContact || !instance.history || latestContact[client] < 0) return;
    const banned = new Set<number>();
    for (let contact = latestContact[client]; contact >= 0; contact = earlierContact[contact]) {
      const day = instance.history.day[contact];
      for (const { rule, roles } of this.conflicts) {
        const scope = sequenceScope(instance, rule);
        const [isFirst, isThen] = [scope.first.hasPast(contact), scope.then.hasPast(contact)];
        const reach = rule.daysApart ?? Infinity;
        for (let at = 0; (isFirst || isThen) && at < count; at++) {
          if (isFirst && roles[kinds[at]] & THEN && follows(day, days[at], reach)) banned.add(at);
          if (isThen && roles[kinds[at]] & FIRST && follows(days[at], day, reach)) banned.add(at);
        }
      }
    }
    for (const at of banned) block.addEntry(first + at, 1);
    block.endRow(this.conflicts[0].number, 0);
  }

  /** The client's offers are the nodes from `first` on. */
  private markConflicts(bits: Int32Array, words: number, first: number, count: number): void {
    const { kinds, days, reach, kindCount } = this;
    for (let one = 1; one < count; one++) {
      for (let other = 0; other < one; other++) {
        // Without branches, which a processor could not predict.
        const after = days[other] - days[one];
        const clash =
          (+(after >= 0) & +(after < reach[kinds[one] * kindCount + kinds[other]])) |
          (+(after <= 0) & +(-after < reach[kinds[other] * kindCount + kinds[one]]));
        bits[(first + one) * words + ((first + other) >> 5)] |= clash << (first + other);
        bits[(first + other) * words + ((first + one) >> 5)] |= clash << (first + one);
      }
    }
  }
}
