// A copy of a long table of any format, cell for cell: gzipped lines of JSON, each a batch of rows.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { createGunzip, gzipSync } from 'node:zlib';
import { checkpoint } from '../../model/watch';
import type { Cell } from '../input/cell';
import { leaveUnused, problemAt, quote } from '../input/problems';
import { firstRows, HEAD_ROWS, placesIn, type Row, type RowOptions, type Table } from './table';

const VERSION = 1;
const ROWS_PER_LINE = 4096;

type Facts = Pick<Table, 'delimiter' | 'from1904'> & { version: number; bytes: number };

/** The file's content, and the ID that names it. */
export async function packTable(table: Pick<Table, 'rows' | 'delimiter' | 'from1904'>) {
  const hash = createHash('sha256');
  const pack = (json: string) => (hash.update(json), gzipSync(`${json}\n`, { level: 1 }));
  const plain = (cell: Cell) => (typeof cell === 'number' && !isFinite(cell) ? `${cell}` : cell);
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const batch of table.rows()) {
    for (let start = 0; start < batch.length; start += ROWS_PER_LINE) {
      const rows = batch.slice(start, start + ROWS_PER_LINE);
      const json = JSON.stringify(
        rows.map(({ line, cells }) => [line, Array.from(cells, (cell) => plain(cell ?? ''))]),
      );
      bytes += json.length;
      chunks.push(pack(json));
    }
  }
  const { delimiter, from1904 } = table;
  const facts: Facts = { version: VERSION, delimiter, from1904, bytes };
  chunks.unshift(pack(JSON.stringify(facts)));
  return { id: hash.digest('hex'), chunks };
}

export async function openKeptTable(name: string, path: string): Promise<Table> {
  const place = placesIn(`Table ${quote(name)}`, 'row');
  const refusal = (why: string) =>
    problemAt(place(), `the copy that was taken along ${why}.`, leaveUnused(name));

  async function* lines() {
    const input = pipeline(createReadStream(path), createGunzip(), () => {});
    try {
      for await (const line of createInterface({ input }))
        yield { json: JSON.parse(line) as unknown, bytes: line.length };
    } catch {
      throw refusal('is missing or damaged');
    } finally {
      input.destroy();
    }
  }

  let facts: Facts | undefined;
  for await (const { json } of lines()) {
    facts = json as Facts;
    break;
  }
  if (facts?.version !== VERSION) throw refusal('is damaged, or from a newer release');
  const { delimiter, from1904, bytes } = facts;

  async function* rows(options: RowOptions = {}): AsyncGenerator<Row[]> {
    let done = 0;
    for await (const batch of lines()) {
      if (!Array.isArray(batch.json)) continue;
      done += batch.bytes;
      checkpoint(options, done / bytes);
      yield (batch.json as [number, Cell[]][]).map(([line, cells]) => ({ line, cells }));
    }
    if (done !== bytes) throw refusal('is cut short');
  }
  const head = await firstRows(rows(), HEAD_ROWS);
  return { name, delimiter, from1904, bytes, files: [], head, rows, place };
}
