// The distinct values of an attribute, which filters pick from and `Per` makes groups of.
import { BLANK, cellText, CLIENT, PRODUCT, type Attribute } from './attribute';
import { sharedInt32 } from './shared-array';
import { textAt } from './text-column';

export interface Categories {
  /** Per row: its distinct cell, or `BLANK`. */
  readonly codes: Int32Array;
  /** Cell `c` holds the values `values[starts[c]..starts[c + 1]]`. */
  readonly starts: Int32Array;
  readonly values: Int32Array;
  /** Per value: as it is first written. */
  readonly labels: readonly string[];
  /** The value of each `valueKey`. */
  readonly byKey: ReadonlyMap<string, number>;
}

/** `Mail` and `mail` are one value. IDs such as `a7X` and `A7x` are two. */
export const valueKey = (value: string) => (/\d/.test(value) ? value : value.toLowerCase());

const cache = new WeakMap<Attribute, Categories>();

export function categoriesOf(attribute: Attribute): Categories {
  let categories = cache.get(attribute);
  if (!categories) cache.set(attribute, (categories = categorise(attribute)));
  return categories;
}

function categorise(attribute: Attribute): Categories {
  const { codes, cells } = distinctCells(attribute);
  // Each row is one client or product, whatever its name holds.
  const isIdentity = attribute.name === PRODUCT || attribute.name === CLIENT;
  const starts = new Int32Array(cells.length + 1);
  const values: number[] = [];
  const labels: string[] = [];
  const byKey = new Map<string, number>();
  cells.forEach((cell, code) => {
    for (const part of isIdentity ? [cell] : cell.split(';')) {
      const label = part.trim();
      if (label === '') continue;
      const key = valueKey(label);
      const value = (isIdentity ? undefined : byKey.get(key)) ?? labels.push(label) - 1;
      byKey.set(key, value);
      if (!values.includes(value, starts[code])) values.push(value);
    }
    starts[code + 1] = values.length;
  });
  return { codes, starts, values: Int32Array.from(values), labels, byKey };
}

function distinctCells(attribute: Attribute): { codes: Int32Array; cells: string[] } {
  if (attribute.kind === 'text') {
    const { codes, texts } = attribute;
    const length = texts.starts.length - 1;
    return { codes, cells: Array.from({ length }, (_, code) => textAt(texts, code)) };
  }
  const { numbers } = attribute;
  const codes = sharedInt32(numbers.length);
  const known = new Map<number, number>();
  const cells: string[] = [];
  for (let row = 0; row < numbers.length; row++) {
    let code = Number.isNaN(numbers[row]) ? BLANK : known.get(numbers[row]);
    if (code === undefined)
      known.set(numbers[row], (code = cells.push(cellText(attribute, row)) - 1));
    codes[row] = code;
  }
  return { codes, cells };
}
