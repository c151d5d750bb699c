// Reads the date of each sale, without keeping a column of them.
import { DateColumn, type DateOrder } from '../formats/input/dates';
import { describeCell, type Cell } from '../formats/input/cell';
import { mismatchAt } from '../formats/input/problems';
import type { CellBatch } from '../formats/tables/table';
import { cellIn, CellMemo } from './cell-memo';
import type { SalesLayout } from './sales-columns';

const NO_DAY = -(2 ** 31);

export class SaleDates {
  private readonly dates: DateColumn;
  private readonly days: CellMemo;
  private line = 0;
  private doubtful = NaN;
  private readonly place = () => this.layout.table.place(this.line, this.layout.date);

  constructor(
    private readonly layout: SalesLayout,
    dateOrder?: DateOrder,
  ) {
    this.dates = new DateColumn({ dateOrder, from1904: layout.table.from1904 });
    this.days = new CellMemo(layout.date, (cell) => this.dayIn(cell), { ignoresTime: true });
  }

  get notes(): readonly string[] {
    return this.dates.notes;
  }

  take(batch: CellBatch): void {
    this.days.take(batch);
  }

  /** NaN for a blank, which is refused where the date `isNeeded`. */
  at(batch: CellBatch, row: number, isNeeded: boolean): number {
    this.line = batch.lines[row];
    const day = this.days.at(batch, row);
    if (day !== NO_DAY) return day;
    if (isNeeded) throw this.refusal(cellIn(batch, row, this.layout.date));
    return NaN;
  }

  /** Whether the month turned out to come first, after some dates were read the other way. */
  settle(): boolean {
    const days = Float64Array.of(this.doubtful);
    this.dates.settle(days);
    return !Number.isNaN(this.doubtful) && days[0] !== Math.floor(this.doubtful);
  }

  private dayIn(cell: Cell | undefined): number {
    const day = this.dates.read(cell, this.place);
    if (this.dates.kind === 'number') throw this.refusal(cell);
    if (day > Math.floor(day)) this.doubtful = day;
    return Number.isNaN(day) ? NO_DAY : Math.floor(day);
  }

  private refusal(cell: Cell | undefined) {
    return mismatchAt(this.place(), 'the date of the sale, such as 2027-03-04', describeCell(cell));
  }
}
