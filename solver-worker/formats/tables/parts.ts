// The part files that Spark, Hive, Dask and Arrow write for one table, joined again.
import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { isNumeric, textOf } from '../input/cell';
import { mismatchAt, orUnreadable, problemAt, quote } from '../input/problems';
import type { TextOptions } from '../input/text-file';
import { openCsvTable } from './csv-table';
import { openTableFile } from './open-table';
import { firstRows, HEAD_ROWS, type Row, type RowOptions, type Table } from './table';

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

async function listParts(folder: string, keys: string[], values: string[]): Promise<Part[]> {
  const entries = await orUnreadable(folder, readdir(folder, { withFileTypes: true }));
  const parts: Part[] = [];
  for (const entry of entries.sort((a, b) =>
    a.name.localeCompare(b.name, 'en', { numeric: true }),
  )) {
    const path = join(folder, entry.name);
    const [, key, value] = PARTITION.exec(entry.name) ?? [];
    if (!entry.isDirectory()) {
      // Inside a partition, any visible file is data.
      if (!isPartFile(entry.name) && (keys.length === 0 || /^[._]|\.ini$|\.db$/.test(entry.name)))
        continue;
      const { size } = await orUnreadable(path, stat(path));
      if (size > 0) parts.push({ path, size, keys, values });
    } else if (key) {
      const cell = value === NULL_PARTITION ? '' : unescaped(value);
      parts.push(...(await listParts(path, [...keys, unescaped(key)], [...values, cell])));
    } else if (entry.name === '_delta_log') {
      const cause = 'this is a Delta table, whose files include rows that were since deleted.';
      throw problemAt(folder, `${cause} Export it as plain Parquet or CSV.`);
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

/** One table of the folder's name. Null if the folder has no part files. */
export async function openParts(folder: string, options: TextOptions = {}): Promise<Table | null> {
  const parts = await listParts(folder, [], []);
  if (parts.length === 0) return null;
  const joined = new JoinedParts(parts, options);
  const head = await firstRows(joined.rows(), HEAD_ROWS);
  const first = joined.opened[0].table;
  return {
    name: basename(resolve(folder)),
    delimiter: first.delimiter,
    bytes: (first.bytes / parts[0].size) * joined.size,
    files: parts.map(({ path }) => path),
    get notes() {
      return first.notes;
    },
    head,
    rows: (rowOptions) => joined.rows(rowOptions),
    place(line, column) {
      const part = joined.opened.findLast(({ before }) => before < (line ?? 0));
      if (!part || line === undefined) return folder;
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
    private readonly options: TextOptions,
  ) {
    this.size = parts.reduce((total, { size }) => total + size, 0);
  }

  async *rows({ numeric, onProgress, stopRequested }: RowOptions = {}): AsyncGenerator<Row[]> {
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
        table: await this.open(part),
        before: last,
      });
      const [top] = table.head;
      const skipped = header && top && repeats(header, top, table) ? top.line : 0;
      header ??= top;
      const own = {
        numeric: numeric && { ...numeric, columns },
        stopRequested,
        onProgress: (fraction: number) => onProgress?.((done + fraction * part.size) / this.size),
      };
      for await (const batch of table.rows(own)) {
        const rows: Row[] = [];
        for (const { line, cells } of batch) {
          if (line <= skipped) continue;
          const added = top === header && line === top.line ? keys : part.values;
          last = before + line;
          rows.push({ line: last, cells: keys.length > 0 ? [...added, ...cells] : cells });
        }
        yield rows;
      }
      done += part.size;
    }
  }

  private async open({ path }: Part): Promise<Table> {
    return (await openTableFile(path, this.options)) ?? openCsvTable(path, this.options);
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
