// A table whose rows are records, such as rules, past contacts or opt-outs, while it is being read.
import type { Watch } from '../../../model/watch';
import { isBlank, textOf } from '../../input/cell';
import type { DecimalMark } from '../../input/number-text';
import { leaveUnused, mismatchAt, quote } from '../../input/problems';
import type { ReadOptions } from '../../read-options';
import { columnLetters, type Row, type Table } from '../../tables/table';
import type { MappedTable } from '../mapped-table';
import type { Notes } from '../notes';

export interface RecordOptions extends Watch, ReadOptions {
  /** The decimal mark that other files of the campaign show, for a table that leaves it open. */
  readonly markElsewhere?: (table: Table) => DecimalMark | null;
}

export class RecordTable {
  readonly table: Table;
  readonly header: Row | null;
  /** Empty for a column that the user has left unused. */
  readonly headers: string[];
  readonly fields: (string | undefined)[];
  private readonly dismissed = new Set<number>();

  constructor(
    readonly mapped: MappedTable,
    readonly options: RecordOptions,
    readonly notes: Notes,
  ) {
    ({ table: this.table, header: this.header } = mapped);
    this.fields = mapped.columns.map(({ field }) => field);
    this.headers = mapped.columns.map(({ header, chosen, role, position }) => {
      if (!chosen || role !== 'ignored') return header;
      this.dismissed.add(position);
      notes.addLast(this.about(`The column ${quote(header)} was left unused, as you chose.`));
      return '';
    });
  }

  about(sentence: string): string {
    return `${quote(this.table.name)}: ${sentence}`;
  }

  note(sentence: string): void {
    this.notes.add(this.about(sentence));
  }

  /** With a reason that follows "it". */
  passOver(column: number, reason: string): void {
    if (this.dismissed.has(column)) return;
    this.dismissed.add(column);
    const name = this.headers[column] ? quote(this.headers[column]) : columnLetters(column);
    this.notes.addLast(this.about(`The column ${name} was left unused: it ${reason}.`));
  }

  isDismissed(column: number): boolean {
    return this.dismissed.has(column);
  }

  /** The one column of a field, or -1. */
  columnOf(field: string): number {
    const [first, last] = [this.fields.indexOf(field), this.fields.lastIndexOf(field)];
    if (first === last) return first;
    const both = `${quote(this.headers[first])} and ${quote(this.headers[last])}`;
    const place = this.table.place(this.header?.line, last);
    const remedies =
      this.headers[first] === this.headers[last] ? [] : [leaveUnused(this.headers[last])];
    throw mismatchAt(place, 'one column of this meaning', both, '', ...remedies);
  }

  /** Refuses a value under no header, but for the row numbers that R and pandas put first. */
  requireHeaded({ line, cells }: Row): void {
    for (let column = 0; column < cells.length; column++) {
      if (this.headers[column] || this.dismissed.has(column) || isBlank(cells[column])) continue;
      const text = textOf(cells[column]);
      if (column > 0 || !/^\d+$/.test(text)) {
        const place = this.table.place(line, column);
        throw mismatchAt(place, 'a header above this value', 'none', `What is ${quote(text)}?`);
      }
      this.passOver(column, 'numbers the rows');
    }
  }
}
