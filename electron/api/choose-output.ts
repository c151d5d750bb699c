import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { removeLeftover } from '../../solver-worker/files/atomic-write';
import { refusalToWrite } from '../../solver-worker/files/file-errors';
import { assertNotSource } from '../../solver-worker/files/keep-existing';
import { clearLeftovers } from '../../solver-worker/files/leftovers';
import { makeFolder } from '../../solver-worker/files/make-folder';
import { portableName } from '../../solver-worker/files/portable-name';
import { isSameFile } from '../../solver-worker/files/same-file';
import { UserError } from '../../solver-worker/model/errors';
import type { Services } from '../services';

const FILE_TYPES: Record<string, string> = {
  txt: 'Campaign as text',
  xlsx: 'Excel workbook',
  csv: 'CSV',
  json: 'Scenario',
  offerplan: 'Offerplan project',
  pdf: 'PDF',
  lp: 'LP model',
  mps: 'MPS model',
};

export interface Output {
  /** The name to propose, whose extension the chosen file will have. */
  readonly name: string;
  readonly folder?: string;
  /** The instances that it is made from, which it must leave as they are. */
  readonly sources?: readonly string[];
}

export const filtersFor = (extension: string) => [
  { name: FILE_TYPES[extension], extensions: [extension] },
];

/** Asks where to save a file. Null if the user cancels. */
export async function chooseOutput({ dialogs, pool }: Services, title: string, output: Output) {
  const extension = extname(output.name).slice(1);
  const filters = filtersFor(extension);
  const chosen = await dialogs.chooseSavePath(title, output.name, filters, output.folder);
  if (chosen === null) return null;
  const path = chosen.toLowerCase().endsWith(`.${extension}`) ? chosen : `${chosen}.${extension}`;
  // The system's dialog has only asked about replacing the name as it was typed.
  if (path !== chosen && existsSync(path)) {
    throw new UserError(`${path} already exists. To replace it, choose it by its full name.`);
  }
  const sources = [...new Set(output.sources)];
  for (const source of sources) {
    assertNotSource(path, source);
    // An instance may be a folder of CSV tables.
    if (extension === 'csv' && isSameFile(dirname(path), source)) {
      throw refusalToWrite(
        path,
        'it would replace or join the campaign’s own data. Choose another place',
      );
    }
  }
  if (existsSync(path)) {
    // A campaign is also read from the tables in its folder, or beside its file.
    const present = sources.filter((file) => existsSync(file));
    const parts = await pool.run(
      'listSourceFiles',
      present.map((file) => ({ file, readOptions: {} })),
    );
    for (const part of parts.flat()) assertNotSource(path, part);
  }
  return path;
}

/** Asks for a place, and writes a campaign's lists into a new folder there. No earlier list is touched. */
export async function saveInNewFolder<Result>(
  campaign: { readonly name: string; readonly file: string },
  { dialogs }: Services,
  write: (folder: string) => Promise<Result>,
): Promise<Result | null> {
  const place = await dialogs.chooseFolder('Choose where to put the folder of lists');
  if (place === null) return null;
  if (isSameFile(place, campaign.file)) {
    throw refusalToWrite(
      place,
      'the lists would join the campaign’s own data. Choose another place',
    );
  }
  const first = join(place, `${portableName(campaign.name)} mailing lists`);
  let folder = first;
  for (let copy = 2; !isFree(folder); copy++) folder = `${first} ${copy}`;
  makeFolder(folder);
  try {
    return await write(folder);
  } catch (error) {
    removeLeftover(folder);
    throw error;
  }
}

/** An export that was killed leaves its folder with nothing but drafts. */
function isFree(folder: string): boolean {
  if (!existsSync(folder)) return true;
  clearLeftovers(folder);
  return statSync(folder).isDirectory() && readdirSync(folder).length === 0;
}
