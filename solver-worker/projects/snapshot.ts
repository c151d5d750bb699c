// A record that holds typed arrays, such as an instance, as one compact file. Its ID is the SHA-256
// of its content, so equal data is stored once, and damage cannot go unnoticed.
// docs/stored-data.md gives the layout.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { writeAtomically } from '../files/atomic-write';
import { UserError } from '../model/errors';
import { sharedFloat64, sharedInt32, sharedUint8 } from '../model/shared-array';
import { checkpoint, type Watch } from '../model/watch';

const MAGIC = 'Offerplan snapshot\n';
const VERSION = 1;
/** Elements packed at a time. */
const BLOCK = 1 << 16;
const MOST_DECIMALS = 6;
/** In place of a block's number of decimals: its elements are stored bit for bit. */
const VERBATIM = 255;
/** Deflate cannot do better, so a file that claims more is damaged. */
const BEST_RATIO = 2100;

const ALLOCATORS = {
  Float64Array: sharedFloat64,
  Int32Array: sharedInt32,
  Uint8Array: sharedUint8,
};

type Numbers = Float64Array | Int32Array | Uint8Array;

const bytesOf = ({ buffer, byteOffset, byteLength }: Numbers) =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** The record as JSON, with each array replaced by its type and length, and those arrays. */
function outline(record: object) {
  const arrays: Numbers[] = [];
  const json = JSON.stringify(record, function (this: Record<string, unknown>, key, value) {
    const own = this[key];
    if (typeof own === 'number' && !Number.isFinite(own)) return { $number: String(own) };
    if (!ArrayBuffer.isView(own)) return value;
    const array = own as Numbers;
    arrays.push(array);
    return { $array: array[Symbol.toStringTag], length: array.length };
  });
  return { json, arrays };
}

function digest(json: string, arrays: Numbers[]): string {
  const hash = createHash('sha256').update(json);
  for (const array of arrays) for (const block of blocksOf(array)) hash.update(bytesOf(block));
  return hash.digest('hex');
}

function* blocksOf(array: Numbers): Generator<Numbers> {
  for (let from = 0; from < array.length; from += BLOCK) yield array.subarray(from, from + BLOCK);
}

export function snapshotId(record: object): string {
  const { json, arrays } = outline(record);
  return digest(json, arrays);
}

/** Writes the record into a folder of snapshots, unless it is there. Gives its ID. */
export async function keepSnapshot(folder: string, record: object): Promise<string> {
  const id = snapshotId(record);
  if (!existsSync(join(folder, id))) await writeSnapshot(join(folder, id), record);
  return id;
}

export function writeSnapshot(path: string, record: object, watch?: Watch): Promise<void> {
  const { json, arrays } = outline(record);
  const blocks = arrays.flatMap((array) => [...blocksOf(array)]);
  return writeAtomically(path, (write) => {
    write(Buffer.concat([Buffer.from(MAGIC), Uint8Array.of(VERSION)]));
    write(frame(VERBATIM, Buffer.from(json)));
    blocks.forEach((block, at) => {
      checkpoint(watch, at / blocks.length);
      write(packBlock(block));
    });
  });
}

/** Null if the file is damaged. One from a newer release is refused. */
export function readSnapshot(path: string, id: string, watch?: Watch): object | null {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    let position = 0;
    const take = (length: number) => {
      if (position + length > size) throw new RangeError('The file is cut off.');
      const bytes = Buffer.allocUnsafe(length);
      position += readSync(file, bytes, 0, length, position);
      return bytes;
    };
    const nextFrame = (maxOutputLength?: number) => {
      checkpoint(watch, position / size);
      const head = take(5);
      const content = inflateRawSync(take(head.readUInt32LE(1)), { maxOutputLength });
      return { decimals: head[0], content };
    };
    if (take(MAGIC.length).toString() !== MAGIC) return null;
    if (take(1)[0] > VERSION) {
      throw new UserError(`${path} was saved by a newer Offerplan. Update Offerplan to open it.`);
    }
    const json = nextFrame().content.toString();
    const { record, arrays } = allocateFor(json, size * BEST_RATIO);
    for (const array of arrays) {
      for (const block of blocksOf(array)) unpackBlock(nextFrame(block.byteLength), block);
    }
    return digest(json, arrays) === id ? record : null;
  } catch (error) {
    // Lack of memory and a failing disk say nothing against the file.
    const { message, syscall } = error as NodeJS.ErrnoException;
    if (error instanceof UserError || syscall || /allocation failed/i.test(message)) throw error;
    return null;
  } finally {
    closeSync(file);
  }
}

function allocateFor(json: string, mostElements: number) {
  const arrays: Numbers[] = [];
  let elements = 0;
  const record: object = JSON.parse(json, (_, value) => {
    if (value?.$number) return Number(value.$number);
    if (!value?.$array) return value;
    if (!((elements += value.length) <= mostElements)) throw new RangeError('Too many elements.');
    arrays.push(ALLOCATORS[value.$array as keyof typeof ALLOCATORS](value.length));
    return arrays.at(-1);
  });
  return { record, arrays };
}

function frame(decimals: number, content: Uint8Array, strategy?: number): Buffer {
  const packed = deflateRawSync(content, { level: constants.Z_BEST_SPEED, strategy });
  const head = Buffer.of(decimals, 0, 0, 0, 0);
  head.writeUInt32LE(packed.length, 1);
  return Buffer.concat([head, packed]);
}

function packBlock(block: Numbers): Buffer {
  if (!(block instanceof Float64Array)) return frame(VERBATIM, toPlanes(block));
  for (let decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
    const whole = scaledToWhole(block, 10 ** decimals);
    if (whole) return frame(decimals, toPlanes(whole));
  }
  // Searching such digits for repeats takes long and finds few.
  return frame(VERBATIM, toPlanes(block), constants.Z_RLE);
}

function unpackBlock({ decimals, content }: { decimals: number; content: Buffer }, block: Numbers) {
  if (decimals === VERBATIM) return fromPlanes(content, block);
  const [whole, scale] = [new Int32Array(block.length), 10 ** decimals];
  fromPlanes(content, whole);
  for (let at = 0; at < block.length; at++) block[at] = whole[at] / scale;
}

/** Amounts such as 12.40 pack far better as cents. Null unless every one comes back exactly. */
function scaledToWhole(block: Float64Array, scale: number): Int32Array | null {
  const whole = new Int32Array(block.length);
  for (let at = 0; at < block.length; at++) {
    whole[at] = Math.round(block[at] * scale);
    if (!Object.is(whole[at] / scale, block[at])) return null;
  }
  return whole;
}

/** Every element's first byte, then every second one, and so on: the high bytes make long runs. */
function toPlanes(block: Numbers): Uint8Array {
  const [bytes, width, { length }] = [bytesOf(block), block.BYTES_PER_ELEMENT, block];
  const planes = new Uint8Array(bytes.length);
  for (let plane = 0; plane < width; plane++) {
    for (let at = 0; at < length; at++) planes[plane * length + at] = bytes[at * width + plane];
  }
  return planes;
}

function fromPlanes(planes: Uint8Array, block: Numbers): void {
  const [bytes, width, { length }] = [bytesOf(block), block.BYTES_PER_ELEMENT, block];
  for (let plane = 0; plane < width; plane++) {
    for (let at = 0; at < length; at++) bytes[at * width + plane] = planes[plane * length + at];
  }
}
