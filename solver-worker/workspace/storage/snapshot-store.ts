import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { explainingWriteErrors } from '../../files/file-errors';
import { UserError } from '../../model/errors';
import type { WorkerPool } from '../../threads/pool';
import type { Events } from '../events';
import { bytesHeldBy, type MemoryCache } from '../memory-cache';
import type { Tasks } from '../tasks';
import type { ProjectStore } from './project-store';
import type { Trash } from './trash';
import { removeStored, setAside } from './versioned-file';

/** Of a record in memory to its file. */
const USUAL_RATIO = 10;

/** A project's large data: campaigns as they were solved, opt-outs and past contacts. Each is kept once. */
export class SnapshotStore {
  private readonly ids = new WeakMap<object, string>();
  private lastWrite: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly projects: ProjectStore,
    private readonly cache: MemoryCache,
    private readonly pool: WorkerPool,
    private readonly tasks: Tasks,
    private readonly trash: Trash,
    private readonly events: Events,
  ) {}

  /** Gives the record's ID. Writes take turns, so that two runs of one campaign make one file. */
  keep(projectId: string, record: object): Promise<string> {
    const write = this.lastWrite.then(() => this.write(projectId, record));
    this.lastWrite = Promise.allSettled([write]);
    return write;
  }

  has(projectId: string, id: string): boolean {
    return existsSync(this.file(projectId, id));
  }

  /** On disk; 0 once it has been freed. */
  bytes(projectId: string, id: string): number {
    return statSync(this.file(projectId, id), { throwIfNoEntry: false })?.size ?? 0;
  }

  /** `what` names it for the user, as in "the data of this run". */
  load<Record extends object>(projectId: string, id: string, what: string): Promise<Record> {
    return this.cache.get(['snapshot', id], async () => {
      const path = this.file(projectId, id);
      if (!existsSync(path)) throw new UserError(`Offerplan no longer has ${what}.`);
      const bytes = this.bytes(projectId, id) * USUAL_RATIO;
      const record = await this.tasks.job(`Opening ${what}`, 'readSnapshot', { path, id }, bytes);
      if (!record) throw new UserError(`Offerplan cannot read ${what}. ${setAside(path)}`);
      this.ids.set(record, id);
      return record as Record;
    });
  }

  async remove(projectId: string, id: string): Promise<void> {
    await removeStored(this.file(projectId, id));
    this.events.changed('storage');
  }

  /** As `remove`, but `restore` can bring it back. */
  async discard(projectId: string, id: string): Promise<void> {
    await this.trash.put(this.file(projectId, id));
    this.events.changed('storage');
  }

  async restore(projectId: string, id: string): Promise<void> {
    await this.trash.takeBack(this.file(projectId, id));
    this.events.changed('storage');
  }

  private async write(projectId: string, record: object): Promise<string> {
    const known = this.ids.get(record);
    if (known && this.has(projectId, known)) return known;
    // A project that was deleted meanwhile must not get its folder back.
    const folder = this.folder(this.projects.get(projectId).id);
    explainingWriteErrors(folder, () => mkdirSync(folder, { recursive: true }));
    const controls = { sharedBytes: bytesHeldBy(record) };
    const id = await this.pool.run('keepSnapshot', { folder, record }, controls);
    this.ids.set(record, id);
    void this.cache.get(['snapshot', id], async () => record);
    this.events.changed('storage');
    return id;
  }

  folder(projectId: string): string {
    return join(this.projects.dataFolder(projectId), 'snapshots');
  }

  private file(projectId: string, id: string): string {
    return join(this.folder(projectId), id);
  }
}
