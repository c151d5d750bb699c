// Walks the rows of data below a header, and leaves out what a report has put among them.
import { isBlank, isNumeric, textOf, type Cell } from '../../input/cell';
import { quote } from '../../input/problems';
import { recordCheck } from '../../tables/records';
import type { CellBatch, Row, RowOptions } from '../../tables/table';
import {
  filledCells,
  holdsNumbers,
  NUMERIC_ROLES,
  sampleRows,
  withRole,
  type MappedTable,
} from '../mapped-table';
import type { Notes } from '../notes';
import {
  isRemark,
  isStatisticLabel,
  isSubtotalLabel,
  isTotalLabel,
  mentionsTotal,
} from './report-rows';
import { splitThousandsCheck } from './split-thousands';

/** A file this large was not typed by hand, so speed counts for more than each number's spelling. */
const LARGE_TABLE_BYTES = 2 ** 20;
const MAY_BE_TOTAL =
  /tota|sum|somme|gesamt|ergebnis|av[eg]|mean|median|mittel|moyenne|all|count|anzahl|min|max|std|st\.d|var/i;

const CODE = /^[\w-]*\d[\w-]*$/;

const startsAsNumber = (cell: Cell | undefined) =>
  typeof cell === 'string'
    ? cell.charCodeAt(0) >= 48 && cell.charCodeAt(0) <= 57
    : cell !== undefined;

/** A line may leave out only trailing descriptions, since their absence shifts no number. */
function requiredWidth(mapped: MappedTable): number {
  const isRanked = mapped.role === 'clients' && withRole(mapped, 'product').length > 1;
  const second = isRanked ? withRole(mapped, 'product')[1].position : Infinity;
  const last = mapped.columns.findLastIndex((column) => {
    if (column.position >= second || ['pairedWith', 'hurdle'].includes(column.role)) return false;
    const describes = ['ignored', 'attribute', 'channel'].includes(column.role);
    return !describes || (column.header !== '' && holdsNumbers(mapped, column));
  });
  return last + 1;
}

/** Takes a table's rows in order, and tells its data from the rest. */
export class RowScreen {
  private readonly width: number;
  /** The column of IDs or names, or else the first. */
  private readonly key: number;
  private readonly figures: number[];
  private readonly used: number[];
  private readonly amongCodes: boolean;
  private readonly checks: ((row: Row) => void)[];
  private lastKey: Cell | undefined;
  private previous: Row;
  private wasRemark = false;

  constructor(
    private readonly mapped: MappedTable,
    private readonly notes: Notes,
  ) {
    const { table, header, dataAfter, columns } = mapped;
    const positions = (some: typeof columns) => some.map(({ position }) => position);
    const [key] = [...withRole(mapped, 'client', 'group'), ...withRole(mapped, 'product')];
    this.width = requiredWidth(mapped);
    this.key = key?.position ?? 0;
    this.figures = positions(withRole(mapped, ...NUMERIC_ROLES)).reverse();
    this.used = positions(
      columns.filter(({ role }) => !['ignored', 'attribute', 'hurdle'].includes(role)),
    );
    const labels = filledCells(sampleRows(mapped), this.key).map(textOf);
    const codes = labels.filter((label) => /^\S*\d\S*$/.test(label));
    this.amongCodes = mapped.role === 'clients' && (!key || 3 * codes.length > labels.length);
    this.checks = [recordCheck(table, { header, width: this.width })];
    if (table.delimiter === ',') this.checks.push(splitThousandsCheck(mapped));
    this.previous = { line: dataAfter, cells: [] };
  }

  isData(row: Row): boolean {
    const { cells } = row;
    if (row.line <= this.mapped.dataAfter) return false;
    const key = cells[this.key];
    const isPlain = this.hasFigure(cells) && cells.length >= this.width && this.isPlainKey(key);
    const isData = isPlain || this.examine(row);
    this.previous = row;
    if (!isData) return false;
    this.wasRemark = false;
    return true;
  }

  /** Refuses a line of CSV whose values cannot all be in their own columns. */
  check(row: Row): void {
    for (let at = 0; at < this.checks.length; at++) this.checks[at](row);
  }

  private hasFigure(cells: readonly Cell[]): boolean {
    const { figures } = this;
    for (let at = 0; at < figures.length; at++) if (startsAsNumber(cells[figures[at]])) return true;
    const key = cells[this.key];
    if (figures.length > 0 || key === this.mapped.header?.cells[this.key]) return false;
    return startsAsNumber(key) || CODE.test(textOf(key));
  }

  /** Neither blank nor possibly the label of a total. */
  isPlainKey(key: Cell | undefined): boolean {
    if (key === this.lastKey) return key !== undefined;
    if (typeof key === 'string' && (isBlank(key) || MAY_BE_TOTAL.test(key))) return false;
    this.lastKey = key;
    return key !== undefined;
  }

  private examine(row: Row): boolean {
    const { table, header } = this.mapped;
    const { cells } = row;
    // Files that were joined together repeat their header.
    if (header?.cells.length && header.cells.every((it, at) => textOf(it) === textOf(cells[at]))) {
      return false;
    }
    if (this.mapped.keepsAllRows) return !this.used.every((at) => isBlank(cells[at]));
    const total = this.totalLabelIn(row);
    if (total !== undefined) {
      this.notes.leaveOut(table, 'total', row, total);
      return false;
    }
    const isShort = table.delimiter !== null && cells.length < this.width;
    const isUnlabelled = this.used.every((at) => isBlank(cells[at]));
    const isSetApart = this.wasRemark || row.line > this.previous.line + 1;
    const mayBeRemark =
      isShort || !this.figures.some((at) => at !== this.key && isNumeric(cells[at]));
    const { amongCodes } = this;
    if (isUnlabelled || (mayBeRemark && isRemark(row, { isShort, isSetApart, amongCodes }))) {
      if (!cells.every(isBlank)) this.notes.leaveOut(table, 'remark', row);
      this.wasRemark = true;
      return false;
    }
    const label = textOf(cells[this.key]);
    if (mentionsTotal(label) && this.mapped.role === 'clients') {
      this.notes.add(
        `${quote(label)} in ${quote(table.name)} was read as a client, not as a total.`,
      );
    }
    return true;
  }

  /** Where the ID is blank, the label may stand in any other column. */
  private totalLabelIn({ cells }: Row): string | undefined {
    const isKeyed = !isBlank(cells[this.key]);
    const labels = (isKeyed ? [cells[this.key]] : cells).map(textOf);
    const near = [...this.previous.cells, ...cells];
    return labels.find(
      (label) =>
        (isTotalLabel(label) && (isKeyed || label.toLowerCase() !== 'all')) ||
        (isKeyed && this.amongCodes && isStatisticLabel(label)) ||
        isSubtotalLabel(label, near, this.amongCodes || !isKeyed),
    );
  }
}

const isLarge = ({ table }: MappedTable) => table.bytes > LARGE_TABLE_BYTES;

interface BulkTaker {
  take(batch: CellBatch, screen: RowScreen, takeRow: (row: Row) => void): void;
}

/** `bulk` takes the plain rows of a large table, which `visit` then never sees. */
export async function forEachDataRow(
  mapped: MappedTable,
  notes: Notes,
  visit: (row: Row) => void,
  { numeric, bulk, ...watch }: RowOptions & { bulk?: BulkTaker | null } = {},
): Promise<void> {
  const { table } = mapped;
  const screen = new RowScreen(mapped, notes);
  const idColumn = withRole(mapped, 'client').at(0)?.position;
  const options = isLarge(mapped) ? { ...watch, numeric, idColumn } : watch;
  const takeRow = (row: Row) => {
    if (!screen.isData(row)) return;
    screen.check(row);
    visit(row);
  };
  if (bulk && table.batches && isLarge(mapped)) {
    for await (const batch of table.batches(options)) bulk.take(batch, screen, takeRow);
  } else {
    for await (const rows of table.rows(options)) rows.forEach(takeRow);
  }
}
