// The fast way through client lines: straight from bytes, for lines that hold only plain numbers.
import type { Instance } from '../../model/instance';
import { LARGEST_AMOUNT } from '../input/number-reader';
import { POWERS_OF_TEN } from '../input/number-text';
import { CARRIAGE_RETURN, LINE_FEED } from '../input/text-file';

const TAB = 9;
const SPACE = 32;
const MINUS = 45;
const ZERO = 48;
export const NOT_PLAIN = -1;

/**
 * Reads the line at `start` into `client`, and returns where its line end is. Anything unusual or
 * wrong gives NOT_PLAIN, and is left to the careful reader, which also words the errors.
 */
export function readPlainLine(
  bytes: Buffer,
  start: number,
  separator: number,
  mark: number,
  instance: Instance,
  client: number,
): number {
  const { products, cost, returns } = instance;
  const firstCell = client * products;
  const last = 2 * products;
  const spaced = separator === SPACE;
  let at = start;
  let byte = bytes[at];
  for (let column = 0; column <= last; column++) {
    while (byte === SPACE || (spaced && byte === TAB)) byte = bytes[++at];
    const negative = byte === MINUS;
    if (negative) byte = bytes[++at];

    const first = at;
    let value = 0;
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
    if (at === first) return NOT_PLAIN;
    if (byte === mark && mark !== separator) {
      const markAt = at;
      byte = bytes[++at];
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
      const decimals = at - markAt - 1;
      value =
        value <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length
          ? value / POWERS_OF_TEN[decimals]
          : Number(bytes.toString('latin1', first, at).replace(',', '.'));
    }
    if (value > LARGEST_AMOUNT) return NOT_PLAIN;

    if (column >= products && column < last) {
      returns[firstCell + column - products] = negative ? 0 - value : value;
    } else if (negative) return NOT_PLAIN;
    else if (column < products) cost[firstCell + column] = value;
    else if (value === (value | 0)) instance.contactLimit[client] = value;
    else return NOT_PLAIN;

    if (column === last) break;
    if (byte !== separator && !(spaced && byte === TAB)) return NOT_PLAIN;
    byte = bytes[++at];
  }
  while (byte === SPACE || byte === TAB || byte === separator) byte = bytes[++at];
  return byte === LINE_FEED || byte === CARRIAGE_RETURN ? at : NOT_PLAIN;
}
