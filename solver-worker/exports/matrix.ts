import type { Cell, Column, Row } from '../formats/xlsx/write';
import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import { CLIENT_COLUMN, clientCell, productLabels, tidy } from './offers';

const GAIN: Cell = { value: 1, format: 'gain' };
const LOSS: Cell = { value: 1, format: 'loss' };

export const MATRIX_LEGEND = 'The Matrix sheet marks each with a 1, in red if it loses money.';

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
  for (let client = 0; client < clients; client++) {
    const row: Cell[] = [clientCell(instance, client)];
    let received = 0;
    let profit = 0;
    for (let cell = client * products; cell < (client + 1) * products; cell++) {
      if (offers[cell] === 0) {
        row.push(null);
        continue;
      }
      const margin = returns[cell] - cost[cell];
      row.push(margin < 0 ? LOSS : GAIN);
      received++;
      profit += margin;
    }
    row.push(received, contactLimit[client], tidy(profit));
    yield row;
  }
}
