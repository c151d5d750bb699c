/**
 * One block's items and its rows, each `Σ value × item − shortfall <= limit`. The items are its
 * eligible offers, and then its reach flags. A flag is 1 exactly when one of its member offers is
 * chosen, which no row here says. It is filled again for every block, so the arrays hold leftovers
 * past their counts.
 */
export class Block {
  clientCount = 0;
  readonly clients: number[] = [];
  /** Its `m`th client has the items `clientStarts[m]..clientStarts[m + 1]`. */
  readonly clientStarts: number[] = [0];

  /** Offers and flags together. */
  size = 0;
  offerCount = 0;
  /** Per offer. */
  readonly offers: number[] = [];
  readonly products: number[] = [];
  readonly classes: number[] = [];

  /** Flag `f`, which is item `offerCount + f`, has the members `flagStarts[f]..flagStarts[f + 1]`. */
  readonly flagStarts: number[] = [0];
  /** Items. They are of one client, except under a conflict or "only with" across a large party. */
  readonly flagMembers: number[] = [];
  /** Per flag: the class under which `terms` has its coefficients in the goal and the linking rows. */
  readonly flagClasses: number[] = [];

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

  /** Per offer: the bit set of those that it conflicts with. They then stand in no row for that. */
  conflictBits = new Int32Array(256);
  /** The words of each of those sets; 0 where every conflict is a row. */
  conflictWords = 0;

  private entryCount = 0;
  private highest = 0;

  clear(): void {
    this.size = this.offerCount = this.rowCount = this.shortfallCount = 0;
    this.entryCount = this.highest = this.conflictWords = 0;
  }

  /** Call it once the offers are listed. */
  startConflictBits(): void {
    const length = this.offerCount * (this.conflictWords = (this.offerCount + 31) >> 5);
    if (length > this.conflictBits.length) this.conflictBits = new Int32Array(2 * length);
    for (let at = 0; at < length; at++) this.conflictBits[at] = 0;
  }

  /** Gives the flag's item. */
  addFlag(members: readonly number[], flagClass: number): number {
    const flag = this.size - this.offerCount;
    let end = this.flagStarts[flag];
    for (const member of members) this.flagMembers[end++] = member;
    this.flagStarts[flag + 1] = end;
    this.flagClasses[flag] = flagClass;
    return this.size++;
  }

  /** The items of the offers that make an item 1: itself, or a flag's members. */
  membersOf(item: number): number[] {
    const flag = item - this.offerCount;
    return flag < 0
      ? [item]
      : this.flagMembers.slice(this.flagStarts[flag], this.flagStarts[flag + 1]);
  }

  addEntry(item: number, value: number): void {
    if (value === 0) return;
    if (value > 0) this.highest += value;
    this.items[this.entryCount] = item;
    this.values[this.entryCount++] = value;
  }

  /** Ends the row of the latest entries, and keeps it only if something can break it. Says if it did. */
  endRow(rule: number, limit: number, shortfall = -1): boolean {
    const isKept = this.highest > limit;
    if (isKept) {
      this.limits[this.rowCount] = limit;
      this.rules[this.rowCount] = rule;
      this.shortfalls[this.rowCount] = shortfall;
      this.rowStarts[++this.rowCount] = this.entryCount;
    }
    this.entryCount = this.rowStarts[this.rowCount];
    this.highest = 0;
    return isKept;
  }

  addShortfall(penalty: number): number {
    this.penalties[this.shortfallCount] = penalty;
    return this.shortfallCount++;
  }
}
