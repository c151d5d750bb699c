// Reads the date of each sale, without keeping a column of them.
import { isBlank, textOf, type Cell } from '../formats/input/cell';
import { DateColumn, type DateOrder } from '../formats/input/dates';
import { mismatchAt, quote } from '../formats/input/problems';
import type { Row } from '../formats/tables/table';
import type { SalesLayout } from './sales-columns';

export class SaleDates {
  private readonly dates: DateColumn;
  private line = 0;
  private doubtful = NaN;
  private readonly place = () => this.layout.table.place(this.line, this.layout.date);

  constructor(
    private readonly layout: SalesLayout,
    dateOrder?: DateOrder,
  ) {
    this.dates = new DateColumn({ dateOrder, from1904: layout.table.from1904 });
  }

  get notes(): readonly string[] {
    return this.dates.notes;
  }

  /** NaN for a blank, which is refused where the date `isNeeded`. */
  read({ line, cells }: Row, isNeeded: boolean): number {
    this.line = line;
    const cell = cells[this.layout.date];
    const day = this.dates.read(withoutTime(cell), this.place);
    if (this.dates.kind === 'number' || (isNeeded && Number.isNaN(day))) {
      const found = isBlank(cell) ? 'nothing' : quote(textOf(cell));
      throw mismatchAt(this.place(), 'the date of the sale, such as 2027-03-04', found);
    }
    const whole = Math.floor(day);
    if (day > whole) this.doubtful = day;
    return whole;
  }

  /** Whether the month turned out to come first, after some dates were read the other way. */
  settle(): boolean {
    const days = Float64Array.of(this.doubtful);
    this.dates.settle(days);
    return !Number.isNaN(this.doubtful) && days[0] !== Math.floor(this.doubtful);
  }
}

/** Millions of different times share a few dates, which are then worked out only once. */
function withoutTime(cell: Cell | undefined): Cell | undefined {
  if (typeof cell !== 'string' || cell.length < 13) return cell;
  const colon = cell.indexOf(':');
  const end = cell[colon - 3] === ' ' || cell[colon - 3] === 'T' ? colon - 3 : -1;
  return end >= 8 && end <= 10 ? cell.slice(0, end) : cell;
}
