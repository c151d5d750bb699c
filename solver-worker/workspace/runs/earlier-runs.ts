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
 * What the last run on other data had, and `held` lacks. Opt-outs that it had lost itself count too,
 * or a second edit of the file would end the warning. Sending a plan without them does end it.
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
  return lostSafeguards([...last.safeguards.held, ...stillLost], held);
}
