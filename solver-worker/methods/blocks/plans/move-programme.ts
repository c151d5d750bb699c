// States a choice among moves as a small 0-1 programme: at most one move for each unit, within the
// room that is left in the linking rows.
import { Block } from '../../../formulation/block';

export class MoveProgramme {
  /** Per move. */
  readonly gains: number[] = [];
  private readonly block = new Block();
  private readonly movesByUnit = new Map<number, number[]>();
  /** Per row: a move and what it adds, again and again. */
  private readonly entriesByRow = new Map<number, number[]>();

  clear(): void {
    this.gains.length = 0;
    this.movesByUnit.clear();
    this.entriesByRow.clear();
  }

  addMove(unit: number, gain: number): void {
    const move = this.gains.push(gain) - 1;
    if (!this.movesByUnit.get(unit)?.push(move)) this.movesByUnit.set(unit, [move]);
  }

  /** Of the latest move. */
  addEntry(row: number, value: number): void {
    const move = this.gains.length - 1;
    if (!this.entriesByRow.get(row)?.push(move, value)) this.entriesByRow.set(row, [move, value]);
  }

  /** Makes a row hold even if no move touches it. */
  require(row: number): void {
    if (!this.entriesByRow.has(row)) this.entriesByRow.set(row, []);
  }

  /** The rows are hard unless `soft` says otherwise. The result holds until the next call. */
  toBlock(
    slackOf: (row: number) => number,
    soft?: { shortfalls: Int32Array; penalties: Float64Array },
  ): Block {
    const { block } = this;
    block.clear();
    block.size = block.offerCount = this.gains.length;
    for (const moves of this.movesByUnit.values()) {
      for (const move of moves) block.addEntry(move, 1);
      block.endRow(-1, 1);
    }
    const shortfalls = new Map<number, number>([[-1, -1]]);
    for (const [row, entries] of this.entriesByRow) {
      const own = soft?.shortfalls[row] ?? -1;
      if (soft && !shortfalls.has(own))
        shortfalls.set(own, block.addShortfall(soft.penalties[row]));
      for (let at = 0; at < entries.length; at += 2) block.addEntry(entries[at], entries[at + 1]);
      block.endRow(-1, slackOf(row), shortfalls.get(own));
    }
    return block;
  }
}
