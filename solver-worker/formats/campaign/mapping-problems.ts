// Complaints about tables and columns. Each names two ways out: the file, and the mapping.
import { mismatchAt, problemAt, quote } from '../input/problems';
import type { Column, MappedTable } from './mapped-table';

const CORRECT = 'or correct the column mapping in the preview (--mapping).';
const MOST_LISTED = 8;

export function quotedList(texts: string[]): string {
  const shown = texts.slice(0, MOST_LISTED).map(quote);
  return [...shown, ...(texts.length > MOST_LISTED ? ['…'] : [])].join(', ') || 'nothing';
}

export function wrongTables(
  path: string,
  expected: string,
  found: readonly MappedTable[],
  remedy: string,
) {
  return mismatchAt(
    path,
    expected,
    quotedList(found.map(({ table }) => table.name)),
    `${remedy}, ${CORRECT}`,
  );
}

export function missingColumn(
  { table, header, columns }: MappedTable,
  what: string,
  example: string,
) {
  const found = quotedList(columns.map((column) => column.header).filter(Boolean));
  const advice = `Name one ${quote(example)}, ${CORRECT}`;
  return mismatchAt(table.place(header?.line), `a column for ${what}`, found, advice);
}

export function doubtfulColumn(
  { table, header }: MappedTable,
  column: Column,
  cause: string,
  remedy: string,
) {
  return problemAt(
    table.place(header?.line, header ? column.position : undefined),
    `${cause}. ${remedy}, ${CORRECT}`,
  );
}
