// Opens a file that holds one table, by its content: delimited text, gzip of that, or Parquet.
import { sniff } from '../file-kind';
import { mismatchAt } from '../input/problems';
import type { TextOptions } from '../input/text-file';
import { openCsvTable } from './csv-table';
import type { Table } from './table';

const TABLE_TYPE =
  /(\.(csv|tsv|tab|psv|txt)(\.(gz|gzip))?|(\.(snappy|gz|gzip|zstd|brotli|lz4))?\.(parquet|parq|pq)(\.gzip)?)$/i;

export const withoutTableType = (name: string) => name.replace(TABLE_TYPE, '');

/** Null for an instance in the benchmark's text format. */
export async function openTableFile(path: string, options?: TextOptions): Promise<Table | null> {
  const { kind } = await sniff(path, options);
  if (kind === 'other-text') return openCsvTable(path, options);
  if (kind === 'instance-text') return null;
  if (kind === 'parquet') return (await import('./parquet-table')).openParquetTable(path);
  throw mismatchAt(path, 'CSV text', 'another kind of file', 'Save it again as CSV.');
}
