import { basename } from 'node:path';
import { sniff } from '../../formats/file-kind';
import { bytesIn, stampOf } from '../../formats/fingerprint';
import { readOptionsSchema, type ReadOptions } from '../../formats/read-options';
import { CancelledError, UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import type { Safeguard } from '../../projects/safeguards';
import type { JobOutput } from '../../threads/jobs';
import type { InstanceSource } from '../../threads/jobs/instances';
import type { WorkerPool } from '../../threads/pool';
import type { MemoryCache } from '../memory-cache';
import { digestOf } from '../digest';
import { RecentCache } from '../recent-cache';
import type { InstanceRef } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import type { Fingerprint } from '../storage/run';
import { LARGE_BYTES, type TaskControls, type Tasks } from '../tasks';

export interface LoadedInstance {
  readonly instance: Instance;
  readonly fingerprint: Fingerprint;
  readonly optOuts: readonly Safeguard[];
}

/** The data of an earlier run, found again in its source. */
export interface RegainedInstance extends Omit<LoadedInstance, 'optOuts'> {
  readonly readDifferently: boolean;
}

const HASHES_KEPT = 10_000;

const keyOf = (source: InstanceSource, stamp: string) => ['instance', digestOf(source), stamp];

/** Without what holds only on this machine. */
export function asStored(options: ReadOptions): ReadOptions {
  const stated = Object.entries(options).filter(
    ([key, it]) => key !== 'keptIn' && it !== undefined,
  );
  return Object.fromEntries(stated);
}

/** The benchmark's format, which is one file and has no opt-outs. */
export const isInstanceText = ({ file, readOptions }: InstanceSource) =>
  sniff(file, readOptions).then(
    ({ kind }) => kind === 'instance-text',
    () => false,
  );

/** How a campaign is read once the user has said more of it. */
export function withCorrections(old: ReadOptions, said: ReadOptions): ReadOptions {
  return readOptionsSchema.parse({
    ...asStored(old),
    ...asStored(said),
    ...(said.answers && { answers: { ...old.answers, ...said.answers } }),
    ...(said.mapping && { mapping: { ...old.mapping, ...said.mapping } }),
    ...(said.unused && { unused: [...new Set([...(old.unused ?? []), ...said.unused])] }),
  });
}

/** Reads a project's instances in a worker, onto shared memory, and keeps the last few. */
export class InstanceLibrary {
  private readonly hashes = new RecentCache<string>(HASHES_KEPT);

  constructor(
    private readonly projects: ProjectStore,
    private readonly cache: MemoryCache,
    private readonly pool: WorkerPool,
    private readonly tasks: Tasks,
  ) {}

  source(ref: InstanceRef, options = this.projects.readOptions(ref)): InstanceSource {
    const file = this.projects.campaignFile(ref);
    const keptIn = options.kept && this.projects.tablesFolder(ref.projectId);
    return { file, readOptions: keptIn ? { ...options, keptIn } : options };
  }

  /** A slow read shows as a task, unless the caller follows it with its own `controls`. */
  load(ref: InstanceRef, controls?: TaskControls): Promise<LoadedInstance> {
    return this.loadSource(this.source(ref), controls);
  }

  async loadSource(source: InstanceSource, controls?: TaskControls): Promise<LoadedInstance> {
    const stamp = stampOf(source.file);
    if (stamp === null) throw new UserError(`${source.file} is no longer there.`);
    const read = (followed: TaskControls) => this.read(source, stamp, followed);
    const loading = this.cache.get(keyOf(source, stamp), () =>
      controls ? read(controls) : this.tasks.run(`Reading ${basename(source.file)}`, read),
    );
    return loading.catch((error: unknown) => {
      const cancelledByAnother =
        error instanceof CancelledError && controls?.signal.aborted === false;
      if (cancelledByAnother) return this.loadSource(source, controls);
      throw error;
    });
  }

  /** What is understood of a source. If that is all of it, loading it next costs nothing. */
  async preview(source: InstanceSource, { signal, onProgress }: TaskControls) {
    const stamp = stampOf(source.file);
    const controls = { signal, onUpdate: onProgress, releaseThread: true };
    const { preview, loaded } = await this.pool.run('previewAndLoad', source, controls);
    if (loaded && stamp !== null && stampOf(source.file) === stamp) {
      void this.cache.get(keyOf(source, stamp), async () =>
        this.withFingerprint(source, stamp, loaded),
      );
    }
    return preview;
  }

  /** The instance as a run read it. Null if its file has changed since. */
  async loadAsBefore(ref: InstanceRef, fingerprint: Fingerprint): Promise<RegainedInstance | null> {
    const source = this.source(ref, fingerprint.readOptions);
    if (!(await this.isUnchanged(source, fingerprint))) return null;
    return { ...(await this.loadSource(source)), readDifferently: false };
  }

  /** The same for a run of the first release, which may have passed over what counts today. */
  async loadAsFirstRelease(ref: InstanceRef, then: Fingerprint): Promise<RegainedInstance | null> {
    const source = { file: this.source(ref).file, readOptions: then.readOptions };
    const stamp = stampOf(source.file);
    if (stamp === null) return null;
    const label = `Reading ${basename(source.file)}`;
    const found = await this.cache.get(['first release', source, stamp, then], () =>
      this.tasks.job(label, 'readAsFirstRelease', { ...source, then, stamp }, bytesIn(stamp)),
    );
    if (!found || stampOf(source.file) !== stamp) return null;
    const { instance, hash, readDifferently } = found;
    return { instance, fingerprint: { ...then, stamp, hash }, readDifferently };
  }

  /** The same for a run of the second release, where today's reading does not bear its plan. */
  async loadAsSecondRelease(
    ref: InstanceRef,
    then: Fingerprint,
    plan: Plan | null,
  ): Promise<RegainedInstance | null> {
    const source = this.source(ref, then.readOptions);
    const stamp = stampOf(source.file);
    if (stamp === null) return null;
    const [label, job] = [`Reading ${basename(source.file)}`, { ...source, then, stamp, plan }];
    const instance = await this.tasks.job(label, 'readAsSecondRelease', job, bytesIn(stamp));
    if (!instance || stampOf(source.file) !== stamp) return null;
    return { instance, fingerprint: then, readDifferently: true };
  }

  /** Whether the instance is still there, unchanged, and read in the same way. */
  async matches(ref: InstanceRef, fingerprint: Fingerprint): Promise<boolean> {
    const source = this.source(ref);
    // As text, since that is how a stored run has kept its read options.
    const sameOptions =
      JSON.stringify(asStored(source.readOptions)) === JSON.stringify(fingerprint.readOptions);
    return sameOptions && this.isUnchanged(source, fingerprint);
  }

  async isUnchanged(source: InstanceSource, then: { stamp: string; hash: string }) {
    const stamp = stampOf(source.file);
    if (stamp === null) return false;
    return stamp === then.stamp || (await this.hash(source, stamp).catch(() => null)) === then.hash;
  }

  hash(source: InstanceSource, stamp: string): Promise<string> {
    const key = JSON.stringify([source, stamp]);
    return this.hashes.get(key, () => this.pool.run('hashInstance', source));
  }

  private async read(source: InstanceSource, stamp: string, { signal, onProgress }: TaskControls) {
    const load = () =>
      this.pool.run('loadInstance', source, {
        signal,
        onUpdate: onProgress,
        releaseThread: bytesIn(stamp) >= LARGE_BYTES,
      });
    const first = await load();
    if (stampOf(source.file) === stamp) return this.withFingerprint(source, stamp, first);
    // A stamp covers the whole folder, where other files may change all the time.
    const second = await load();
    const hashes = [second.hash, await this.pool.run('hashInstance', source, { signal })];
    if (hashes.some((hash) => hash !== first.hash)) {
      throw new UserError(`${source.file} changed while it was being read. Try again.`);
    }
    return this.withFingerprint(source, stamp, second);
  }

  private withFingerprint(
    source: InstanceSource,
    stamp: string,
    { hash, ...found }: JobOutput<'loadInstance'>,
  ) {
    void this.hashes.get(JSON.stringify([source, stamp]), async () => hash);
    return { ...found, fingerprint: { stamp, hash, readOptions: asStored(source.readOptions) } };
  }
}
