// The list of offers, which is both a sheet and the mailing list.
import type { Column } from '../formats/xlsx/write';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import type { Plan } from '../model/plan';

export type OfferRow = [
  client: string | number,
  product: string,
  cost: number,
  expectedReturn: number,
  profit: number,
];

export const CLIENT_COLUMN: Column = { header: 'Client', format: 'label', width: 16 };

export const OFFER_COLUMNS: readonly Column[] = [
  CLIENT_COLUMN,
  { header: 'Product', format: 'text', width: 24 },
  { header: 'Cost', format: 'fineMoney', width: 16 },
  { header: 'Expected return', format: 'fineMoney', width: 18 },
  { header: 'Expected profit', format: 'fineMoney', width: 18 },
];

/** A client's own ID is text; a client without one is its number, which Excel can sort. */
export function clientCell(instance: Instance, client: number): string | number {
  return instance.clientIds ? clientLabel(instance, client) : client + 1;
}

export function productLabels(instance: Instance): string[] {
  return Array.from({ length: instance.products }, (_, product) => productLabel(instance, product));
}

/** Drops binary noise, which would show 5.1 − 5 as 0.09999999999999964. */
export function tidy(amount: number): number {
  return Number.isInteger(amount) ? amount : Number(amount.toPrecision(12));
}

/** By client, then by product. */
export function* offerRows(instance: Instance, { offers }: Plan): Generator<OfferRow> {
  const { products, cost, returns } = instance;
  const labels = productLabels(instance);
  for (let cell = offers.indexOf(1); cell >= 0; cell = offers.indexOf(1, cell + 1)) {
    const client = clientCell(instance, Math.floor(cell / products));
    const profit = tidy(returns[cell] - cost[cell]);
    yield [client, labels[cell % products], cost[cell], returns[cell], profit];
  }
}
