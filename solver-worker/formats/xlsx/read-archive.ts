// A workbook is a zip of XML parts. This streams them, and refuses what would unpack too far.
import { StringDecoder } from 'node:string_decoder';
import { promisify } from 'node:util';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { messageOf, UserError } from '../../model/errors';
import { problemAt, unreadable } from '../input/problems';
import { mostUnpackedBytes } from '../input/unpacking';
import { LIMITS, showBytes } from '../limits';
import { readZipEntry } from './read-zip-entry';

/** Tags come without their namespace prefix. */
export interface XmlHandlers {
  open(tag: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const MOST_PARTS = 20_000;

const openZip = promisify<string, Options, ZipFile>(yauzl.open);
const localName = (name: string) => name.slice(name.indexOf(':') + 1);

export class Archive {
  private constructor(
    readonly path: string,
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(path: string): Promise<Archive> {
    let zip: ZipFile | undefined;
    try {
      zip = await openZip(path, { autoClose: false, lazyEntries: true });
      if (zip.entryCount > MOST_PARTS) throw new Error(`it has ${zip.entryCount} parts`);
      const entries = await listEntries(zip);
      refuseBombs(path, entries);
      const byName = new Map(entries.map((entry) => [entry.fileName.toLowerCase(), entry]));
      return new Archive(path, zip, byName);
    } catch (error) {
      zip?.close();
      throw explain(path, error);
    }
  }

  /** Unpacked; undefined if there is no such part. */
  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  /** The part's bytes, unpacked. */
  async *chunks(part: string): AsyncGenerator<Buffer> {
    try {
      const entry = this.entries.get(part.toLowerCase());
      if (!entry) throw new Error(`${part} is missing`);
      yield* readZipEntry(this.path, this.zip, entry);
    } catch (error) {
      throw explain(this.path, error);
    }
  }

  /** Feeds the part to the handlers, and yields the share that is done after each piece. */
  async *stream(part: string, handlers: XmlHandlers): AsyncGenerator<number> {
    try {
      const size = this.sizeOf(part) ?? 0;
      const parser = parserFor(handlers);
      const decoder = new StringDecoder();
      let [done, sinceTag] = [0, 0];
      for await (const chunk of this.chunks(part)) {
        sinceTag = chunk.includes('<') ? 0 : sinceTag + chunk.length;
        if (sinceTag > LIMITS.rowBytes) throw new Error(`${part} holds an absurdly long value`);
        parser.write(decoder.write(chunk));
        yield (done += chunk.length) / size;
      }
      parser.close();
    } catch (error) {
      throw explain(this.path, error);
    }
  }

  async parse(part: string, handlers: XmlHandlers, afterPiece?: () => void): Promise<void> {
    const pieces = this.stream(part, handlers);
    try {
      while (!(await pieces.next()).done) afterPiece?.();
    } finally {
      await pieces.return(undefined);
    }
  }

  close(): void {
    this.zip.close();
  }
}

function parserFor(handlers: XmlHandlers) {
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  parser.on('opentag', ({ name, attributes }) => handlers.open(localName(name), attributes));
  parser.on('closetag', ({ name }) => handlers.close?.(localName(name)));
  parser.on('text', (text) => handlers.text?.(text));
  parser.on('cdata', (text) => handlers.text?.(text));
  return parser;
}

function listEntries(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}

/** The stated sizes can be trusted: a part that outgrows its own is stopped. */
function refuseBombs(path: string, entries: Entry[]): void {
  const unpacked = entries.reduce((total, entry) => total + entry.uncompressedSize, 0);
  const packed = entries.reduce((total, entry) => total + entry.compressedSize, 0);
  const limit = mostUnpackedBytes(packed);
  if (unpacked <= limit) return;
  const cause = `it would unpack to ${showBytes(unpacked)}, but the limit for a workbook of its size is ${showBytes(limit)}.`;
  throw problemAt(path, `${cause} Save its tables as CSV files instead.`);
}

function explain(path: string, error: unknown): UserError {
  if (error instanceof UserError || (error as NodeJS.ErrnoException).syscall) {
    return unreadable(path, error);
  }
  const detail = messageOf(error).split('. ')[0].replace(/\.$/, '');
  return problemAt(path, `the workbook is damaged or cut off (${detail}). Save it again.`);
}
