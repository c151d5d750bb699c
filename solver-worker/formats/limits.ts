import { problemAt } from './input/problems';

/** Far above real use. They turn an absurd file into a message before it can exhaust memory. */
export const LIMITS = {
  clients: 10_000_000,
  products: 2_000,
  /** Clients times products. Each takes 17 bytes. */
  cells: 200_000_000,
  /** Of all the parts of one workbook. */
  unpackedBytes: 4 * 2 ** 30,
  /** Of one line of text or one row of a sheet. */
  rowBytes: 4 * 2 ** 20,
};

export const showCount = (count: number) => count.toLocaleString('en-US');

export function requireWithinLimits(place: string, clients: number, products: number): void {
  const refuse = (found: string, limit: number) =>
    problemAt(place, `${found}, but the limit is ${showCount(limit)}.`);
  if (clients > LIMITS.clients) throw refuse(`found ${showCount(clients)} clients`, LIMITS.clients);
  if (products > LIMITS.products) {
    throw refuse(`found ${showCount(products)} products`, LIMITS.products);
  }
  if (clients * products > LIMITS.cells) {
    const size = `${showCount(clients)} clients and ${showCount(products)} products`;
    throw refuse(`${size} make ${showCount(clients * products)} possible offers`, LIMITS.cells);
  }
}
