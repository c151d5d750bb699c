import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { assertNotSource } from '../../solver-worker/files/keep-existing';
import { UserError } from '../../solver-worker/model/errors';
import type { Services } from '../services';

const FILE_TYPES: Record<string, string> = {
  txt: 'Instance text',
  xlsx: 'Excel workbook',
  lp: 'LP model',
  mps: 'MPS model',
};

interface Output {
  /** The name to propose, whose extension the chosen file will have. */
  readonly name: string;
  readonly folder?: string;
  /** The instance that it is made from, which it must not replace. */
  readonly source?: string;
}

/** Asks where to save a file. Null if the user cancels. */
export async function chooseOutput({ dialogs }: Services, title: string, output: Output) {
  const extension = extname(output.name).slice(1);
  const filters = [{ name: FILE_TYPES[extension], extensions: [extension] }];
  const chosen = await dialogs.chooseSavePath(title, output.name, filters, output.folder);
  if (chosen === null) return null;
  const path = chosen.toLowerCase().endsWith(`.${extension}`) ? chosen : `${chosen}.${extension}`;
  // The system's dialog has only asked about replacing the name as it was typed.
  if (path !== chosen && existsSync(path)) {
    throw new UserError(`${path} already exists. To replace it, choose it by its full name.`);
  }
  if (output.source) assertNotSource(path, output.source);
  return path;
}
