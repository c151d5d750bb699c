import { availableParallelism } from 'node:os';
import { WorkerPool } from '../solver-worker/threads/pool';
import type { Events } from './events';
import { InstanceCatalogue } from './instances/instance-catalogue';
import { InstanceLibrary } from './instances/instance-library';
import { MemoryCache } from './memory-cache';
import { Notices } from './notices';
import { QueueFile } from './runs/queue-file';
import { RunLibrary } from './runs/run-library';
import { RunOpener } from './runs/run-opener';
import { RunQueue } from './runs/run-queue';
import { Runner } from './runs/runner';
import { SentHistory } from './runs/sent-history';
import { StoredData } from './runs/stored-data';
import { ProjectStore } from './storage/project-store';
import { RunStore } from './storage/run-store';
import { Settings } from './storage/settings';
import { SnapshotStore } from './storage/snapshot-store';
import { Tasks } from './tasks';
import type { Dialogs } from './window/dialogs';

/** Wires the main process together. Throws if a newer release owns the data folder. */
export function createServices(dataFolder: string, events: Events, pool = new WorkerPool()) {
  const notices = new Notices(events);
  const warn = (message: string) => notices.add(message);
  const tasks = new Tasks(pool, events);
  const settings = new Settings(dataFolder, warn);
  const projects = new ProjectStore(dataFolder, settings, events, warn);
  const cache = new MemoryCache();
  const instances = new InstanceLibrary(projects, cache, pool, tasks);
  const catalogue = new InstanceCatalogue(projects, instances, pool, events);
  const runStore = new RunStore(projects, events, warn);
  const snapshots = new SnapshotStore(projects, cache, pool, tasks, events);
  const storedData = new StoredData(projects, runStore, snapshots, instances);
  const opener = new RunOpener(runStore, snapshots, instances, cache, pool, warn);
  const runs = new RunLibrary(runStore, opener, instances, projects, warn);
  const parts = { projects, catalogue, runStore, snapshots, storedData, pool, tasks };
  const history = new SentHistory({ ...parts, opener, cache });
  const runner = new Runner({ ...parts, opener, history, warn });
  const queue = new RunQueue(
    runner,
    new QueueFile(dataFolder, warn),
    events,
    availableParallelism(),
  );
  queue.restore(({ projectId, id }) => !runStore.has({ projectId, runId: id }));
  return { ...parts, dataFolder, events, notices, settings, instances, runs, history, queue };
}

export type CoreServices = ReturnType<typeof createServices>;

/** All that an operation of the API may use. */
export type Services = CoreServices & { readonly dialogs: Dialogs };
