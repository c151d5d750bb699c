import { MACHINE_BYTES } from '../model/machine-memory';

/** Electron refuses shared memory past about 8 GB on any machine, and a solve needs most of it. */
const MOST_BYTES = Math.min(MACHINE_BYTES / 4, 2e9);
const MOST_ENTRIES = 24;

interface Entry {
  readonly value: Promise<unknown>;
  buffers: ArrayBufferLike[];
}

/**
 * Keeps the campaigns and plans that were last used, up to a number of bytes. An array that several
 * of them share counts once. Those who ask at once share one load.
 */
export class MemoryCache {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly mostBytes = MOST_BYTES) {}

  get<Value>(key: unknown[], load: () => Promise<Value>): Promise<Value> {
    const name = JSON.stringify(key);
    const entry = this.entries.get(name) ?? this.start(name, load);
    // A Map keeps the order of insertion, so its first key is the least recently used.
    this.entries.delete(name);
    this.entries.set(name, entry);
    return entry.value as Promise<Value>;
  }

  private start(name: string, load: () => Promise<unknown>): Entry {
    const entry: Entry = { value: load(), buffers: [] };
    entry.value.then(
      (value) => {
        entry.buffers = buffersIn(value);
        this.trim(entry);
      },
      () => this.entries.get(name) === entry && this.entries.delete(name),
    );
    return entry;
  }

  /** The newest stays whatever its size, and so does all that holds no memory besides its. */
  private trim(newest: Entry): void {
    for (const [name, entry] of this.entries) {
      const isTooMany = this.entries.size > MOST_ENTRIES;
      if (!isTooMany && this.bytes() <= this.mostBytes) return;
      const isFree = entry.buffers.every((buffer) => newest.buffers.includes(buffer));
      if (entry !== newest && (isTooMany || !isFree)) this.entries.delete(name);
    }
  }

  private bytes(): number {
    return bytesOfDistinct([...this.entries.values()].flatMap((entry) => entry.buffers));
  }
}

/** The size of a record's typed arrays, beside which the rest of it is small. */
export const bytesHeldBy = (record: object) => bytesOfDistinct(buffersIn(record));

const bytesOfDistinct = (buffers: ArrayBufferLike[]) =>
  [...new Set(buffers)].reduce((total, { byteLength }) => total + byteLength, 0);

function buffersIn(value: unknown): ArrayBufferLike[] {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}
