import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { explainingWriteErrors, refusalToWrite } from './file-errors';
import { clearLeftovers, draftName } from './leftovers';
import { makeFolder } from './make-folder';

/** Each call goes straight to the disk, so pass large chunks. */
export type WriteChunk = (chunk: Uint8Array | string) => void;

/** Writes a temporary file and renames it, so that after any failure the old file is still there. */
export async function writeAtomically(
  path: string,
  produce: (write: WriteChunk) => void | Promise<void>,
): Promise<void> {
  clearLeftovers(dirname(path));
  const draft = explainingWriteErrors(path, () => new Draft(path));
  try {
    await produce((chunk) => explainingWriteErrors(path, () => draft.append(chunk)));
    explainingWriteErrors(path, () => draft.publish());
  } finally {
    draft.discard();
  }
}

/** Throws now what `writeAtomically` would throw on opening, before any long work is done. */
export function assertWritable(path: string): void {
  explainingWriteErrors(path, () => new Draft(path).discard());
}

/** Creates a folder if need be, and throws unless files can be written in it. */
export function prepareFolder(folder: string): void {
  makeFolder(folder);
  explainingWriteErrors(folder, () => new Draft(join(folder, draftName())).discard());
}

export function renameWithRetry(from: string, to: string): void {
  outlasting(['EPERM', 'EBUSY', 'EACCES'], () => fs.renameSync(from, to));
}

export function flushToDisk(descriptor: number): void {
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    // Some network and cloud drives cannot flush on request.
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(code)) throw error;
  }
}

/** Removes a file or folder that a write has left, if it can. */
export function removeLeftover(path: string): void {
  const remove = () => fs.rmSync(path, { recursive: true, force: true });
  try {
    outlasting(['EPERM', 'EBUSY', 'ENOTEMPTY'], remove);
  } catch {
    // What stays behind must neither fail a finished write nor hide why one failed.
  }
}

/** About a second and a half in all. */
const PAUSES_IN_MS = [10, 20, 50, 100, 200, 400, 700];

/** Virus scanners and sync clients lock a file for a moment, above all one that was just written. */
function outlasting<T>(lockCodes: string[], operation: () => T): T {
  for (const pause of PAUSES_IN_MS) {
    try {
      return operation();
    } catch (error) {
      if (!lockCodes.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return operation();
}

/** Temporary files to remove if the process quits in the middle of writing them. */
const unfinished = new Set<Draft>();
process.once('exit', () => unfinished.forEach((draft) => draft.discard()));

class Draft {
  private readonly target: string;
  private readonly temporary: string;
  private descriptor: number | null;

  constructor(path: string) {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory()) throw refusalToWrite(path, 'it is a folder');
    if (old && !old.isFile()) throw refusalToWrite(path, 'it is not an ordinary file');
    // A rename would replace even a read-only file, and opening it also finds Excel's lock.
    if (old) fs.closeSync(outlasting(['EBUSY'], () => fs.openSync(path, 'r+')));
    // Through a link, the file it points to is replaced, not the link.
    this.target = old ? fs.realpathSync(path) : path;
    this.temporary = join(dirname(this.target), draftName());
    this.descriptor = fs.openSync(this.temporary, 'wx', old?.mode);
    unfinished.add(this);
  }

  append(chunk: Uint8Array | string): void {
    fs.writeFileSync(this.openDescriptor(), chunk);
  }

  publish(): void {
    flushToDisk(this.openDescriptor());
    this.close();
    renameWithRetry(this.temporary, this.target);
  }

  discard(): void {
    unfinished.delete(this);
    this.close();
    removeLeftover(this.temporary);
  }

  private openDescriptor(): number {
    if (this.descriptor === null) throw new Error(`${this.target} was written after it closed.`);
    return this.descriptor;
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = null;
    if (descriptor !== null) fs.closeSync(descriptor);
  }
}
