// Guesses what the columns of a Clients table hold.
import { isNumeric, textOf } from '../input/cell';
import type { Row, Table } from '../tables/table';
import { keyOf } from '../tables/words';
import type { Catalogue } from './catalogue';
import { headersOf, IGNORED } from './mapped-table';
import type { ColumnMapping, Measure } from './mapping';
import { clientsColumnOf, measureOf, namesIdentifier, withoutFileType } from './vocabulary';

export interface ProductFacts {
  readonly catalogue: Catalogue;
  /** The Products table gives a value per product. */
  readonly hasValue: boolean;
}

interface Split {
  readonly measure: Measure;
  /** The key of the words that name the measure. */
  readonly wording: string;
  readonly product: string;
}

const UNIT = /\s*(?:[([]\s*)?(?:in )?(?:\p{Sc}|%|EUR|USD|GBP|CHF)\s*[)\]]?$/iu;
const SUMMARY = /^(total|sum|avg|average|mean|max|min|best|all|overall|rank|date|rate|last.*)$/;
const LONGEST_HEADER = 300;

export function guessClientColumns(table: Table, row: Row, facts: ProductFacts): ColumnMapping[] {
  const { catalogue } = facts;
  const headers = withGroupHeaders(table, row, catalogue);
  const plain = headers.map((header) => (isNumeric(header) ? undefined : clientsColumnOf(header)));
  const splits = headers.map((header) => (isNumeric(header) ? null : split(header, catalogue)));
  const wordings = new Set(splits.flatMap((found) => found?.wording ?? []));
  const isWide = wordings.size > 0;
  const bareMeasure = measureOfBareNames(table, facts, splits);

  const columns = headers.map((header, position): ColumnMapping => {
    const found = splits[position];
    if (found) return { role: found.measure, product: found.product };
    const role = plain[position];
    // Rows of data hold numbers too, so a number names a product only beside a known header.
    const mayBeName = !isNumeric(header) || plain.includes('client');
    const product = mayBeName ? catalogue.byName(header) : undefined;
    const isLong = plain.includes('product') && !isWide;
    if (
      product !== undefined &&
      bareMeasure &&
      !isLong &&
      (!role || catalogue.isExactName(header))
    ) {
      return { role: bareMeasure, product: catalogue.names[product] };
    }
    if (role) return role === 'product' && isWide ? IGNORED : { role };
    return strayOffer(header, wordings) ?? IGNORED;
  });
  return withOneClientColumn(readPAsReturn(columns, splits, facts), headers);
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
    if (split(header, catalogue) || !split(`${group} ${header}`, catalogue)) return header;
    joins++;
    return `${group} ${header}`;
  });
  return joins >= Math.max(2, catalogue.names.length) ? joined : headers;
}

/** The ways to cut a header into words for a measure and the rest, with the longest rest first. */
function cuts(header: string): Split[] {
  const found: Split[] = [];
  for (let at = 1; at < header.length && header.length <= LONGEST_HEADER; at++) {
    const [left, right] = [header.slice(0, at), header.slice(at)];
    for (const [words, product] of [
      [left, right],
      [right, left],
    ]) {
      const measure = measureOf(words);
      if (measure) found.push({ measure, wording: keyOf(words), product: product.trim() });
    }
  }
  return found.sort((a, b) => b.product.length - a.product.length);
}

/** Reads "Cost: Loan", "loan_return" or "p2" as a measure and a product. */
function split(header: string, catalogue: Catalogue): Split | null {
  if (catalogue.isExactName(header)) return null;
  const [, words = '', name] = /^(\w+): ([^]+)$/.exec(header) ?? [];
  const measure = measureOf(words);
  // The form that we write ourselves has one reading, even for a product called "Cost".
  if (measure && catalogue.names.includes(name))
    return { measure, wording: keyOf(words), product: name };
  const all = [...new Set([header, header.replace(UNIT, '')])].flatMap(cuts);
  const tests = [
    (text: string) => catalogue.isExactName(text),
    (text: string) => catalogue.byName(text) !== undefined,
    (text: string) => catalogue.find(text) !== undefined,
  ];
  // A lone letter is a measure in "c_Loan" and "c2", but not in "Loanc".
  const plausible = all.filter(({ wording }) => wording.length > 1 || !/^\p{L}+$/u.test(header));
  for (const test of tests) {
    const found = plausible.find(({ product }) => test(product));
    const index = found && catalogue.find(found.product);
    if (found && index !== undefined) return { ...found, product: catalogue.names[index] };
  }
  return null;
}

/** A column worded like the others, but for a product that is not listed. It must not be lost. */
function strayOffer(header: string, wordings: Set<string>): ColumnMapping | undefined {
  const isWholeWord = ({ product }: Split) =>
    /^[^\p{L}]|[^\p{L}]$/u.test(product) ||
    header.includes(` ${product}`) ||
    header.includes(`${product} `);
  const found = cuts(header).find(
    (cut) =>
      wordings.has(cut.wording) &&
      (cut.measure === 'return' || cut.measure === 'probability') &&
      isWholeWord(cut),
  );
  if (!found || SUMMARY.test(keyOf(found.product))) return undefined;
  return { role: found.measure, product: found.product.replace(/^[\s_:.-]+|[\s_:.-]+$/g, '') };
}

/** What a column holds whose header is only a product's name. */
function measureOfBareNames(table: Table, facts: ProductFacts, splits: (Split | null)[]) {
  const given = splits.map((found) => found?.measure);
  if (given.includes('return') || given.includes('probability')) return undefined;
  const named = measureOf(withoutFileType(table.name));
  if (named && (named !== 'probability' || facts.hasValue || !/score/i.test(table.name)))
    return named;
  return facts.hasValue ? 'probability' : 'return';
}

/** The literature calls the return p. It is a probability only where there is a value to multiply. */
function readPAsReturn(columns: ColumnMapping[], splits: (Split | null)[], facts: ProductFacts) {
  if (facts.hasValue || columns.some(({ role }) => role === 'value' || role === 'return')) {
    return columns;
  }
  return columns.map((column, position): ColumnMapping =>
    splits[position]?.wording === 'p' ? { ...column, role: 'return' } : column,
  );
}

/** Prefers "Client ID" to "Client name". Without either, an unknown first column holds the IDs. */
function withOneClientColumn(columns: ColumnMapping[], headers: string[]): ColumnMapping[] {
  const positions = columns.flatMap(({ role }, position) => (role === 'client' ? [position] : []));
  const namesClient = (position: number) => /client|cust/i.test(headers[position]);
  const identifiers = positions.filter((position) => namesIdentifier(headers[position]));
  const first = headers.findIndex((header) => header !== '');
  const isHeader = columns.some(({ role }) => role !== 'ignored') && !headers.some(isNumeric);
  const fallback = isHeader && columns[first].role === 'ignored' ? first : undefined;
  const chosen =
    positions.find((at) => namesClient(at) && !/name/i.test(headers[at])) ??
    identifiers[0] ??
    positions[0] ??
    fallback;
  return columns.map((column, position) => {
    if (position === chosen) return { role: 'client' };
    return column.role === 'client' ? IGNORED : column;
  });
}
