// What a compressed file may unpack to, be it a workbook, gzip or Parquet.
import { LIMITS } from '../limits';

/** Real tables shrink at most some dozens of times; a zip bomb shrinks a thousand times. */
const MOST_COMPRESSION = 250;
const HARMLESS_BYTES = 32 * 2 ** 20;

export const mostUnpackedBytes = (packedBytes: number) =>
  Math.min(LIMITS.unpackedBytes, HARMLESS_BYTES + MOST_COMPRESSION * packedBytes);
