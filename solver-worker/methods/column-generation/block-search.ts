// Finds a block's best set of offers. Each member chooses alone; where together they overfill a
// shared row, the search branches on how much of it one of them may have.
import { BLOCK_HEAD, FIRST_ITEM, MEMBERS, SHARED_AT, SHARED_HEAD, SHARED_ROWS } from './block-code';
import { MemberSearch, TIE, USUAL_NODE_LIMIT } from './member-search';
import type { Shard } from './shard';

/** One member's best set, given how much of each shared row it may have. */
class Answer {
  bound = 0;
  value = 0;
  count = 0;
  readonly items: number[] = [];
  /** Per shared row. */
  readonly allowed: number[] = [];
  readonly loads: number[] = [];
}

const MOST_ANSWERS_KEPT = 64;
/** A node here takes about as long as this many of one member's. */
const NODE_WEIGHT = 10;
/** Less of a row of decimals than a member has now, as a share of its limit. */
const HAIR = 1e-11;

/** `open` a block, fill `margins`, and `solve`. Later changes go through `setMargin`. */
export class BlockSearch {
  size = 0;
  memberCount = 0;
  margins = new Float64Array(64);
  /** As in `MemberSearch`. */
  chosen = new Int32Array(64);
  chosenCount = 0;
  value = 0;
  nodeLimit = USUAL_NODE_LIMIT;
  /** Whether it may have penalties. */
  canPay = false;

  private readonly own = new MemberSearch();
  private shard!: Shard;
  private head = 0;
  private rowCount = 0;
  /** Per member: its answers while its margins stay, their count, and the one at the current node. */
  private readonly answers: Answer[][] = [];
  private readonly answerCounts: number[] = [];
  private readonly current: Answer[] = [];
  /** Per shared row and member: the most that it may have, and what the others must leave it. */
  private readonly most: number[] = [];
  private readonly least: number[] = [];
  private readonly allowed: number[] = [];
  private threshold = 0;
  private unexplored = 0;
  private nodes = 0;

  open(shard: Shard, block: number): void {
    const size = (this.size = shard.itemStarts[block + 1] - shard.itemStarts[block]);
    this.shard = shard;
    this.head = shard.wordStarts[block];
    this.memberCount = shard.words[this.head + MEMBERS];
    this.rowCount = shard.words[this.head + SHARED_ROWS];
    this.canPay = shard.mostPenalties > 0;
    if (size > this.margins.length) {
      this.margins = new Float64Array(2 * size);
      this.chosen = new Int32Array(2 * size);
    }
    for (let member = 0; member < this.memberCount; member++) this.answerCounts[member] = 0;
  }

  setMargin(item: number, margin: number): void {
    const { words } = this.shard;
    let member = this.memberCount - 1;
    while (words[words[this.head + BLOCK_HEAD + member] + FIRST_ITEM] > item) member--;
    this.answerCounts[member] = 0;
    this.margins[item] = margin;
  }

  solve(lowest = -Infinity): number {
    if (this.memberCount === 1) {
      const own = this.member(0);
      const bound = own.solve(this.margins, lowest, this.nodeLimit);
      this.value = own.value;
      this.chosenCount = own.chosenCount;
      for (let at = 0; at < own.chosenCount; at++) this.chosen[at] = own.chosen[at];
      return bound;
    }
    for (let at = 0; at < this.rowCount * this.memberCount; at++) {
      this.most[at] = Infinity;
      this.least[at] = 0;
    }
    this.threshold = this.unexplored = lowest;
    this.value = -Infinity;
    this.chosenCount = this.nodes = 0;
    this.branch();
    return Math.max(this.value, this.unexplored);
  }

  /** A member with all of each shared row to itself. It holds until the next call. */
  member(member: number): MemberSearch {
    this.own.open(this.shard, this.shard.words[this.head + BLOCK_HEAD + member]);
    return this.own;
  }

  /** A member with what the others leave it, when the block takes these items. */
  memberBeside(member: number, items: Int32Array, count: number): MemberSearch {
    for (let row = 0; row < this.rowCount; row++) this.allowed[row] = this.limitOf(row);
    for (let other = 0; other < this.memberCount && this.rowCount > 0; other++) {
      if (other === member) continue;
      this.member(other);
      for (let row = 0; row < this.rowCount; row++)
        this.allowed[row] -= this.loadOf(row, other, items, count);
    }
    return this.memberAsAllowed(member);
  }

  private branch(): void {
    const { memberCount, current, most, least } = this;
    let bound = 0;
    for (let member = 0; member < memberCount; member++)
      bound += (current[member] = this.answerOf(member)).bound;
    if (bound <= this.threshold) return;
    const row = this.overfilledRow();
    if (row < 0 || (this.nodes += NODE_WEIGHT) > this.nodeLimit) {
      if (row < 0) this.record();
      if (row >= 0 || bound > this.threshold) this.unexplored = Math.max(this.unexplored, bound);
      return;
    }

    let member = 0;
    while (
      member < memberCount - 1 &&
      current[member].loads[row] <= least[row * memberCount + member]
    )
      member++;
    const at = row * memberCount + member;
    const load = current[member].loads[row];
    const [wasMost, wasLeast] = [most[at], least[at]];
    if (load <= this.limitOf(row) - this.leftToOthers(row, member)) {
      least[at] = load;
      this.branch();
      least[at] = wasLeast;
    }
    most[at] = load - (this.isCounter(row) ? 1 : Math.min(HAIR * this.limitOf(row), load));
    if (bound > this.threshold) this.branch();
    most[at] = wasMost;
  }

  private overfilledRow(): number {
    for (let row = 0; row < this.rowCount; row++) {
      let load = 0;
      for (let member = 0; member < this.memberCount; member++)
        load += this.current[member].loads[row];
      if (load > this.limitOf(row)) return row;
    }
    return -1;
  }

  private record(): void {
    const { memberCount, current } = this;
    let value = 0;
    for (let member = 0; member < memberCount; member++) value += current[member].value;
    if (value <= this.threshold) return;
    this.value = value;
    this.threshold = value + TIE * Math.abs(value);
    this.chosenCount = 0;
    for (let member = 0; member < memberCount; member++) {
      const { items, count } = current[member];
      for (let at = 0; at < count; at++) this.chosen[this.chosenCount++] = items[at];
    }
  }

  /** An answer that was best with more room, and fits in less, is still the best. */
  private answerOf(member: number): Answer {
    const { allowed, rowCount, memberCount } = this;
    for (let row = 0; row < rowCount; row++) {
      const left = this.limitOf(row) - this.leftToOthers(row, member);
      allowed[row] = Math.max(Math.min(this.most[row * memberCount + member], left), 0);
    }
    const answers = (this.answers[member] ??= []);
    for (let at = 0; at < this.answerCounts[member]; at++) {
      const known = answers[at];
      let row = 0;
      while (
        row < rowCount &&
        known.loads[row] <= allowed[row] &&
        allowed[row] <= known.allowed[row]
      )
        row++;
      if (row === rowCount) return known;
    }

    const place = Math.min(this.answerCounts[member], MOST_ANSWERS_KEPT - 1);
    const answer = (answers[place] ??= new Answer());
    const own = this.memberAsAllowed(member);
    this.answerCounts[member] = place + 1;
    answer.bound = own.solve(this.margins, -Infinity, this.nodeLimit);
    answer.value = own.value;
    answer.count = own.chosenCount;
    for (let at = 0; at < own.chosenCount; at++) answer.items[at] = own.chosen[at];
    for (let row = 0; row < rowCount; row++) {
      answer.allowed[row] = allowed[row];
      answer.loads[row] = this.loadOf(row, member, own.chosen, own.chosenCount);
    }
    return answer;
  }

  private memberAsAllowed(member: number): MemberSearch {
    const own = this.member(member);
    for (let row = 0; row < this.rowCount; row++) {
      const handle = this.handleOf(row, member);
      const reserved = this.limitOf(row) - this.allowed[row];
      if (handle < 0 || reserved === 0) continue;
      if (this.isCounter(row)) own.reserve(handle, reserved);
      else own.general.reserve(handle, reserved);
    }
    return own;
  }

  /** Of those of the items that belong to the member, which must be the one that is open. */
  private loadOf(row: number, member: number, items: Int32Array, count: number): number {
    const { own } = this;
    const handle = this.handleOf(row, member);
    let load = 0;
    for (let at = 0; at < count && handle >= 0; at++) {
      const item = items[at];
      if (item < own.first || item >= own.first + own.size) continue;
      load += this.isCounter(row)
        ? own.valueIn(handle, this.limitOf(row), item)
        : own.general.valueIn(handle, item);
    }
    return load;
  }

  private leftToOthers(row: number, member: number): number {
    let total = 0;
    for (let other = 0; other < this.memberCount; other++) {
      if (other !== member) total += this.least[row * this.memberCount + other];
    }
    return total;
  }

  private sharedAt(row: number): number {
    return this.shard.words[this.head + SHARED_AT] + row * (SHARED_HEAD + this.memberCount);
  }

  private limitOf(row: number): number {
    return this.shard.numbers[this.sharedAt(row)];
  }

  private isCounter(row: number): boolean {
    return this.shard.numbers[this.sharedAt(row) + 1] === 1;
  }

  private handleOf(row: number, member: number): number {
    return this.shard.numbers[this.sharedAt(row) + SHARED_HEAD + member];
  }
}
