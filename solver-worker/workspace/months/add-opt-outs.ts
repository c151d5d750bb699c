// What the project's opt-outs mean for a campaign, and adding a list to them.
import { basename, resolve } from 'node:path';
import { stampOf } from '../../formats/fingerprint';
import type { ReadOptions } from '../../formats/read-options';
import { UserError } from '../../model/errors';
import { forEachOffer } from '../../model/offers';
import { suppressedBySource } from '../../model/suppression';
import { withExclusions } from '../../projects/exclusions';
import { unlessRefused } from '../instances/reading-advice';
import { bytesHeldBy } from '../memory-cache';
import type { InstanceRef } from '../storage/project';
import type { Workspace } from '../workspace';
import { listCampaigns } from './campaigns';

export interface Adding {
  readonly projectId: string;
  readonly file: string;
  /** The campaign to try it on. The latest, if absent. */
  readonly path?: string;
  readonly readOptions?: ReadOptions;
}

/** A list that cannot be applied to the campaign is refused now, and not at every later solve. */
export async function addOptOuts(adding: Adding, workspace: Workspace) {
  const { optOuts, instances, history, pool, storedData } = workspace;
  const { projectId, readOptions = {} } = adding;
  const file = resolve(adding.file);
  const stamp = stampOf(file);
  if (stamp === null) throw new UserError(`There is no file or folder at ${adding.file}.`);
  const copies = await optOuts.copy(projectId, { file, readOptions }, false);
  try {
    if (copies.length === 0) throw new UserError(`${adding.file} holds no list of opt-outs.`);
    const path = adding.path ?? (await listCampaigns(projectId, workspace)).at(0)?.path;
    const ref = path === undefined ? null : { projectId, path };
    const loaded = ref && (await instances.load(ref).catch(unlessRefused));
    let clients = null;
    /** On how it was read, such as that it holds for one channel only. */
    let notes: readonly string[] = [];
    if (ref && loaded && !(loaded instanceof UserError)) {
      const { folder, options } = optOuts.inForce(ref, history.startDate(ref), () => false);
      const inForce = {
        ...{ folder, lists: copies.map((copy) => ({ ...copy, except: [] })) },
        options: { ...options, answers: { ...options.answers, ...readOptions.answers } },
      };
      const trial = { instance: loaded.instance, inForce, standing: null };
      const found = await pool.run('exclusionsOf', trial, { sharedBytes: bytesHeldBy(trial) });
      [clients, notes] = [found.keptOut, found.exclusions?.notes ?? []];
    }
    const fresh = await optOuts.add(
      projectId,
      { file, stamp, readOptions, campaign: null },
      copies,
    );
    const entries = copies.reduce((total, copy) => total + copy.entries, 0);
    return { name: basename(file), entries, isNew: fresh.length > 0, clients, notes };
  } finally {
    await storedData.dropIfUnused(
      projectId,
      copies.map(({ id }) => id),
    );
  }
}

/** Who may not be contacted in a campaign, by its own files and by the project's lists. */
export async function summariseOptOuts(ref: InstanceRef, workspace: Workspace) {
  const { catalogue, optOuts, inputs, history } = workspace;
  const loaded = await catalogue.load(ref);
  await optOuts.catchUp(ref);
  const { exclusions } = await inputs.exclusions(ref, loaded, history.startDate(ref));
  const instance = withExclusions(loaded.instance, exclusions);
  const sources = suppressedBySource(instance).map(({ source, clients }) => ({
    name: source,
    clients,
  }));
  const flags = new Uint8Array(instance.eligible.length);
  for (const offer of instance.suppression?.offers ?? []) flags[offer] = 1;
  let [clients, last] = [0, -1];
  forEachOffer(instance, flags, (_, client) => {
    if (client !== last) clients++;
    last = client;
  });
  return { clients, sources };
}
