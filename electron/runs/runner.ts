import { applyScenario } from '../../solver-worker/model/scenario';
import { assertSolveFits } from '../../solver-worker/threads/memory';
import type { WorkerPool } from '../../solver-worker/threads/pool';
import { solveInWorker } from '../../solver-worker/threads/solve-in-worker';
import type { InstanceCatalogue } from '../instances/instance-catalogue';
import { runOrderSchema } from '../storage/run';
import type { RunStore } from '../storage/run-store';
import type { LiveRun } from './live-run';
import type { StoredOrder } from './queue-file';
import { isLarge } from './run-size';

/** Takes one order from its file to a stored run. */
export class Runner {
  constructor(
    private readonly catalogue: InstanceCatalogue,
    private readonly runs: RunStore,
    private readonly pool: WorkerPool,
  ) {}

  /** Refuses, before any of it is loaded, an instance that is too big for memory. */
  async needsAllCores(order: StoredOrder): Promise<boolean> {
    const size = await this.catalogue.facts(order);
    assertSolveFits(size);
    return isLarge(size);
  }

  async run(order: StoredOrder, threads: number, live: LiveRun): Promise<void> {
    const { instance, fingerprint } = await this.catalogue.load(order, {
      signal: live.signal,
      onProgress: (fraction) => live.recordReading(fraction),
    });
    const request = {
      instance: order.scenario ? applyScenario(instance, order.scenario) : instance,
      method: order.method,
      options: { ...order.options, threads },
    };
    live.startSolving();
    const { plan, ...result } = await solveInWorker(this.pool, request, {
      signal: live.signal,
      onUpdate: (update) => live.record(update),
    });
    const { seconds, profit, bound } = result;
    const history = [...live.history, { seconds, profit, bound }];
    const run = { ...runOrderSchema.parse(order), ...result, fingerprint, history };
    await this.runs.save(order.projectId, { ...run, finishedAt: Date.now() }, plan);
  }
}
