// Guesses what the columns of a table of clients or offers hold.
import { isBlank, isNumeric, textOf, type Cell } from '../../input/cell';
import { isDate } from '../../input/dates';
import { spell } from '../../input/number-text';
import { withoutTableType } from '../../tables/file-names';
import type { Row, Table } from '../../tables/table';
import { wordsOf } from '../../tables/words';
import type { Catalogue } from '../catalogue';
import { areMostly, filledCells, rowsBelow } from '../mapped-table';
import {
  ATTRIBUTE_PREFIX,
  MEASURES,
  type ColumnMapping,
  type ColumnRole,
  type Measure,
} from '../schema';
import { periodIn, yesOrNo } from '../words/cells';
import {
  clientsColumnOf,
  mayNameProducts,
  measureOf,
  namesIdentifier,
  saysUplift,
} from '../words/headers';
import {
  isGain,
  parseOfferHeader,
  parseStrayHeader,
  withoutProduct,
  type OfferHeader,
} from '../words/offer-header';
import { permissionOf } from '../words/permissions';
import { measureAbove, stackedHeaders } from './heading';
import { IGNORED } from './map-table';
import { asRanked } from './ranked-columns';
import type { IsNamed } from './references';

export interface ProductFacts {
  readonly catalogue: Catalogue;
  /** The Products table gives a value per product. */
  readonly hasValue: boolean;
  readonly isNamed: IsNamed;
}

const ABOUT_THE_CLIENT = /client|cust|lifetime|ltv|clv/i;

/** A candidate for the header, with what each of its cells says by itself. */
interface Heading {
  readonly table: Table;
  readonly row: Row;
  readonly headers: string[];
  /** Where a header names no product. */
  readonly roles: ColumnRole[];
  /** Where it names a measure and a product. */
  readonly offers: (OfferHeader | undefined)[];
  readonly below: Row[];
}

export function guessClientColumns(table: Table, row: Row, facts: ProductFacts): ColumnMapping[] {
  const { catalogue } = facts;
  const headers = joinedHeaders(table, row, catalogue);
  const below = rowsBelow(table, row.line);
  const isPlain = (header: string) => !isNumeric(header) && !header.startsWith(ATTRIBUTE_PREFIX);
  const heading: Heading = {
    table,
    row,
    headers,
    roles: rolesOf(headers, below),
    offers: headers.map((it) => (isPlain(it) ? parseOfferHeader(it, catalogue) : undefined)),
    below,
  };
  const product = productColumn(heading, catalogue);
  const columns =
    asRanked(headers, heading.roles, below, catalogue) ??
    (product < 0 ? asWide(heading, facts) : asLong(heading, product, facts));
  return withOneClientColumn(withSoundScores(columns, heading, facts), heading).map(
    (column, at) => ({ ...column, header: headers[at] }),
  );
}

export const holdsDays = (cells: Cell[]) =>
  cells.length === 0 || areMostly(cells, (it) => isNumeric(it) || isDate(it));

/** What each header says by itself. */
export function rolesOf(headers: string[], below: Row[]): ColumnRole[] {
  const roles = headers.map((header, at) => roleOf(header, () => filledCells(below, at)));
  const ids = filledCells(below, roles.indexOf('client'));
  if (roles.includes('product') || new Set(ids).size === ids.length) return roles;
  const holdsNames = (at: number) =>
    filledCells(below, at).every((it) => !isNumeric(it) && yesOrNo(textOf(it)) === undefined);
  const named = headers.findIndex((header, at) => mayNameProducts(header) && holdsNames(at));
  return named < 0 ? roles : roles.with(named, 'product');
}

function roleOf(header: string, cells: () => Cell[]): ColumnRole {
  if (header.startsWith(ATTRIBUTE_PREFIX)) return 'attribute';
  const role = clientsColumnOf(header) ?? permissionOf(header)?.role ?? 'ignored';
  return role === 'date' && !holdsDays(cells()) ? 'ignored' : role;
}

/** Joins a header in two rows, such as "Cost" above a run of product names, or the reverse. */
function joinedHeaders(table: Table, row: Row, catalogue: Catalogue): string[] {
  const stacked = stackedHeaders(table, row);
  const plain = stacked.slice(0, row.cells.length).map(({ own }) => own);
  // Rows of data hold numbers too.
  if (plain.some((it) => isNumeric(it) && !catalogue.isExactName(it))) return plain;
  const holdsWords = (at: number) =>
    areMostly(
      filledCells(rowsBelow(table, row.line), at),
      (it) => catalogue.isExactName(textOf(it)) && !isNumeric(it),
    );
  const products = new Set<string>();
  let count = 0;
  const joined = stacked.map(({ group, own }, at) => {
    if (own === '') return group;
    const both = `${group} ${own}`;
    // Under a title such as "Values", a ranked "Product 1" still holds names.
    const offer =
      !parseOfferHeader(own, catalogue) && !holdsWords(at) && parseOfferHeader(both, catalogue);
    if (!offer) return own;
    products.add(offer.product);
    count++;
    return both;
  });
  // The 2 in a title such as "Contact limit, 2" is no heading for product 2.
  return count > 1 && products.size >= catalogue.names.length ? joined : plain;
}

/** The column that names the products in the long layout, by its header or its cells; else -1. */
function productColumn(
  { table, headers, roles, offers, below }: Heading,
  catalogue: Catalogue,
): number {
  const names = headers.filter((header) => catalogue.isExactName(header));
  if (offers.some(Boolean) || names.length > 1) return -1;
  const isName = (cell: Cell) => catalogue.find(cell) !== undefined;
  const headed = [...roles.keys()].filter((at) => roles[at] === 'product');
  // Beside "Product", a "Campaign" or an "Offer ID" is something else.
  const fitting = headed.find((at) => areMostly(filledCells(below, at), isName));
  const plainest = headed.find((at) => /^prod/i.test(headers[at]));
  // In a mere list of clients, an "Activity" or a "Product" is a fact about them.
  const ids = filledCells(below, roles.indexOf('client'));
  const isList = /client|customer/i.test(table.name) && new Set(ids).size === below.length;
  if (isList && !roles.some((role) => isGain(role) || role === 'cost')) return -1;
  if (headed.length > 0 || !roles.some(isGain)) return fitting ?? plainest ?? headed[0] ?? -1;
  const isWord = (cell: Cell) => !isNumeric(cell) && catalogue.byName(textOf(cell)) !== undefined;
  return roles.findIndex(
    (role, at) =>
      (role === 'ignored' || role === 'channel') && areMostly(filledCells(below, at), isWord),
  );
}

function asLong({ headers, roles }: Heading, product: number, { hasValue }: ProductFacts) {
  return roles.map((role, position): ColumnMapping => {
    if (position === product) return { role: 'product' };
    const isClientsValue = role === 'value' && ABOUT_THE_CLIENT.test(headers[position]);
    return role === 'product' || (isClientsValue && hasValue) ? IGNORED : { role };
  });
}

function asWide(heading: Heading, facts: ProductFacts): ColumnMapping[] {
  const { catalogue, hasValue } = facts;
  const { table, headers, roles, offers } = heading;
  const known = offers.filter((offer) => offer !== undefined);
  const gives = (wanted: Measure) => known.some(({ measure }) => measure === wanted);
  const givesValue = hasValue || gives('value');
  const hasGains = known.some(({ measure }) => isGain(measure));
  const bare = hasGains ? [] : bareNames(heading, catalogue, givesValue);
  // The literature calls the return p. It is a probability only where there is a value to multiply.
  const pIsReturn = !givesValue && !roles.includes('value') && !gives('return');
  const columnOf = ({ measure, wording, product }: OfferHeader): ColumnMapping => ({
    role: wording === 'p' && pIsReturn ? 'return' : measure,
    product,
  });
  const isByProduct = known.length > 0 || bare.some(Boolean);
  const own = isByProduct ? undefined : productInName(table.name, catalogue);
  // With no product to its name, an "Income" or a "Score" is some other fact about the client.
  const isAside = (role: ColumnRole) =>
    isGain(role)
      ? catalogue.names.length !== 1 || isByProduct
      : role === 'product' || (role === 'value' && givesValue);

  return roles.map((role, at) => {
    const ofOffers =
      role === 'ignored' && !offers[at] && !bare[at]
        ? attributeOfOffers(headers[at], facts)
        : undefined;
    if (ofOffers?.role === 'costPerSale') return ofOffers;
    const offer =
      offers[at] ??
      (role === 'ignored' ? parseStrayHeader(headers[at], known, catalogue) : undefined);
    const named = bare[at] ?? (offer && columnOf(offer));
    if (named) return named;
    const isMeasure = MEASURES.some((measure) => measure === role);
    if (own && isMeasure && !(role === 'value' && ABOUT_THE_CLIENT.test(headers[at]))) {
      return { role, product: own };
    }
    return isAside(role) ? IGNORED : (ofOffers ?? { role });
  });
}

/** "channel_Loan", "Date Loan", or "Risk Loan" where a rule asks for Risk. */
function attributeOfOffers(
  header: string,
  { catalogue, isNamed }: ProductFacts,
): ColumnMapping | undefined {
  if (isNumeric(header) || isNamed(header)) return undefined;
  for (const product of catalogue.names) {
    const name = withoutProduct(header, product);
    if (!name) continue;
    const role = clientsColumnOf(name);
    // "Loan date" may well be when the client took one out.
    if (
      role === 'channel' ||
      role === 'costPerSale' ||
      (role === 'date' && header.startsWith(name))
    )
      return { role, product };
    if (!role && isNamed(name)) return { role: 'attribute', product };
  }
  return undefined;
}

/** The product that a score file or sheet is named after, as in "loan_scores.csv". */
function productInName(name: string, catalogue: Catalogue): string | undefined {
  if (catalogue.names.length < 2) return undefined;
  const words = wordsOf(withoutTableType(name));
  for (let length = words.length; length > 0; length--) {
    const runs = words.slice(length - 1).map((_, at) => words.slice(at, at + length).join(' '));
    const found = new Set(runs.flatMap((run) => catalogue.byName(run) ?? []));
    if (found.size > 0) return found.size === 1 ? catalogue.names[[...found][0]] : undefined;
  }
  return undefined;
}

/** Whether all numbers among the cells lie from -1 to 1. */
export function areFractions(cells: Cell[]): boolean {
  const values = cells.flatMap((cell) => spell(textOf(cell)) ?? []);
  return (
    values.length > 0 && values.every((it) => Math.abs(it.point) <= 1 || Math.abs(it.comma) <= 1)
  );
}

/** What the table's name or its pivot's corner says that its bare numbers are. */
export function measureOfTable(table: Table, header: Row): Measure | undefined {
  const named = /score|predict/i.test(table.name)
    ? wordsOf(table.name)
        .map(measureOf)
        .find((it) => it && it !== 'probability')
    : measureOf(withoutTableType(table.name));
  return measureAbove(table, header) ?? named;
}

/** By position, the columns whose header is only a product's name. */
function bareNames(heading: Heading, catalogue: Catalogue, givesValue: boolean) {
  const { table, row, headers, roles, below } = heading;
  const products = headers.map((header, at) => {
    // Rows of data hold numbers too, so a number names a product only beside a known header.
    if (isNumeric(header) && !roles.includes('client')) return undefined;
    return roles[at] === 'ignored' || catalogue.isExactName(header)
      ? catalogue.byName(header)
      : undefined;
  });
  if (products.every((product) => product === undefined)) return [];
  const cells = products.flatMap((it, at) => (it === undefined ? [] : filledCells(below, at)));
  const role =
    measureOfTable(table, row) ?? (givesValue || areFractions(cells) ? 'probability' : 'return');
  return products.map((product): ColumnMapping | undefined =>
    product === undefined ? undefined : { role, product: catalogue.names[product] },
  );
}

/** A "Score" of 750 beside returns is no probability, and an uplift of 12.50 is money. */
function withSoundScores(
  columns: ColumnMapping[],
  { headers, below }: Heading,
  facts: ProductFacts,
) {
  const has = (...roles: ColumnRole[]) => columns.some(({ role }) => roles.includes(role));
  const scores = [...columns.keys()].filter((at) => columns[at].role === 'probability');
  const cells = scores.flatMap((at) => filledCells(below, at));
  const isPercent = scores.some((at) => /%|pct|percent/i.test(headers[at]));
  if (cells.length === 0 || isPercent || areFractions(cells)) return columns;
  return columns.map((column, at): ColumnMapping => {
    if (column.role !== 'probability') return column;
    if (has('return', 'profit')) return /score|uplift/i.test(headers[at]) ? IGNORED : column;
    const isMoney = saysUplift(headers[at]) && !facts.hasValue && !has('value');
    return isMoney ? { ...column, role: 'return' } : column;
  });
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
    isHeader &&
    columns[first].role === 'ignored' &&
    !clientsColumnOf(headers[first]) &&
    !periodIn(headers[first]);
  // Pandas and R leave the header of their row labels blank. In the long layout those count offers.
  const hasRowLabels =
    isHeader &&
    first === 1 &&
    !columns.some(({ role }) => role === 'product') &&
    below.every(({ cells }) => !isBlank(cells[0]));
  const chosen =
    positions.find((at) => /^(client|cust)/i.test(headers[at]) && namesIdentifier(headers[at])) ??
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
