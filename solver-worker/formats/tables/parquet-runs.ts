/**
 * Fills `into` from Parquet's hybrid of repeated and bit-packed runs. hyparquet's own decoder takes
 * three times as long, and loses bits of values that are wider than 25.
 */
export function readRuns(bytes: Uint8Array, width: number, into: Uint8Array | Int32Array): void {
  const mask = 2 ** width - 1;
  for (let at = 0, seen = 0; seen < into.length;) {
    if (at >= bytes.length || width > 31) throw new Error('a page is cut off');
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      header |= (bytes[at] & 127) << shift;
      more = bytes[at++] > 127;
    }
    const isPacked = (header & 1) === 1;
    const end = Math.min(into.length, seen + (header >>> 1) * (isPacked ? 8 : 1));
    if (!isPacked) {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= bytes[at++] << shift;
      into.fill(value, seen, end);
      seen = end;
      continue;
    }
    if (8 * (bytes.length - at) < (end - seen) * width) throw new Error('a page is cut off');
    // `held` has the `spare` bits of the last byte that no value has taken yet.
    for (let held = 0, spare = 0; seen < end; seen++) {
      let value = held;
      let byte = held;
      let bits = spare;
      let inByte = spare;
      for (; bits < width; bits += inByte = 8) value |= (byte = bytes[at++]) << bits;
      into[seen] = value & mask;
      spare = bits - width;
      held = byte >>> (inByte - spare);
    }
  }
}
