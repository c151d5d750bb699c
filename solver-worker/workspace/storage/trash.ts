import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { removeLeftover, renameWithRetry } from '../../files/atomic-write';
import { explainingWriteErrors } from '../../files/file-errors';
import { UserError } from '../../model/errors';
import { removeStored } from './versioned-file';

export interface Undo {
  /** What `Trash.undo` takes. */
  readonly undo: string;
}

/** What was removed since the launch, with the way to bring each thing back. */
export class Trash {
  private readonly folder: string;
  private readonly ways = new Map<string, () => Promise<unknown>>();

  constructor(dataFolder: string) {
    this.folder = join(dataFolder, 'trash');
    this.empty();
  }

  undoBy(restore: () => Promise<unknown>): Undo {
    const undo = randomUUID();
    this.ways.set(undo, restore);
    return { undo };
  }

  async undo(token: string): Promise<void> {
    const restore = this.ways.get(token);
    if (!restore) throw new UserError('This can no longer be undone.');
    await restore();
    this.ways.delete(token);
  }

  /** A file or a folder of the data folder, if it is there. */
  async put(path: string): Promise<void> {
    if (!existsSync(path)) return;
    await removeStored(this.placeOf(path));
    move(path, this.placeOf(path));
  }

  async takeBack(path: string): Promise<void> {
    if (!existsSync(path) && existsSync(this.placeOf(path))) move(this.placeOf(path), path);
  }

  empty(): void {
    this.ways.clear();
    removeLeftover(this.folder);
  }

  private placeOf(path: string): string {
    return join(this.folder, createHash('sha256').update(path).digest('hex').slice(0, 16));
  }
}

function move(from: string, to: string): void {
  explainingWriteErrors(to, () => {
    mkdirSync(dirname(to), { recursive: true });
    renameWithRetry(from, to);
  });
}
