import type { Cell, Column, Row } from '../formats/xlsx/write';
import { NO_CONTACT_LIMIT, type Instance } from '../model/instance';
import { firstOfferOf, offerCount, productOf } from '../model/offers';
import type { Plan } from '../model/plan';
import { CLIENT_COLUMN, clientCell, productLabels, tidy } from './offers';

const GAIN: Cell = { value: 1, format: 'gain' };
const LOSS: Cell = { value: 1, format: 'loss' };

/** Excel's 16,384 columns, less the four that are not products. */
const MOST_PRODUCTS = 16_380;
/** Beyond both of these, the sheet would be nearly empty, and cost far more than the offers do. */
const SMALL_CELLS = 5_000_000;
const MOST_CELLS_PER_OFFER = 4;

export function hasMatrix(instance: Instance): boolean {
  const mostCells = Math.max(SMALL_CELLS, MOST_CELLS_PER_OFFER * offerCount(instance));
  return instance.products <= MOST_PRODUCTS && instance.clients * instance.products <= mostCells;
}

export function matrixLegend(instance: Instance): string {
  return hasMatrix(instance)
    ? 'The Matrix sheet marks each with a 1, in red if it loses money.'
    : 'The Offers sheet lists them. A matrix of clients and products would be too large.';
}

export function matrixColumns(instance: Instance): Column[] {
  return [
    CLIENT_COLUMN,
    ...productLabels(instance).map((header): Column => ({ header, format: 'count' })),
    { header: 'Offers', format: 'count' },
    { header: 'Contact limit', format: 'count' },
    { header: 'Expected profit', format: 'fineMoney' },
  ];
}

/** A row for every client, contacted or not. */
export function* matrixRows(instance: Instance, { offers }: Plan): Generator<Row> {
  const { clients, products, cost, returns, contactLimit } = instance;
  for (let client = 0, offer = 0; client < clients; client++) {
    const row = new Array<Cell>(1 + products).fill(null);
    row[0] = clientCell(instance, client);
    let received = 0;
    let profit = 0;
    for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
      if (offers[offer] === 0) continue;
      const margin = returns[offer] - cost[offer];
      row[1 + productOf(instance, offer)] = margin < 0 ? LOSS : GAIN;
      received++;
      profit += margin;
    }
    const limit = contactLimit[client];
    row.push(received, limit === NO_CONTACT_LIMIT ? null : limit, tidy(profit));
    yield row;
  }
}
