// The costs, values and limits that a lone file of scores lacks, as typed and as the reader gets them.
import Papa from 'papaparse';
import type { ReadOptions } from '../../../solver-worker/formats/read-options';
import { formatForEditing, parseNumber } from '../../shared/format';

export type Kind = 'amount' | 'signed' | 'count' | 'text';

interface Term {
  /** As the reader knows it. */
  readonly header: string;
  readonly kind: Kind;
  /** What a blank means. */
  readonly blank: string;
  /** Finds it among the headers of pasted cells. */
  readonly pasted: RegExp;
}

export const PRODUCT_TERMS = {
  value: {
    header: 'Value per sale',
    kind: 'signed',
    blank: 'Needed',
    pasted: /value|revenue|margin|ltv|clv/i,
  },
  cost: {
    header: 'Cost per offer',
    kind: 'amount',
    blank: '0',
    pasted: /^(?!.*(fixed|max|min|total)).*cost/i,
  },
  budget: {
    header: 'Budget',
    kind: 'amount',
    blank: 'No limit',
    pasted: /^(?!.*(min|total)).*budget/i,
  },
  minOffers: {
    header: 'Minimum offers',
    kind: 'count',
    blank: '0',
    pasted: /^min\w*\W*(offers|quantity|contacts)?$/i,
  },
  maxOffers: {
    header: 'Maximum offers',
    kind: 'count',
    blank: 'No limit',
    pasted: /^max\w*\W*(offers|quantity|contacts)?$/i,
  },
  fixedCost: { header: 'Fixed cost', kind: 'amount', blank: '0', pasted: /fixed/i },
  channel: { header: 'Channel', kind: 'text', blank: '', pasted: /channel/i },
  date: { header: 'Date', kind: 'text', blank: '', pasted: /\b(date|day)\b/i },
} satisfies Record<string, Term>;

/** Limits that earlier releases kept with the costs. New ones are the project's rules. */
export const SETTINGS = {
  totalBudget: { header: 'Total budget', kind: 'amount' },
  contactLimit: { header: 'Contact limit', kind: 'count' },
  totalContacts: { header: 'Total contacts', kind: 'count' },
} satisfies Record<string, Pick<Term, 'header' | 'kind'>>;

export type ProductTerm = keyof typeof PRODUCT_TERMS;
export type Setting = keyof typeof SETTINGS;
export type Cells = Partial<Record<ProductTerm, string>>;

export interface Terms {
  /** By product name. The row `EVERY_PRODUCT` fills the others' blanks. */
  readonly products: ReadonlyMap<string, Cells>;
  readonly settings: Partial<Record<Setting, string>>;
}

export const EVERY_PRODUCT = '';

const [PRODUCTS_TABLE, SETTINGS_TABLE] = ['Products', 'Settings'];

/** Those that a refresh brought along, such as last month's rules. */
export function otherTables(typed: ReadOptions['typed'] = {}): ReadOptions['typed'] {
  const others = Object.entries(typed).filter(
    ([name]) => ![PRODUCTS_TABLE, SETTINGS_TABLE].includes(name),
  );
  return others.length > 0 ? Object.fromEntries(others) : undefined;
}

export const hasSettings = (typed: ReadOptions['typed'] = {}) => SETTINGS_TABLE in typed;

export const hasTerms = (typed: ReadOptions['typed'] = {}) =>
  PRODUCTS_TABLE in typed || SETTINGS_TABLE in typed;

const keysOf = <Key extends string>(record: Record<Key, unknown>) => Object.keys(record) as Key[];

export function cellFault(kind: Kind, text = ''): string | null {
  if (kind === 'text' || text.trim() === '') return null;
  const number = parseNumber(text) ?? NaN;
  if (kind === 'signed') return Number.isNaN(number) ? 'Enter a number.' : null;
  if (kind === 'amount') return number >= 0 ? null : 'Enter a number, 0 or more.';
  return number >= 0 && Number.isInteger(number) ? null : 'Enter a whole number, 0 or more.';
}

/** 12.5 as `125e-1`: it has no decimal mark, so it neither needs nor decides that of the file. */
export function storedText(kind: Kind, text = ''): string {
  const number = kind === 'text' ? null : parseNumber(text);
  if (number === null) return text.trim();
  if (Number.isInteger(number)) return String(number);
  const [digits, exponent] = number.toExponential().split('e');
  const [whole, decimals = ''] = digits.split('.');
  return `${whole}${decimals}e${Number(exponent) - decimals.length}`;
}

export const shownText = (kind: Kind, text = '') =>
  kind === 'text' || Number.isNaN(Number(text || NaN)) ? text : formatForEditing(Number(text));

export const cellOf = ({ products }: Terms, product: string, term: ProductTerm) =>
  products.get(product)?.[term]?.trim() || products.get(EVERY_PRODUCT)?.[term]?.trim() || '';

export function termsOf(typed: ReadOptions['typed'] = {}): Terms {
  const [headers = [], ...rows] = typed[PRODUCTS_TABLE] ?? [];
  const cellsOf = (row: string[]) =>
    keysOf(PRODUCT_TERMS).map((term) => {
      const { header, kind } = PRODUCT_TERMS[term];
      return [term, shownText(kind, row[headers.indexOf(header)])];
    });
  const settings = keysOf(SETTINGS).map((setting) => {
    const { header, kind } = SETTINGS[setting];
    return [
      setting,
      shownText(kind, typed[SETTINGS_TABLE]?.find(([label]) => label === header)?.[1]),
    ];
  });
  return {
    products: new Map(rows.map((row) => [row[0], Object.fromEntries(cellsOf(row))])),
    settings: Object.fromEntries(settings),
  };
}

/** Leaves out what is blank throughout. Undefined if all is. */
export function typedOf(terms: Terms, products: readonly string[]): ReadOptions['typed'] {
  const filled = keysOf(PRODUCT_TERMS).filter((term) =>
    products.some((it) => cellOf(terms, it, term)),
  );
  const rows = products.map((product) => [
    product,
    ...filled.map((term) => storedText(PRODUCT_TERMS[term].kind, cellOf(terms, product, term))),
  ]);
  const settings = keysOf(SETTINGS)
    .map((it) => [SETTINGS[it].header, storedText(SETTINGS[it].kind, terms.settings[it])])
    .filter(([, value]) => value !== '');
  if (filled.length + settings.length === 0) return undefined;
  const headers = ['Product', ...filled.map((term) => PRODUCT_TERMS[term].header)];
  return {
    ...(filled.length > 0 && { [PRODUCTS_TABLE]: [headers, ...rows] }),
    ...(settings.length > 0 && { [SETTINGS_TABLE]: [['Setting', 'Value'], ...settings] }),
  };
}

export function hasFaults({ products, settings }: Terms, shown: readonly string[]): boolean {
  const isWrong = (product: string) =>
    keysOf(PRODUCT_TERMS).some((it) =>
      cellFault(PRODUCT_TERMS[it].kind, products.get(product)?.[it]),
    );
  return (
    [EVERY_PRODUCT, ...shown].some(isWrong) ||
    keysOf(SETTINGS).some((it) => cellFault(SETTINGS[it].kind, settings[it]))
  );
}

export interface Grid {
  /** With `EVERY_PRODUCT` first. */
  readonly rows: readonly string[];
  readonly columns: readonly ProductTerm[];
}

/** Cells as a spreadsheet copies them: tabs between them, and quotes around those that need it. */
export function pastedCells(text: string): string[][] {
  const lines = text.replace(/\r?\n$/, '');
  const { data } = Papa.parse<string[]>(lines, {
    delimiter: '\t',
    transform: (cell) => cell.trim(),
  });
  return data.length > 0 ? data : [['']];
}

/**
 * Puts cells copied from a spreadsheet into the grid, from the cell at `row` and `column` on. Where
 * they bring product names or headers, they go by those, in whatever order they stand.
 */
export function pasteInto(terms: Terms, grid: Grid, row: number, column: number, text: string) {
  const lines = pastedCells(text);
  const byName = new Map(grid.rows.slice(1).map((name) => [name.toLowerCase(), name]));
  const productOf = (cell: string) =>
    grid.rows.includes(cell, 1) ? cell : byName.get(cell.toLowerCase());
  const termOf = (cell: string) => grid.columns.find((it) => PRODUCT_TERMS[it].pasted.test(cell));

  const [top] = lines;
  const hasHeaders =
    !productOf(top[0]) && top.every((it) => parseNumber(it) === null) && top.some(termOf);
  const body = lines.slice(hasHeaders ? 1 : 0);
  // Products may be called 1, 2 and 3, and so may costs be.
  const isName = ([first]: string[]) =>
    productOf(first) && (parseNumber(first) === null || (hasHeaders && !termOf(top[0])));
  const hasNames = top.length > 1 && body.some(isName);
  const skipped = hasNames ? 1 : 0;
  const targets = top.map((header, at) =>
    at < skipped ? undefined : hasHeaders ? termOf(header) : grid.columns[column + at - skipped],
  );
  const firstRow = row === 0 && body.length > 1 ? 1 : row;

  const products = new Map(terms.products);
  const leftOut = targets.flatMap((term, at) =>
    term || at < skipped ? [] : `the column ${hasHeaders ? `“${top[at]}”` : at + 1}`,
  );
  body.forEach((cells, at) => {
    const product = hasNames ? productOf(cells[0]) : grid.rows.at(firstRow + at);
    if (product === undefined) {
      if (cells.some(Boolean)) leftOut.push(`the row ${hasNames ? `“${cells[0]}”` : at + 1}`);
      return;
    }
    const pasted = targets.flatMap((term, position) =>
      term ? [[term, cells[position] ?? '']] : [],
    );
    products.set(product, { ...products.get(product), ...Object.fromEntries(pasted) });
  });
  return { terms: { ...terms, products }, leftOut };
}

/** Lays `block` over a table from the cell at `row` and `column` on, which grows to hold it. */
export function withCells(table: string[][], row: number, column: number, block: string[][]) {
  return Array.from({ length: Math.max(table.length, row + block.length) }, (_, at) => {
    const [old = [], laid] = [table.at(at), block[at - row]];
    if (!laid) return old;
    const length = Math.max(old.length, column + laid.length);
    return Array.from({ length }, (_, position) => laid[position - column] ?? old[position] ?? '');
  });
}

/** Blank rows above the last stay, so that the reader's line numbers match. */
export function withoutBlankEdges(table: string[][]): string[][] {
  const filled = table.map((row) => row.findLastIndex((cell) => cell.trim() !== '') + 1);
  const width = Math.max(0, ...filled);
  return table
    .slice(0, filled.findLastIndex((count) => count > 0) + 1)
    .map((row) => Array.from({ length: width }, (_, position) => row[position] ?? ''));
}
