// The user's corrections to what a table and its columns were taken to be.
import type {
  ColumnMapping,
  Mapping,
  TableMapping,
} from '../../../solver-worker/formats/campaign/schema';
import type { TablePreview } from '../../../solver-worker/formats/campaign';

/** A correction follows its header, since next month's file may have its columns in another order. */
function correctionOf(header: string, position: number, columns: TableMapping['columns'] = []) {
  const own = columns[position];
  if (own && (own.header ?? header) === header) return own;
  return header === '' ? undefined : columns.find((column) => column?.header === header);
}

/** The table that has a column of that header, or is so called. */
export const tableWith = (tables: readonly TablePreview[], name?: string) =>
  tables.find(({ columns }) => columns.some(({ header }) => header === name)) ??
  tables.find((table) => table.name === name);

/** Shows the corrections at once, though the preview that has them may take seconds. */
export function corrected(
  table: TablePreview,
  { role, headerLine, columns }: TableMapping,
): TablePreview {
  return {
    ...table,
    role: role ?? table.role,
    headerLine: headerLine ?? table.headerLine,
    columns: table.columns.map((column, position) => ({
      ...(correctionOf(column.header, position, columns) ?? column),
      header: column.header,
    })),
  };
}

export function withColumn(
  mapping: Mapping,
  table: TablePreview,
  position: number,
  column: ColumnMapping,
): Mapping {
  const before = mapping[table.name] ?? {};
  const columns = table.columns.map(({ header }, at) => {
    const correction = at === position ? column : correctionOf(header, at, before.columns);
    return correction ? { ...correction, ...(header !== '' && { header }) } : null;
  });
  return { ...mapping, [table.name]: { ...before, role: table.role, columns } };
}
