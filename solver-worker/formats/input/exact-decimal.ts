// From a decimal's digits to exactly the number that Number() gives, without making a string.

export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Below this, another digit still leaves a safe integer. */
export const ROOM_FOR_A_DIGIT = 9e14;
/** Cuts a number into halves whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;
/** Well above the relative error of the corrected quotient. */
const DOUBT = 1e-28;

/**
 * (digits + rest) / 10^decimals, where `digits` is a safe integer, and `rest` is the fraction
 * made of any further digits. NaN in the rare case that this cannot tell how to round.
 */
export function exactDecimal(digits: number, rest: number, decimals: number): number {
  if (decimals >= POWERS_OF_TEN.length) return NaN;
  const power = POWERS_OF_TEN[decimals];
  const quotient = digits / power;
  // Both operands are exact, so the division rounds only once.
  if (rest === 0) return quotient;
  const product = quotient * power;
  const correction = (digits - product - productError(quotient, power, product) + rest) / power;
  const low = quotient + (correction - DOUBT * quotient);
  return low === quotient + (correction + DOUBT * quotient) ? low : NaN;
}

/** What was rounded away in `product`, which is a × b. */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
