// Replaces all the files of one export together, or none of them. An export of several files
// leaves a hidden record of them, so that the next can remove those that it no longer has.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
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

export interface Member {
  readonly path: string;
  readonly produce: (write: WriteChunk) => void;
}

/** Whether a path is one of the files that the export is made from. */
export type InputTest = (path: string) => boolean;

const RECORD_HEADER = { format: 'offerplan-export', version: 1 } as const;

const recordSchema = z.object({
  format: z.literal(RECORD_HEADER.format),
  version: z.literal(RECORD_HEADER.version),
  files: z.array(
    z.object({ name: z.string().regex(/^[^/\\]+$/), size: z.number(), mtimeMs: z.number() }),
  ),
});

/** Copying to another disk can round a file's time by this much. */
const TIME_TOLERANCE_MS = 2000;

const recordPathOf = (path: string) => join(dirname(path), `.${basename(path)}.offerplan`);

/** `path` names the export. Its members are in the same folder, and it need not be one of them. */
export async function replaceFileSet(
  path: string,
  members: readonly Member[],
  isInput: InputTest = () => false,
): Promise<void> {
  const targets = members.map((member) => member.path);
  const earlier = replaceableFiles(path, targets, isInput);
  const isOneFile = targets.length === 1 && basename(targets[0]) === basename(path);
  if (isOneFile && !fs.existsSync(recordPathOf(path))) {
    return writeAtomically(path, members[0].produce);
  }

  const staging = explainingWriteErrors(path, () =>
    fs.mkdtempSync(join(dirname(path), '.offerplan-')),
  );
  const clear = () => removeLeftover(staging);
  const draftOf = (target: string) => join(staging, basename(target));
  const record = isOneFile ? [] : [recordOf(path, targets.map(draftOf))];
  try {
    for (const { path: target, produce } of [...members, ...record]) {
      writeDraft(draftOf(target), target, produce);
    }
  } catch (error) {
    clear();
    throw error;
  }
  // All the old files leave before a new one comes, so that even a crash cannot mix the two.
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
  const files = [recordPathOf(path), path, ...recordedFiles(path), ...targets];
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

function recordOf(path: string, drafts: readonly string[]): Member {
  const entryOf = (draft: string) => {
    const { size, mtimeMs } = fs.statSync(draft);
    return { name: basename(draft), size, mtimeMs };
  };
  return {
    path: recordPathOf(path),
    produce: (write) => write(JSON.stringify({ ...RECORD_HEADER, files: drafts.map(entryOf) })),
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
