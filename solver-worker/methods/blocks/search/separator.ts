// Finds the rows of a packed block that a tableau's solution breaks, and adds them to it. Variables
// are the block's items, and then its shortfalls.
import { HARD, lowestBit, PackedBlock } from '../packing/packed-block';
import { BLOCK_SEARCH } from '../tuning';
import { FEASIBILITY, type Tableau } from './tableau';

/** A cut that is broken by less gains less than it costs. Whole solutions break one by 1. */
const LEAST_VIOLATION = 1e-4;

export class Separator {
  private block = new PackedBlock();
  /** Per variable. All 0 between rows. */
  private coefficients = new Float64Array(64);
  /** The items above 0. */
  private support = new Int32Array(64);
  private supportCount = 0;
  private escape = -1;
  private rivals = new Int32Array(64);
  private members = new Int32Array(64);
  /** Per general row, counter or flag. */
  private sums = new Float64Array(64);
  /** Per general row: its largest coefficient. */
  private scales = new Float64Array(64);
  /** Bit sets: the offers that have a column, the support, those that could join a clique, those in one of this round's. */
  private readonly live = new Int32Array(32);
  private readonly supported = new Int32Array(32);
  private readonly joinable = new Int32Array(32);
  private readonly covered = new Int32Array(32);

  /** The variable `escape`, if given, excuses the hard rows that the empty set breaks. */
  open(block: PackedBlock, tableau: Tableau, escape = -1): void {
    this.block = block;
    this.escape = escape;
    const most = Math.max(
      block.size + block.shortfallCount + 1,
      block.rowCount,
      block.counterCount + 1,
    );
    if (most > this.coefficients.length) {
      [this.coefficients, this.sums, this.scales] = [0, 1, 2].map(() => new Float64Array(2 * most));
      [this.support, this.rivals, this.members] = [0, 1, 2].map(() => new Int32Array(2 * most));
    }
    const { live, scales } = this;
    for (let word = 0; word < block.width; word++) live[word] = 0;
    for (let row = 0; row < block.rowCount; row++) scales[row] = 0;
    for (let column = 0; column < tableau.columns; column++) {
      const item = tableau.nonbasicIn(column);
      if (item >= block.size) continue;
      if (block.width > 0) live[item >> 5] |= 1 << item;
      for (let entry = block.firstEntry(item); entry < block.firstEntry(item + 1); entry++)
        scales[block.rowOf(entry)] = Math.max(
          scales[block.rowOf(entry)],
          Math.abs(block.valueOf(entry)),
        );
    }
  }

  /** Says whether it added any. Cliques go first, as they make most other rows needless. */
  addBrokenRows(tableau: Tableau, margins: Float64Array): boolean {
    const { block } = this;
    const before = tableau.rows;
    this.listSupport(tableau.values);
    if (block.width > 0) this.addCliques(tableau, this.listRivals(tableau.values, margins));
    if (tableau.rows > before + BLOCK_SEARCH.manyCliques) return true;
    if (block.counterCount > 0) this.addCounters(tableau);
    if (block.rowCount > 0) this.addGeneralRows(tableau);
    if (block.offerCount < block.size) this.addFlagRows(tableau);
    return tableau.rows > before;
  }

  private listSupport(values: Float64Array): void {
    const { support, block, supported } = this;
    let count = 0;
    for (let word = 0; word < block.width; word++) supported[word] = 0;
    for (let item = 0; item < block.size; item++) {
      support[count] = item;
      count += +(values[item] > FEASIBILITY);
    }
    for (let at = 0; at < count && block.width > 0; at++)
      supported[support[at] >> 5] |= 1 << support[at];
    this.supportCount = count;
  }

  /** Lists the support's items that conflict with another of it, the highest first. Gives how many. */
  private listRivals(values: Float64Array, margins: Float64Array): number {
    const { support, supported, rivals } = this;
    const { words, width, conflictsAt } = this.block;
    let count = 0;
    for (let place = 0; place < this.supportCount; place++) {
      const item = support[place];
      let clashes = 0;
      for (let word = 0; word < width; word++)
        clashes |= words[conflictsAt + item * width + word] & supported[word];
      if (clashes === 0) continue;
      const value = values[item];
      let at = count++;
      for (; at > 0; at--) {
        const other = rivals[at - 1];
        if (values[other] > value || (values[other] === value && margins[other] >= margins[item]))
          break;
        rivals[at] = other;
      }
      rivals[at] = item;
    }
    return count;
  }

  private addCliques(tableau: Tableau, supportCount: number): void {
    const { rivals: support, joinable, covered, live, members } = this;
    const { words, width, conflictsAt } = this.block;
    const { values } = tableau;
    for (let word = 0; word < width; word++) covered[word] = 0;
    for (let first = 0; first < supportCount; first++) {
      const seed = support[first];
      if ((covered[seed >> 5] >> seed) & 1) continue;
      for (let word = 0; word < width; word++)
        joinable[word] = words[conflictsAt + seed * width + word] & live[word];
      let sum = values[seed];
      let size = 0;
      members[size++] = seed;
      for (let step = 1; step < supportCount; step++) {
        const item =
          support[first + step < supportCount ? first + step : first + step - supportCount];
        if (((joinable[item >> 5] >> item) & 1) === 0) continue;
        sum += values[item];
        members[size++] = item;
        for (let word = 0; word < width; word++)
          joinable[word] &= words[conflictsAt + item * width + word];
      }
      if (sum <= 1 + LEAST_VIOLATION) continue;
      for (let word = 0; word < width; word++) {
        while (joinable[word] !== 0) {
          const item = 32 * word + lowestBit(joinable[word]);
          members[size++] = item;
          for (let each = word; each < width; each++)
            joinable[each] &= words[conflictsAt + item * width + each];
        }
      }
      for (let at = 0; at < size; at++) {
        this.coefficients[members[at]] = 1;
        covered[members[at] >> 5] |= 1 << members[at];
      }
      tableau.addRow(this.coefficients, 1 - sum);
      for (let at = 0; at < size; at++) this.coefficients[members[at]] = 0;
    }
  }

  private addCounters(tableau: Tableau): void {
    const { block, sums, coefficients, supported, members: broken } = this;
    const { words, width, counterCount, countersAt } = block;
    const { values } = tableau;
    /** What the support adds up to in two counters at once. */
    const sumIn = (one: number, other: number) => {
      let sum = 0;
      for (let word = 0; word < width; word++) {
        for (
          let bits = words[one + 1 + word] & words[other + 1 + word] & supported[word];
          bits !== 0;
          bits &= bits - 1
        )
          sum += values[32 * word + lowestBit(bits)];
      }
      return sum;
    };
    let count = 0;
    for (let counter = 0, at = countersAt; counter < counterCount; counter++, at += width + 1) {
      sums[count] = sumIn(at, at) - words[at];
      broken[count] = at;
      count += +(sums[count] > LEAST_VIOLATION);
    }
    for (let added = 0; added < BLOCK_SEARCH.countersPerRound && count > 0; added++) {
      let worst = 0;
      for (let each = 1; each < count; each++) if (sums[each] > sums[worst]) worst = each;
      const own = broken[worst];
      for (let item = 0; item < block.offerCount; item++)
        coefficients[item] = (words[own + 1 + (item >> 5)] >> item) & 1;
      tableau.addRow(coefficients, -sums[worst]);
      // A counter that shares most of this one's offers will probably be mended with it.
      let kept = 0;
      for (let each = 0; each < count; each++) {
        if (sumIn(own, broken[each]) > words[broken[each]] - 1) continue;
        sums[kept] = sums[each];
        broken[kept++] = broken[each];
      }
      count = kept;
    }
    for (let item = 0; item < block.offerCount; item++) coefficients[item] = 0;
  }

  private addGeneralRows(tableau: Tableau): void {
    const { block, support, sums, scales, coefficients } = this;
    const { values } = tableau;
    const { size } = block;
    for (let row = 0; row < block.rowCount; row++) {
      const shortfall = block.shortfallOf(row);
      sums[row] =
        -block.limitOf(row) -
        (shortfall === HARD
          ? this.excuseOf(row) * (values[this.escape] ?? 0)
          : values[size + shortfall]);
    }
    for (let at = 0; at < this.supportCount; at++) {
      const item = support[at];
      for (
        let entry = block.firstEntry(item), end = block.firstEntry(item + 1);
        entry < end;
        entry++
      )
        sums[block.rowOf(entry)] += block.valueOf(entry) * values[item];
    }
    for (let row = 0; row < block.rowCount; row++) {
      const scale = scales[row] || 1;
      if (sums[row] <= 100 * FEASIBILITY * scale) continue;
      for (let item = 0; item < size; item++) coefficients[item] = this.valueIn(row, item) / scale;
      if (block.shortfallOf(row) !== HARD) coefficients[size + block.shortfallOf(row)] = -1 / scale;
      else if (this.escape >= 0) coefficients[this.escape] = -this.excuseOf(row) / scale;
      tableau.addRow(coefficients, -sums[row] / scale);
      coefficients.fill(0, 0, size + block.shortfallCount + 1);
    }
  }

  private excuseOf(row: number): number {
    return this.escape < 0 ? 0 : Math.max(-this.block.limitOf(row), 0);
  }

  /** An item's entries stand by rising row. */
  private valueIn(row: number, item: number): number {
    const { block } = this;
    for (let low = block.firstEntry(item), high = block.firstEntry(item + 1); low < high;) {
      const middle = (low + high) >> 1;
      if (block.rowOf(middle) === row) return block.valueOf(middle);
      if (block.rowOf(middle) < row) low = middle + 1;
      else high = middle;
    }
    return 0;
  }

  /** A flag is at least each of its members, and at most their sum. */
  private addFlagRows(tableau: Tableau): void {
    const { block, support, sums, coefficients } = this;
    const { values } = tableau;
    const { offerCount, size } = block;
    for (let flag = offerCount; flag < size; flag++) sums[flag] = 0;
    for (let at = 0; at < this.supportCount; at++) {
      const offer = support[at];
      if (offer >= offerCount) continue;
      for (let place = block.firstFlag(offer); place < block.firstFlag(offer + 1); place++) {
        const flag = block.flagAt(place);
        sums[flag] += values[offer];
        if (values[offer] - values[flag] <= LEAST_VIOLATION) continue;
        coefficients[offer] = 1;
        coefficients[flag] = -1;
        tableau.addRow(coefficients, values[flag] - values[offer]);
        coefficients[offer] = coefficients[flag] = 0;
      }
    }
    for (let flag = offerCount; flag < size; flag++) {
      if (values[flag] - sums[flag] <= LEAST_VIOLATION) continue;
      coefficients[flag] = 1;
      for (let offer = 0; offer < offerCount; offer++) {
        for (let place = block.firstFlag(offer); place < block.firstFlag(offer + 1); place++)
          if (block.flagAt(place) === flag) coefficients[offer] = -1;
      }
      tableau.addRow(coefficients, sums[flag] - values[flag]);
      coefficients.fill(0, 0, size);
    }
  }
}
