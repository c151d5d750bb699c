// A member's rows that fit no counter: minimums, averages, "only with", decimals and soft limits.
import { GENERAL_HEAD, GENERAL_ROW, LIMIT, ONLY_GROWS, SHORTFALL } from './block-code';

/** With fewer candidates, the search is quicker than a sharper bound. */
const LEAST_CANDIDATES_TO_PRICE = 6;

/** Keeps the rows' loads at each depth of a search. */
export class GeneralRows {
  /** 0 for a member without any. */
  count = 0;
  /** Set by `leastPenalty`: the fewest further offers that can meet the hard rows. */
  need = 0;
  private cells: Float64Array = new Float64Array();
  private rows = 0;
  private penalties = 0;
  private shortfallCount = 0;
  private starts = 0;
  private ofItem = 0;
  private loads = new Float64Array(1024);
  private readonly relief: number[] = [];
  private readonly largestRelief: number[] = [];
  private readonly missed: number[] = [];
  private readonly unspent: number[] = [];
  private readonly surpluses: number[] = [];

  /** `start` is -1 for a member without any. Items count from `first`. */
  open(cells: Float64Array, start: number, first: number, size: number): void {
    this.count = start < 0 ? 0 : cells[start];
    if (this.count === 0) return;
    this.cells = cells;
    this.shortfallCount = cells[start + 1];
    this.rows = start + GENERAL_HEAD;
    this.penalties = this.rows + GENERAL_ROW * this.count;
    this.starts = this.penalties + this.shortfallCount;
    this.ofItem = this.starts - first;
    if (this.loads.length < (size + 2) * this.count)
      this.loads = new Float64Array(2 * (size + 2) * this.count);
    this.loads.fill(0, 0, this.count);
  }

  /** Whether the item can make up for others, and so be worth taking at a loss. */
  relieves(item: number): boolean {
    const { cells, ofItem, starts } = this;
    for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
      if (cells[at + 1] < 0) return true;
    }
    return false;
  }

  /** False if it breaks a hard row that no later offer can mend. */
  admits(item: number, depth: number): boolean {
    const { cells, ofItem, starts, loads, count } = this;
    for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
      const row = this.rows + GENERAL_ROW * cells[at];
      const isFinal = cells[row + ONLY_GROWS] === 1 && cells[row + SHORTFALL] < 0;
      if (isFinal && loads[depth * count + cells[at]] + cells[at + 1] > cells[row + LIMIT])
        return false;
    }
    return true;
  }

  /** Makes the next depth's loads. */
  take(item: number, depth: number): void {
    const { cells, ofItem, starts, loads, count } = this;
    const next = (depth + 1) * count;
    for (let row = 0; row < count; row++) loads[next + row] = loads[next - count + row];
    for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
      loads[next + cells[at]] += cells[at + 1];
    }
  }

  /** What the member pays at least if it may still take `list[from..to]`; infinite if a hard row fails. */
  leastPenalty(depth: number, list: Int32Array, from: number, to: number): number {
    const { cells, ofItem, starts, loads, count, relief, largestRelief, missed } = this;
    for (let row = 0; row < count; row++) relief[row] = largestRelief[row] = 0;
    for (let place = from; place < to; place++) {
      const item = list[place];
      for (
        let at = starts + cells[ofItem + item];
        at < starts + cells[ofItem + item + 1];
        at += 2
      ) {
        if (cells[at + 1] >= 0) continue;
        relief[cells[at]] -= cells[at + 1];
        largestRelief[cells[at]] = Math.max(largestRelief[cells[at]], -cells[at + 1]);
      }
    }
    for (let shortfall = 0; shortfall < this.shortfallCount; shortfall++) missed[shortfall] = 0;
    this.need = 0;
    for (let row = 0, at = this.rows; row < count; row++, at += GENERAL_ROW) {
      const excess = loads[depth * count + row] - cells[at + LIMIT];
      if (excess <= 0) continue;
      const shortfall = cells[at + SHORTFALL];
      if (shortfall >= 0) missed[shortfall] = Math.max(missed[shortfall], excess - relief[row]);
      else if (excess > relief[row]) return Infinity;
      else this.need = Math.max(this.need, Math.ceil(excess / largestRelief[row] - 1e-9));
    }
    let penalty = 0;
    for (let shortfall = 0; shortfall < this.shortfallCount; shortfall++) {
      penalty += missed[shortfall] * cells[this.penalties + shortfall];
    }
    return penalty;
  }

  /**
   * Bounds what at most `most` of `list[from..to]` can add, less the penalties, by putting a price
   * on each growing row in turn: that of the first candidate that no longer fits. Soft rows go
   * first, as their prices cannot pass their penalties.
   */
  pricedBound(
    depth: number,
    list: Int32Array,
    from: number,
    to: number,
    margins: Float64Array,
    most: number,
  ): number {
    const { cells, count, surpluses, unspent } = this;
    const size = to - from;
    if (size < LEAST_CANDIDATES_TO_PRICE) return Infinity;
    for (let at = 0; at < size; at++) surpluses[at] = margins[list[from + at]];
    for (let shortfall = 0; shortfall < this.shortfallCount; shortfall++)
      unspent[shortfall] = cells[this.penalties + shortfall];
    let bound = 0;
    for (let turn = 0; turn < 2 * count; turn++) {
      const row = turn % count;
      const fields = this.rows + GENERAL_ROW * row;
      const shortfall = cells[fields + SHORTFALL];
      if (cells[fields + ONLY_GROWS] === 0 || shortfall < 0 === turn < count) continue;
      const room = cells[fields + LIMIT] - this.loads[depth * count + row];
      let price = 0;
      for (let at = 0, used = 0; at < size && price === 0; at++) {
        const value = surpluses[at] > 0 ? this.valueIn(row, list[from + at]) : 0;
        if (value > 0 && (used += value) > room) price = surpluses[at] / value;
      }
      if (shortfall >= 0) unspent[shortfall] -= price = Math.min(price, unspent[shortfall]);
      bound += price * room;
      for (let at = 0; at < size && price > 0; at++)
        surpluses[at] -= price * this.valueIn(row, list[from + at]);
    }
    const perOffer = most < size ? Math.max(surpluses[most], 0) : 0;
    for (let at = 0; at < size; at++) bound += Math.max(surpluses[at] - perOffer, 0);
    return bound + most * perOffer;
  }

  /** Sets part of a row aside for other members. */
  reserve(row: number, amount: number): void {
    this.loads[row] = amount;
  }

  valueIn(row: number, item: number): number {
    const { cells, ofItem, starts } = this;
    for (let at = starts + cells[ofItem + item]; at < starts + cells[ofItem + item + 1]; at += 2) {
      if (cells[at] === row) return cells[at + 1];
    }
    return 0;
  }
}
