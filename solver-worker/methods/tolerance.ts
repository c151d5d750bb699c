// The one tolerance by which every method judges a rule. The checker alone keeps its own.

/** Lets a limit be met exactly in decimals, and leaves half the checker's tolerance for drift. */
export const FEASIBILITY_TOLERANCE = 5e-13;

/** The most that counts as within `limit`. `size` is that of the terms, where they cancel out. */
export function relaxedMax(limit: number, size = 0): number {
  return limit + FEASIBILITY_TOLERANCE * Math.max(Math.abs(limit), size);
}

/** A loss this many times the mean gain is no amount, but a way to say "never", such as -999999999. */
const PROHIBITIVE = 1000;

/** The gains that may set the scale of a goal, and so of what counts as its rounding. */
export function ordinaryGains(gains: readonly number[]): number[] {
  const sizes = gains.filter((gain) => gain !== 0);
  const positive = sizes.filter((gain) => gain > 0);
  const usual =
    positive.length > 0
      ? positive.reduce((total, gain) => total + gain, 0) / positive.length
      : -sizes.reduce((highest, gain) => Math.max(highest, gain), -Infinity);
  return sizes.filter((gain) => gain >= -PROHIBITIVE * usual);
}

/** The least that counts as reaching `limit`. */
export function relaxedMin(limit: number, size = 0): number {
  return -relaxedMax(-limit, size);
}
