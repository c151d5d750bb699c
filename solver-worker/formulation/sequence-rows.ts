// A client's rows under conflicts and "only with".
import { rowOf, type NumberAttribute } from '../model/attribute';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import type { SequenceRule } from '../model/rule';
import { sequenceScope } from '../model/scope';
import type { Block } from './block';
import { forEachClass, type Classes } from './classes';

const FIRST = 1;
const THEN = 2;
const MOST_KINDS = 8000;

interface Sequence {
  readonly number: number;
  readonly rule: SequenceRule;
  /** Per kind of offer: `FIRST`, `THEN`, both or neither. */
  readonly roles: Uint8Array;
}

/** Whether something on `day` follows something on `before` by less than `reach` days. */
const follows = (before: number, day: number, reach: number) =>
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
  private readonly members: number[] = [];
  /** Bit sets: per offer its conflicts, per offer those not yet in a row, and two for scratch. */
  private bits = new Int32Array(1024);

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
      const item = first + at;
      kinds[at] = this.kindOf[block.classes[item]];
      // An undated offer is under no rule that counts days.
      days[at] =
        (dates && dates.numbers[rowOf(dates, block.offers[item], client, block.products[item])]) ||
        0;
    }
    if (this.conflicts.length > 0) {
      this.writePastBans(block, client, first, count);
      this.writeCliques(block, first, count);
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

  /** Covers every conflicting pair with cliques, which are fewer and stronger than a row for each. */
  private writeCliques(block: Block, first: number, count: number): void {
    const words = (count + 31) >> 5;
    const bits = this.findConflicts(count, words);
    const uncovered = count * words;
    const common = 2 * uncovered;
    const clique = common + words;
    const { members } = this;
    for (let at = 0; at < uncovered; at++) bits[uncovered + at] = bits[at];

    for (let seed = 0; seed < count; seed++) {
      for (let next; (next = lowestBit(bits, uncovered + seed * words, words)) >= 0;) {
        let size = 0;
        for (let word = 0; word < words; word++) {
          bits[common + word] = bits[seed * words + word];
          bits[clique + word] = 0;
        }
        bits[clique + (seed >> 5)] = 1 << seed;
        members[size++] = seed;
        for (; next >= 0; next = lowestBit(bits, common, words)) {
          bits[clique + (next >> 5)] |= 1 << next;
          members[size++] = next;
          for (let word = 0; word < words; word++) bits[common + word] &= bits[next * words + word];
        }
        for (let at = 0; at < size; at++) {
          block.addEntry(first + members[at], 1);
          for (let word = 0; word < words; word++)
            bits[uncovered + members[at] * words + word] &= ~bits[clique + word];
        }
        block.endRow(this.conflicts[0].number, 1);
      }
    }
  }

  private findConflicts(count: number, words: number): Int32Array {
    const { kinds, days, reach, kindCount } = this;
    if (this.bits.length < 2 * (count + 1) * words)
      this.bits = new Int32Array(4 * (count + 1) * words);
    const { bits } = this;
    for (let at = 0; at < count * words; at++) bits[at] = 0;
    for (let one = 1; one < count; one++) {
      for (let other = 0; other < one; other++) {
        // Without branches, which a processor could not predict.
        const after = days[other] - days[one];
        const clash =
          (+(after >= 0) & +(after < reach[kinds[one] * kindCount + kinds[other]])) |
          (+(after <= 0) & +(-after < reach[kinds[other] * kindCount + kinds[one]]));
        bits[one * words + (other >> 5)] |= clash << other;
        bits[other * words + (one >> 5)] |= clash << one;
      }
    }
    return bits;
  }
}

/** Of the bit set at `bits[start..start + words]`, or -1. */
function lowestBit(bits: Int32Array, start: number, words: number): number {
  for (let word = 0; word < words; word++) {
    const value = bits[start + word];
    if (value !== 0) return 32 * word + 31 - Math.clz32(value & -value);
  }
  return -1;
}
