import { randomUUID } from 'node:crypto';
import { CancelledError, messageOf } from '../../model/errors';
import type { Events } from '../events';
import { LiveRun } from './live-run';
import type { QueueFile, StoredOrder } from './queue-file';
import type { Runner } from './runner';

/** `interrupted` was queued when the app last closed, and waits to be resumed. */
export type QueueState = 'waiting' | 'running' | 'interrupted' | 'failed';

interface Entry {
  order: StoredOrder;
  state: QueueState;
}

interface Active {
  readonly live: LiveRun;
  readonly cores: number;
  readonly ended: Promise<void>;
}

/** Solves in order: small runs side by side, one on each core, and a large run alone. */
export class RunQueue {
  private readonly entries = new Map<string, Entry>();
  private readonly active = new Map<string, Active>();
  private dispatching = false;
  private wake = () => {};
  /** Since the queue was last idle. */
  private batch = { done: 0, startedAt: 0 };

  constructor(
    private readonly runner: Runner,
    private readonly file: QueueFile,
    private readonly events: Events,
    private readonly cores: number,
  ) {}

  /** Takes up the stored queue. It is not rewritten as runs finish, so the caller weeds it. */
  restore(isUnfinished: (order: StoredOrder) => boolean): void {
    for (const order of this.file.read().filter(isUnfinished)) {
      this.entries.set(order.id, { order, state: order.problem ? 'failed' : 'interrupted' });
    }
  }

  list(projectId: string) {
    return [...this.entries.values()]
      .filter(({ order }) => order.projectId === projectId)
      .map(({ order, state }) => ({ ...order, state }));
  }

  /** Across all projects. */
  progress() {
    const { done, startedAt } = this.batch;
    const left = this.inState('waiting', 'running').length;
    const running = this.inState('running').flatMap(({ order }) => {
      const live = this.active.get(order.id)?.live;
      return live ? [{ ...order, ...live.snapshot() }] : [];
    });
    return { done, left, seconds: (performance.now() - startedAt) / 1000, running };
  }

  async add(orders: StoredOrder[]): Promise<void> {
    if (this.inState('waiting', 'running').length === 0) {
      this.batch = { done: 0, startedAt: performance.now() };
    }
    for (const order of orders) this.entries.set(order.id, { order, state: 'waiting' });
    await this.save();
    void this.dispatch();
  }

  /** Queues interrupted or failed runs again. */
  resume(ids: string[]): Promise<void> {
    const chosen = new Set(ids);
    const halted = this.inState('interrupted', 'failed').filter(({ order }) =>
      chosen.has(order.id),
    );
    return this.add(halted.map(({ order }) => ({ ...order, problem: null })));
  }

  /** A run under way keeps its best plan so far. Any other leaves the queue. */
  async stop(ids: string[]): Promise<void> {
    const stopping = ids.flatMap((id) => this.active.get(id) ?? []);
    for (const id of ids) if (!this.active.has(id)) this.entries.delete(id);
    for (const { live } of stopping) live.stop();
    this.wake();
    await Promise.all(stopping.map(({ ended }) => ended));
    await this.save();
  }

  stopAll(): Promise<void> {
    return this.stop(this.inState('waiting', 'running').map(({ order }) => order.id));
  }

  /** For quitting. Each run under way keeps its best plan so far, and stays to be resumed too. */
  async interrupt(): Promise<void> {
    for (const entry of this.inState('waiting')) entry.state = 'interrupted';
    for (const { order } of this.inState('running')) {
      if (this.active.get(order.id)?.live.signal.aborted) continue;
      // The stopped run takes the order's ID.
      const again = { ...order, id: randomUUID() };
      this.entries.set(again.id, { order: again, state: 'interrupted' });
    }
    await this.stopAll();
  }

  /** Brings the stored queue up to date, and tells the window. */
  save(): Promise<void> {
    for (const topic of ['queue', 'campaigns.list', 'campaigns.get']) this.events.changed(topic);
    return this.file.write([...this.entries.values()].map(({ order }) => order));
  }

  private inState(...states: QueueState[]): Entry[] {
    return [...this.entries.values()].filter(({ state }) => states.includes(state));
  }

  private async dispatch(): Promise<void> {
    if (this.dispatching) return;
    this.dispatching = true;
    for (let [next] = this.inState('waiting'); next; [next] = this.inState('waiting')) {
      await this.startWhenFree(next).catch((error: unknown) => this.fail(next, error));
    }
    this.dispatching = false;
  }

  private async startWhenFree(entry: Entry): Promise<void> {
    const { id } = entry.order;
    const cores = (await this.runner.needsAllCores(entry.order)) ? this.cores : 1;
    const isWanted = () => this.entries.get(id)?.state === 'waiting';
    while (isWanted() && this.freeCores() < cores) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    if (!isWanted()) return;
    // The last few runs of a queue share out the cores that would be idle.
    const share = Math.floor(this.cores / this.inState('waiting', 'running').length);
    const live = new LiveRun();
    entry.state = 'running';
    this.active.set(id, { live, cores, ended: this.run(entry, Math.max(cores, share), live) });
    this.events.changed('queue');
  }

  private freeCores(): number {
    return [...this.active.values()].reduce((free, { cores }) => free - cores, this.cores);
  }

  private async run(entry: Entry, threads: number, live: LiveRun): Promise<void> {
    const { id } = entry.order;
    try {
      await this.runner.run(entry.order, threads, live);
      this.entries.delete(id);
      this.batch.done++;
    } catch (error) {
      if (error instanceof CancelledError && live.signal.aborted) this.entries.delete(id);
      else this.fail(entry, error);
    }
    this.active.delete(id);
    this.events.changed('queue');
    this.wake();
    if (this.inState('waiting', 'running').length === 0) await this.save();
  }

  private fail(entry: Entry, error: unknown): void {
    entry.order = { ...entry.order, problem: messageOf(error) };
    entry.state = 'failed';
    this.batch.done++;
    void this.save();
  }
}
