// Covers every conflicting pair of items with cliques, which are fewer and stronger than a row for each.
import type { Block } from './block';

/** The words of a bit set over that many items. */
export const wordsFor = (count: number) => (count + 31) >> 5;

export class CliqueCover {
  /** Bit sets: per item its conflicts, per item those not yet in a row, and two for scratch. */
  private bits = new Int32Array(1024);
  private readonly members: number[] = [];

  /** An empty bit set for each of `count` items, in which the caller marks its conflicts. */
  emptyGraph(count: number): Int32Array {
    const words = wordsFor(count);
    if (this.bits.length < 2 * (count + 1) * words)
      this.bits = new Int32Array(4 * (count + 1) * words);
    const { bits } = this;
    for (let at = 0; at < count * words; at++) bits[at] = 0;
    return bits;
  }

  /** Writes the rows of the latest graph, whose nodes are the first `count` of `items`. */
  write(block: Block, items: readonly number[], count: number, rule: number): void {
    const { bits, members } = this;
    const words = wordsFor(count);
    const uncovered = count * words;
    const common = 2 * uncovered;
    const clique = common + words;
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
          block.addEntry(items[members[at]], 1);
          for (let word = 0; word < words; word++)
            bits[uncovered + members[at] * words + word] &= ~bits[clique + word];
        }
        block.endRow(rule, 1);
      }
    }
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
