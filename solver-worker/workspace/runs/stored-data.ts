import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { InstanceLibrary } from '../instances/instance-library';
import type { SentPlan } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import type { Run } from '../storage/run';
import type { RunStore } from '../storage/run-store';
import type { SnapshotStore } from '../storage/snapshot-store';
import type { Trash, Undo } from '../storage/trash';
import { removeStored } from '../storage/versioned-file';

/** One version of a campaign's data, kept for the runs that were solved on it. */
export interface DataVersion {
  readonly snapshot: string;
  readonly path: string;
  readonly bytes: number;
  readonly runs: number;
  readonly lastSolvedAt: number;
  /** Its file is unchanged, so freeing it loses nothing yet. */
  readonly sourceIntact: boolean;
}

/** What a project's runs and history take on disk, and the ways to free it. */
export class StoredData {
  constructor(
    private readonly projects: ProjectStore,
    private readonly runs: RunStore,
    private readonly snapshots: SnapshotStore,
    private readonly instances: InstanceLibrary,
    private readonly trash: Trash,
  ) {}

  async usage(projectId: string) {
    const runs = await this.runs.list(projectId);
    const bySnapshot = new Map<string, Run[]>();
    for (const run of runs) {
      if (run.snapshot)
        bySnapshot.set(run.snapshot, [...(bySnapshot.get(run.snapshot) ?? []), run]);
    }
    const versions: DataVersion[] = [];
    for (const [snapshot, solved] of bySnapshot) {
      const [{ path, fingerprint, finishedAt: lastSolvedAt }] = solved;
      const bytes = this.snapshots.bytes(projectId, snapshot);
      if (bytes === 0) continue;
      const sourceIntact = await this.instances.matches({ projectId, path }, fingerprint);
      versions.push({ snapshot, path, bytes, runs: solved.length, lastSolvedAt, sourceIntact });
    }
    const sent = this.projects.sentPlans(projectId).flatMap(snapshotsOfSent);
    const ofHistory = new Set([
      ...sent,
      ...this.optOutLists(projectId),
      ...runs.flatMap(additionsOf),
    ]);
    return {
      versions,
      tableBytes: this.tableFiles(projectId).reduce(
        (sum, { path }) => sum + (statSync(path, { throwIfNoEntry: false })?.size ?? 0),
        0,
      ),
      runBytes: await this.runs.bytes(projectId),
      historyBytes: [...ofHistory].reduce(
        (sum, id) => sum + this.snapshots.bytes(projectId, id),
        0,
      ),
    };
  }

  /** Its runs keep their figures and plans, and open again whenever their file is as it was. */
  async free(projectId: string, snapshots: string[]): Promise<void> {
    const ofRuns = new Set((await this.runs.list(projectId)).map(({ snapshot }) => snapshot));
    for (const id of snapshots) if (ofRuns.has(id)) await this.snapshots.remove(projectId, id);
  }

  /** Deletes runs, with the data that only they needed. */
  async removeRuns(projectId: string, runIds: string[]): Promise<Undo> {
    const chosen = new Set(runIds);
    const removed = (await this.runs.list(projectId)).filter(({ id }) => chosen.has(id));
    for (const runId of runIds) await this.runs.remove({ projectId, runId });
    await this.dropIfUnused(projectId, removed.flatMap(snapshotsOf));
    return this.trash.undoBy(async () => {
      for (const run of removed) {
        for (const id of snapshotsOf(run)) await this.snapshots.restore(projectId, id);
        await this.runs.restore(projectId, run);
      }
    });
  }

  async dropIfUnused(projectId: string, ids: (string | null | undefined)[]): Promise<void> {
    const used = await this.inUse(projectId);
    for (const id of new Set(ids)) {
      if (id && !used.has(id)) await this.snapshots.discard(projectId, id);
    }
  }

  async inUse(projectId: string): Promise<Set<string>> {
    const runs = await this.runs.list(projectId);
    const sent = this.projects.sentPlans(projectId).flatMap(snapshotsOfSent);
    return new Set([...runs.flatMap(snapshotsOf), ...sent, ...this.optOutLists(projectId)]);
  }

  /** The long tables that a campaign is read with, or that a run was. */
  async tablesInUse(projectId: string): Promise<Set<string>> {
    const ofRuns = (await this.runs.list(projectId)).map((run) => run.fingerprint.readOptions);
    const options = [...Object.values(this.projects.file(projectId).readOptions), ...ofRuns];
    return new Set(options.flatMap(({ kept = {} }) => Object.values(kept)));
  }

  /** Such as those of a refresh that was only looked at. */
  async dropUnusedTables(projectId: string): Promise<void> {
    const used = await this.tablesInUse(projectId);
    for (const { id, path } of this.tableFiles(projectId)) {
      if (!used.has(id) && !id.startsWith('.')) await removeStored(path);
    }
  }

  private optOutLists(projectId: string): string[] {
    return this.projects.file(projectId).optOuts.lists.flatMap((it) => (it.removed ? [] : it.id));
  }

  private tableFiles(projectId: string) {
    const folder = this.projects.tablesFolder(projectId);
    const ids = existsSync(folder) ? readdirSync(folder) : [];
    return ids.map((id) => ({ id, path: join(folder, id) }));
  }
}

const additionsOf = ({ past, exclusions, leftOut }: Run) =>
  [past, exclusions, leftOut].filter((id) => id !== null);
const snapshotsOf = (run: Run) => [...(run.snapshot ? [run.snapshot] : []), ...additionsOf(run)];
export const snapshotsOfSent = ({ contacts, mailing }: SentPlan) =>
  mailing ? [contacts, mailing] : [contacts];
