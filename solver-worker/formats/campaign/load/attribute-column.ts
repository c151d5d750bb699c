// Gathers a further column cell by cell, and tells at the end whether it is numbers, dates or text.
import { BLANK, type Attribute } from '../../../model/attribute';
import { UserError } from '../../../model/errors';
import { LARGEST_AMOUNT } from '../../../model/rule';
import { sharedInt32 } from '../../../model/shared-array';
import {
  blanksAmong,
  isBlank,
  isFormulaError,
  isNumeric,
  textOf,
  type Cell,
} from '../../input/cell';
import { DateColumn, isDate, readDates, type DateOptions } from '../../input/dates';
import { fromPercent } from '../../input/hurdle';
import { originAt, type NumberKind, type NumberReader } from '../../input/number-reader';
import { parseBare } from '../../input/number-text';
import { quote } from '../../input/problems';
import { filledCells, sampleRows, type Column, type MappedTable } from '../mapped-table';
import type { Notes } from '../notes';
import type { ColumnRole } from '../schema';
import { composed, PagedIndexes, PagedNumbers, TextPool } from './growing';

/** An attribute's cells, before it has a name. */
export type Values =
  | { readonly kind: 'number' | 'date'; readonly numbers: Float64Array }
  | Pick<Extract<Attribute, { kind: 'text' }>, 'kind' | 'codes' | 'texts'>;

/** Where the rows that were gathered belong. Without `indexOf`, each stays where it is. */
export interface Placement {
  readonly length: number;
  readonly indexOf?: Int32Array;
}

/** As a number it would lose something: 00700, +4420…, or a sixteenth digit. */
const CODE = /^0\d|^\+\d{7}|^\d{16}/;

const FEW_TEXTS = 500;
/** These go into the costs, so a cell that is no such number is refused. */
const AMOUNT_KINDS: Partial<Record<ColumnRole, NumberKind>> = {
  costPerSale: 'amount',
  saleProbability: 'probability',
};

export class AttributeColumn {
  private readonly figures = new PagedNumbers();
  private readonly codes = new PagedIndexes();
  private readonly pool = new TextPool();
  private readonly dates: DateColumn | null;
  private readonly isCodes: boolean;
  private readonly amountKind: NumberKind | undefined;
  /** Numbers skip the pool, unless the first rows show that their spelling may matter. */
  private readonly expectsNumbers: boolean;
  private readonly spellings: string[] = [];
  /** While the column has few texts, as Channel has, this is the quicker way to their codes. */
  private readonly common = new Map<Cell, number>();
  private lastCell: Cell | undefined;
  private lastCode = BLANK;

  constructor(
    readonly mapped: MappedTable,
    readonly column: Column,
    private readonly numbers: NumberReader,
    private readonly options: DateOptions,
  ) {
    this.options = { ...options, from1904: mapped.table.from1904 };
    this.dates = column.role === 'date' ? new DateColumn(this.options) : null;
    this.isCodes = !!column.isCode;
    this.amountKind = AMOUNT_KINDS[column.role];
    const sample = filledCells(sampleRows(mapped), column.position);
    this.expectsNumbers =
      !this.isCodes && sample.every((it) => isNumeric(it) && !CODE.test(textOf(it)));
  }

  set(row: number, cell: Cell | undefined, place: () => string): void {
    if (cell === undefined || cell === '') return;
    if (this.dates) return this.figures.set(row, this.dates.read(cell, place));
    if (this.amountKind) return this.figures.set(row, this.amountIn(cell, this.amountKind, place));
    if (this.expectsNumbers) {
      const figure = this.plainNumberIn(cell);
      if (!Number.isNaN(figure)) return this.figures.set(row, figure);
    }
    if (cell !== this.lastCell) {
      this.lastCode =
        (this.pool.size < FEW_TEXTS ? this.common.get(cell) : undefined) ?? this.codeOf(cell);
      this.lastCell = cell;
    }
    this.codes.set(row, this.lastCode);
  }

  isSame(row: number, other: number): boolean {
    if (!Object.is(this.figures.get(row), this.figures.get(other))) return false;
    return this.spellingOf(this.codes.get(row)) === this.spellingOf(this.codes.get(other));
  }

  /** Whether another table's cell says what the row has. A blank matches anything. */
  matches(row: number, cell: Cell | undefined, place: () => string): boolean {
    if (isBlank(cell)) return true;
    if (this.dates) return this.dates.read(cell, place) === this.figures.get(row);
    if (!Number.isNaN(this.figures.get(row)))
      return this.plainNumberIn(cell ?? '') === this.figures.get(row);
    return this.spellingOf(this.codes.get(row)) === textOf(cell).toLowerCase();
  }

  /** Once all rows are set. */
  finish({ length, indexOf }: Placement, notes: Notes): Values {
    const rows = indexOf?.length ?? length;
    const { header } = this.column;
    const parsed = this.dates ? { kind: this.dates.kind, byCode: [] } : this.parsePool();
    if (parsed) {
      const numbers = this.figures.collect(length, indexOf);
      for (let row = 0; row < rows && this.pool.size > 0; row++) {
        const code = this.codes.get(row);
        if (code !== BLANK) numbers[indexOf ? indexOf[row] : row] = parsed.byCode[code];
      }
      this.dates?.settle(numbers);
      const place = `${quote(header)} in ${quote(this.mapped.table.name)}`;
      notes.add(...(this.dates?.notes ?? []).map((note) => `${place}: ${note}`));
      return { kind: parsed.kind, numbers };
    }
    const blanks = new Set(
      [...blanksAmong(this.pool.texts(), header)].map((it) => this.pool.find(it)),
    );
    const codes = sharedInt32(length).fill(BLANK);
    for (let row = 0; row < rows; row++) {
      let code = this.codes.get(row);
      if (code === BLANK && !Number.isNaN(this.figures.get(row))) {
        code = this.pool.codeOf(String(this.figures.get(row)));
      }
      if (blanks.size === 0 || !blanks.has(code)) codes[indexOf ? indexOf[row] : row] = code;
    }
    return { kind: 'text', codes, texts: this.pool.pack() };
  }

  private amountIn(cell: Cell, kind: NumberKind, place: () => string): number {
    if (isBlank(cell)) return NaN;
    const isBarePercent = this.column.isPercent && !textOf(cell).includes('%');
    const origin = { place, meaning: () => quote(this.column.header) };
    const amount = this.numbers.read(cell, isBarePercent ? 'percentage' : kind, origin);
    return isBarePercent ? fromPercent(amount) : amount;
  }

  private codeOf(cell: Cell): number {
    const text = composed(textOf(cell));
    const code = text === '' ? BLANK : this.pool.codeOf(this.isCodes ? wholeCode(text) : text);
    if (this.common.size < FEW_TEXTS) this.common.set(cell, code);
    return code;
  }

  private spellingOf(code: number): string {
    return code === BLANK ? '' : (this.spellings[code] ??= this.pool.textAt(code).toLowerCase());
  }

  private plainNumberIn(cell: Cell): number {
    // One past the limit makes the column text, as it does in a CSV file.
    if (typeof cell === 'number') return Math.abs(cell) <= LARGEST_AMOUNT ? cell : NaN;
    if (typeof cell === 'object') return cell.kind === 'percent' ? cell.value : NaN;
    const mayBeCode = cell.length > 15 || cell.charCodeAt(0) === 48;
    return mayBeCode && CODE.test(cell) ? NaN : parseBare(cell, this.numbers.markCode);
  }

  /** The number or day of each distinct text. Null if the column is text. */
  private parsePool(): { kind: 'number' | 'date'; byCode: ArrayLike<number> } | null {
    if (this.isCodes) return null;
    const holdsOnly = (test: (text: string) => boolean) => {
      for (const text of this.pool.texts()) if (!isBlank(text) && !test(text)) return false;
      return true;
    };
    const place = this.mapped.table.place(this.mapped.header?.line, this.column.position);
    try {
      if (holdsOnly((text) => isNumeric(text) && !CODE.test(text) && !isFormulaError(text))) {
        const origin = originAt(place, quote(this.column.header));
        const read = (text: string) =>
          isBlank(text) ? NaN : this.numbers.read(text, 'figure', origin);
        return { kind: 'number', byCode: Float64Array.from(this.pool.texts(), read) };
      }
      if (!this.figures.isEmpty || !holdsOnly(isDate)) return null;
      return {
        kind: 'date',
        byCode: readDates([...this.pool.texts()], () => place, this.options).days,
      };
    } catch (error) {
      // No rule may need it, and one that does is told that it holds no numbers.
      if (error instanceof UserError) return null;
      throw error;
    }
  }
}

/** Pandas writes the codes of a column with blanks as 4711.0. */
const wholeCode = (text: string) => (text.endsWith('.0') ? text.replace(/^(\d+)\.0$/, '$1') : text);
