// The project's copies of opt-outs. They are written and read on worker threads, as they can be long.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder } from '../files/make-folder';
import { applyOptOuts, optOutListsOf, readOptOutLists } from '../formats/campaign';
import type { OptOutList, ReadOptions } from '../formats/read-options';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import type { Watch } from '../model/watch';
import { keepSnapshot, readSnapshot } from './snapshot';

export interface Copying {
  readonly file: string;
  readonly readOptions: ReadOptions;
  /** Whether the file is a campaign, with its lists and columns, or else a list. */
  readonly isCampaign: boolean;
  /** The project's snapshots. */
  readonly folder: string;
}

export async function copyOptOuts(copying: Copying, watch: Watch = {}) {
  const { file, readOptions, isCampaign, folder } = copying;
  const read = isCampaign ? optOutListsOf : readOptOutLists;
  const copies = [];
  for (const list of await read(file, { ...readOptions, ...watch })) {
    makeFolder(folder);
    const filled = list.rows.filter((row) => row.some((cell) => cell !== '')).length;
    const id = await keepSnapshot(folder, list);
    copies.push({ id, name: list.name, entries: Math.max(filled - 1, 0) });
  }
  return copies;
}

/** Copies, and all that is needed to apply them. */
export interface ListsInForce {
  readonly folder: string;
  readonly lists: readonly { id: string; name: string; except: string[] }[];
  readonly options: Pick<ReadOptions, 'answers' | 'campaignDate'>;
}

/** The instance under the lists, and the offers that only they forbid. */
export function applyKeptLists(instance: Instance, { folder, lists, options }: ListsInForce) {
  const read = lists.map(({ id, name, except }): OptOutList => {
    const path = join(folder, id);
    const list = existsSync(path) && readSnapshot(path, id);
    if (list) return { ...(list as OptOutList), except };
    throw new UserError(
      `The project's copy of the opt-outs "${name}" is missing or damaged. Remove that list, and add it again.`,
    );
  });
  return applyOptOuts(instance, read, options);
}
