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

export interface ListInForce {
  readonly id: string;
  readonly name: string;
  /** The clients who were taken off it. */
  readonly except: string[];
  /** It comes from a campaign that may be of another business, so it holds only if it fits. */
  readonly isForeign?: boolean;
}

/** Copies, and all that is needed to apply them. */
export interface ListsInForce {
  readonly folder: string;
  readonly lists: readonly ListInForce[];
  readonly options: Pick<ReadOptions, 'answers' | 'campaignDate'>;
}

/** The instance without the offers that the lists forbid. */
export async function applyKeptLists(given: Instance, { folder, lists, options }: ListsInForce) {
  const read = ({ id, name, except }: ListInForce): OptOutList => {
    const path = join(folder, id);
    const list = existsSync(path) && readSnapshot(path, id);
    if (list) return { ...(list as OptOutList), except };
    throw new UserError(
      `The project's copy of the opt-outs "${name}" is missing or damaged. Remove that list, and add it again.`,
    );
  };
  const own = lists.filter(({ isForeign }) => !isForeign).map(read);
  let { instance } = await applyOptOuts(given, own, options);
  for (const list of lists.filter(({ isForeign }) => isForeign && given.clientIds).map(read)) {
    try {
      ({ instance } = await applyOptOuts(instance, [list], options));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const note = `The opt-outs "${list.name}" of another campaign do not fit this one's clients, and were not applied.`;
      instance = { ...instance, notes: [note, ...instance.notes] };
    }
  }
  return instance;
}
