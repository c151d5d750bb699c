import { basename } from 'node:path';
import { isEmpty, isNumeric, textOf } from '../input/cell';
import { readEdge, type TextOptions } from '../input/text-file';
import { fileOnDisk } from '../input/zip';
import { rowsOf } from './cell-batch';
import { DELIMITER_HINT, RowSplitter, SPACES } from './row-splitter';
import { expectScan, scanFile } from './scan';
import { HEAD_ROWS, placesIn, type Row, type RowOptions, type Table } from './table';

/** In order of preference: a comma may also be a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ','];
const HEAD_BYTES = 256 * 1024;
/** About what gzip makes of a table. */
const USUAL_COMPRESSION = 4;

export async function openCsvTable(path: string, { encoding }: TextOptions = {}): Promise<Table> {
  const { lines, size, isPacked } = await readEdge(path, 'start', HEAD_BYTES, { encoding });
  const sample = lines.slice(0, 5 * HEAD_ROWS);
  const delimiter = DELIMITER_HINT.exec(lines[0] ?? '')?.[1] ?? detectDelimiter(sample);
  const head = split(sample, delimiter).slice(0, HEAD_ROWS);
  const hasRowNames = lacksHeaderOfRowNames(head, sample, delimiter);
  const shortHeader = hasRowNames ? head[0].line : undefined;
  if (hasRowNames) head[0] = { ...head[0], cells: ['', ...head[0].cells] };
  const width = evenRows(head.slice(-HEAD_ROWS / 2))[0]?.cells.length ?? 1;
  const bytes = isPacked ? USUAL_COMPRESSION * size : size;
  const notes: string[] = [];
  expectScan(bytes);

  async function* batches({ numeric, idColumn, undecoded, ...watch }: RowOptions = {}) {
    const numbers = { numeric: numeric?.columns ?? [], markCode: numeric?.numbers.markCode ?? -1 };
    const scan = {
      format: 'csv',
      path,
      encoding,
      delimiter,
      width,
      shortHeader,
      idColumn,
      undecoded,
    } as const;
    for await (const batch of scanFile({ ...scan, ...numbers }, bytes, watch)) {
      if (batch.notes) notes.splice(0, notes.length, ...batch.notes);
      yield batch;
    }
  }

  return {
    name: basename(path),
    delimiter,
    bytes,
    files: [await fileOnDisk(path)],
    notes,
    head,
    batches,
    rows: (options) => rowsOf(batches(options)),
    place: placesIn(path, 'line'),
  };
}

function split(lines: string[], delimiter: string): Row[] {
  const splitter = new RowSplitter(delimiter);
  return lines.flatMap((line, at) =>
    splitter.isLost ? [] : (splitter.takeLine(line, at + 1) ?? []),
  );
}

/** The most common number of fields above one, and the rows that have it. */
function evenRows(rows: Row[]): Row[] {
  const byWidth = new Map<number, Row[]>();
  for (const row of rows.filter(({ cells }) => cells.length > 1)) {
    byWidth.set(row.cells.length, [...(byWidth.get(row.cells.length) ?? []), row]);
  }
  return [...byWidth.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

/** The delimiter that splits the most lines into one and the same number of fields. */
function detectDelimiter(lines: string[]): string {
  const splits = DELIMITERS.map((delimiter) => split(lines, delimiter));
  // Counting the other split lines too forgives rows that leave out their empty last cells.
  const scores = splits.map(
    (rows) => evenRows(rows).length + 2 * rows.filter(({ cells }) => cells.length > 1).length,
  );
  const best = Math.max(...scores);
  const chosen = scores.indexOf(best);
  if (isSpaceSeparated(lines, splits[chosen])) return SPACES;
  return best === 0 ? ';' : DELIMITERS[chosen];
}

/** `rival` is the same text under the best other delimiter, which may split only decimal commas. */
function isSpaceSeparated(lines: string[], rival: Row[]): boolean {
  const rows = split(lines, SPACES);
  const even = evenRows(rows);
  const start = rows.indexOf(even[0]);
  if (even.length === 0 || even.length < 0.8 * (rows.length - start)) return false;
  const header = even[0].cells.some(isNumeric) ? rows[start - 1] : even[0];
  if (!header || header.cells.some(isNumeric) || header === even.at(-1)) return false;
  if (header.cells.length < even[0].cells.length - 1) return false;
  if (rival.some(({ line, cells }) => line === header.line && cells.length > 1)) return false;
  if (/^"[^"]*" +"/.test(lines[header.line - 1])) return true;
  // A single column of "Client ID" may well hold "AB 123".
  const isOneName = /^(id|no|nr|num|number|name|code|ref)\.?$/i.test(textOf(header.cells.at(-1)));
  return !isOneName && even.some(({ cells }) => cells.some(isNumeric));
}

/** R's write.table starts each row with its name, and gives that column no header. */
function lacksHeaderOfRowNames(
  [header, ...rows]: Row[],
  lines: string[],
  delimiter: string,
): boolean {
  if (rows.length === 0 || header.cells.length < 2 || header.cells.some(isEmpty)) return false;
  if (header.cells.some(isNumeric)) return false;
  const longer = rows.filter(({ cells }) => cells.length === header.cells.length + 1);
  if (longer.length < rows.length || rows.every(({ cells }) => isEmpty(cells.at(-1)))) return false;
  const areQuoted = [header, ...rows].every(({ line }) => lines[line - 1].startsWith('"'));
  const areCounted = rows.every(({ cells }, index) => cells[0] === String(index + 1));
  // Between commas, clients 1, 2 and 3 with an unquoted 1,200 each would look the same.
  return areQuoted || (areCounted && delimiter !== ',');
}
