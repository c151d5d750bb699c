// What a campaign's earlier runs mean for its next one.
import { isDeepStrictEqual } from 'node:util';
import { lostSafeguards, type Safeguard } from '../../projects/safeguards';
import type { InstanceRef } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import type { Fingerprint } from '../storage/run';
import type { RunStore } from '../storage/run-store';

interface Stores {
  readonly projects: ProjectStore;
  readonly runStore: RunStore;
}

/** The campaign's runs, and then those of the campaigns that it was refreshed from. */
export async function runsBehind({ projectId, path }: InstanceRef, { runStore, projects }: Stores) {
  const paths = new Set([path]);
  for (const each of paths) {
    const { follows } = projects.campaign({ projectId, path: each });
    if (follows !== undefined) paths.add(follows);
  }
  const runs = await runStore.list(projectId);
  return [...paths].flatMap((each) => runs.filter((run) => run.path === each));
}

/**
 * What the files of the last run on other data had, and `held` lacks. Opt-outs count only if the
 * project has no copy of them, as after an earlier release solved files that have since changed.
 * They then count until a plan is sent without them, or a second edit would end the warning.
 */
export async function lostSinceLastData(
  ref: InstanceRef,
  { hash, readOptions }: Fingerprint,
  held: readonly Safeguard[],
  stores: Stores,
): Promise<Safeguard[]> {
  const runs = await runsBehind(ref, stores);
  const last = runs.find(
    ({ safeguards, fingerprint: then }) =>
      safeguards && (then.hash !== hash || !isDeepStrictEqual(then.readOptions, readOptions)),
  );
  if (!last?.safeguards) return [];
  const sent = new Set(stores.projects.sentPlans(ref.projectId).map(({ runId }) => runId));
  const wasSent = runs.some((run) => sent.has(run.id) && run.snapshot === last.snapshot);
  const stillLost = wasSent ? [] : last.safeguards.lost.filter(({ kind }) => kind === 'opt-out');
  const { optOutsRead } = stores.projects.campaign({ ...ref, path: last.path });
  const isCopied = last.terms !== null || optOutsRead?.hash === last.fingerprint.hash;
  // An earlier release recorded a scenario's rules too, and those only ever go on purpose.
  const chosen = last.terms ? [] : (last.scenario?.rules ?? []).map(({ name }) => `“${name}”`);
  const had = last.safeguards.held.filter(({ kind, name }) =>
    kind === 'opt-out' ? !isCopied : !chosen.includes(name),
  );
  return lostSafeguards([...had, ...stillLost], held);
}
