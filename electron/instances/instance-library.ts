import { basename, join } from 'node:path';
import { bytesIn, stampOf } from '../../solver-worker/formats/fingerprint';
import { CancelledError, UserError } from '../../solver-worker/model/errors';
import type { Instance } from '../../solver-worker/model/instance';
import type { InstanceSource } from '../../solver-worker/threads/jobs/instances';
import type { WorkerPool } from '../../solver-worker/threads/pool';
import { RecentCache } from '../recent-cache';
import type { InstanceRef } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import type { Fingerprint } from '../storage/run';
import type { TaskControls, Tasks } from '../tasks';

export interface LoadedInstance {
  readonly instance: Instance;
  readonly fingerprint: Fingerprint;
}

/** Each can take hundreds of megabytes. */
const INSTANCES_KEPT = 3;
const HASHES_KEPT = 10_000;
/** An idle thread keeps what it has read, so after a file of this size the thread is ended. */
const LARGE_FILE_BYTES = 10e6;

/** Reads a project's instances in a worker, onto shared memory, and keeps the last few. */
export class InstanceLibrary {
  private readonly loaded = new RecentCache<LoadedInstance>(INSTANCES_KEPT);
  private readonly hashes = new RecentCache<string>(HASHES_KEPT);

  constructor(
    private readonly projects: ProjectStore,
    private readonly pool: WorkerPool,
    private readonly tasks: Tasks,
  ) {}

  source(ref: InstanceRef): InstanceSource {
    const file = join(this.projects.get(ref.projectId).folder, ref.path);
    return { file, readOptions: this.projects.readOptions(ref) };
  }

  /** A slow read shows as a task, unless the caller follows it with its own `controls`. */
  async load(ref: InstanceRef, controls?: TaskControls): Promise<LoadedInstance> {
    const source = this.source(ref);
    const stamp = stampOf(source.file);
    if (stamp === null) throw new UserError(`${source.file} is no longer there.`);
    const read = (followed: TaskControls) => this.read(source, stamp, followed);
    const loading = this.loaded.get(JSON.stringify([source, stamp]), () =>
      controls ? read(controls) : this.tasks.run(`Reading ${basename(source.file)}`, read),
    );
    return loading.catch((error: unknown) => {
      const cancelledByAnother =
        error instanceof CancelledError && controls?.signal.aborted === false;
      if (cancelledByAnother) return this.load(ref, controls);
      throw error;
    });
  }

  /** Whether the instance is still there, unchanged, and read in the same way. */
  async matches(ref: InstanceRef, fingerprint: Fingerprint): Promise<boolean> {
    const source = this.source(ref);
    const stamp = stampOf(source.file);
    // As text, since that is how a stored run has kept its read options.
    const sameOptions =
      JSON.stringify(source.readOptions) === JSON.stringify(fingerprint.readOptions);
    if (stamp === null || !sameOptions) return false;
    if (stamp === fingerprint.stamp) return true;
    const hash = await this.hashes
      .get(JSON.stringify([source, stamp]), () => this.pool.run('hashInstance', source))
      .catch(() => null);
    return hash === fingerprint.hash;
  }

  private async read(source: InstanceSource, stamp: string, { signal, onProgress }: TaskControls) {
    const { instance, hash } = await this.pool.run('loadInstance', source, {
      signal,
      onUpdate: onProgress,
      releaseThread: bytesIn(stamp) >= LARGE_FILE_BYTES,
    });
    if (stampOf(source.file) !== stamp) {
      throw new UserError(`${source.file} changed while it was being read. Try again.`);
    }
    return { instance, fingerprint: { stamp, hash, readOptions: source.readOptions } };
  }
}
