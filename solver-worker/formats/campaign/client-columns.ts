// Guesses what the columns of a Clients table hold.
import { isBlank, isNumeric, textOf, type Cell } from '../input/cell';
import { isAtMostOne, spell } from '../input/number-text';
import type { Row, Table } from '../tables/table';
import type { Catalogue } from './catalogue';
import { headersOf, IGNORED, sampleRows } from './mapped-table';
import type { ColumnMapping, ColumnRole, Measure } from './mapping';
import { isGain, parseOfferHeader, parseStrayHeader, type OfferHeader } from './offer-header';
import { clientsColumnOf, measureOf, namesIdentifier, withoutFileType } from './vocabulary';

export interface ProductFacts {
  readonly catalogue: Catalogue;
  /** The Products table gives a value per product. */
  readonly hasValue: boolean;
}

const ABOUT_THE_CLIENT = /client|cust|lifetime|ltv|clv/i;

/** A candidate for the header, with what each of its cells says by itself. */
interface Heading {
  readonly table: Table;
  readonly headers: string[];
  /** Where a header names no product. */
  readonly roles: ColumnRole[];
  /** Where it names a measure and a product. */
  readonly offers: (OfferHeader | undefined)[];
  readonly below: Row[];
}

export function guessClientColumns(table: Table, row: Row, facts: ProductFacts): ColumnMapping[] {
  const { catalogue } = facts;
  const headers = withGroupHeaders(table, row, catalogue);
  const heading: Heading = {
    table,
    headers,
    roles: headers.map((header) => clientsColumnOf(header) ?? 'ignored'),
    offers: headers.map((it) => (isNumeric(it) ? undefined : parseOfferHeader(it, catalogue))),
    below: sampleRows({ table, header: row }),
  };
  const product = productColumn(heading, catalogue);
  const columns = product < 0 ? asWide(heading, facts) : asLong(heading, product, facts);
  return withOneClientColumn(columns, heading);
}

/** Joins a header in two rows, such as "Cost" above a run of product names, or the reverse. */
function withGroupHeaders(table: Table, row: Row, catalogue: Catalogue): string[] {
  const headers = headersOf(row);
  const above = table.head.find(({ line }) => line === row.line - 1);
  if (!above || headers.some(isNumeric)) return headers;
  let group = '';
  const products: string[] = [];
  const width = Math.max(headers.length, above.cells.length);
  const joined = Array.from({ length: width }, (_, position) => {
    const [upper, header = ''] = [textOf(above.cells[position]), headers[position]];
    group = upper || group;
    if (header === '') return upper;
    const both = `${group} ${header}`;
    const offer = !parseOfferHeader(header, catalogue) && parseOfferHeader(both, catalogue);
    if (!offer) return header;
    products.push(offer.product);
    return both;
  });
  // The 2 in a title such as "Contact limit, 2" is no heading for product 2.
  const coversAll = products.length > 1 && new Set(products).size >= catalogue.names.length;
  return coversAll ? joined : headers;
}

/** The column that names the products in the long layout, by its header or its cells; else -1. */
function productColumn({ headers, roles, offers, below }: Heading, catalogue: Catalogue): number {
  const names = headers.filter((header) => catalogue.isExactName(header));
  if (offers.some(Boolean) || names.length > 1) return -1;
  if (roles.includes('product') || !roles.some(isGain)) return roles.indexOf('product');
  const isName = (cell: Cell) => !isNumeric(cell) && catalogue.byName(textOf(cell)) !== undefined;
  return roles.findIndex(
    (role, at) =>
      role === 'ignored' && below.length > 0 && below.every(({ cells }) => isName(cells[at])),
  );
}

function asLong({ headers, roles }: Heading, product: number, { hasValue }: ProductFacts) {
  return roles.map((role, position): ColumnMapping => {
    if (position === product) return { role: 'product' };
    const isClientsValue = role === 'value' && ABOUT_THE_CLIENT.test(headers[position]);
    return role === 'product' || (isClientsValue && hasValue) ? IGNORED : { role };
  });
}

function asWide(heading: Heading, { catalogue, hasValue }: ProductFacts): ColumnMapping[] {
  const { headers, roles, offers } = heading;
  const known = offers.filter((offer) => offer !== undefined);
  const gives = (wanted: Measure) => known.some(({ measure }) => measure === wanted);
  const givesValue = hasValue || gives('value');
  const bare =
    gives('return') || gives('probability') ? [] : bareNames(heading, catalogue, givesValue);
  // The literature calls the return p. It is a probability only where there is a value to multiply.
  const pIsReturn = !givesValue && !roles.includes('value') && !gives('return');
  const columnOf = ({ measure, wording, product }: OfferHeader): ColumnMapping => ({
    role: wording === 'p' && pIsReturn ? 'return' : measure,
    product,
  });
  // With no product to its name, an "Income" or a "Score" is some other fact about the client.
  const isAside = (role: ColumnRole) =>
    isGain(role)
      ? catalogue.names.length > 1 || known.length > 0
      : role === 'product' || (role === 'value' && givesValue);

  return roles.map((role, at) => {
    const offer =
      offers[at] ??
      (role === 'ignored' ? parseStrayHeader(headers[at], known, catalogue) : undefined);
    return bare[at] ?? (offer ? columnOf(offer) : isAside(role) ? IGNORED : { role });
  });
}

/** By position, the columns whose header is only a product's name. */
function bareNames(heading: Heading, catalogue: Catalogue, givesValue: boolean) {
  const { table, headers, roles, below } = heading;
  const products = headers.map((header, at) => {
    // Rows of data hold numbers too, so a number names a product only beside a known header.
    if (isNumeric(header) && !roles.includes('client')) return undefined;
    return roles[at] === 'ignored' || catalogue.isExactName(header)
      ? catalogue.byName(header)
      : undefined;
  });
  const values = below.flatMap(({ cells }) =>
    cells.flatMap((cell, at) => (products[at] === undefined ? [] : (spell(textOf(cell)) ?? []))),
  );
  const areFractions = values.length > 0 && values.every(isAtMostOne);
  const named = /score/i.test(table.name) ? undefined : measureOf(withoutFileType(table.name));
  const role = named ?? (givesValue || areFractions ? 'probability' : 'return');
  return products.map((product): ColumnMapping | undefined =>
    product === undefined ? undefined : { role, product: catalogue.names[product] },
  );
}

/** Prefers "Client ID" to "Client name". Without either, an unknown first column holds the IDs. */
function withOneClientColumn(
  columns: ColumnMapping[],
  { headers, below }: Heading,
): ColumnMapping[] {
  const positions = columns.flatMap(({ role }, position) => (role === 'client' ? [position] : []));
  const first = headers.findIndex((header) => header !== '');
  const isHeader = columns.some(({ role }) => role !== 'ignored') && !headers.some(isNumeric);
  const isUnknown =
    isHeader && columns[first].role === 'ignored' && !clientsColumnOf(headers[first]);
  // Pandas and R leave the header of their row labels blank. In the long layout those count offers.
  const hasRowLabels =
    isHeader &&
    first === 1 &&
    !columns.some(({ role }) => role === 'product') &&
    below.every(({ cells }) => !isBlank(cells[0]));
  const chosen =
    positions.find((at) => /^(client|cust)(?!.*name)/i.test(headers[at])) ??
    positions.find((at) => namesIdentifier(headers[at])) ??
    positions[0] ??
    (isUnknown ? first : undefined) ??
    (hasRowLabels ? 0 : undefined);
  return columns.map((column, position) => {
    if (position === chosen) return { role: 'client' };
    return column.role === 'client' ? IGNORED : column;
  });
}
