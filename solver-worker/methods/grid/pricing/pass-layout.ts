import { PASSES } from '../tuning';
/**
 * Where a pass finds its data in the kernel's memory, counted in doubles. A "row" holds one value
 * for each of `width` products.
 */
export interface PassLayout {
  readonly clients: number;
  /** The products, padded to an even number for the two SIMD lanes. */
  readonly width: number;
  /** Per client: a row of returns, then a row of costs. */
  readonly cells: number;
  /** Per client: its contact limit. */
  readonly limits: number;
  /** Per client: the price of its limit, which each pass takes as its first guess. */
  readonly thresholds: number;
  /** Softness, return factor, 1 + hurdle, 1 to keep thresholds; then weights, cost factors, bonuses. */
  readonly inputs: number;
  /** Per block of clients: its sums, then its scratch space. */
  readonly blocks: number;
  readonly blockCount: number;
  readonly blockSize: number;
  /** Rows of `Total`, then `CloseSum` per product, the limits' value, and the coupling matrix. */
  readonly sumsSize: number;
  readonly size: number;
}

/** The rows of a pass's sums. Each adds up over the clients, by their share of the offer. */
export const Total = { offers: 0, spend: 1, revenue: 2, gain: 3 } as const;

/**
 * Sums over one product's close calls. Surplus is the return above the hurdle, and fractionality is the
 * share's distance from 0 or 1.
 */
export const CloseSum = {
  count: 0,
  cost: 1,
  costSquared: 2,
  surplus: 3,
  costBySurplus: 4,
  surplusSquared: 5,
  fractionality: 6,
  fractionalitySquared: 7,
} as const;

export const INPUT_SCALARS = 4;
export const closeSumsAt = (width: number, product: number) => 4 * width + 8 * product;
export const limitValueAt = (width: number) => 12 * width;
/** The lower triangle of a matrix over prices, which are ordered as in prices.ts. */
export const couplingAt = (width: number, line: number) => 12 * width + 2 + line * (2 * width + 2);

/** Keeps two threads' blocks off the same cache line. */
const PADDING = 16;

/** Depends on the size alone, so that sums come out the same at any thread count. */
export function blocksFor(clients: number, width: number): number {
  const sumsSize = couplingAt(width, 2 * width + 1);
  const worthwhile = (clients * width) / Math.max(PASSES.cellsPerPart, 8 * sumsSize);
  const blocks = Math.min(worthwhile, PASSES.mostParts, PASSES.mostDoublesInSums / sumsSize);
  return Math.max(1, 2 * Math.floor(blocks / 2));
}

export function planLayout(clients: number, products: number): PassLayout {
  const even = (count: number) => count + (count % 2);
  const width = even(products);
  const limits = 2 * width * clients;
  const thresholds = limits + even(clients);
  const inputs = thresholds + even(clients);
  const blocks = inputs + INPUT_SCALARS + 3 * width + PADDING;
  const sumsSize = couplingAt(width, 2 * width + 1);
  const blockSize = sumsSize + 6 * width + PADDING;
  const blockCount = blocksFor(clients, width);
  const size = blocks + blockCount * blockSize;
  const sections = { cells: 0, limits, thresholds, inputs, blocks };
  return { clients, width, ...sections, blockCount, blockSize, sumsSize, size };
}
