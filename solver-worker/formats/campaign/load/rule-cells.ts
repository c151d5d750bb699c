// Turns the cells of a rule's row into what a record holds: numbers, dates and criteria.
import { dateText, type Attribute } from '../../../model/attribute';
import { categoriesOf } from '../../../model/categories';
import { matchesEverything } from '../../../model/criterion';
import type { Instance } from '../../../model/instance';
import { attributeNamed, findAmong } from '../../../model/lookup';
import type { Filter, Rule, RuleError } from '../../../model/rule';
import {
  describeCell,
  isBlank,
  isEmpty,
  isFormulaError,
  textOf,
  type Cell,
} from '../../input/cell';
import { DateColumn, isDate } from '../../input/dates';
import { originAt, type NumberKind, type NumberReader } from '../../input/number-reader';
import { markShownBy, spell, type DecimalMark } from '../../input/number-text';
import { mismatchAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import { keyOf } from '../../tables/words';
import { saysNothing, truthOf } from '../words/cells';
import { RecordTable } from './record-table';

/** A rule as its row states it. Its name may be empty, or taken. */
export interface Draft {
  readonly rule: Rule;
  readonly line: number;
  /** The column that each field and filter came from. */
  readonly columns: ReadonlyMap<RuleError['field'], number>;
}

const EVERYTHING = /^(any|\(all\)|\(any\)|alle|tous|todos|[-–—])$/i;
const OPERATOR = /^(\s*(?:not\s+|<>|!=|≠|>=|<=|=>|=<|≥|≤|>|<|=)?\s*)(.*?)(\s*)$/is;
const RANGE = /^(?:between |from )?(.*?\d%?)(?: ?(?:–|\.\.) ?| - | to | and |-)(\S*\d.*)$/i;
const LIST_MARKS = /\s*[,|/\n]\s*|\s+or\s+/i;

/** An attribute with more values holds IDs, and no categories. */
const MOST_VALUES_COMPARED = 200;

const asItLooks = (text: string) =>
  text.normalize('NFKC').replace(/\s+/g, ' ').trim().toLowerCase();

/** The dates of one table. Their order may show only in its last row, so the rows are read twice. */
export class TableDates {
  private readonly column: DateColumn;
  private readonly days = new Map<string, number>();

  constructor(private readonly reading: RecordTable) {
    const { dateOrder } = reading.options;
    this.column = new DateColumn({ dateOrder, from1904: reading.table.from1904 });
  }

  read(cell: Cell, place: string): number | string {
    const day = this.days.get(textOf(cell)) ?? this.column.read(cell, () => place);
    this.days.set(textOf(cell), day);
    return this.column.kind === 'date' ? dateText(day) : day;
  }

  settle(): void {
    const days = Float64Array.from(this.days.values());
    this.column.settle(days);
    [...this.days.keys()].forEach((text, at) => this.days.set(text, days[at]));
    for (const note of this.column.notes) this.reading.note(note);
  }
}

export class RuleCells {
  /** The decimal marks that criteria show. They bind no other cell, being text to a spreadsheet. */
  readonly marksShown = new Set<DecimalMark>();
  private readonly known = new Map<string, Map<string, string>>();
  private readonly compared = new Set<string>();

  /** Without an instance, nothing is known of the attributes. */
  constructor(
    readonly reading: RecordTable,
    readonly instance: Instance | null,
    private readonly numbers: NumberReader,
    private readonly dates: TableDates,
  ) {}

  place({ line }: Row, column: number): string {
    return this.reading.table.place(line, column < 0 ? undefined : column);
  }

  attribute(name: string): Attribute | undefined {
    const { instance } = this;
    if (!instance) return undefined;
    return attributeNamed(instance, name) ?? findAmong(instance.history?.attributes ?? [], name);
  }

  /** Empty for a blank, and for a column that the table lacks. */
  text(row: Row, column: number): string {
    const cell = row.cells[column];
    if (isFormulaError(cell)) throw this.mismatch(row, column, 'a value');
    return isBlank(cell) || saysNothing(textOf(cell)) ? '' : textOf(cell);
  }

  mismatch(row: Row, column: number, expected: string, advice?: string) {
    return mismatchAt(this.place(row, column), expected, describeCell(row.cells[column]), advice);
  }

  number(row: Row, column: number, kind: NumberKind, cell = row.cells[column]): number {
    const meaning = quote(this.reading.headers[column]);
    const [before, own] = [textOf(row.cells[column - 1]), textOf(cell)];
    if (this.reading.table.delimiter === ',' && /^0\d\d$/.test(own) && /\d$/.test(before)) {
      const advice = `If ${before},${own} is one number, put quotes around it.`;
      throw this.mismatch(row, column, `a number for ${meaning}`, advice);
    }
    return this.numbers.read(cell, kind, originAt(this.place(row, column), meaning));
  }

  truth(row: Row, column: number): boolean | undefined {
    const text = this.text(row, column);
    const truth = truthOf(text);
    if (text !== '' && truth === undefined) throw this.mismatch(row, column, 'yes or no');
    return truth;
  }

  /** "30", "30 days" or "2 weeks". */
  days(row: Row, column: number): number | undefined {
    const text = this.text(row, column);
    if (text === '') return undefined;
    const [, digits, weeks] = /^(\d+) ?(?:d|days?|tagen?|(w|weeks?))$/i.exec(text) ?? [];
    return digits ? Number(digits) * (weeks ? 7 : 1) : this.number(row, column, 'count');
  }

  /** A day number, or a date such as `2027-03-04`. */
  day(row: Row, column: number): number | string | undefined {
    if (this.text(row, column) === '') return undefined;
    return this.dates.read(row.cells[column], this.place(row, column));
  }

  /** Null where the cell matches everything. Numbers and dates come out as the model spells them. */
  filter(row: Row, column: number, attribute: string): Filter | null {
    const cell = row.cells[column];
    const text = textOf(cell);
    if (isFormulaError(cell)) throw this.mismatch(row, column, 'a criterion');
    if (matchesEverything(text)) return null;
    const own = (value: string) => this.valueNamed(attribute, value);
    if (text === 'NA' && own(text) && row.cells.filter((it) => textOf(it) === 'NA').length > 1) {
      const advice = 'This row also has NA for blanks: leave those cells empty.';
      throw this.mismatch(row, column, `either a blank or the ${attribute} NA`, advice);
    }
    // Without a campaign to ask, NA is a name in a row that has real blanks.
    const mayBeName = !this.instance && text === 'NA' && row.cells.some(isEmpty);
    if (own(text) || mayBeName) return { attribute, criterion: own(text) ?? text };
    if (isBlank(cell) || EVERYTHING.test(text)) return null;
    if (typeof cell === 'number') return { attribute, criterion: text };

    const kind = this.attribute(attribute)?.kind;
    const plain = (operand: string) => this.operand(row, column, operand, kind);
    const parts = text.split(';').map((part) => {
      if (own(part)) return part.replace(/\S(.*\S)?/s, (value) => own(value) ?? value);
      const [, written, operand, after] = OPERATOR.exec(part) ?? [];
      const lead = written.replace('=>', '>=').replace('=<', '<=');
      const isComparison = /[<>≤≥]/.test(lead) && !lead.includes('<>');
      if (kind === 'number' || kind === 'date' || isComparison) {
        const range = lead.trim() === '' && rangeIn(operand);
        if (!range) return lead + plain(operand) + after;
        const upper = range[1] === undefined ? '' : `; <= ${plain(range[1])}`;
        if (upper && text.includes(';')) {
          throw this.mismatch(row, column, 'one range alone', 'Give each range a row of its own.');
        }
        return `${lead}>= ${plain(range[0])}${upper}${after}`;
      }
      // A list with other marks, or an ID to which pandas has added a decimal.
      const listed = own(operand) ? [operand] : operand.split(LIST_MARKS);
      const values = listed.map((value) => own(value) ?? own(value.replace(/^(\d+)\.0$/, '$1')));
      return values.every(Boolean) ? lead + values.join('; ') + after : part;
    });
    return { attribute, criterion: parts.join(';') };
  }

  private operand(row: Row, column: number, text: string, kind?: Attribute['kind']): string {
    if (text === '') return text;
    if (kind === 'date' || (kind !== 'number' && isDate(text))) {
      return String(this.dates.read(text, this.place(row, column)));
    }
    const spelling = spell(text);
    if (!spelling) return text;
    const shown = markShownBy(spelling);
    if (shown) this.marksShown.add(shown);
    const value = shown ? spelling[shown] : this.number(row, column, 'figure', text);
    const isPlain = /^-?[\d.]+ ?%?$/.test(text) && value === spelling.point;
    return isPlain ? text : String(value);
  }

  /** A value of the attribute or its history, in the accents and spaces that the campaign has. */
  valueNamed(name: string, written: string): string | undefined {
    let values = this.known.get(name);
    if (!values) {
      const past = findAmong(this.instance?.history?.attributes ?? [], name);
      const labels = [this.attribute(name), past].flatMap((it) =>
        it?.kind === 'text' ? categoriesOf(it).labels : [],
      );
      this.known.set(name, (values = new Map(labels.map((it) => [asItLooks(it), it]))));
    }
    const [label, text] = [values.get(asItLooks(written)), written.trim()];
    if (label !== undefined && values.size <= MOST_VALUES_COMPARED) {
      this.noteNearMiss(name, label, [...values.values()]);
    }
    return label?.toLowerCase() === text.toLowerCase() ? text : label;
  }

  /** A filter on "email" passes over "e-mail", which may be a slip in the data, and over "email, sms". */
  private noteNearMiss(name: string, label: string, labels: string[]): void {
    if (this.compared.has(`${name}\n${label}`)) return;
    this.compared.add(`${name}\n${label}`);
    const key = keyOf(label);
    const isTwin = (other: string) =>
      other !== label && key !== '' && other.split(/[,|]/).some((it) => keyOf(it) === key);
    const twin = labels.find(isTwin);
    if (twin === undefined) return;
    const advice = /[,|]/.test(twin) ? ' Put semicolons between several values in one cell.' : '';
    const { reading } = this;
    reading.notes.addFirst(
      reading.about(`The ${name} ${quote(twin)} does not count as ${quote(label)}.${advice}`),
    );
  }
}

/** "18-25", "18 to 25" or "65+". */
function rangeIn(text: string): [string, string?] | null {
  if (spell(text) || isDate(text)) return null;
  if (text.endsWith('+') && spell(text.slice(0, -1))) return [text.slice(0, -1)];
  const halves = [text.split(/ to | - | ?– ?/), RANGE.exec(text)?.slice(1) ?? []].find(
    (ends) => ends.length === 2 && ends.every((end) => spell(end) || isDate(end)),
  );
  return halves ? [halves[0], halves[1]] : null;
}
