// A streaming zip writer on node:zlib, which is several times faster than deflating in JavaScript.
import { createGzip, type Gzip } from 'node:zlib';
import type { WriteChunk } from '../../files/atomic-write';
import { UserError } from '../../model/errors';

const SIGNATURE = { entry: 0x04034b50, sizes: 0x08074b50, listing: 0x02014b50, end: 0x06054b50 };
const VERSION = 20;
const SIZES_FOLLOW_DATA = 0x0008;
const DEFLATE = 8;
/** 1 January 1980, so that equal content gives equal files. */
const TIMESTAMP = 0x00210000;
const LARGEST_SIZE = 0xffffffff;
const GZIP = { headerBytes: 10, trailerBytes: 8 };

const u16 = (value: number) => Buffer.from([value & 0xff, value >>> 8]);

function u32(value: number): Buffer {
  if (value > LARGEST_SIZE) throw new UserError('This is more than the 4 GB a workbook can hold.');
  return Buffer.concat([u16(value & 0xffff), u16(value >>> 16)]);
}

const ENTRY_FIELDS = [u16(VERSION), u16(SIZES_FOLLOW_DATA), u16(DEFLATE), u32(TIMESTAMP)];

/** Takes entries one after the other: `openEntry`, any number of `append`s, `closeEntry`. */
export class ZipWriter {
  private readonly listings: Buffer[] = [];
  private position = 0;
  private entry = { name: Buffer.alloc(0), start: 0, dataStart: 0, size: 0 };
  private deflater = new Deflater();

  constructor(private readonly write: WriteChunk) {}

  openEntry(path: string): void {
    const name = Buffer.from(path);
    const start = this.position;
    const unknownSizes = Buffer.alloc(12);
    this.emit(u32(SIGNATURE.entry), ...ENTRY_FIELDS, unknownSizes, u16(name.length), u16(0), name);
    this.entry = { name, start, dataStart: this.position, size: 0 };
  }

  async append(text: string): Promise<void> {
    const bytes = Buffer.from(text);
    this.entry.size += bytes.length;
    this.emit(await this.deflater.push(bytes));
  }

  async closeEntry(): Promise<void> {
    const { name, start, dataStart, size } = this.entry;
    const { rest, checksum } = await this.deflater.end();
    this.deflater = new Deflater();
    this.emit(rest);
    const sizes = [checksum, u32(this.position - dataStart), u32(size)];
    this.emit(u32(SIGNATURE.sizes), ...sizes);
    const unusedFields = Buffer.alloc(12);
    const fields = [...ENTRY_FIELDS, ...sizes, u16(name.length), unusedFields, u32(start), name];
    this.listings.push(Buffer.concat([u32(SIGNATURE.listing), u16(VERSION), ...fields]));
  }

  finish(): void {
    const start = this.position;
    const count = u16(this.listings.length);
    this.emit(...this.listings);
    const length = this.position - start;
    this.emit(u32(SIGNATURE.end), u32(0), count, count, u32(length), u32(start), u16(0));
  }

  private emit(...parts: Buffer[]): void {
    const bytes = Buffer.concat(parts);
    if (bytes.length > 0) this.write(bytes);
    this.position += bytes.length;
  }
}

/**
 * Deflates one chunk in the background while the caller builds the next. It unwraps a gzip
 * stream, whose trailer holds the CRC-32 that zip needs and Node 18 has no function for.
 */
class Deflater {
  private readonly gzip: Gzip = createGzip({ level: 1, chunkSize: 1 << 18 });
  private output: Buffer[] = [];
  private headerLeft = GZIP.headerBytes;
  private lastPush: Promise<unknown> = Promise.resolve();

  constructor() {
    this.gzip.on('data', (bytes: Buffer) => this.output.push(bytes));
  }

  /** Gives what earlier chunks have deflated to. */
  async push(bytes: Buffer): Promise<Buffer> {
    await this.lastPush;
    this.lastPush = new Promise((resolve) => this.gzip.write(bytes, resolve));
    return this.takeOutput();
  }

  async end(): Promise<{ rest: Buffer; checksum: Buffer }> {
    await new Promise((resolve, reject) => this.gzip.on('end', resolve).on('error', reject).end());
    const bytes = this.takeOutput();
    const trailer = bytes.subarray(-GZIP.trailerBytes);
    return { rest: bytes.subarray(0, -GZIP.trailerBytes), checksum: trailer.subarray(0, 4) };
  }

  private takeOutput(): Buffer {
    const bytes = Buffer.concat(this.output);
    this.output = [];
    const skipped = Math.min(this.headerLeft, bytes.length);
    this.headerLeft -= skipped;
    return bytes.subarray(skipped);
  }
}
