/**
 * Fills `into` from Parquet's hybrid of repeated and bit-packed runs, and gives the highest value.
 * hyparquet's own decoder is several times slower.
 */
export function readRuns(bytes: Uint8Array, width: number, into: Uint8Array | Int32Array): number {
  let highest = 0;
  for (let at = 0, seen = 0, end; seen < into.length; seen = end) {
    if (at >= bytes.length || width > 31) throw new Error('a page is cut off');
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      header |= (bytes[at] & 127) << shift;
      more = bytes[at++] > 127;
    }
    const [isPacked, length] = [(header & 1) === 1, header >>> 1];
    end = Math.min(into.length, seen + length * (isPacked ? 8 : 1));
    if (isPacked) {
      if (8 * (bytes.length - at) < (end - seen) * width) throw new Error('a page is cut off');
      highest = Math.max(highest, unpack(bytes, at, width, into, seen, end));
      at += length * width;
    } else {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= bytes[at++] << shift;
      into.fill(value, seen, end);
      highest = Math.max(highest, value >>> 0);
    }
  }
  return highest;
}

function unpack(
  bytes: Uint8Array,
  start: number,
  width: number,
  into: Uint8Array | Int32Array,
  from: number,
  to: number,
): number {
  const mask = 0x7fffffff >> (31 - width);
  let highest = 0;
  // `byte` is the last one read, and `spare` counts its bits that no value has taken yet.
  for (let at = start, next = from, byte = 0, spare = 0; next < to; next++) {
    let value = byte >> (8 - spare);
    for (; spare < width; spare += 8) value |= (byte = bytes[at++]) << spare;
    spare -= width;
    into[next] = value &= mask;
    if (value > highest) highest = value;
  }
  return highest;
}
