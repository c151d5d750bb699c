// Packs a block's rows into a form that its search can test in a few instructions.
import type { Block } from '../../formulation/block';
import { relaxedMax } from '../tolerance';

/**
 * A block's words are these fields, and then where each member's words start. A member is a client,
 * or the whole block where a rule makes its clients inseparable.
 *
 * A hard row that only grows may be shared by several members, each of which then has its own part
 * of it. Among the numbers, such a row has its limit, 1 if its parts are counters, and per member
 * its part's bit number or row number, or -1.
 */
export const [MEMBERS, SHARED_ROWS, SHARED_AT, BLOCK_HEAD] = [0, 1, 2, 3];
export const SHARED_HEAD = 2;

/**
 * Rows of small whole numbers become counters in bit fields, each under a guard bit that an
 * overflow sets, so that one addition tests them all. A member's words are these fields, the empty
 * counters, the guards, and per item its addends and its bounding counter (a bit number, or -1).
 */
export const [WIDTH, FIRST_ITEM, SIZE, ROOM, GENERAL_AT, MEMBER_HEAD] = [0, 1, 2, 3, 4, 5];

/**
 * A member's other rows stay numbers: their count and that of their shortfalls, per row these
 * fields, per shortfall its penalty, per item and one more where its entries start, and per entry
 * its row and its value.
 */
export const [LIMIT, SHORTFALL, ONLY_GROWS, GENERAL_ROW] = [0, 1, 2, 3];
export const GENERAL_HEAD = 2;

const SHARED = -1;
const LARGEST_COUNTER = 2 ** 14;

/** The bits of a counter, without its guard. */
export const counterBits = (capacity: number) => 32 - Math.clz32(capacity);

export class Growing<Items extends Int32Array | Float64Array> {
  length = 0;

  constructor(public items: Items) {}

  /** Adds `count` zeros, and gives the place of the first. */
  extend(count: number): number {
    const start = this.length;
    const end = (this.length += count);
    if (end > this.items.length) {
      const larger = new (this.items.constructor as new (length: number) => Items)(2 * end);
      larger.set(this.items);
      this.items = larger;
    }
    const { items } = this;
    for (let at = start; at < end; at++) items[at] = 0;
    return start;
  }
}

export class BlockCoder {
  readonly words = new Growing<Int32Array>(new Int32Array(1 << 16));
  readonly numbers = new Growing<Float64Array>(new Float64Array(1 << 10));
  mostPenalties = 0;

  /** Per row of the block. */
  private readonly members: number[] = [];
  /** -1 unless it fits a counter. */
  private readonly capacities: number[] = [];
  private readonly areUnit: boolean[] = [];
  private readonly onlyGrow: boolean[] = [];
  /** Per row: the current member's bit number or row number for it, or -1. */
  private readonly handles: number[] = [];
  /** Per item. */
  private readonly memberOf: number[] = [];
  private readonly tightness: number[] = [];

  clear(): void {
    this.words.length = this.numbers.length = this.mostPenalties = 0;
  }

  add(block: Block): void {
    const { members, capacities } = this;
    const isSplit = this.survey(block);
    const memberCount = isSplit ? block.clientCount : 1;
    let sharedCount = 0;
    for (let row = 0; row < block.rowCount; row++) {
      if (!isSplit) members[row] = 0;
      else if (members[row] === SHARED) sharedCount++;
    }
    const head = this.words.extend(BLOCK_HEAD + memberCount);
    const sharedAt = this.numbers.extend(sharedCount * (SHARED_HEAD + memberCount));
    this.words.items[head + MEMBERS] = memberCount;
    this.words.items[head + SHARED_ROWS] = sharedCount;
    this.words.items[head + SHARED_AT] = sharedAt;

    for (let member = 0; member < memberCount; member++) {
      this.words.items[head + BLOCK_HEAD + member] = this.words.length;
      this.writeMember(
        block,
        member,
        block.clientStarts[member],
        isSplit ? block.clientStarts[member + 1] : block.size,
      );
      for (let row = 0, at = sharedAt; sharedCount > 0 && row < block.rowCount; row++) {
        if (members[row] !== SHARED) continue;
        this.numbers.items[at] =
          capacities[row] >= 0 ? capacities[row] : relaxedMax(block.limits[row]);
        this.numbers.items[at + 1] = +(capacities[row] >= 0);
        this.numbers.items[at + SHARED_HEAD + member] = this.handles[row];
        at += SHARED_HEAD + memberCount;
      }
    }
  }

  /** Notes each row's traits, and says whether the block has several members. */
  private survey(block: Block): boolean {
    const { memberOf, members } = this;
    const { items, values, shortfalls } = block;
    let isSplit = block.clientCount > 1;
    for (let member = 0; member < block.clientCount; member++) {
      for (let item = block.clientStarts[member]; item < block.clientStarts[member + 1]; item++)
        memberOf[item] = member;
    }
    for (let row = 0; row < block.rowCount; row++) {
      const start = block.rowStarts[row];
      const end = block.rowStarts[row + 1];
      const limit = block.limits[row];
      let member = start < end ? memberOf[items[start]] : 0;
      let isWhole = true;
      let isUnit = true;
      let onlyGrows = limit >= 0;
      for (let entry = start; entry < end; entry++) {
        if (memberOf[items[entry]] !== member) member = SHARED;
        if (values[entry] === 1) continue;
        isUnit = false;
        isWhole &&= Number.isInteger(values[entry]);
        onlyGrows &&= values[entry] > 0;
      }
      const isFinal = onlyGrows && shortfalls[row] < 0;
      members[row] = member;
      this.areUnit[row] = isUnit;
      this.onlyGrow[row] = onlyGrows;
      this.capacities[row] =
        isWhole && isFinal && limit < LARGEST_COUNTER ? Math.floor(relaxedMax(limit)) : -1;
      if (member === SHARED && !isFinal) isSplit = false;
      // The windows of a soft rule share one shortfall, and so must be one member's.
      for (let other = 0; isSplit && shortfalls[row] >= 0 && other < row; other++) {
        if (shortfalls[other] === shortfalls[row] && members[other] !== member) isSplit = false;
      }
    }
    return isSplit;
  }

  private writeMember(block: Block, member: number, from: number, to: number): void {
    const { members, capacities, handles, tightness } = this;
    const { items, rowStarts } = block;
    let bits = 0;
    let generalCount = 0;
    for (let row = 0; row < block.rowCount; row++) {
      handles[row] = -1;
      if (
        members[row] !== member &&
        !(members[row] === SHARED && entriesWithin(block, row, from, to) > 0)
      )
        continue;
      if (capacities[row] < 0) {
        handles[row] = generalCount++;
        continue;
      }
      const size = counterBits(capacities[row]) + 1;
      if ((bits & 31) + size > 32) bits = (bits | 31) + 1;
      handles[row] = bits;
      bits += size;
    }

    const width = Math.max(1, (bits + 31) >> 5);
    const head = this.words.extend(MEMBER_HEAD + 2 * width + (to - from) * (width + 1));
    const words = this.words.items;
    const empty = head + MEMBER_HEAD;
    const addends = empty + 2 * width - from * (width + 1);
    words[head + WIDTH] = width;
    words[head + FIRST_ITEM] = from;
    words[head + SIZE] = words[head + ROOM] = to - from;
    words[head + GENERAL_AT] =
      generalCount > 0 ? this.writeGeneral(block, from, to, generalCount) : -1;
    for (let item = from; item < to; item++) {
      words[addends + item * (width + 1) + width] = -1;
      tightness[item] = 1;
    }

    for (let row = 0; row < block.rowCount; row++) {
      const place = handles[row];
      const capacity = capacities[row];
      if (place < 0 || capacity < 0) continue;
      const word = place >> 5;
      const guard = 1 << counterBits(capacity);
      words[empty + word] |= (guard - 1 - capacity) << place;
      words[empty + width + word] |= guard << place;

      const isShared = members[row] === SHARED;
      const count = isShared
        ? entriesWithin(block, row, from, to)
        : rowStarts[row + 1] - rowStarts[row];
      const isRoom = this.areUnit[row] && count === to - from;
      if (isRoom) words[head + ROOM] = Math.min(words[head + ROOM], capacity);
      const own = this.areUnit[row] && !isRoom ? capacity / count : 1;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const item = items[entry];
        if (item < from || item >= to) continue;
        const at = addends + item * (width + 1);
        words[at + word] |= Math.min(block.values[entry], capacity + 1) << place;
        if (own >= tightness[item]) continue;
        tightness[item] = own;
        words[at + width] = place;
      }
    }
  }

  /** Gives where the member's general rows start. */
  private writeGeneral(block: Block, from: number, to: number, rowCount: number): number {
    const { shortfallCount } = block;
    const size = to - from;
    const entries = Array.from({ length: size }, (): number[] => []);
    const head = this.numbers.extend(GENERAL_HEAD + GENERAL_ROW * rowCount);
    this.numbers.items.set([rowCount, shortfallCount], head);
    for (let row = 0; row < block.rowCount; row++) {
      const number = this.handles[row];
      if (number < 0 || this.capacities[row] >= 0) continue;
      let largest = 0;
      for (let entry = block.rowStarts[row]; entry < block.rowStarts[row + 1]; entry++) {
        entries[block.items[entry] - from]?.push(number, block.values[entry]);
        largest = Math.max(largest, Math.abs(block.values[entry]));
      }
      const [limit, shortfall, onlyGrows] = [
        block.limits[row],
        block.shortfalls[row],
        this.onlyGrow[row],
      ];
      if (shortfall >= 0)
        this.mostPenalties += (Math.abs(limit) + largest * size) * block.penalties[shortfall];
      this.numbers.items.set(
        [relaxedMax(limit, onlyGrows ? 0 : largest), shortfall, +onlyGrows],
        head + GENERAL_HEAD + GENERAL_ROW * number,
      );
    }
    const starts = [size + 1];
    for (const own of entries) starts.push(starts[starts.length - 1] + own.length);
    for (const part of [block.penalties.slice(0, shortfallCount), starts, ...entries]) {
      const at = this.numbers.extend(part.length);
      for (let each = 0; each < part.length; each++) this.numbers.items[at + each] = part[each];
    }
    return head;
  }
}

function entriesWithin({ rowStarts, items }: Block, row: number, from: number, to: number): number {
  let count = 0;
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
    if (items[entry] >= from && items[entry] < to) count++;
  }
  return count;
}
