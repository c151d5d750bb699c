// What every reader of a rule table is given, and how it accounts for the table's columns.
import type { Watch } from '../../../model/watch';
import { isBlank, textOf } from '../../input/cell';
import type { DateOrder } from '../../input/dates';
import type { DecimalMark } from '../../input/number-text';
import { mismatchAt, quote } from '../../input/problems';
import { columnLetters, type Row, type Table } from '../../tables/table';
import { keyOf } from '../../tables/words';

export interface RuleOptions extends Watch {
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** Columns to leave unused, among other things. */
  readonly unused?: readonly string[];
  /** The decimal mark that other files of the campaign show, for a table that leaves it open. */
  readonly markElsewhere?: (table: Table) => DecimalMark | null;
}

/** One table being read. */
export class Reading {
  /** Empty for a column that the user has left unused. */
  readonly headers: string[];
  private readonly dismissed = new Set<number>();
  private readonly said = new Set<string>();

  constructor(
    readonly table: Table,
    readonly header: Row | null,
    readonly options: RuleOptions,
  ) {
    const unused = (options.unused ?? []).map((name) => keyOf(name) || name);
    this.headers = (header?.cells ?? []).map((cell, column) => {
      const text = textOf(cell).replace(/\s+/g, ' ');
      if (!unused.includes(keyOf(text) || text)) return text;
      this.dismissed.add(column);
      this.note(`The column ${quote(text)} was left unused, as you chose.`);
      return '';
    });
  }

  get notes(): string[] {
    return [...(this.table.notes ?? []), ...this.said];
  }

  note(sentence: string): void {
    this.said.add(`${quote(this.table.name)}: ${sentence}`);
  }

  /** With a reason that follows "it". */
  passOver(column: number, reason: string): void {
    if (this.dismissed.has(column)) return;
    this.dismissed.add(column);
    const name = this.headers[column] ? quote(this.headers[column]) : columnLetters(column);
    this.note(`The column ${name} was left unused: it ${reason}.`);
  }

  isDismissed(column: number): boolean {
    return this.dismissed.has(column);
  }

  /** The one column of a field, or -1. */
  columnOf<Field>(fields: readonly Field[], field: Field): number {
    const [first, last] = [fields.indexOf(field), fields.lastIndexOf(field)];
    if (first === last) return first;
    const both = `${quote(this.headers[first])} and ${quote(this.headers[last])}`;
    const place = this.table.place(this.header?.line, last);
    const remedy = { kind: 'leave-unused', name: this.headers[last] } as const;
    const remedies = this.headers[first] === this.headers[last] ? [] : [remedy];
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
