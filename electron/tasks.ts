import type { JobInput, JobName, JobOutput } from '../solver-worker/threads/jobs';
import type { WorkerPool } from '../solver-worker/threads/pool';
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

/** Long enough for a cancelled job to remove its temporary file. */
const CLEAN_UP_MS = 3000;
/** Work that ends sooner would only flicker in the window. */
const SHOW_AFTER_MS = 200;

/** Long work, such as reading or exporting, which the window shows with progress and Cancel. */
export class Tasks {
  private readonly shown = new Map<number, Task & { stop: AbortController }>();
  private lastId = 0;

  constructor(
    private readonly pool: WorkerPool,
    private readonly events: Events,
  ) {}

  list(): Task[] {
    return [...this.shown.values()].map(({ id, label, fraction }) => ({ id, label, fraction }));
  }

  cancel(id: number): void {
    this.shown.get(id)?.stop.abort();
  }

  /** `work` should throw `CancelledError` once its signal aborts. */
  async run<T>(label: string, work: (controls: TaskControls) => Promise<T>): Promise<T> {
    const stop = new AbortController();
    const task = { id: ++this.lastId, label, fraction: null as number | null, stop };
    const announce = () => this.events.changed('tasks');
    const reveal = setTimeout(() => {
      this.shown.set(task.id, task);
      announce();
    }, SHOW_AFTER_MS);
    const onProgress = (fraction: number) => {
      task.fraction = fraction;
      if (this.shown.has(task.id)) announce();
    };
    try {
      return await work({ signal: stop.signal, onProgress });
    } finally {
      clearTimeout(reveal);
      if (this.shown.delete(task.id)) announce();
    }
  }

  /** Runs one worker job as a task. The numbers that it reports are its progress, from 0 to 1. */
  job<Name extends JobName>(
    label: string,
    name: Name,
    input: JobInput<Name>,
  ): Promise<JobOutput<Name>> {
    return this.run(label, ({ signal, onProgress }) =>
      this.pool.run(name, input, {
        signal,
        graceMs: CLEAN_UP_MS,
        releaseThread: true,
        onUpdate: (update) => typeof update === 'number' && onProgress(update),
      }),
    );
  }
}
