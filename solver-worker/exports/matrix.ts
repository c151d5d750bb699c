import { literalFormat, type Cell, type Column, type Row } from '../formats/xlsx/write';
import { cellText, CHANNEL, rowOf } from '../model/attribute';
import { NO_CONTACT_LIMIT, type Instance } from '../model/instance';
import { findAmong } from '../model/lookup';
import { firstOfferOf, offerCount, productOf } from '../model/offers';
import type { Plan } from '../model/plan';
import { CLIENT_COLUMN, clientCell, productLabels, tidy } from './offers';

/** Excel holds only some 200 number formats, and each channel takes one. */
const MOST_CHANNELS = 50;

/** Excel's 16,384 columns, less the four that are not products. */
const MOST_PRODUCTS = 16_380;
/** Beyond both of these, the sheet would be nearly empty, and cost far more than the offers do. */
const SMALL_CELLS = 5_000_000;
const MOST_CELLS_PER_OFFER = 4;

export function hasMatrix(instance: Instance): boolean {
  const mostCells = Math.max(SMALL_CELLS, MOST_CELLS_PER_OFFER * offerCount(instance));
  return instance.products <= MOST_PRODUCTS && instance.clients * instance.products <= mostCells;
}

export function matrixLegend(instance: Instance, hasUnsent: boolean): string {
  if (!hasMatrix(instance)) {
    return 'The Offers sheet lists them. A matrix of clients and products would be too large.';
  }
  const shown = shownChannels(instance) ? ' that shows as its channel' : '';
  const unsent = hasUnsent ? ', and in grey if it is not sent' : '';
  return `The Matrix sheet marks each with a 1${shown}, in red if it loses money${unsent}.`;
}

function shownChannels({ attributes }: Instance) {
  const channels = findAmong(attributes, CHANNEL);
  return channels?.kind === 'text' && channels.texts.starts.length <= MOST_CHANNELS
    ? channels
    : null;
}

/** `hasCents` is false where two decimals would round a client's profit away. */
export function matrixColumns(instance: Instance, hasCents: boolean): Column[] {
  return [
    CLIENT_COLUMN,
    ...productLabels(instance).map((header): Column => ({ header, format: 'count' })),
    { header: 'Offers', format: 'count' },
    { header: 'Contact limit', format: 'count' },
    { header: 'Expected profit', format: hasCents ? 'money' : 'fineMoney' },
  ];
}

/** A row for every client, contacted or not. */
export function* matrixRows(instance: Instance, { offers }: Plan, sent: Plan): Generator<Row> {
  const { clients, products, cost, returns, contactLimit } = instance;
  const channels = shownChannels(instance);
  const formats: string[] = [];
  // The cell stays a 1 for sums and programs, and only its number format names the channel.
  const channelFormat = (offer: number, client: number, product: number) => {
    const row = channels && rowOf(channels, offer, client, product);
    if (!channels || row === null || channels.codes[row] < 0) return undefined;
    return (formats[channels.codes[row]] ??= literalFormat(cellText(channels, row)));
  };
  for (let client = 0, offer = 0; client < clients; client++) {
    const row = new Array<Cell>(1 + products).fill(null);
    row[0] = clientCell(instance, client);
    let received = 0;
    let profit = 0;
    for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
      if (offers[offer] === 0) continue;
      const margin = returns[offer] - cost[offer];
      const product = productOf(instance, offer);
      const format = sent.offers[offer] === 0 ? 'unsent' : margin < 0 ? 'loss' : 'gain';
      row[1 + product] = { value: 1, format, numbers: channelFormat(offer, client, product) };
      received++;
      profit += margin;
    }
    const limit = contactLimit[client];
    row.push(received, limit === NO_CONTACT_LIMIT ? null : limit, tidy(profit));
    yield row;
  }
}
