// The list of offers, which is both a sheet and the mailing list.
import { Alternatives } from '../formats/alternatives';
import type { Cell, Column, Row } from '../formats/xlsx/write';
import { cellText, isBlank, rowOf, type Attribute } from '../model/attribute';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import { firstOfferOf, productOf } from '../model/offers';
import type { Plan } from '../model/plan';

/** A date is kept apart from other numbers, since a sheet and a CSV file write it differently. */
export type OfferCell = string | number | { readonly day: number } | null;

export interface OfferField extends Column {
  readonly cell: (offer: number, client: number, product: number) => OfferCell;
}

export const CLIENT_COLUMN: Column = { header: 'Client', format: 'label', width: 16 };
const PRODUCT_COLUMN: Column = { header: 'Product', format: 'text', width: 24 };
const COST_COLUMN: Column = { header: 'Cost', format: 'fineMoney', width: 16 };
const RETURN_COLUMN: Column = { header: 'Expected return', format: 'fineMoney', width: 18 };
const PROFIT_COLUMN: Column = { header: 'Expected profit', format: 'fineMoney', width: 18 };
const CHANNEL_COLUMN: Column = { header: 'Channel', format: 'label', width: 14 };
const DATE_COLUMN: Column = { header: 'Date', format: 'label', width: 13 };

/** Those of any campaign, for a sheet that lists several. */
export const OFFER_COLUMNS: readonly Column[] = [
  CLIENT_COLUMN,
  PRODUCT_COLUMN,
  COST_COLUMN,
  RETURN_COLUMN,
  PROFIT_COLUMN,
  CHANNEL_COLUMN,
  DATE_COLUMN,
];

/** Excel's number for 1970-01-01. */
const EXCEL_EPOCH = 25_569;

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

/** To a millionth, which keeps the sum of a million rows right to the cent. */
function listedAmount(amount: number): number {
  return Math.abs(amount) >= 0.001 ? Math.round(amount * 1e6) / 1e6 : tidy(amount);
}

/** The fields as a list has them: with rounded amounts of money, or with none. */
export function withMoney(fields: readonly OfferField[], isWanted: boolean): OfferField[] {
  return fields.flatMap((field) => {
    if (field.format !== 'fineMoney') return field;
    const cell: OfferField['cell'] = (...offer) => listedAmount(field.cell(...offer) as number);
    return isWanted ? { ...field, cell } : [];
  });
}

/**
 * Channel and date come last and only where the campaign has them, so that the other columns
 * stand in the same place for every campaign. `carried` are columns to put beside the client.
 */
export function offerFields(
  instance: Instance,
  plan: Plan | null,
  carried: readonly Attribute[] = [],
): OfferField[] {
  const { cost, returns } = instance;
  const labels = productLabels(instance);
  const ways = new Alternatives(instance);
  const fields: OfferField[] = [
    { ...CLIENT_COLUMN, cell: (_, client) => clientCell(instance, client) },
    ...carried.map((attribute) => attributeField({ header: attribute.name }, attribute)),
    { ...PRODUCT_COLUMN, cell: (_offer, _client, product) => labels[product] },
    { ...COST_COLUMN, cell: (offer) => cost[offer] },
    { ...RETURN_COLUMN, cell: (offer) => returns[offer] },
    { ...PROFIT_COLUMN, cell: (offer) => tidy(returns[offer] - cost[offer]) },
  ];
  if (ways.channel) fields.push(attributeField(CHANNEL_COLUMN, ways.channel));
  if (ways.date) fields.push(attributeField(DATE_COLUMN, ways.date));
  if (plan && ways.needsRanks(plan)) {
    fields.push({ header: 'Alternative', format: 'count', cell: ways.rankOf.bind(ways) });
  }
  return fields;
}

/** Up to this many distinct texts are decoded once each. */
const MOST_TEXTS_KEPT = 10_000;
/** Excel would show such a phone or account number as 4.48E+11, so it goes as text. */
const LONG_NUMBER = 1e11;

export function attributeField(column: Column, attribute: Attribute): OfferField {
  const texts: string[] = [];
  const cell: OfferField['cell'] = (offer, client, product) => {
    const row = rowOf(attribute, offer, client, product);
    if (isBlank(attribute, row)) return null;
    if (attribute.kind !== 'text') {
      const number = attribute.numbers[row];
      if (attribute.kind === 'date') return { day: number };
      return Number.isInteger(number) && number >= LONG_NUMBER ? String(number) : number;
    }
    const code = attribute.codes[row];
    if (code >= MOST_TEXTS_KEPT) return cellText(attribute, row);
    return (texts[code] ??= cellText(attribute, row));
  };
  return { ...column, cell };
}

/** By client, then by product. A column that the campaign lacks stays empty. */
export function* offerRows(
  instance: Instance,
  plan: Plan,
  columns: readonly Column[] = OFFER_COLUMNS,
  all: readonly OfferField[] = offerFields(instance, plan),
): Generator<Row> {
  const fields = columns.map(({ header }) => all.find((field) => field.header === header));
  const { offers } = plan;
  let client = 0;
  for (let offer = offers.indexOf(1); offer >= 0; offer = offers.indexOf(1, offer + 1)) {
    while (firstOfferOf(instance, client + 1) <= offer) client++;
    const product = productOf(instance, offer);
    yield fields.map((field) => sheetCell(field?.cell(offer, client, product) ?? null));
  }
}

function sheetCell(cell: OfferCell): Cell {
  if (cell === null || typeof cell !== 'object') return cell;
  return { value: cell.day + EXCEL_EPOCH, format: 'date' };
}
