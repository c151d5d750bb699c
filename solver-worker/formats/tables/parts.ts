// The part files that a warehouse, Spark or Arrow writes for one table, joined again.
import { basename, resolve } from 'node:path';
import { isNumeric, textOf } from '../input/cell';
import { mismatchAt, problemAt, quote } from '../input/problems';
import { fileOnDisk } from '../input/zip';
import { batchesOf, batchOfRows, rowsBetween, rowsOf } from './cell-batch';
import { openCsvTable } from './csv-table';
import { listEntries, sizeOfFile, type Entry } from './entries';
import { isJson, openJsonParts } from './json-table';
import { openTableFile } from './open-table';
import { shardOf } from './file-names';
import {
  firstRows,
  HEAD_ROWS,
  type Row,
  type RowOptions,
  type Table,
  type TableOptions,
  type CellBatch,
} from './table';

const PART = /^(part[-.]([mr]-)?\d+([-._].*)?|\d{6}_\d+(\..*)?)$/i;
/** A subfolder such as `channel=email` stands for a column that its files leave out. */
const PARTITION = /^([^=_.][^=]*)=(.*)$/;
const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

export const isPartFile = (name: string) => PART.test(name) && !/\.(crc|json|xlsx?)$/i.test(name);

interface Part {
  readonly path: string;
  readonly size: number;
  readonly keys: readonly string[];
  readonly values: readonly string[];
}

/** What stands beside the parts, and describes them. */
const MANIFEST = /(^|[-_.])(manifest|metadata)(\.(json|csv))?$|^(readme|schema)(\.\w+)?$/i;

async function listParts(
  folder: string,
  takesAll: boolean,
  keys: string[] = [],
  values: string[] = [],
): Promise<Part[]> {
  const parts: Part[] = [];
  for (const { name, path, size, isFolder } of await listEntries(folder)) {
    const [, key, value] = PARTITION.exec(name) ?? [];
    if (!isFolder) {
      const isData = takesAll ? !MANIFEST.test(name) : isPartFile(name);
      if (isData) parts.push({ path, size, keys, values });
    } else if (key) {
      const cell = value === NULL_PARTITION ? '' : unescaped(value);
      parts.push(...(await listParts(path, true, [...keys, unescaped(key)], [...values, cell])));
    } else if (name === '_delta_log') {
      const cause = 'this is a Delta table, whose files include rows that were since deleted.';
      throw problemAt(folder, `${cause} Export it as plain Parquet or CSV.`);
    } else if (takesAll && name !== '_temporary') {
      parts.push(...(await listParts(path, true, keys, values)));
    }
  }
  return parts;
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export interface ShardSet {
  /** What their names have in common, such as `offers`. Empty if that says nothing. */
  readonly name: string;
  readonly paths: readonly string[];
  /** False for files that a person may have numbered, as in `scores 1.csv` and `scores 2.csv`. */
  readonly isCertain: boolean;
}

/** Finds the sets of files in one folder whose names differ only by a shard's number or hash. */
export async function groupShards(
  entries: readonly Entry[],
  options: TableOptions = {},
): Promise<{ shards: ShardSet[]; others: Entry[] }> {
  const byStem = new Map<string, { paths: string[]; isCertain: boolean }>();
  for (const { name, path, isFolder } of entries) {
    const shard = isFolder ? null : shardOf(name);
    if (!shard) continue;
    const set = byStem.get(shard.stem) ?? { paths: [], isCertain: false };
    set.paths.push(path);
    set.isCertain ||= shard.isCertain;
    byStem.set(shard.stem, set);
  }
  const shards: ShardSet[] = [];
  for (const [name, set] of byStem) {
    if (set.isCertain || (await shareHeader(set.paths, options))) shards.push({ name, ...set });
  }
  const taken = new Set(shards.flatMap(({ paths }) => paths));
  return { shards, others: entries.filter(({ path }) => !taken.has(path)) };
}

async function shareHeader(paths: string[], options: TableOptions): Promise<boolean> {
  if (paths.length < 2) return false;
  const headers = new Set<string | undefined>();
  for (const path of paths) {
    // Whoever opens the file by itself hears what is wrong with it.
    const table = await openTableFile(path, options).catch(() => null);
    headers.add(table?.head[0]?.cells.map(textOf).join('\n'));
    if (headers.size > 1 || headers.has(undefined)) return false;
  }
  return true;
}

/** The files as one table. One with other columns than the first is refused. */
export async function joinParts(
  name: string,
  paths: readonly string[],
  options: TableOptions = {},
): Promise<Table> {
  const parts: Part[] = [];
  for (const path of paths)
    parts.push({ path, size: await sizeOfFile(path), keys: [], values: [] });
  return joined(name, paths[0], parts, options);
}

/**
 * One table of the folder's name, or null if it has no parts. They are the files that are named as
 * Spark and Hive name them or, where the folder is known to be one table, `all` its files.
 */
export async function openParts(
  folder: string,
  options: TableOptions = {},
  which: 'named' | 'all' = 'named',
): Promise<Table | null> {
  const parts = await listParts(folder, which === 'all');
  if (parts.every(({ size }) => size === 0)) return null;
  return joined(basename(resolve(folder)), folder, parts, options);
}

async function joined(
  name: string,
  source: string,
  all: Part[],
  options: TableOptions,
): Promise<Table> {
  // A job writes an empty file for each worker that had no rows.
  const parts = all.some(({ size }) => size > 0) ? all.filter(({ size }) => size > 0) : all;
  const paths = parts.map(({ path }) => path);
  const records = (await isJson(paths[0], options)) ? await openJsonParts(paths, options) : [];
  const joined = new JoinedParts(
    parts,
    async (index) =>
      records[index] ??
      (await openTableFile(paths[index], options)) ??
      openCsvTable(paths[index], options),
  );
  const head = await firstRows(rowsOf(joined.batches()), HEAD_ROWS);
  const first = joined.opened[0].table;
  return {
    name,
    delimiter: first.delimiter,
    bytes: (first.bytes / (parts[0].size || 1)) * joined.size,
    files: [...new Set(await Promise.all(paths.map(fileOnDisk)))],
    get notes() {
      return first.notes;
    },
    head,
    batches: (rowOptions) => joined.batches(rowOptions),
    rows: (rowOptions) => rowsOf(joined.batches(rowOptions)),
    place(line, column) {
      const part = joined.opened.findLast(({ before }) => before < (line ?? 0));
      if (!part || line === undefined) return source;
      const own = (column ?? -1) - parts[0].keys.length;
      return part.table.place(line - part.before, own < 0 ? undefined : own);
    },
  };
}

class JoinedParts {
  /** Lines count on from part to part: `before` is the last line of the parts before. */
  readonly opened: { table: Table; before: number }[] = [];
  readonly size: number;

  constructor(
    private readonly parts: Part[],
    private readonly open: (index: number) => Promise<Table>,
  ) {
    this.size = parts.reduce((total, { size }) => total + size, 0);
  }

  async *batches({
    numeric,
    idColumn = -1,
    undecoded,
    onProgress,
    stopRequested,
  }: RowOptions = {}): AsyncGenerator<CellBatch> {
    const { keys } = this.parts[0];
    const columns = numeric?.columns.map((it) => it - keys.length).filter((it) => it >= 0) ?? [];
    let header: Row | undefined;
    let [last, done] = [0, 0];
    for (const [index, part] of this.parts.entries()) {
      if (part.keys.join('/') !== keys.join('/')) {
        const expected = `partitions by ${quote(keys.join(', '))}, as in the other parts`;
        throw mismatchAt(part.path, expected, quote(part.keys.join(', ')));
      }
      const { table, before } = (this.opened[index] ??= {
        table: await this.open(index),
        before: last,
      });
      const [top] = table.head;
      const skipped = header && top && repeats(header, top, table) ? top.line : 0;
      header ??= top;
      const share = (fraction: number) => (done + fraction * part.size) / (this.size || 1);
      const own = {
        numeric: numeric && { ...numeric, columns },
        idColumn: idColumn < keys.length ? undefined : idColumn - keys.length,
        undecoded: keys.length === 0 ? undecoded : undefined,
        stopRequested,
        onProgress: (fraction: number) => onProgress?.(share(fraction)),
      };
      const withPartition = ({ line, cells }: Row) => {
        const added = top === header && line === before + top.line ? keys : part.values;
        return { line, cells: [...added, ...cells] };
      };
      for await (const batch of batchesOf(table, own)) {
        const { lines, end } = batch;
        let { start } = batch;
        while (start < end && lines[start] <= skipped) start++;
        for (let at = start; at < end; at++) last = lines[at] += before;
        yield keys.length === 0
          ? { ...batch, start, done: share(batch.done) }
          : batchOfRows(rowsBetween(batch, start, end).map(withPartition), share(batch.done));
      }
      done += part.size;
    }
  }
}

/** Whether a later part starts with the header. One with other columns is refused. */
function repeats(header: Row, top: Row, table: Table): boolean {
  const [expected, found] = [header, top].map(({ cells }) => cells.map(textOf));
  if (expected.join('\n') === found.join('\n')) return true;
  const isHeader = !found.some(isNumeric) && found.some((name) => name && expected.includes(name));
  if (!isHeader && table.delimiter !== null) return false;
  const wanted = `the columns of the first part, ${quote(expected.join(', '))}`;
  throw mismatchAt(table.place(top.line), wanted, quote(found.join(', ')));
}
