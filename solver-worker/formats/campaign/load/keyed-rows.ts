// Tables that are held whole, with a row per product or group.
import { describeCell, isBlank, isEmpty, isFormulaError, textOf } from '../../input/cell';
import { fromPercent } from '../../input/hurdle';
import { originAt, type NumberKind, type NumberReader } from '../../input/number-reader';
import { spell } from '../../input/number-text';
import { leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import { withRole, type Column, type MappedTable } from '../mapped-table';
import type { Notes } from '../notes';
import type { ColumnRole } from '../schema';
import { saysNoLimit } from '../words/cells';
import { RowScreen } from './data-rows';
import { isMeanLabel, isTotalLabel } from './report-rows';

/** A column, with the row of each product or group, if its table has one. */
export interface KeyedColumn {
  readonly mapped: MappedTable;
  readonly column: Column;
  readonly rows: readonly (Row | undefined)[];
}

const NUMBERS: Partial<Record<ColumnRole, [kind: NumberKind, name: string]>> = {
  budget: ['amount', 'budget'],
  totalBudget: ['amount', 'total budget'],
  minOffers: ['count', 'minimum quantity'],
  maxOffers: ['amount', 'most offers'],
  minSpend: ['amount', 'least spend'],
  minSales: ['amount', 'fewest sales'],
  maxSales: ['amount', 'most sales'],
  minShare: ['probability', 'least share'],
  maxShare: ['probability', 'largest share'],
  fixedCost: ['amount', 'fixed cost'],
  cost: ['amount', 'cost per offer'],
  costPerSale: ['amount', 'cost per sale'],
  value: ['signed', 'value'],
  probability: ['probability', 'probability'],
};

/** Undefined for a column that holds no numbers by its role. NaN is a blank, or no limit. */
export function numbersIn(
  { mapped, column, rows }: KeyedColumn,
  names: readonly string[],
  numbers: NumberReader,
): number[] | undefined {
  const [kind, name] = NUMBERS[column.role] ?? [];
  if (!kind) return undefined;
  const isCeiling = /^max|budget/i.test(column.role);
  return rows.map((row, at) => {
    const cell = row?.cells[column.position];
    if (!row || isBlank(cell) || (isCeiling && saysNoLimit(cell))) return NaN;
    const place = mapped.table.place(row.line, column.position);
    const origin = originAt(place, `the ${name} of ${quote(names[at])}`);
    if (kind !== 'probability' || !column.isPercent || textOf(cell).includes('%')) {
      return numbers.read(cell, kind, origin);
    }
    return fromPercent(numbers.read(cell, 'percentage', origin));
  });
}

export function dataRowsAmong(mapped: MappedTable, rows: readonly Row[], notes: Notes): Row[] {
  const screen = new RowScreen(mapped, notes);
  return rows.filter((row) => screen.isData(row));
}

/** Refuses a row that is cut off, has no name, or has that of another. */
export function requireDistinctRows(
  mapped: MappedTable,
  rows: readonly Row[],
  key: Column | undefined,
  noun: string,
  notes: Notes,
) {
  const screen = new RowScreen(mapped, notes);
  const lines = new Map<string, number>();
  for (const row of rows) {
    screen.check(row);
    if (!key) continue;
    const [cell, place] = [
      row.cells[key.position],
      () => mapped.table.place(row.line, key.position),
    ];
    const name = textOf(cell);
    // "NA" may be a region or a product, but "NULL" is how SQL heads its totals.
    if (isEmpty(cell) || isFormulaError(cell) || /^(null|nan|\\N)$/i.test(name)) {
      throw mismatchAt(place(), `a ${noun}'s name`, describeCell(cell));
    }
    const earlier = lines.get(name);
    if (earlier !== undefined) {
      throw problemAt(place(), `duplicate ${noun} ${quote(name)}: it is also in row ${earlier}.`);
    }
    lines.set(name, row.line);
  }
}

/** A "Total" of 50 under budgets that add up to 180 is no sum: it limits them all together. */
export function requirePlainTotals(
  mapped: MappedTable,
  all: readonly Row[],
  data: readonly Row[],
): void {
  const [key] = withRole(mapped, 'product', 'group');
  const labelOf = ({ cells }: Row) => textOf(cells[key?.position ?? 0]);
  const totals = all.filter((row) => isTotalLabel(labelOf(row)) && !isMeanLabel(labelOf(row)));
  const total = totals.at(-1);
  if (!total || total.line <= mapped.dataAfter) return;
  for (const { position, header } of withRole(mapped, 'budget', 'maxOffers')) {
    const isBelowSum = (mark: 'point' | 'comma') => {
      const valueIn = ({ cells }: Row) => spell(textOf(cells[position]))?.[mark];
      const sum = data.reduce((sum, row) => sum + (valueIn(row) ?? Infinity), 0);
      return (valueIn(total) ?? Infinity) < 0.99 * sum;
    };
    if (!isBelowSum('point') && !isBelowSum('comma')) continue;
    throw problemAt(
      mapped.table.place(total.line, position),
      `the row ${quote(labelOf(total))} is not the sum of the others. If it limits them all, make ` +
        'it the setting "Total budget" or "Total contacts"; if not, delete it.',
      leaveUnused(header),
    );
  }
}
