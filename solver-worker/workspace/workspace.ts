import { availableParallelism } from 'node:os';
import type { WorkerPool } from '../threads/pool';
import type { Events } from './events';
import { InstanceCatalogue } from './instances/instance-catalogue';
import { InstanceLibrary } from './instances/instance-library';
import { MemoryCache } from './memory-cache';
import { OptOuts } from './months/opt-outs';
import { SolveInputs } from './months/solve-inputs';
import type { Notices } from './notices';
import { QueueFile } from './runs/queue-file';
import { RunLibrary } from './runs/run-library';
import { RunOpener } from './runs/run-opener';
import { RunQueue } from './runs/run-queue';
import { Runner } from './runs/runner';
import { SentHistory } from './runs/sent-history';
import { StoredData } from './runs/stored-data';
import { ProjectStore, type ProjectList } from './storage/project-store';
import { RunStore } from './storage/run-store';
import { SnapshotStore } from './storage/snapshot-store';
import { Trash } from './storage/trash';
import { Tasks } from './tasks';

/** What the app or the command line brings. */
export interface Host {
  readonly dataFolder: string;
  readonly projectList: ProjectList;
  readonly events: Events;
  readonly notices: Notices;
  readonly pool: WorkerPool;
}

/** The projects of a data folder, and all that can be done with them. */
export function openWorkspace({ dataFolder, projectList, events, notices, pool }: Host) {
  const warn = (message: string) => notices.add(message);
  const tasks = new Tasks(pool, events);
  const trash = new Trash(dataFolder);
  const projects = new ProjectStore(dataFolder, projectList, trash, events, warn);
  const cache = new MemoryCache();
  const instances = new InstanceLibrary(projects, cache, pool, tasks);
  const catalogue = new InstanceCatalogue(projects, instances, pool, events);
  const runStore = new RunStore(projects, trash, events, warn);
  const snapshots = new SnapshotStore(projects, cache, pool, tasks, trash, events);
  const storedData = new StoredData(projects, runStore, snapshots, instances, trash);
  const opener = new RunOpener(runStore, snapshots, instances, cache, pool, warn);
  const runs = new RunLibrary(runStore, opener, instances, projects, warn);
  const parts = {
    projects,
    catalogue,
    runStore,
    snapshots,
    storedData,
    pool,
    tasks,
    trash,
    cache,
    instances,
  };
  const history = new SentHistory({ ...parts, opener });
  const optOuts = new OptOuts(parts);
  const inputs = new SolveInputs({ ...parts, history, optOuts });
  const runner = new Runner({ ...parts, opener, history, inputs, warn });
  const queue = new RunQueue(
    runner,
    new QueueFile(dataFolder, warn),
    events,
    availableParallelism(),
  );
  queue.restore(({ projectId, id }) => !runStore.has({ projectId, runId: id }));
  return { ...parts, dataFolder, events, notices, runs, history, optOuts, inputs, runner, queue };
}

export type Workspace = ReturnType<typeof openWorkspace>;
