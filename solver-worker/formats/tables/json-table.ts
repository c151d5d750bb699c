// JSON and JSON Lines as tables. Each field of a record is a column, headed as in `consent.email`.
import { basename } from 'node:path';
import { messageOf } from '../../model/errors';
import type { Watch } from '../../model/watch';
import { isEmpty, listCell, type Cell } from '../input/cell';
import { strictJson } from '../input/json-file';
import { problemAt, quote } from '../input/problems';
import { readLines, readText } from '../input/text-file';
import { fileOnDisk } from '../input/zip';
import { cellTooLong, LIMITS, showCount } from '../limits';
import { sizeOfFile } from './entries';
import { withoutTableType } from './file-names';
import { HEAD_ROWS, type Row, type Table, type TableOptions } from './table';

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
/** Reads a list's items again, a batch at a time. */
type Items = (watch?: Watch) => AsyncIterable<Json[]> | Iterable<Json[]>;
/** The position of each column, by its header. */
type Columns = Map<string, number>;

const SAMPLE_BYTES = 128 * 1024;
/** Unlike `[Client ID],[Cost]`, `{6F9619FF-…}` or the `[2027-03-04]` of a log. */
const JSON_START = /^\s*(\{\s*["}]|\[\s*([[{"\]]|(-?[\d.]+|null)\s*[,\]]))/;
/** A comment, or the fence of a block that was copied from Markdown. */
const REMARK_LINE = /^[ \t]*(\/\/|#|```).*$/gm;
/** Strings are matched so that what is inside them is left alone. */
const NO_DOUBLE = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\w.+-])(-?\d{16,}|NaN|-?Infinity)(?![\w.])/g;
const MOST_COLUMNS = 16_384;
const MOST_DEPTH = 32;

const isRecord = (json: Json): json is { [key: string]: Json } =>
  typeof json === 'object' && json !== null && !Array.isArray(json);

const sampleOf = async (path: string, { encoding }: TableOptions) =>
  (await readText(path, { encoding }, SAMPLE_BYTES)).replace(REMARK_LINE, '');

export const isJson = async (path: string, options: TableOptions) =>
  JSON_START.test(await sampleOf(path, options));

/** A document has a table for each of its lists. */
export async function openJsonTables(path: string, options: TableOptions): Promise<Table[]> {
  const name = basename(path);
  if (await isJsonLines(path, options)) {
    return [await tableOf(path, name, linesOf(path, options), options)];
  }
  const lists = listsIn(parse(await readText(path, options), path));
  const tables: Table[] = [];
  for (const [key, items] of lists) {
    const own = tables.length === 0 && lists.every(([other]) => other === key || other === '');
    const title = own ? name : `${withoutTableType(name)} ${key || 'fields'}`;
    tables.push(await tableOf(path, title, () => [items], options));
  }
  return tables;
}

/** Shards of records. All get the same columns, since a writer may leave out the fields that are null. */
export async function openJsonParts(paths: string[], options: TableOptions): Promise<Table[]> {
  const columns: Columns = new Map();
  const tables: Table[] = [];
  for (const path of paths) {
    const document = async function* () {
      const text = await readText(path, options);
      const json = text.trim() === '' ? [] : parse(text, path);
      yield isRecord(json) ? (pageOf(json) ?? [json]) : [json].flat();
    };
    const items = (await isJsonLines(path, options)) ? linesOf(path, options) : document;
    tables.push(await tableOf(path, basename(path), items, options, columns));
  }
  return tables;
}

/** The records of one page of an API's answer, such as `{ "members": [...], "total": 9 }`. */
const pageOf = (json: Record<string, Json>) =>
  Object.values(json).find((it): it is Json[] => Array.isArray(it) && isRecord(it[0] ?? null));

async function isJsonLines(path: string, options: TableOptions): Promise<boolean> {
  const sample = await sampleOf(path, options);
  const isNamedSo = /\.(jsonl|ndjson)(\.gz)?$/i.test(path);
  // No document goes on after a first line that closes all that it opens.
  const [, first, next] = /^\s*([[{].*[\]}])[ \t]*(?:[\r\n]\s*([[{])?|$)/.exec(sample) ?? [];
  return first !== undefined && (next !== undefined || (isNamedSo && first[0] === '{'));
}

function linesOf(path: string, { encoding }: TableOptions): Items {
  return async function* (watch) {
    let line = 0;
    for await (const texts of readLines(path, { ...watch, encoding })) {
      const items: Json[] = [];
      for (const text of texts) {
        line++;
        if (text.replace(REMARK_LINE, '').trim() !== '') items.push(parse(text, path, line));
      }
      yield items;
    }
  };
}

/** Whole numbers of more digits than a double keeps, as IDs may have, and Python's NaN become text. */
function parse(written: string, path: string, line?: number): Json {
  const asText = (match: string, value?: string) => (value ? `"${value}"` : match);
  const text = /\d{16}|NaN|Infinity/.test(written) ? written.replace(NO_DOUBLE, asText) : written;
  try {
    return JSON.parse(text);
  } catch {
    // It may have been typed, which the slower way below allows for.
  }
  try {
    return JSON.parse(strictJson(text.replace(REMARK_LINE, '')));
  } catch (error) {
    const [detail] = messageOf(error).split(/, (?:\.\.\.)?"| (?:in JSON )?at position/);
    const cause = `the JSON is damaged or cut off (${detail.replace(/\s+/g, ' ')}).`;
    throw problemAt(line ? `${path}, line ${line}` : path, cause);
  }
}

/** A document's lists by their keys. Its texts outside any list come last, under no key. */
function listsIn(document: Json): [string, Json[]][] {
  if (!isRecord(document)) return [['', [document].flat()]];
  const keyed = keyedRecords(document);
  if (keyed) return [['', keyed]];
  const lists: [string, Json[]][] = [];
  const fields: Json[][] = [];
  const visit = (json: Json, key: string, depth: number) => {
    if (Array.isArray(json)) {
      lists.push([key, json.map((item) => (typeof item === 'object' ? item : { [key]: item }))]);
    } else if (isRecord(json) && depth < MOST_DEPTH) {
      for (const [name, value] of Object.entries(json)) visit(value, below(key, name), depth + 1);
    } else fields.push([key, json]);
  };
  visit(document, '', 0);
  if (lists.length === 0) return [['', fields.length > 0 ? [['Setting', 'Value'], ...fields] : []]];
  const texts = fields.filter(([, value]) => typeof value === 'string');
  return texts.length > 0 ? [...lists, ['', texts]] : lists;
}

/** Records under their IDs, or pandas' columns of values under the rows' numbers. */
function keyedRecords(document: Record<string, Json>): Json[] | null {
  const entries = Object.entries(document);
  const records = entries.flatMap(([key, it]) => (isRecord(it) ? { key, fields: it } : []));
  if (entries.length < 2 || records.length < entries.length) return null;
  const names = Object.keys(records[0].fields);
  if (!records.every(({ fields }) => names[0] in fields)) return null;
  if (!names.every((name) => /^\d+$/.test(name))) {
    return records.map(({ key, fields }) => ({ '': key, ...fields }));
  }
  return names.map((row) => Object.fromEntries(records.map((it) => [it.key, it.fields[row]])));
}

const below = (outer: string, key: string) => (outer === '' ? key : `${outer}.${key}`);

/** Reads the items once, since a field may first occur in the very last record. */
async function tableOf(
  path: string,
  name: string,
  items: Items,
  { stopRequested }: Watch,
  columns: Columns = new Map(),
): Promise<Table> {
  const first: Json[] = [];
  let hasHeader = false;
  for await (const batch of items({ stopRequested })) {
    for (const item of batch) {
      hasHeader ||= isRecord(item);
      cellsOf(item, columns, path);
      if (first.length < HEAD_ROWS) first.push(item);
    }
  }
  const header = () => (hasHeader ? [{ line: 1, cells: [...columns.keys()] }] : []);
  const rowsOf = (batch: Json[], before: number): Row[] =>
    batch
      .map((item, at) => ({ line: before + at + 2, cells: cellsOf(item, columns, path) }))
      .filter(({ cells }) => !cells.every(isEmpty));
  return {
    name,
    delimiter: null,
    bytes: await sizeOfFile(path),
    files: [await fileOnDisk(path)],
    get head() {
      return [...header(), ...rowsOf(first, 0)].slice(0, HEAD_ROWS);
    },
    async *rows(watch) {
      yield header();
      let count = 0;
      for await (const batch of items(watch)) {
        yield rowsOf(batch, count);
        count += batch.length;
      }
    },
    place(line = 1, column = -1) {
      const field = [...columns.keys()][column];
      return (
        path + (line > 1 ? `, record ${line - 1}` : '') + (field ? `, field ${quote(field)}` : '')
      );
    },
  };
}

function cellsOf(item: Json, columns: Columns, path: string): Cell[] {
  if (!isRecord(item)) return [item].flat().map((value) => cellOf(value, path));
  const cells = new Array<Cell>(columns.size).fill('');
  const visit = (json: Json, header: string, depth: number) => {
    if (typeof json === 'object' && json !== null && depth < MOST_DEPTH) {
      if (Array.isArray(json)) return json.forEach((value) => visit(value, header, depth + 1));
      for (const key in json) visit(json[key], below(header, key), depth + 1);
      return;
    }
    let column = columns.get(header);
    if (column === undefined) {
      if (columns.size === MOST_COLUMNS) {
        throw problemAt(
          path,
          `its records have more than the limit of ${showCount(MOST_COLUMNS)} fields.`,
        );
      }
      columns.set(header, (column = cells.push('') - 1));
    }
    const cell = cellOf(json, path);
    cells[column] = cells[column] === '' ? cell : listCell([cells[column], cell]);
  };
  visit(item, '', 0);
  return cells;
}

function cellOf(json: Json, path: string): Cell {
  if (typeof json === 'number') return Number.isFinite(json) ? json : String(json);
  if (typeof json === 'boolean') return json ? 'TRUE' : 'FALSE';
  const text =
    typeof json === 'string'
      ? json
      : json === null || json === undefined
        ? ''
        : JSON.stringify(json);
  if (text.length > LIMITS.rowBytes) throw cellTooLong(path);
  return text;
}
