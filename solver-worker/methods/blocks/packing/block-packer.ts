// Packs blocks as `packed-block.ts` lays them out.
import type { Block } from '../../../formulation/block';
import { relaxedMax } from '../../tolerance';
import { Growing } from '../../../model/growing';
import {
  BLOCK_HEAD,
  COUNTERS,
  GENERAL_AT,
  GENERAL_HEAD,
  HARD,
  NUMBERS_AT,
  OFFERS,
  PackedBlock,
  ROWS,
  SHORTFALLS,
  SIZE,
  widthOf,
} from './packed-block';

export class BlockPacker {
  readonly words = new Growing<Int32Array>(Int32Array);
  readonly numbers = new Growing<Float64Array>(Float64Array);
  /** The soft rows of the blocks so far cannot cost more. */
  mostPenalties = 0;
  private readonly generalRows: number[] = [];
  private readonly members = new Int32Array(32);

  clear(): void {
    this.words.length = this.numbers.length = this.mostPenalties = 0;
  }

  /** Packs one programme by itself. The view holds until the next is added. */
  only(block: Block): PackedBlock {
    this.clear();
    const head = this.add(block);
    return new PackedBlock().open({ words: this.words.items, numbers: this.numbers.items }, head);
  }

  /** Gives where its words start. */
  add(block: Block): number {
    const { size, offerCount } = block;
    const width = widthOf(size);
    const head = this.words.extend(BLOCK_HEAD + size * width);
    const { conflictBits, conflictWords } = block;
    for (
      let offer = 0, words = this.words.items;
      conflictWords > 0 && offer < offerCount;
      offer++
    ) {
      for (let word = 0; word < conflictWords; word++)
        words[head + BLOCK_HEAD + offer * width + word] =
          conflictBits[offer * conflictWords + word];
    }
    let counters = 0;
    this.generalRows.length = 0;
    for (let row = 0; row < block.rowCount; row++) {
      const capacity = width > 0 ? capacityOf(block, row) : -1;
      if (capacity < 0) this.generalRows.push(row);
      else if (this.addCount(block, row, capacity, head + BLOCK_HEAD, width)) counters++;
    }
    const isGeneral = this.generalRows.length > 0 || offerCount < size;
    const general = isGeneral ? this.addGeneralRows(block) : -1;
    const { items } = this.words;
    items[head + SIZE] = size;
    items[head + OFFERS] = offerCount;
    items[head + COUNTERS] = counters;
    items[head + GENERAL_AT] = general;
    return head;
  }

  /** A capacity of 0 or 1 only adds conflicts. Says whether the row became a counter. */
  private addCount(block: Block, row: number, capacity: number, conflicts: number, width: number) {
    const { members } = this;
    const { items } = block;
    const start = block.rowStarts[row];
    const end = block.rowStarts[row + 1];
    for (let word = 0; word < width; word++) members[word] = 0;
    for (let entry = start; entry < end; entry++) members[items[entry] >> 5] |= 1 << items[entry];
    if (capacity > 1) {
      const at = this.words.extend(1 + width);
      this.words.items[at] = capacity;
      for (let word = 0; word < width; word++) this.words.items[at + 1 + word] = members[word];
      return true;
    }
    const words = this.words.items;
    for (let entry = start; entry < end; entry++) {
      const item = items[entry];
      const own = conflicts + item * width;
      const isBanned = capacity === 0 ? 1 << item : words[own + (item >> 5)] & (1 << item);
      if (capacity === 1)
        for (let word = 0; word < width; word++) words[own + word] |= members[word];
      words[own + (item >> 5)] = (words[own + (item >> 5)] & ~(1 << item)) | isBanned;
    }
    return false;
  }

  private addGeneralRows(block: Block): number {
    const { generalRows } = this;
    const { size, rowStarts, shortfallCount } = block;
    const rowCount = generalRows.length;
    let entries = 0;
    for (const row of generalRows) entries += rowStarts[row + 1] - rowStarts[row];
    const head = this.words.extend(GENERAL_HEAD + 2 * rowCount + size + 1 + entries);
    const limitsAt = this.numbers.extend(rowCount + shortfallCount + entries);
    const words = this.words.items;
    const numbers = this.numbers.items;
    const starts = head + GENERAL_HEAD + 2 * rowCount;
    const valuesAt = limitsAt + rowCount + shortfallCount;
    words[head + ROWS] = rowCount;
    words[head + SHORTFALLS] = shortfallCount;
    words[head + NUMBERS_AT] = limitsAt;
    for (let at = 0; at < shortfallCount; at++)
      numbers[limitsAt + rowCount + at] = block.penalties[at];

    for (const row of generalRows)
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        words[starts + block.items[entry]]++;
    for (let item = 0; item < size; item++) words[starts + item + 1] += words[starts + item];
    for (let place = rowCount - 1; place >= 0; place--) {
      const row = generalRows[place];
      const limit = block.limits[row];
      const shortfall = block.shortfalls[row];
      let lowest = 0;
      let largest = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const at = --words[starts + block.items[entry]];
        const value = (numbers[valuesAt + at] = block.values[entry]);
        words[starts + size + 1 + at] = place;
        lowest = Math.min(lowest, value);
        largest = Math.max(largest, Math.abs(value));
      }
      const grows = lowest === 0 && limit >= 0;
      words[head + GENERAL_HEAD + place] = shortfall;
      words[head + GENERAL_HEAD + rowCount + place] = +(grows && shortfall === HARD);
      numbers[limitsAt + place] = relaxedMax(limit, grows ? 0 : largest);
      if (shortfall !== HARD)
        this.mostPenalties += (Math.abs(limit) + largest * size) * block.penalties[shortfall];
    }
    this.addFlags(block);
    return head;
  }

  /** Turns the list of each flag's members into that of each offer's flags. */
  private addFlags({ size, offerCount, flagStarts, flagMembers }: Block): void {
    const total = size > offerCount ? flagStarts[size - offerCount] : 0;
    const starts = this.words.extend(offerCount + 1 + total);
    if (total === 0) return;
    const words = this.words.items;
    for (let at = 0; at < total; at++) words[starts + flagMembers[at]]++;
    for (let offer = 0; offer < offerCount; offer++)
      words[starts + offer + 1] += words[starts + offer];
    for (let flag = 0; flag < size - offerCount; flag++) {
      for (let at = flagStarts[flag]; at < flagStarts[flag + 1]; at++)
        words[starts + offerCount + 1 + --words[starts + flagMembers[at]]] = offerCount + flag;
    }
  }
}

/** How many of a hard row's offers may be made, if they all weigh the same; or else -1. */
function capacityOf(block: Block, row: number): number {
  const { items, values, offerCount } = block;
  const start = block.rowStarts[row];
  const end = block.rowStarts[row + 1];
  const weight = values[start];
  if (block.shortfalls[row] !== HARD || block.limits[row] < 0 || start === end || weight < 0)
    return -1;
  for (let entry = start; entry < end; entry++)
    if (values[entry] !== weight || items[entry] >= offerCount) return -1;
  return Math.floor(relaxedMax(block.limits[row]) / weight);
}
