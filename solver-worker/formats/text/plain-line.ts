// The fast way through client lines: straight from bytes, for lines that hold only plain numbers.
import type { Instance } from '../../model/instance';
import { exactDecimal, ROOM_FOR_A_DIGIT } from '../input/exact-decimal';
import { CARRIAGE_RETURN, LINE_FEED } from '../input/text-file';

const TAB = 9;
const SPACE = 32;
const MINUS = 45;
const ZERO = 48;
export const NOT_PLAIN = -1;

/**
 * Reads the line at `start` into `client`, and returns where its line end is. Anything unusual or
 * wrong gives NOT_PLAIN, and is left to the careful reader, which also words the errors.
 *
 * It is one function because a call per number would have to return two results.
 */
export function readPlainLine(
  bytes: Uint8Array,
  start: number,
  separator: number,
  mark: number,
  { products, cost, returns, contactLimit }: Instance,
  client: number,
): number {
  const firstCell = client * products;
  const last = 2 * products;
  const padding = separator === SPACE ? TAB : SPACE;
  let at = start;
  let byte = 0;
  for (let column = 0; column <= last; column++) {
    byte = bytes[at];
    while (byte === SPACE || byte === padding) byte = bytes[++at];
    const isReturn = column >= products && column < last;
    const negative = byte === MINUS && isReturn;
    if (negative) byte = bytes[++at];

    let whole = byte - ZERO;
    if (whole >>> 0 > 9) return NOT_PLAIN;
    // Whether a second digit follows cannot be predicted, so this takes it without branching.
    const second = bytes[++at] - ZERO;
    const isDigit = ~(second | (9 - second)) >>> 31;
    whole += isDigit * (9 * whole + second);
    at += isDigit;
    let value = whole;
    for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) {
      value = value * 10 + (byte - ZERO);
    }
    if (value >= ROOM_FOR_A_DIGIT) return NOT_PLAIN;

    if (byte === mark && mark !== separator) {
      let decimals = 0;
      let rest = 0;
      let restScale = 1;
      for (byte = bytes[++at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) {
        if (value < ROOM_FOR_A_DIGIT) {
          value = value * 10 + (byte - ZERO);
          decimals++;
        } else {
          rest = rest * 10 + (byte - ZERO);
          restScale *= 10;
        }
      }
      value = exactDecimal(value, rest / restScale, decimals);
      if (Number.isNaN(value)) return NOT_PLAIN;
    }

    if (isReturn) returns[firstCell + column - products] = negative ? 0 - value : value;
    else if (column < products) cost[firstCell + column] = value;
    else if (value === (value | 0)) contactLimit[client] = value;
    else return NOT_PLAIN;

    if (column === last) break;
    if (byte !== separator && !(separator === SPACE && byte === TAB)) return NOT_PLAIN;
    at++;
  }
  while (byte === SPACE || byte === TAB || byte === separator) byte = bytes[++at];
  return byte === LINE_FEED || byte === CARRIAGE_RETURN ? at : NOT_PLAIN;
}
