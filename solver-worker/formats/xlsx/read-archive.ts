// A workbook is a zip of XML parts. This streams them.
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import { Zip } from '../input/zip';
import { cellTooLong, LIMITS } from '../limits';

/** Tags come without their namespace prefix. */
export interface XmlHandlers {
  open(tag: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

export class Archive {
  private readonly entries;

  private constructor(
    readonly path: string,
    private readonly zip: Zip,
  ) {
    this.entries = new Map([...zip.members].map(([name, entry]) => [name.toLowerCase(), entry]));
  }

  static async open(path: string): Promise<Archive> {
    return new Archive(path, await Zip.open(path, 'workbook'));
  }

  /** Unpacked; undefined if there is no such part. */
  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  /** The part's bytes, unpacked. */
  async *chunks(part: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw this.zip.explain(new Error(`${part} is missing`));
    yield* this.zip.chunks(entry);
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
        if (sinceTag > LIMITS.rowBytes) throw cellTooLong(this.path);
        parser.write(decoder.write(chunk));
        yield (done += chunk.length) / size;
      }
      parser.close();
    } catch (error) {
      throw this.zip.explain(error);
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
}

function parserFor(handlers: XmlHandlers) {
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  parser.on('opentag', ({ name, attributes }) => handlers.open(localName(name), attributes));
  parser.on('closetag', ({ name }) => handlers.close?.(localName(name)));
  parser.on('text', (text) => handlers.text?.(text));
  parser.on('cdata', (text) => handlers.text?.(text));
  return parser;
}
