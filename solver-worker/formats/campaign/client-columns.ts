// Guesses what the columns of a Clients table hold.
import { isNumeric, textOf } from '../input/cell';
import type { Row, Table } from '../tables/table';
import type { Catalogue } from './catalogue';
import { headersOf, IGNORED } from './mapped-table';
import type { ColumnMapping, Measure } from './mapping';
import { isGain, parseOfferHeader, parseStrayHeader, type OfferHeader } from './offer-header';
import { clientsColumnOf, measureOf, namesIdentifier, withoutFileType } from './vocabulary';

export interface ProductFacts {
  readonly catalogue: Catalogue;
  /** The Products table gives a value per product. */
  readonly hasValue: boolean;
}

const ABOUT_THE_CLIENT = /client|cust|lifetime|ltv|clv/i;

export function guessClientColumns(table: Table, row: Row, facts: ProductFacts): ColumnMapping[] {
  const headers = withGroupHeaders(table, row, facts.catalogue);
  const plain = headers.map((header): ColumnMapping => ({
    role: clientsColumnOf(header) ?? 'ignored',
  }));
  const offers = headers.map((header) =>
    isNumeric(header) ? undefined : parseOfferHeader(header, facts.catalogue),
  );
  const long = offers.some(Boolean) ? null : asLong(table, row, plain, facts);
  return withOneClientColumn(long ?? asWide(table, headers, plain, offers, facts), headers);
}

/** Joins a header in two rows, such as "Cost" above a run of product names, or the reverse. */
function withGroupHeaders(table: Table, row: Row, catalogue: Catalogue): string[] {
  const headers = headersOf(row);
  const above = table.head.find(({ line }) => line === row.line - 1);
  if (!above || headers.some(isNumeric)) return headers;
  let group = '';
  let joins = 0;
  const width = Math.max(headers.length, above.cells.length);
  const joined = Array.from({ length: width }, (_, position) => {
    const [upper, header = ''] = [textOf(above.cells[position]), headers[position]];
    group = upper || group;
    if (header === '') return upper;
    const both = `${group} ${header}`;
    if (parseOfferHeader(header, catalogue) || !parseOfferHeader(both, catalogue)) return header;
    joins++;
    return both;
  });
  return joins >= Math.max(2, catalogue.names.length) ? joined : headers;
}

/** Null unless a column names the products, by its header or by what it holds. */
function asLong(table: Table, row: Row, plain: ColumnMapping[], facts: ProductFacts) {
  const headers = headersOf(row);
  if (headers.filter((header) => facts.catalogue.isExactName(header)).length > 1) return null;
  const below = table.head.filter(({ line }) => line > row.line);
  const holdsProducts = ({ role }: ColumnMapping, position: number) =>
    role === 'ignored' &&
    below.length > 0 &&
    below.every(
      ({ cells }) =>
        !isNumeric(cells[position]) &&
        facts.catalogue.byName(textOf(cells[position])) !== undefined,
    );
  let product = plain.findIndex(({ role }) => role === 'product');
  if (product < 0 && plain.some(({ role }) => isGain(role)))
    product = plain.findIndex(holdsProducts);
  if (product < 0) return null;
  return plain.map((column, position): ColumnMapping => {
    if (position === product) return { role: 'product' };
    const isAside =
      column.role === 'value' && facts.hasValue && ABOUT_THE_CLIENT.test(headers[position]);
    return isAside || column.role === 'product' ? IGNORED : column;
  });
}

function asWide(
  table: Table,
  headers: string[],
  plain: ColumnMapping[],
  offers: (OfferHeader | undefined)[],
  { catalogue, hasValue }: ProductFacts,
): ColumnMapping[] {
  const known = offers.filter((offer) => offer !== undefined);
  const givesValue = hasValue || known.some(({ measure }) => measure === 'value');
  const bareMeasure = known.some(({ measure }) => isGain(measure))
    ? null
    : measureOfBareNames(table, givesValue);
  // The literature calls the return p. It is a probability only where there is a value to multiply.
  const pIsReturn =
    !givesValue &&
    !plain.some(({ role }) => role === 'value') &&
    !known.some(({ measure }) => measure === 'return');
  const columnOf = ({ measure, wording, product }: OfferHeader): ColumnMapping => ({
    role: wording === 'p' && pIsReturn ? 'return' : measure,
    product,
  });
  // Rows of data hold numbers too, so a number names a product only beside a known header.
  const hasClientHeader = plain.some(({ role }) => role === 'client');

  return headers.map((header, position) => {
    const { role } = plain[position];
    const offer = offers[position];
    if (offer) return columnOf(offer);
    const product = !isNumeric(header) || hasClientHeader ? catalogue.byName(header) : undefined;
    if (
      bareMeasure &&
      product !== undefined &&
      (role === 'ignored' || catalogue.isExactName(header))
    ) {
      return { role: bareMeasure, product: catalogue.names[product] };
    }
    // With no product to its name, an "Income" or a "Score" is some other fact about the client.
    const isAside = isGain(role)
      ? catalogue.names.length > 1 || known.length > 0
      : role === 'product' || (role === 'value' && givesValue);
    if (isAside) return IGNORED;
    const stray = role === 'ignored' ? parseStrayHeader(header, known) : undefined;
    return stray ? columnOf(stray) : { role };
  });
}

/** What a column holds whose header is only a product's name. */
function measureOfBareNames({ name }: Table, givesValue: boolean): Measure {
  const named = /score/i.test(name) ? undefined : measureOf(withoutFileType(name));
  return named ?? (givesValue ? 'probability' : 'return');
}

/** Prefers "Client ID" to "Client name". Without either, an unknown first column holds the IDs. */
function withOneClientColumn(columns: ColumnMapping[], headers: string[]): ColumnMapping[] {
  const positions = columns.flatMap(({ role }, position) => (role === 'client' ? [position] : []));
  const first = headers.findIndex((header) => header !== '');
  const isHeader = columns.some(({ role }) => role !== 'ignored') && !headers.some(isNumeric);
  const isUnknown =
    isHeader && columns[first].role === 'ignored' && !clientsColumnOf(headers[first]);
  const chosen =
    positions.find((at) => /^(client|cust)(?!.*name)/i.test(headers[at])) ??
    positions.find((at) => namesIdentifier(headers[at])) ??
    positions[0] ??
    (isUnknown ? first : undefined);
  return columns.map((column, position) => {
    if (position === chosen) return { role: 'client' };
    return column.role === 'client' ? IGNORED : column;
  });
}
