import type { JobInput, JobName, JobOutput } from '../threads/jobs';
import type { WorkerPool } from '../threads/pool';
import type { Events } from './events';

export interface Task {
  readonly id: number;
  readonly label: string;
  /** Null until the work has said how far it is. */
  readonly fraction: number | null;
}

export interface TaskControls {
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

interface Running {
  readonly task: Task;
  readonly shown: boolean;
  readonly stop: AbortController;
  readonly outcome?: Promise<unknown>;
}

/** Long enough for a cancelled job to remove its temporary file. */
const CLEAN_UP_MS = 3000;
/** Work that ends sooner would only flicker in the window. */
const SHOW_AFTER_MS = 200;

/** An idle thread keeps what it has read, so after this much the thread is ended. */
export const LARGE_BYTES = 10e6;

/** Long work, such as reading or exporting, which the window shows with progress and Cancel. */
export class Tasks {
  private readonly running = new Map<number, Running>();
  private lastId = 0;

  constructor(
    private readonly pool: WorkerPool,
    private readonly events: Events,
  ) {}

  list(): Task[] {
    return [...this.running.values()].flatMap(({ task, shown }) => (shown ? [task] : []));
  }

  cancel(id: number): void {
    this.running.get(id)?.stop.abort();
  }

  /** Ends when each task has cleaned up after itself. */
  async cancelAll(): Promise<void> {
    const all = [...this.running.values()];
    for (const { stop } of all) stop.abort();
    await Promise.allSettled(all.map(({ outcome }) => outcome));
  }

  /** `work` should throw `CancelledError` once its signal aborts. */
  async run<T>(label: string, work: (controls: TaskControls) => Promise<T>): Promise<T> {
    const task: Task = { id: ++this.lastId, label, fraction: null };
    const entry: Running = { task, shown: false, stop: new AbortController() };
    const update = (change: Partial<Running> = {}) => {
      if (Object.assign(entry, change).shown) this.events.changed('tasks');
    };
    const reveal = setTimeout(() => update({ shown: true }), SHOW_AFTER_MS);
    this.running.set(task.id, entry);
    try {
      const onProgress = (fraction: number) => update({ task: { ...task, fraction } });
      const outcome = work({ signal: entry.stop.signal, onProgress });
      update({ outcome });
      return await outcome;
    } finally {
      clearTimeout(reveal);
      this.running.delete(task.id);
      update();
    }
  }

  /**
   * Runs one worker job as a task. The numbers that it reports are its progress, from 0 to 1.
   * Its thread is ended afterwards, unless the `bytes` that it handles are known to be few.
   */
  job<Name extends JobName>(
    label: string,
    name: Name,
    input: JobInput<Name>,
    bytes = Infinity,
  ): Promise<JobOutput<Name>> {
    return this.run(label, ({ signal, onProgress }) =>
      this.pool.run(name, input, {
        signal,
        graceMs: CLEAN_UP_MS,
        releaseThread: bytes >= LARGE_BYTES,
        onUpdate: (update) => typeof update === 'number' && onProgress(update),
      }),
    );
  }
}
