// Loads a long table of offers by column. A row that is not quite plain goes the way of any other
// table's rows, so what a cell means, and what is wrong with it, is decided there alone.
import type { Cell } from '../../input/cell';
import { cellAt, rowAt } from '../../tables/cell-batch';
import type { Row, CellBatch } from '../../tables/table';
import type { MappedTable } from '../mapped-table';
import type { ClientRows } from './client-rows';
import type { RowScreen } from './data-rows';
import type { OfferRows, Slot } from './offer-rows';
import type { OfferStore } from './offer-store';
import { mayBeSplit } from './split-thousands';

export interface BulkParts {
  readonly mapped: MappedTable;
  /** The one offer that each row has. */
  readonly slot: Slot;
  readonly idColumn: number;
  readonly clients: ClientRows;
  readonly rows: OfferRows;
  readonly store: OfferStore;
}

const NONE = -1;
/** By this share of a table, its number of rows can be told well enough. */
const SAMPLE_SHARE = 0.02;

export class BulkOffers {
  /** Per row of the batch. */
  private clients = new Int32Array(0);
  private products = new Int32Array(0);
  /** Stands for a row, of which only the line and the ID are asked for. */
  private readonly idRow: { line: number; cells: Cell[] };
  private readonly countBefore: number;
  private hasReserved = false;
  private line = 0;
  private column: number | undefined;
  private readonly place = () => this.parts.mapped.table.place(this.line, this.column);

  constructor(private readonly parts: BulkParts) {
    this.idRow = { line: 0, cells: parts.mapped.columns.map(() => '') };
    this.countBefore = parts.store.count;
  }

  /** `takeRow` gets the other rows in their turn, and the last of each plain run, for their context. */
  take(batch: CellBatch, screen: RowScreen, takeRow: (row: Row) => void): void {
    const isPlain = this.rowsWithPlainAmounts(batch);
    const productOfCode = new Int32Array(batch.texts.length).fill(NONE);
    if (batch.end > this.clients.length) {
      [this.clients, this.products] = [new Int32Array(batch.end), new Int32Array(batch.end)];
    }
    for (let from = batch.start; from < batch.end;) {
      const to = this.endOfPlainRun(batch, from, isPlain, productOfCode, screen);
      if (to - 1 > from) this.addRun(batch, from, to - 1);
      for (let at = Math.max(from, to - 1); at <= Math.min(to, batch.end - 1); at++) {
        const row = rowAt(batch, at);
        if (row) takeRow(row);
      }
      from = to + 1;
    }
    if (this.hasReserved || batch.done < SAMPLE_SHARE) return;
    const { store } = this.parts;
    store.reserve(this.countBefore + (store.count - this.countBefore) / batch.done);
    this.hasReserved = true;
  }

  private rowsWithPlainAmounts(batch: CellBatch): Uint8Array {
    const { mapped, slot } = this.parts;
    const { start, end, width, capacity, numbers } = batch;
    const isPlain = new Uint8Array(end);
    if (width !== mapped.columns.length || batch.lines[start] <= mapped.dataAfter) return isPlain;
    isPlain.fill(1);
    for (const at of batch.odd.keys()) isPlain[at] = 0;
    for (const { position, least, most } of slot.amounts) {
      const canSplit = mapped.table.delimiter === ',' && position + 1 < width;
      for (let at = start, cell = position * capacity + start; at < end; at++, cell++) {
        const amount = numbers[cell];
        if (!(amount >= least && amount <= most)) isPlain[at] = 0;
        else if (canSplit && amount >= 1 && (amount | 0) === amount && isPlain[at] === 1) {
          if (mayBeSplit(amount, cellAt(batch, at, position + 1))) isPlain[at] = 0;
        }
      }
    }
    return isPlain;
  }

  /** Also finds the products of the run, which rows before it must have named. */
  private endOfPlainRun(
    batch: CellBatch,
    from: number,
    isPlain: Uint8Array,
    productOfCode: Int32Array,
    screen: RowScreen,
  ): number {
    const { slot, idColumn, rows } = this.parts;
    const { end, capacity, numbers, codes, texts } = batch;
    const { products } = this;
    const [ids, names] = [idColumn * capacity, slot.productColumn * capacity];
    let at = from;
    for (let lastId = NONE; at < end && isPlain[at] === 1; at++) {
      if (Number.isNaN(numbers[ids + at]) && codes[ids + at] !== lastId) {
        if (!screen.isPlainKey(texts[(lastId = codes[ids + at])])) break;
      }
      const isText = Number.isNaN(numbers[names + at]);
      let product = isText ? productOfCode[codes[names + at]] : -1;
      if (product < 0) {
        product = rows.knownProduct(cellAt(batch, at, slot.productColumn)) ?? NONE;
        if (isText) productOfCode[codes[names + at]] = product;
        if (product < 0) break;
      }
      products[at] = product;
    }
    return at;
  }

  private addRun(batch: CellBatch, from: number, to: number): void {
    const { slot, store } = this.parts;
    const { capacity, numbers, lines } = batch;
    this.findClients(batch, from, to);
    [this.line, this.column] = [lines[from], undefined];
    const [clients, products] = [this.clients, this.products].map((it) => it.subarray(from, to));
    const first = store.addAll(clients, products, lines.subarray(from, to), this.place);
    for (const { position, values } of slot.amounts) {
      values.setAll(first, numbers.subarray(position * capacity + from, position * capacity + to));
    }
    for (const { position, values } of slot.attributes) {
      this.column = position;
      for (let at = from; at < to; at++) {
        this.line = lines[at];
        values.set(first + at - from, cellAt(batch, at, position), this.place);
      }
    }
  }

  private findClients(batch: CellBatch, from: number, to: number): void {
    const { idColumn, clients: clientRows } = this.parts;
    const { numbers, codes, lines } = batch;
    const { clients, idRow } = this;
    for (let at = from, cell = idColumn * batch.capacity + from; at < to; at++, cell++) {
      const isRepeat =
        at > from &&
        (numbers[cell] === numbers[cell - 1] ||
          (codes[cell] === codes[cell - 1] &&
            Number.isNaN(numbers[cell]) &&
            Number.isNaN(numbers[cell - 1])));
      if (isRepeat) clients[at] = clients[at - 1];
      else {
        idRow.line = lines[at];
        idRow.cells[idColumn] = cellAt(batch, at, idColumn);
        clients[at] = clientRows.clientIn(idRow);
      }
    }
  }
}

/** Null unless each row is one offer with its own return, and says nothing else of its client. */
export function bulkOffersOf(
  mapped: MappedTable,
  clients: ClientRows,
  rows: OfferRows,
  store: OfferStore,
): BulkOffers | null {
  const [{ longSlot: slot }, { onlyIdColumn: idColumn }] = [rows, clients];
  if (!slot || idColumn === undefined) return null;
  return new BulkOffers({ mapped, slot, idColumn, clients, rows, store });
}
