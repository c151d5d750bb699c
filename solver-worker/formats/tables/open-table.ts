// Opens a file's tables by its content, whatever its name.
import { sniff, type FileKind } from '../file-kind';
import { mismatchAt, problemAt } from '../input/problems';
import { openWorkbook } from '../xlsx/read';
import { openCsvTable } from './csv-table';
import { isJson, openJsonTables } from './json-table';
import type { Table, TableOptions } from './table';

export { withoutTableType } from './file-names';

/** Of delimited text, JSON, gzip of those, Parquet or a workbook. A benchmark instance has none. */
export async function openTables(path: string, options: TableOptions = {}): Promise<Table[]> {
  const { kind } = await sniff(path, options);
  return kind === 'zip'
    ? (await openWorkbook(path)).openTables(options)
    : open(path, kind, options);
}

/** For a file that is no workbook and holds one table. Null for a benchmark instance. */
export async function openTableFile(
  path: string,
  options: TableOptions = {},
): Promise<Table | null> {
  const [table = null, ...others] = await open(path, (await sniff(path, options)).kind, options);
  if (others.every(({ head }) => head.length === 0)) return table;
  throw mismatchAt(path, 'one list of records', 'several', 'Save each in a file of its own.');
}

async function open(path: string, kind: FileKind, options: TableOptions): Promise<Table[]> {
  if (kind === 'instance-text') return [];
  if (kind === 'parquet') {
    return [await (await import('./parquet-table')).openParquetTable(path, options)];
  }
  if (kind === 'old-office') {
    const cause = 'this is an old .xls workbook, or one with a password.';
    throw problemAt(path, `${cause} Save it as .xlsx, without a password.`);
  }
  if (kind !== 'other-text') {
    throw mismatchAt(path, 'CSV text', 'another kind of file', 'Save it again as CSV.');
  }
  if (await isJson(path, options)) return openJsonTables(path, options);
  return [await openCsvTable(path, options)];
}
