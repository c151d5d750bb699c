/**
 * One block's eligible offers and its rows, each `Σ value × offer − shortfall <= limit`. It is
 * filled again for every block, so the arrays hold leftovers past their counts.
 */
export class Block {
  clientCount = 0;
  readonly clients: number[] = [];
  /** Its `m`th client has the items `clientStarts[m]..clientStarts[m + 1]`. */
  readonly clientStarts: number[] = [0];

  size = 0;
  /** Per item. */
  readonly offers: number[] = [];
  readonly products: number[] = [];
  readonly classes: number[] = [];

  rowCount = 0;
  /** Row `r` has the entries `rowStarts[r]..rowStarts[r + 1]`. */
  readonly rowStarts: number[] = [0];
  readonly limits: number[] = [];
  /** Per row: its record in `rulesOf`, or -1 for "a product at most once". */
  readonly rules: number[] = [];
  /** Per row: its entry in `penalties`, or -1 if it is hard. */
  readonly shortfalls: number[] = [];
  /** Per entry. */
  readonly items: number[] = [];
  readonly values: number[] = [];

  shortfallCount = 0;
  readonly penalties: number[] = [];

  private entryCount = 0;
  private highest = 0;

  clear(): void {
    this.size = this.rowCount = this.shortfallCount = this.entryCount = this.highest = 0;
  }

  addEntry(item: number, value: number): void {
    if (value === 0) return;
    if (value > 0) this.highest += value;
    this.items[this.entryCount] = item;
    this.values[this.entryCount++] = value;
  }

  /** Ends the row of the latest entries, and drops it if nothing can break it. */
  endRow(rule: number, limit: number, shortfall = -1): void {
    if (this.highest > limit) {
      this.limits[this.rowCount] = limit;
      this.rules[this.rowCount] = rule;
      this.shortfalls[this.rowCount] = shortfall;
      this.rowStarts[++this.rowCount] = this.entryCount;
    }
    this.entryCount = this.rowStarts[this.rowCount];
    this.highest = 0;
  }

  addShortfall(penalty: number): number {
    this.penalties[this.shortfallCount] = penalty;
    return this.shortfallCount++;
  }
}
