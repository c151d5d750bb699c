// Reads the rows that `block-code.ts` packed as plain entries again.
import {
  BLOCK_HEAD,
  FIRST_ITEM,
  GENERAL_AT,
  GENERAL_HEAD,
  GENERAL_ROW,
  LIMIT,
  MEMBER_HEAD,
  MEMBERS,
  SHARED_AT,
  SHARED_HEAD,
  SHARED_ROWS,
  SHORTFALL,
  SIZE,
  WIDTH,
} from './block-code';
import type { Shard } from './shard';

export const HARD = -1;

export class PackedRows {
  count = 0;
  limits = new Float64Array(0);
  shortfalls = new Int32Array(0);
  shortfallCount = 0;
  readonly penalties: number[] = [];
  /** Item `i` has the entries `starts[i]..starts[i + 1]`. */
  starts = new Int32Array(0);
  rows = new Int32Array(0);
  values = new Float64Array(0);
  /** Of the current member: per bit its counter's row, first bit and mask; per general row its row. */
  private rowOfBit = new Int32Array(0);
  private firstBit = new Int32Array(0);
  private masks = new Int32Array(0);
  private readonly rowOfGeneral: number[] = [];

  /** An item whose margin is not above 0 gets no entries, unless it could relieve a row. */
  read(shard: Shard, block: number, margins: Float64Array): void {
    const { words, numbers } = shard;
    const head = shard.wordStarts[block];
    const stride = SHARED_HEAD + words[head + MEMBERS];
    this.count = this.shortfallCount = 0;
    this.makeRoom(shard, block);
    for (let row = 0; row < words[head + SHARED_ROWS]; row++)
      this.addRow(numbers[words[head + SHARED_AT] + row * stride], HARD);
    for (let member = 0; member < words[head + MEMBERS]; member++)
      this.readMember(shard, head, member, margins);
  }

  private makeRoom({ words, numbers, wordStarts }: Shard, block: number): void {
    const head = wordStarts[block];
    // A word holds at most 32 counters, and an item is at most once in each row.
    let most = 32 * (wordStarts[block + 1] - head);
    for (let member = 0; member < words[head + MEMBERS]; member++) {
      const own = words[head + BLOCK_HEAD + member];
      const general = words[own + GENERAL_AT];
      if (general >= 0) most += numbers[general] * (words[own + SIZE] + 1);
    }
    if ((most += words[head + SHARED_ROWS]) <= this.rows.length) return;
    const whole = () => new Int32Array(2 * most);
    [this.limits, this.values] = [0, 1].map(() => new Float64Array(2 * most));
    [this.shortfalls, this.starts, this.rows] = [0, 1, 2].map(whole);
    [this.rowOfBit, this.firstBit, this.masks] = [0, 1, 2].map(whole);
  }

  private addRow(limit: number, shortfall: number): number {
    this.limits[this.count] = limit;
    this.shortfalls[this.count] = shortfall;
    return this.count++;
  }

  private sharedRow(
    { words, numbers }: Shard,
    head: number,
    member: number,
    isCounter: number,
    handle: number,
  ): number {
    const stride = SHARED_HEAD + words[head + MEMBERS];
    for (
      let row = 0, at = words[head + SHARED_AT];
      row < words[head + SHARED_ROWS];
      row++, at += stride
    ) {
      if (numbers[at + 1] === isCounter && numbers[at + SHARED_HEAD + member] === handle)
        return row;
    }
    return -1;
  }

  private readMember(shard: Shard, head: number, member: number, margins: Float64Array): void {
    const { words, numbers } = shard;
    const { rowOfBit, firstBit, masks, rowOfGeneral, starts, rows, values } = this;
    const own = words[head + BLOCK_HEAD + member];
    const width = words[own + WIDTH];
    for (let word = 0; word < width; word++) {
      for (
        let guards = words[own + MEMBER_HEAD + width + word], low = 0;
        guards !== 0;
        guards &= guards - 1
      ) {
        const guard = 31 - Math.clz32(guards & -guards);
        const full = (1 << (guard - low)) - 1;
        const shared = this.sharedRow(shard, head, member, 1, 32 * word + low);
        const row =
          shared >= 0
            ? shared
            : this.addRow(full - ((words[own + MEMBER_HEAD + word] >>> low) & full), HARD);
        for (let bit = low; bit <= guard; bit++) {
          rowOfBit[32 * word + bit] = row;
          firstBit[32 * word + bit] = low;
          masks[32 * word + bit] = 2 * full + 1;
        }
        low = guard + 1;
      }
    }

    const general = words[own + GENERAL_AT];
    let entries = 0;
    if (general >= 0) {
      for (
        let row = 0, at = general + GENERAL_HEAD;
        row < numbers[general];
        row++, at += GENERAL_ROW
      ) {
        const shared = this.sharedRow(shard, head, member, 0, row);
        const shortfall =
          numbers[at + SHORTFALL] < 0 ? HARD : this.shortfallCount + numbers[at + SHORTFALL];
        rowOfGeneral[row] = shared >= 0 ? shared : this.addRow(numbers[at + LIMIT], shortfall);
      }
      entries = general + GENERAL_HEAD + GENERAL_ROW * numbers[general];
      for (let each = 0; each < numbers[general + 1]; each++)
        this.penalties[this.shortfallCount++] = numbers[entries++];
    }

    const first = words[own + FIRST_ITEM];
    for (let item = 0, end = starts[first]; item < words[own + SIZE]; item++) {
      const canMatter = general >= 0 || margins[first + item] > 0;
      for (let word = 0; canMatter && word < width; word++) {
        for (
          let addend = words[own + MEMBER_HEAD + 2 * width + item * (width + 1) + word];
          addend !== 0;
        ) {
          const bit = 32 * word + 31 - Math.clz32(addend & -addend);
          rows[end] = rowOfBit[bit];
          values[end++] = (addend >>> firstBit[bit]) & masks[bit];
          addend &= ~(masks[bit] << firstBit[bit]);
        }
      }
      for (
        let at = general < 0 ? 0 : numbers[entries + item];
        general >= 0 && at < numbers[entries + item + 1];
        at += 2
      ) {
        rows[end] = rowOfGeneral[numbers[entries + at]];
        values[end++] = numbers[entries + at + 1];
      }
      starts[first + item + 1] = end;
    }
  }
}
