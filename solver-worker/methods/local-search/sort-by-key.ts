const DIGITS = 256;
const SIGN_BIT = 1 << 31;

/**
 * The items by rising key, in single precision, with ties left in order. It is a radix sort: a
 * comparison sort of a million clients would hold up a stop.
 */
export function sortByKey(items: ArrayLike<number>, keyOf: (item: number) => number): Int32Array {
  const size = items.length;
  let sorted = { items: new Int32Array(items), keys: orderedBits(items, keyOf) };
  let spare: typeof sorted = { items: new Int32Array(size), keys: new Int32Array(size) };
  const starts = new Int32Array(DIGITS + 1);
  for (let shift = 0; shift < 32; shift += 8) {
    const { items, keys } = sorted;
    starts.fill(0);
    for (let at = 0; at < size; at++) starts[((keys[at] >>> shift) % DIGITS) + 1]++;
    for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
    for (let at = 0; at < size; at++) {
      const place = starts[(keys[at] >>> shift) % DIGITS]++;
      spare.items[place] = items[at];
      spare.keys[place] = keys[at];
    }
    [sorted, spare] = [spare, sorted];
  }
  return sorted.items;
}

/** The keys as bits whose unsigned order is that of the numbers. */
function orderedBits(items: ArrayLike<number>, keyOf: (item: number) => number) {
  const keys = new Float32Array(items.length);
  const bits = new Int32Array(keys.buffer);
  for (let at = 0; at < items.length; at++) {
    keys[at] = keyOf(items[at]) || 0;
    bits[at] ^= bits[at] < 0 ? ~0 : SIGN_BIT;
  }
  return bits;
}
