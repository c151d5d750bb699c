import { availableParallelism } from 'node:os';
import { WorkerPool } from '../solver-worker/threads/pool';
import type { Events } from './events';
import { InstanceCatalogue } from './instances/instance-catalogue';
import { InstanceLibrary } from './instances/instance-library';
import { Notices } from './notices';
import { QueueFile } from './runs/queue-file';
import { RunLibrary } from './runs/run-library';
import { RunQueue } from './runs/run-queue';
import { Runner } from './runs/runner';
import { ProjectStore } from './storage/project-store';
import { RunStore } from './storage/run-store';
import { Settings } from './storage/settings';
import { Tasks } from './tasks';
import type { Dialogs } from './window/dialogs';

/** Wires the main process together. Throws if a newer release owns the data folder. */
export function createServices(dataFolder: string, events: Events, pool = new WorkerPool()) {
  const notices = new Notices(events);
  const warn = (message: string) => notices.add(message);
  const tasks = new Tasks(pool, events);
  const settings = new Settings(dataFolder, warn);
  const projects = new ProjectStore(dataFolder, settings, events, warn);
  const instances = new InstanceLibrary(projects, pool, tasks);
  const catalogue = new InstanceCatalogue(projects, instances, pool, events);
  const runStore = new RunStore(projects, events, warn);
  const runs = new RunLibrary(runStore, instances, pool);
  const runner = new Runner(catalogue, runStore, pool);
  const queue = new RunQueue(
    runner,
    new QueueFile(dataFolder, warn),
    events,
    availableParallelism(),
  );
  queue.restore(({ projectId, id }) => !runStore.has({ projectId, runId: id }));
  const stores = { settings, projects, runStore };
  return { dataFolder, events, notices, pool, tasks, instances, catalogue, runs, queue, ...stores };
}

/** All that an operation of the API may use. */
export type Services = ReturnType<typeof createServices> & { readonly dialogs: Dialogs };
