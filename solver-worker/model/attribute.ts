// A column of the Clients, Products or Offers table, which describes each offer that it touches.
import { dateText } from './calendar';
import { sharedFloat64, sharedInt32 } from './shared-array';
import { packTexts, textAt, type TextColumn } from './text-column';

export { dateText, dayOfDate } from './calendar';

/** The attributes that mean something to Offerplan itself. Readers give them these names. */
export const CHANNEL = 'Channel';
/** Of kind `date`, or `number` for day numbers. */
export const DATE = 'Date';
export const PROBABILITY = 'Probability';
/** Every campaign has these two without storing them. */
export const PRODUCT = 'Product';
export const CLIENT = 'Client';

export const BLANK = -1;

interface Column {
  readonly name: string;
  /** Further names that rules may use, such as the header that a reader recognised. */
  readonly aliases?: readonly string[];
  /** What it has a row for. */
  readonly of: 'client' | 'product' | 'offer';
}

export interface TextAttribute extends Column {
  readonly kind: 'text';
  /** Per row, 4 bytes: which of `texts` it holds, or `BLANK`. */
  readonly codes: Int32Array;
  /** The distinct cells. One such as `loans; cards` holds several values. */
  readonly texts: TextColumn;
}

export interface NumberAttribute extends Column {
  /** A `date` is in whole days since 1970-01-01. */
  readonly kind: 'number' | 'date';
  /** Per row, 8 bytes; NaN is blank. */
  readonly numbers: Float64Array;
}

export type Attribute = TextAttribute | NumberAttribute;

export function textAttribute(
  name: string,
  of: Column['of'],
  cells: readonly string[],
): TextAttribute {
  const known = new Map<string, number>();
  const codes = sharedInt32(cells.length);
  cells.forEach((cell, row) => {
    if (cell !== '' && !known.has(cell)) known.set(cell, known.size);
    codes[row] = known.get(cell) ?? BLANK;
  });
  return { name, of, kind: 'text', codes, texts: packTexts([...known.keys()]) };
}

export function numberAttribute(
  name: string,
  of: Column['of'],
  cells: ArrayLike<number>,
  kind: NumberAttribute['kind'] = 'number',
): NumberAttribute {
  const numbers = sharedFloat64(cells.length);
  numbers.set(cells);
  return { name, of, kind, numbers };
}

/** The attribute's row that describes an offer. */
export function rowOf({ of }: Column, offer: number, client: number, product: number): number {
  return of === 'offer' ? offer : of === 'client' ? client : product;
}

export function isBlank(attribute: Attribute, row: number): boolean {
  return attribute.kind === 'text'
    ? attribute.codes[row] === BLANK
    : Number.isNaN(attribute.numbers[row]);
}

/** Empty if blank. A date reads `2027-03-04`. */
export function cellText(attribute: Attribute, row: number): string {
  if (isBlank(attribute, row)) return '';
  if (attribute.kind === 'text') return textAt(attribute.texts, attribute.codes[row]);
  const number = attribute.numbers[row];
  return attribute.kind === 'date' ? dateText(number) : String(number);
}
