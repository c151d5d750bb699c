import { sharedInt32 } from '../../../model/shared-array';
import { PagedIndexes } from './growing';

/** The client of each row. While rows come in their clients' order, only each one's first is kept. */
export class RowClients {
  private readonly firstRows = new PagedIndexes();
  private ofRow: PagedIndexes | null = null;
  private rows = 0;
  private highest = -1;
  /** Rows are mostly asked for in turn. */
  private lastFound = 0;

  push(client: number): void {
    if (client < this.highest) this.ofRow ??= this.spellOut();
    if (this.ofRow) this.ofRow.set(this.rows, client);
    else while (this.highest < client) this.firstRows.set(++this.highest, this.rows);
    this.rows++;
  }

  get(row: number): number {
    if (this.ofRow) return this.ofRow.get(row);
    let client = this.firstRows.get(this.lastFound) <= row ? this.lastFound : 0;
    while (client < this.highest && this.firstRows.get(client + 1) <= row) client++;
    return (this.lastFound = client);
  }

  /** Where each client's rows start once they are sorted, and then where the last one's end. */
  starts(clients: number): Int32Array {
    const { ofRow, firstRows, highest, rows } = this;
    const starts = sharedInt32(clients + 1);
    for (let row = 0; ofRow && row < rows; row++) starts[ofRow.get(row) + 1]++;
    for (let client = 1; client <= clients; client++) {
      if (ofRow) starts[client] += starts[client - 1];
      else starts[client] = client <= highest ? firstRows.get(client) : rows;
    }
    return starts;
  }

  private spellOut(): PagedIndexes {
    const ofRow = new PagedIndexes();
    for (let row = 0; row < this.rows; row++) ofRow.set(row, this.get(row));
    return ofRow;
  }
}
