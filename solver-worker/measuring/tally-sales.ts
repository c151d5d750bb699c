// Adds up one table of sales for each client of a mailing, in one pass and without keeping its rows.
import { counted } from '../analysis/words';
import { isBlank, textOf, type Cell } from '../formats/input/cell';
import type { DateOrder } from '../formats/input/dates';
import type { NumberReader, Origin } from '../formats/input/number-reader';
import { mismatchAt } from '../formats/input/problems';
import { batchesOf, cellAt } from '../formats/tables/cell-batch';
import type { CellBatch } from '../formats/tables/table';
import { ProductMatcher, type ClientMatcher } from '../model/matching';
import type { Watch } from '../model/watch';
import { cellIn, CellMemo, NONE } from './cell-memo';
import { IdSieve } from './id-sieve';
import type { Mailing } from './mailing';
import { SaleDates } from './sale-dates';
import type { SalesLayout } from './sales-columns';

/** For a smaller table, making the sieve takes longer than it saves. */
const SIEVED_FROM_BYTES = 1e6;
const NO_COUPON = /^(0|no|n|false|none|-)$/i;

/** Days since 1970, ends included. An open end is infinite. */
export interface SalesWindow {
  readonly from: number;
  readonly to: number;
}

export interface TallyRequest extends Watch {
  readonly mailing: Mailing;
  readonly clients: ClientMatcher;
  readonly layout: SalesLayout;
  /** Null where every sale counts, whatever its date. */
  readonly window: SalesWindow | null;
  readonly numbers: NumberReader;
  readonly dateOrder?: DateOrder;
}

export class Tally {
  /** Per client, like `before` and `isListed`. */
  readonly amounts: Float64Array;
  readonly before: Float64Array;
  readonly isListed: Uint8Array;
  /** Per offer. */
  readonly ofProduct: Float64Array;
  /** Rows, by what became of them. */
  readonly rows = { all: 0, blank: 0, unknown: 0, early: 0, late: 0, counted: 0, ofProduct: 0 };
  firstBlank = '';
  firstUnknown = '';
  lastDay = -Infinity;
  hasOnlyCoupons: boolean;
  readonly dates: SaleDates | null;
  private readonly clients: CellMemo;
  /** Null unless a client has several offers, as only then does a sale's product matter. */
  private readonly products: CellMemo | null;
  /** Per client and one more: where its offers start. */
  private readonly starts: Int32Array;
  /** Per row of the batch. */
  private clientOfRow = new Int32Array(0);
  private line = 0;

  constructor(private readonly request: TallyRequest) {
    const { mailing, layout, clients, window, dateOrder } = request;
    const { group, offers } = mailing;
    this.amounts = new Float64Array(group.length);
    this.before = new Float64Array(group.length);
    this.isListed = new Uint8Array(group.length);
    this.ofProduct = new Float64Array(offers.client.length);
    this.hasOnlyCoupons = layout.coupon >= 0;
    this.dates = window && new SaleDates(layout, dateOrder);
    const sieve =
      layout.table.bytes > SIEVED_FROM_BYTES ? new IdSieve(mailing.clientIds) : undefined;
    const products = new ProductMatcher(offers.product.names);
    this.clients = new CellMemo(layout.client, (cell) => clients.find(textOf(cell)) ?? NONE, {
      sieve,
    });
    const hasSeveral = offers.client.some((client, offer) => client === offers.client[offer - 1]);
    this.products =
      layout.product >= 0 && hasSeveral
        ? new CellMemo(layout.product, (cell) => products.find(textOf(cell)) ?? NONE)
        : null;
    const starts = (this.starts = new Int32Array(group.length + 1));
    for (const client of offers.client) starts[client + 1]++;
    for (let client = 0; client < group.length; client++) starts[client + 1] += starts[client];
  }

  async read(): Promise<Tally> {
    const { layout, numbers, onProgress, stopRequested } = this.request;
    const numeric = { columns: [layout.amount, layout.quantity].filter((it) => it >= 0), numbers };
    // Products, and dates without a time, repeat so often that decoding each once is quicker.
    const hasTimes = textOf(layout.table.head.at(-1)?.cells[layout.date]).includes(':');
    const decoded = [
      ...numeric.columns,
      ...(this.products ? [layout.product] : []),
      ...(this.dates && !hasTimes ? [layout.date] : []),
    ];
    const undecoded = [...layout.headers.keys()].filter((column) => !decoded.includes(column));
    const options = { numeric, undecoded, idColumn: layout.client, onProgress, stopRequested };
    for await (const batch of batchesOf(layout.table, options)) {
      this.findClients(batch);
      this.dates?.take(batch);
      this.products?.take(batch);
      for (let row = batch.start; row < batch.end; row++) {
        if (batch.lines[row] > layout.headerLine) this.addRow(batch, row);
      }
    }
    return this;
  }

  /** In a loop of their own, the processor waits for several of these look-ups at once. */
  private findClients(batch: CellBatch): void {
    if (batch.end > this.clientOfRow.length) this.clientOfRow = new Int32Array(batch.end);
    const { clients, clientOfRow } = this;
    clients.take(batch);
    for (let row = batch.start; row < batch.end; row++) clientOfRow[row] = clients.at(batch, row);
  }

  private addRow(batch: CellBatch, row: number): void {
    const { rows, request } = this;
    const { layout, window } = request;
    const client = this.clientOfRow[row];
    this.line = batch.lines[row];
    const amount = this.amountIn(batch, row);
    if (Number.isNaN(amount)) {
      if (isBlank(cellIn(batch, row, layout.client))) return;
      if (rows.blank++ === 0) this.firstBlank = layout.table.place(this.line);
    }
    rows.all++;
    if (client !== NONE) this.isListed[client] = 1;
    else if (rows.unknown++ === 0) this.firstUnknown = textOf(cellIn(batch, row, layout.client));
    if (!amount) return;

    if (this.hasOnlyCoupons) this.hasOnlyCoupons = isCoupon(cellIn(batch, row, layout.coupon));
    const day = this.dates ? this.dates.at(batch, row, client !== NONE) : NaN;
    if (day > this.lastDay) this.lastDay = day;
    if (client === NONE) return;
    if (window && day < window.from) {
      rows.early++;
      // A window may start after the mailing, and sales between the two are not "before".
      if (day < (request.mailing.days?.[0] ?? Infinity)) this.before[client] += amount;
    } else if (window && day > window.to) rows.late++;
    else {
      rows.counted++;
      this.amounts[client] += amount;
      if (this.products) this.addToOffer(client, this.products.at(batch, row), amount);
    }
  }

  /** NaN for a blank. */
  private amountIn(batch: CellBatch, row: number): number {
    const { layout, numbers } = this.request;
    const odd = batch.odd.size > 0 ? batch.odd.get(row) : undefined;
    if (odd || batch.width > layout.headers.length) this.refuseExtraCells(batch, row, odd);
    const cell = odd ? odd[layout.amount] : cellAt(batch, row, layout.amount);
    if (isBlank(cell)) return NaN;
    const amount = numbers.read(cell, 'signed', this.ofAmount);
    if (layout.quantity < 0 || amount === 0) return amount;
    return amount * numbers.read(cellIn(batch, row, layout.quantity), 'signed', this.ofQuantity);
  }

  private readonly ofAmount: Origin = {
    place: () => this.request.layout.table.place(this.line, this.request.layout.amount),
    meaning: () => 'the amount of a sale',
  };

  private readonly ofQuantity: Origin = {
    place: () => this.request.layout.table.place(this.line, this.request.layout.quantity),
    meaning: () => 'the quantity',
  };

  private addToOffer(client: number, product: number, amount: number): void {
    const { codes } = this.request.mailing.offers.product;
    for (
      let offer = this.starts[client];
      product >= 0 && offer < this.starts[client + 1];
      offer++
    ) {
      if (codes[offer] !== product) continue;
      this.rows.ofProduct++;
      this.ofProduct[offer] += amount;
      return;
    }
  }

  /** An unquoted 1,250.00 would otherwise be read as 1. */
  private refuseExtraCells(batch: CellBatch, row: number, odd?: readonly Cell[]): void {
    const { table, headers } = this.request.layout;
    const width = odd?.length ?? batch.width;
    for (let column = headers.length; table.delimiter && column < width; column++) {
      if (isBlank(cellIn(batch, row, column))) continue;
      const advice = 'A value that holds the separator needs quotation marks.';
      throw mismatchAt(
        table.place(this.line),
        counted(headers.length, 'value'),
        String(width),
        advice,
      );
    }
  }
}

const isCoupon = (cell: Cell | undefined) => !isBlank(cell) && !NO_COUPON.test(textOf(cell));
