// Reads a column of dates or day numbers, which must agree on whether the day or the month is first.
import { dateText } from '../../model/attribute';
import { describeCell, isBlank, textOf, type Cell } from './cell';
import { MS_PER_DAY, spellDate, type DateSpelling } from './date-text';
import { mismatchAt, problemAt, quote } from './problems';
import { calendarOf, instantIn } from './time-zone';

export type DateOrder = 'dmy' | 'mdy';

export interface DateOptions {
  readonly dateOrder?: DateOrder;
  /** Where a time that names its zone, as `2027-03-04T23:00Z` does, is dated. */
  readonly timeZone?: string;
  /** The workbook counts its days from 1904. */
  readonly from1904?: boolean;
}

/** A spreadsheet's number for 1970-01-01, in each of its two systems. */
const SERIAL_OF_1970 = { from1900: 25_569, from1904: 24_107 };
/** A bare number that is a spreadsheet's date from 1990 to 2099 has lost its format. */
const LIKELY_DAYS = { first: 7305, last: 47_481 };
const LARGEST_DAY_NUMBER = 100_000;
const DAY_NUMBER = /^(?:(?:day|tag|jour|d) ?)?([-+]?\d+(?:[.,]\d+)?)$/i;
/** Marks a date that was read day first before the order was known. */
const IN_DOUBT = 0.5;
const MOST_REMEMBERED = 50_000;
const ORDER_WORDS = { dmy: 'the day first', mdy: 'the month first' };

/** Days since 1970-01-01. Excel's 1900 system counts a 29 February 1900 that never was. */
export function dayOfSerial(serial: number, from1904 = false): number {
  // A sum of times may fall a hair short of midnight.
  const whole = Math.floor(serial + 1e-7);
  if (from1904) return whole - SERIAL_OF_1970.from1904;
  return whole - SERIAL_OF_1970.from1900 + (whole < 60 ? 1 : 0);
}

/** A real date in any spelling, and not a bare number. */
export function isDate(cell: Cell | undefined): boolean {
  if (typeof cell === 'object') return cell.kind === 'date';
  return typeof cell === 'string' && !DAY_NUMBER.test(cell.trim()) && spellDate(cell) !== null;
}

export class DateColumn {
  /** What was assumed, in sentences that name no place. */
  readonly notes: string[] = [];
  private order?: { is: DateOrder; proof: string };
  private first?: { kind: 'date' | 'number'; text: string };
  /** The first date, such as 03/04/2027, that was read before the order was known. */
  private doubt?: { place: string; text: string; spelling: DateSpelling };
  private readonly remembered = new Map<string | number, number>();
  private readonly noted = new Set<string>();
  private readonly dayOfInstant?: (milliseconds: number) => number;

  constructor(private readonly options: DateOptions = {}) {
    if (options.dateOrder) this.order = { is: options.dateOrder, proof: 'as you chose' };
    if (options.timeZone) this.dayOfInstant = calendarOf(options.timeZone);
  }

  /** `number` for day numbers. */
  get kind(): 'date' | 'number' {
    return this.first?.kind ?? 'date';
  }

  /** NaN for a blank. The value is final only once it has been through `settle`. */
  read(cell: Cell | undefined, place: () => string): number {
    const key = typeof cell === 'object' ? cell.text : (cell ?? '');
    let day = this.remembered.get(key);
    if (day === undefined) {
      day = isBlank(cell) ? NaN : this.dayIn(cell, place);
      if (this.remembered.size === MOST_REMEMBERED) this.remembered.clear();
      this.remembered.set(key, day);
    }
    return day;
  }

  /** After the last cell: mends, in place, the values that were read before the order was known. */
  settle(days: Float64Array): void {
    if (!this.doubt) return;
    const { place, text, spelling } = this.doubt;
    if (!this.order && !spelling.isDotted) {
      const cause =
        `${quote(text)} is ambiguous: it is ${dateText(spelling.dmy)} with the day first and ` +
        `${dateText(spelling.mdy)} with the month first, and no other date in its column tells ` +
        'which. Write dates with the year first.';
      throw problemAt(place, cause, { kind: 'date-order' });
    }
    if (!this.order) this.note('order', 'Dates with dots have the day first', text, spelling.dmy);
    const isSwapped = this.order?.is === 'mdy';
    for (let at = 0; at < days.length; at++) {
      const day = Math.floor(days[at]);
      if (day < days[at]) days[at] = isSwapped ? withDayAsMonth(day) : day;
    }
  }

  private dayIn(cell: Cell | undefined, place: () => string): number {
    const text = textOf(cell);
    const spelling = this.inTimeZone(text) ?? spellDate(text);
    const number = Number(DAY_NUMBER.exec(text)?.[1].replace(',', '.'));
    const date = spelling ? this.underOrder(spelling, text, place) : this.countedDate(number, text);
    const kind = Number.isNaN(date) ? 'number' : 'date';
    if (kind === 'number' && !(Number.isInteger(number) && Math.abs(number) < LARGEST_DAY_NUMBER)) {
      throw mismatchAt(place(), 'a date such as 2027-03-04, or a day number', describeCell(cell));
    }
    this.first ??= { kind, text };
    if (kind !== this.first.kind) {
      const expected = `${kind === 'date' ? 'a day number' : 'a date'} like ${quote(this.first.text)}`;
      throw mismatchAt(place(), expected, describeCell(cell), 'Use one or the other throughout.');
    }
    return kind === 'date' ? date : number;
  }

  private inTimeZone(text: string): DateSpelling | null {
    const instant = this.dayOfInstant ? instantIn(text) : NaN;
    if (!this.dayOfInstant || Number.isNaN(instant)) return null;
    const day = this.dayOfInstant(instant);
    return { dmy: day, mdy: day };
  }

  /** A number that can only be a date: a spreadsheet's, a Unix time, or 20270304 as a decimal. */
  private countedDate(number: number, text: string): number {
    const counts: [string, number][] = [
      ["a spreadsheet's dates", dayOfSerial(number, this.options.from1904)],
      ['year, month and day', spellDate(String(number))?.dmy ?? NaN],
      ['Unix times', Math.floor((number * 1000) / MS_PER_DAY)],
      ['Unix times', Math.floor(number / MS_PER_DAY)],
    ];
    const found = counts.find(([, day]) => day >= LIKELY_DAYS.first && day <= LIKELY_DAYS.last);
    if (!found) return NaN;
    this.note(found[0], `Numbers were read as ${found[0]}`, text, found[1]);
    return found[1];
  }

  private underOrder(spelling: DateSpelling, text: string, place: () => string): number {
    const { dmy, mdy } = spelling;
    const shown = Number.isNaN(mdy) ? 'dmy' : Number.isNaN(dmy) ? 'mdy' : undefined;
    if (shown) this.order ??= { is: shown, proof: `as in ${quote(text)}` };
    if (!this.order && dmy !== mdy) {
      // Dots alone leave no real doubt, so a date without them is the one to name.
      if (!this.doubt || (this.doubt.spelling.isDotted && !spelling.isDotted)) {
        this.doubt = { place: place(), text, spelling };
      }
      return dmy + IN_DOUBT;
    }
    const { is, proof } = this.order ?? { is: 'dmy', proof: '' };
    if (Number.isNaN(spelling[is])) {
      const expected = `a date with ${ORDER_WORDS[is]} (${proof})`;
      throw mismatchAt(place(), expected, quote(text), 'Use one order throughout.');
    }
    if (spelling.hasShortYear) this.note('year', 'The year comes last', text, spelling[is]);
    return spelling[is];
  }

  private note(topic: string, assumption: string, text: string, day: number): void {
    if (this.noted.has(topic)) return;
    this.noted.add(topic);
    this.notes.push(`${assumption}: ${quote(text)} is ${dateText(day)}.`);
  }
}

function withDayAsMonth(day: number): number {
  const date = new Date(day * MS_PER_DAY);
  return (
    Date.UTC(date.getUTCFullYear(), date.getUTCDate() - 1, date.getUTCMonth() + 1) / MS_PER_DAY
  );
}

/** A whole column at once, or its distinct cells. */
export function readDates(
  cells: readonly (Cell | undefined)[],
  placeOf: (index: number) => string,
  options?: DateOptions,
): { kind: 'date' | 'number'; days: Float64Array; notes: string[] } {
  const column = new DateColumn(options);
  const days = Float64Array.from(cells, (cell, index) => column.read(cell, () => placeOf(index)));
  column.settle(days);
  return { kind: column.kind, days, notes: column.notes };
}
