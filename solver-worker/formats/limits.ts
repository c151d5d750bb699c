import { MEMORY_LIMIT } from '../model/machine-memory';
import { problemAt } from './input/problems';

/** Far above real use. They turn an absurd file into a message before it can exhaust memory. */
export const LIMITS = {
  clients: 10_000_000,
  products: 2_000,
  /** Rows of offers that are kept. Each takes 21 bytes, and about twice that while it is read. */
  offers: 200_000_000,
  /** Clients times products, of a full grid only. Each takes 17 bytes. */
  cells: 200_000_000,
  /** Of all the parts of one workbook. */
  unpackedBytes: 4 * 2 ** 30,
  /** Of a workbook's distinct texts, which are all held in memory. */
  workbookTextBytes: 512 * 2 ** 20,
  /** Of a file that is held in memory whole: a JSON document, or Parquet in an archive. */
  heldBytes: 500 * 2 ** 20,
  /** Of one line of text or one cell of a sheet. */
  rowBytes: 4 * 2 ** 20,
};

export const showCount = (count: number) => count.toLocaleString('en-US');
export const showBytes = (bytes: number) => `${showCount(Math.round(bytes / 2 ** 20))} MB`;

/** `atLeast` is for a count that was cut short at the limit. */
export function requireWithinLimits(
  place: string,
  clients: number,
  products: number,
  atLeast = '',
): void {
  const check = (count: number, limit: number, what: string) => {
    if (count <= limit) return;
    const cause = `found ${atLeast}${showCount(count)} ${what}, but the limit is ${showCount(limit)}.`;
    throw problemAt(place, cause);
  };
  check(clients, LIMITS.clients, 'clients');
  check(products, LIMITS.products, 'products');
  check(clients * products, LIMITS.cells, 'possible offers (clients × products)');
}

/** For a count that grows row by row, and so is refused the moment that it passes its limit. */
export function requireAtMost(
  place: () => string,
  count: number,
  what: 'clients' | 'products' | 'offers',
): void {
  if (count <= LIMITS[what]) return;
  const [found, limit] = [count, LIMITS[what]].map(showCount);
  throw problemAt(place(), `found at least ${found} ${what}, but the limit is ${limit}.`);
}

export const cellTooLong = (place: string) =>
  problemAt(place, `a cell is longer than the limit of ${showBytes(LIMITS.rowBytes)}.`);

export const fitsInMemory = (bytes: number) => bytes <= MEMORY_LIMIT.bytes;

export function tooLargeForMemory(place: string) {
  return problemAt(
    place,
    `the campaign does not fit ${MEMORY_LIMIT.holder}'s ${showBytes(MEMORY_LIMIT.bytes)} of memory. ${MEMORY_LIMIT.advice}`,
  );
}
