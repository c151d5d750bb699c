import { parquetWriteBuffer } from 'hyparquet-writer';
import { textOf } from '../../../solver-worker/formats/input/cell';
import { openTableFile } from '../../../solver-worker/formats/tables/open-table';
import { fileWith } from '../support';

export async function cellsOf(table, options = {}) {
  const cells = [];
  for await (const rows of table.rows(options)) cells.push(...rows.map((row) => row.cells));
  return cells;
}
export const textsOf = async (table) => (await cellsOf(table)).map((row) => row.map(textOf));
export const open = (content, name = 'table.csv', options = {}) =>
  openTableFile(fileWith(content, name), options);
export const read = async (...file) => textsOf(await open(...file));
export const parquet = (columns, options = {}) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) =>
        Array.isArray(data) ? { name, data } : { name, ...data },
      ),
      ...options,
    }),
  );
