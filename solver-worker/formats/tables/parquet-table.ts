// A Parquet file as a table: its column names are the first row. Import it only when one is met.
import { basename } from 'node:path';
import type { Watch } from '../../model/watch';
import { quote } from '../input/problems';
import { fileOnDisk } from '../input/zip';
import { batchOfRows, rowsOf } from './cell-batch';
import { isInstant } from './parquet-cells';
import { columnsOf } from './parquet-maps';
import { readContents } from './parquet-scan';
import type { Leaf } from './parquet-schema';
import { expectScan, scanFile } from './scan';
import { firstRows, HEAD_ROWS, type Table, type TableOptions } from './table';

export async function openParquetTable(path: string, { timeZone }: TableOptions): Promise<Table> {
  const { leaves, leftOut, bytes, mapKeys } = await readContents(path);
  const columns = columnsOf(leaves, mapKeys);
  expectScan(bytes);
  const name = basename(path);
  const inUtc = timeZone ? [] : columns.filter(({ element }) => isInstant(element));
  const inFile = (column: Leaf) => `${quote(column.header)} of ${quote(name)}`;

  async function* batches(watch?: Watch, bytesWanted = bytes) {
    yield batchOfRows([{ line: 1, cells: columns.map(({ header }) => header) }]);
    yield* scanFile({ format: 'parquet', path, timeZone, mapKeys }, bytesWanted, watch);
  }

  return {
    name,
    delimiter: null,
    bytes,
    files: [await fileOnDisk(path)],
    notes: [
      ...inUtc.map((it) => `Times in ${inFile(it)} are dated in UTC, as no time zone is set.`),
      ...leftOut.map((it) => `Left out ${inFile(it)}, whose type cannot be read.`),
    ],
    head: await firstRows(rowsOf(batches({}, 0)), HEAD_ROWS),
    batches,
    rows: (watch) => rowsOf(batches(watch)),
    place: (line = 1, column = -1) =>
      path +
      (line > 1 ? `, row ${line - 1}` : '') +
      (columns[column] ? `, column ${quote(columns[column].header)}` : ''),
  };
}
