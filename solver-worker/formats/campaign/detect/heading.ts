// Headers that take more than one row: stacked ones, pandas' row of index names, and units.
import { isBlank, isEmpty, isNumeric, textOf, type Cell } from '../../input/cell';
import { isCurrency } from '../../input/number-text';
import type { Row, Table } from '../../tables/table';
import { clientsColumnOf, measureOf } from '../words/headers';

const rowAfter = (table: Table, { line }: Row) => table.head.find((row) => row.line > line);
const rowBefore = (table: Table, { line }: Row) => table.head.find((row) => row.line === line - 1);

/** Pandas names a pivot's rows in a line of its own under the header: "customer_id,,,". */
export function indexNamesBelow(table: Table, header: Row): Row | undefined {
  const next = rowAfter(table, header);
  const isClient = (cell: Cell | undefined) => clientsColumnOf(textOf(cell)) === 'client';
  if (!next?.cells.some(isClient) || header.cells.some(isClient) || next.cells.some(isNumeric))
    return undefined;
  const below = table.head.filter(({ line }) => line > next.line);
  const figures = [...header.cells.keys()].filter(
    (at) => !isClient(next.cells[at]) && below.some(({ cells }) => isNumeric(cells[at])),
  );
  const unnamed = figures.filter((at) => isEmpty(next.cells[at]));
  return 2 * unnamed.length > figures.length ? next : undefined;
}

/** Each header under the nearest text above it or to the left of that, as under a merged cell. */
export function stackedHeaders(table: Table, header: Row): { group: string; own: string }[] {
  const above = rowBefore(table, header)?.cells ?? [];
  const index = indexNamesBelow(table, header)?.cells ?? [];
  let group = '';
  return Array.from({ length: Math.max(header.cells.length, above.length) }, (_, at) => {
    const upper = textOf(above[at]);
    group = upper || group;
    const own = textOf(index[at]) || textOf(header.cells[at]);
    return { group: own === '' ? upper : group, own };
  });
}

/** What a pivot's corner says that its cells are, as in "Sum of expected return". */
export function measureAbove(table: Table, header: Row) {
  const titles = (rowBefore(table, header)?.cells ?? []).map(textOf).filter(Boolean);
  const measures = new Set(titles.map((it) => (it.length > 1 ? measureOf(it) : undefined)));
  measures.delete(undefined);
  return measures.size === 1 ? [...measures][0] : undefined;
}

const UNIT =
  /^(?:-|%|#|pct|percent|prob\w*|fraction|ratio|counts?|number|no\.?|n|qty|units?|pcs|each|offers?|contacts?|euros?|dollars?|amount|currency|money|int\w*|float\w*|double|dbl|num\w*|decimal|0 ?- ?1)$/i;
const SCALED_UNIT =
  /(?:^|[^\p{L}])(?:[kmt] ?(?:\p{Sc}|eur|usd|gbp|chf)|(?:\p{Sc}|eur|usd|gbp|chf) ?[km]\b|thousand|million|tsd|mio|cents?\b|pence|'?000)/iu;

export const isScaledUnit = (unit: string) => SCALED_UNIT.test(unit);

function isUnit(text: string): boolean {
  const [first] = text.replace(/^[([<]|[)\]>]$|^in /gi, '').split(/ per |\//i);
  return (
    UNIT.test(first.trim()) || isCurrency(first.trim()) || isScaledUnit(text) || /^per /i.test(text)
  );
}

/** The next row, if it has words such as "EUR" or "%" where the `numeric` columns need numbers. */
export function unitsBelow(table: Table, header: Row, numeric: number[]): Row | undefined {
  const next = rowAfter(table, header);
  if (!next || next.cells.some(isNumeric)) return undefined;
  const texts = numeric.map((at) => next.cells[at]).filter((cell) => !isBlank(cell));
  const isUnlabelled = isEmpty(next.cells[0]) && texts.length > 1;
  return texts.map(textOf).some(isUnit) || isUnlabelled ? next : undefined;
}
