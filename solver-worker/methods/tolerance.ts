// The one tolerance by which every method judges a rule. The checker alone keeps its own.

/** Lets a limit be met exactly in decimals, and leaves half the checker's tolerance for drift. */
export const FEASIBILITY_TOLERANCE = 5e-13;

/** The most that counts as within `limit`. `size` is that of the terms, where they cancel out. */
export function relaxedMax(limit: number, size = 0): number {
  return limit + FEASIBILITY_TOLERANCE * Math.max(Math.abs(limit), size);
}

/** The least that counts as reaching `limit`. */
export function relaxedMin(limit: number, size = 0): number {
  return -relaxedMax(-limit, size);
}
