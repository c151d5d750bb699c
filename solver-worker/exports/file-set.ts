// Replaces all the files of one export together, or none of them. An export of several files
// leaves a hidden record of them, so that the next can remove those that it no longer has.
import fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { z } from 'zod';
import {
  assertWritable,
  flushToDisk,
  removeLeftover,
  renameWithRetry,
  writeAtomically,
  type WriteChunk,
} from '../files/atomic-write';
import { explainingWriteErrors, refusalToWrite } from '../files/file-errors';
import { clearLeftovers, draftName } from '../files/leftovers';
import { makeFolder } from '../files/make-folder';

export interface Member {
  readonly path: string;
  readonly produce: (write: WriteChunk) => void;
}

/** Whether a path is one of the files that the export is made from. */
export type InputTest = (path: string) => boolean;

const RECORD_HEADER = { format: 'offerplan-export', version: 2 } as const;
/** A file beside the record, or in a folder there. Version 1 had no folders. */
const MEMBER_NAME = /^([^/\\.][^/\\]*\/)?[^/\\]+$/;

const recordSchema = z.object({
  format: z.literal(RECORD_HEADER.format),
  version: z.literal([1, RECORD_HEADER.version]),
  files: z.array(
    z.object({ name: z.string().regex(MEMBER_NAME), size: z.number(), mtimeMs: z.number() }),
  ),
});

/** Copying to another disk can round a file's time by this much. */
const TIME_TOLERANCE_MS = 2000;

const recordPathOf = (path: string) => join(dirname(path), `.${basename(path)}.offerplan`);

/** `path` names the export, and need not be a member. Members lie beside it, or one folder down. */
export async function replaceFileSet(
  path: string,
  members: readonly Member[],
  isInput: InputTest = () => false,
): Promise<void> {
  const targets = members.map((member) => member.path);
  const earlier = replaceableFiles(path, targets, isInput);
  const isOneFile = targets.length === 1 && relative(path, targets[0]) === '';
  if (isOneFile && !fs.existsSync(recordPathOf(path))) {
    return writeAtomically(path, members[0].produce);
  }

  const folder = dirname(path);
  clearLeftovers(folder);
  const staging = join(folder, draftName());
  explainingWriteErrors(path, () => fs.mkdirSync(staging, { mode: 0o700 }));
  const clear = () => {
    removeLeftover(staging);
    removeEmptySubfolders(folder, [...earlier, ...targets]);
  };
  const draftOf = (target: string) => join(staging, basename(target));
  const record = isOneFile ? [] : [recordOf(path, targets, draftOf)];
  try {
    for (const { path: target, produce } of [...members, ...record]) {
      writeDraft(draftOf(target), target, produce);
    }
    new Set(targets.map(dirname)).forEach(makeFolder);
  } catch (error) {
    clear();
    throw error;
  }
  // All the old files leave before a new one comes, so that even a crash cannot mix the two.
  // The old record leaves last and the new one comes first, so every list is always on a record.
  const moves: Move[] = [
    ...earlier.map((file, at) => ({ file, from: file, to: join(staging, `.earlier-${at}`) })),
    ...[...record, ...members].map(({ path: file }) => ({ file, from: draftOf(file), to: file })),
  ];
  moveAllOrNone(moves, clear);
}

/** The existing files that an export would replace. It refuses if one of them has to stay. */
export function replaceableFiles(
  path: string,
  targets: readonly string[],
  isInput: InputTest,
): string[] {
  const files = [path, ...recordedFiles(path), ...targets, recordPathOf(path)];
  const existing = [...new Set(files)].filter((file) => fs.existsSync(file));
  for (const file of existing) {
    refuseInput(file, isInput);
    assertWritable(file);
  }
  return existing;
}

export function refuseInput(path: string, isInput: InputTest): void {
  if (isInput(path)) throw refusalToWrite(path, 'it is one of the inputs. Choose another place');
}

function recordedFiles(path: string): string[] {
  const recordPath = recordPathOf(path);
  if (!fs.existsSync(recordPath)) return [];
  const otherwise = 'Move or delete it, or choose another place';
  let record: z.infer<typeof recordSchema>;
  try {
    record = recordSchema.parse(JSON.parse(fs.readFileSync(recordPath, 'utf8')));
  } catch {
    const cause = `${recordPath}, which lists the earlier export's files, is damaged or too new`;
    throw refusalToWrite(path, `${cause}. ${otherwise}`);
  }
  return record.files.flatMap(({ name, size, mtimeMs }) => {
    const file = join(dirname(path), name);
    const now = fs.statSync(file, { throwIfNoEntry: false });
    if (!now) return [];
    if (now.size === size && Math.abs(now.mtimeMs - mtimeMs) <= TIME_TOLERANCE_MS) return file;
    throw refusalToWrite(path, `${file}, of the earlier export, was edited since. ${otherwise}`);
  });
}

function removeEmptySubfolders(folder: string, files: readonly string[]): void {
  for (const own of new Set(files.map(dirname))) {
    const isEmptied = relative(folder, own) !== '' && fs.existsSync(own);
    if (isEmptied && fs.readdirSync(own).length === 0) removeLeftover(own);
  }
}

function recordOf(
  path: string,
  targets: readonly string[],
  draftOf: (target: string) => string,
): Member {
  const entryOf = (target: string) => {
    const { size, mtimeMs } = fs.statSync(draftOf(target));
    return { name: relative(dirname(path), target).replaceAll('\\', '/'), size, mtimeMs };
  };
  return {
    path: recordPathOf(path),
    produce: (write) => write(JSON.stringify({ ...RECORD_HEADER, files: targets.map(entryOf) })),
  };
}

function writeDraft(draft: string, target: string, produce: Member['produce']): void {
  explainingWriteErrors(target, () => {
    const descriptor = fs.openSync(draft, 'wx');
    try {
      produce((chunk) => fs.writeFileSync(descriptor, chunk));
      flushToDisk(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

interface Move {
  /** As the user knows it. */
  readonly file: string;
  readonly from: string;
  readonly to: string;
}

/** If even undoing fails, `clear` is not called: the earlier files are then still in staging. */
function moveAllOrNone(moves: readonly Move[], clear: () => void): void {
  const done: Move[] = [];
  try {
    for (const move of moves) {
      // Where case is ignored, one earlier file may have been listed under two spellings.
      if (move.from === move.file && !fs.existsSync(move.from)) continue;
      explainingWriteErrors(move.file, () => renameWithRetry(move.from, move.to));
      done.push(move);
    }
  } catch (error) {
    for (const { from, to } of done.reverse()) renameWithRetry(to, from);
    clear();
    throw error;
  }
  clear();
}
