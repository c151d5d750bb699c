// Finds a campaign's settings: in a Settings table, around the products, or above a table's header.
import { distance } from 'fastest-levenshtein';
import { parseGoal } from '../../../model/goal';
import { MEASURES } from '../../../model/rule';
import { isBlank, isNumeric, textOf } from '../../input/cell';
import type { Row, Table } from '../../tables/table';
import { keyOf, wordsOf } from '../../tables/words';
import type { Setting } from '../layout';
import type { ProductTable } from '../load/products';
import { tablesOf, withRole, type MappedTable } from '../mapped-table';
import { SETTING_NAMES, type SettingName } from '../schema';
import type { Unused } from '../unused';
import { saysNoLimit } from '../words/cells';
import { measureOf, saysPercent, settingOf } from '../words/headers';
import { findSettings, labelledValues, SETTINGS_ANYWHERE } from './labelled-values';

interface Found {
  readonly tables: readonly MappedTable[];
  readonly products: { readonly tables: readonly ProductTable[] } | null;
}

const IN_WORDS: SettingName[] = ['goal', 'weekStart'];
const ROAMING: SettingName[] = [...SETTINGS_ANYWHERE, 'totalContacts'];
const DIRECTION = /^(max|maximi[sz]e|maximum|most)\s+(the\s+)?(total\s+)?/i;

/** Also those that mean nothing to us, and those that are left blank. Both have no name. */
export function detectSettings(found: Found, unused: Unused): Setting[] {
  const sheets = tablesOf(found, 'settings').map(({ table }) => table);
  const around = margins(found);
  const named = (name: SettingName) => (it: Setting) => ({
    ...it,
    name,
    isPercent: saysPercent(it.label) || undefined,
  });
  const numbers = SETTING_NAMES.filter((name) => !IN_WORDS.includes(name)).flatMap((name) => {
    // Above a list of clients, "Total contacts" is how many rows the report has.
    const elsewhere = around.filter(
      ({ isProducts }) => ROAMING.includes(name) && (isProducts || name !== 'totalContacts'),
    );
    return [
      ...(name === 'hurdle' || name === 'totalBudget' ? productsColumn(name, found) : []),
      ...sheets.flatMap((table) => findSettings(name, table, table.head)),
      ...elsewhere.flatMap(({ table, rows }) => findSettings(name, table, rows)),
    ].map(named(name));
  });
  const others = sheets
    .flatMap((table) => labelledValues(table, table.head))
    .flatMap((it): Setting | [] => {
      const name = settingOf(it.label);
      const goal = textOf(it.value).replace(DIRECTION, '');
      if (name === 'goal') return mayBeMeasure(goal, found) ? { ...it, name, value: goal } : it;
      return name === 'weekStart' ? { ...it, name } : name ? [] : it;
    });
  const strays = around
    .flatMap(({ table, rows }) => rows.flatMap((row) => labelledValues(table, [row])))
    .filter(
      ({ label, value }) => isNumeric(value) && !ROAMING.some((it) => it === settingOf(label)),
    );
  const given = new Set([...numbers, ...others].map(({ label }) => label));
  const blanks = sheets.flatMap((table) =>
    table.head.flatMap(({ line, cells }) => {
      const label = textOf(cells[0]);
      const isLeftBlank =
        label.length > 1 && settingOf(label) && !given.has(label) && cells.slice(1).every(isBlank);
      return isLeftBlank ? { table, line, label, value: '' } : [];
    }),
  );
  return [...numbers, ...others, ...strays, ...blanks].filter(
    ({ table, label, value }) => !unused.has(table, label) && !saysNoLimit(value),
  );
}

/** "Grow the card base" says what the campaign is for, and names nothing that could be summed. */
function mayBeMeasure(goal: string, { tables }: Found): boolean {
  const key = keyOf(goal);
  const headers = tables.flatMap(({ columns }) => columns.map((it) => keyOf(it.name ?? it.header)));
  return (
    !/[\s-]/.test(goal) ||
    /^(least|lowest|fewest|highest|min)/i.test(goal) ||
    [...MEASURES.map(keyOf), ...headers].some((name) => distance(key, name) <= 1) ||
    [goal, ...wordsOf(goal)].some(
      (it) =>
        it.length > 2 && (measureOf(it) ?? /^(offers|sales|responses|spend|conversions)$/.test(it)),
    )
  );
}

/** The columns that a goal may name. */
export const goalsIn = ({ table }: MappedTable) =>
  labelledValues(table, table.head)
    .filter(({ label }) => settingOf(label) === 'goal')
    .flatMap(({ value }) => [
      textOf(value),
      parseGoal(textOf(value).replace(DIRECTION, ''), { attributes: [] }).measure,
    ]);

/** The rows above each header, and the Products table with its products' own cells blanked out. */
function margins({
  tables,
  products,
}: Found): { table: Table; rows: Row[]; isProducts: boolean }[] {
  return tables
    .filter(({ role }) => ['clients', 'products', 'pairs', 'groups'].includes(role))
    .map((mapped) => {
      const { table, header } = mapped;
      const own = products?.tables.find((it) => it.mapped.table === table);
      const titles = table.head.filter(({ line }) => line < (header?.line ?? 0));
      return { table, rows: own ? rowsAround(own) : titles, isProducts: !!own };
    });
}

function productsColumn(role: 'hurdle' | 'totalBudget', { products }: Found): Setting[] {
  return (products?.tables ?? []).flatMap(({ mapped, rows }) =>
    withRole(mapped, role).flatMap(({ header: label, position }) =>
      rows
        .filter(({ cells }) => !isBlank(cells[position]))
        .map(({ line, cells }) => ({
          table: mapped.table,
          line,
          column: position,
          label,
          value: cells[position],
        })),
    ),
  );
}

function rowsAround({ mapped: { columns }, rows, allRows }: ProductTable): Row[] {
  // Whatever stands past an empty column is beside the table.
  const last = columns.findLastIndex(
    ({ role }) => !['ignored', 'attribute', 'hurdle'].includes(role),
  );
  const gap = columns.findIndex(({ header }, at) => at > last && header === '');
  const isFree = (at: number) =>
    at >= (gap < 0 ? columns.length : gap) && columns[at]?.role !== 'hurdle';
  const own = new Set(rows);
  return allRows.map((row) =>
    own.has(row) ? { ...row, cells: row.cells.map((cell, at) => (isFree(at) ? cell : '')) } : row,
  );
}
