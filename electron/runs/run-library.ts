import type { CheckReport } from '../../solver-worker/model/checker';
import { UserError } from '../../solver-worker/model/errors';
import type { Instance } from '../../solver-worker/model/instance';
import type { Plan } from '../../solver-worker/model/plan';
import { applyScenario } from '../../solver-worker/model/scenario';
import type { WorkerPool } from '../../solver-worker/threads/pool';
import type { InstanceLibrary } from '../instances/instance-library';
import { RecentCache } from '../recent-cache';
import type { RunRef } from '../storage/project';
import type { Run, RunSummary } from '../storage/run';
import type { RunStore } from '../storage/run-store';
import { isLarge } from './run-size';

export interface OpenRun {
  readonly run: Run;
  /** As it is in the file. */
  readonly original: Instance;
  /** Under the run's scenario. */
  readonly instance: Instance;
  /** It has passed the checker again. Null, like `report`, when the run is infeasible. */
  readonly plan: Plan | null;
  readonly report: CheckReport | null;
}

/** Enough for a comparison; each holds on to its instance. */
const RUNS_KEPT = 4;

/** Joins stored runs to their instances. */
export class RunLibrary {
  private readonly opened = new RecentCache<OpenRun>(RUNS_KEPT);

  constructor(
    private readonly store: RunStore,
    private readonly instances: InstanceLibrary,
    private readonly pool: WorkerPool,
  ) {}

  /** The newest comes first. */
  async list(projectId: string): Promise<RunSummary[]> {
    const verdicts = new Map<string, boolean>();
    const summaries: RunSummary[] = [];
    for (const run of await this.store.list(projectId)) {
      const key = JSON.stringify([run.path, run.fingerprint]);
      const outOfDate = verdicts.get(key) ?? (await this.isOutOfDate(projectId, run));
      verdicts.set(key, outOfDate);
      summaries.push(summarise(run, outOfDate));
    }
    return summaries;
  }

  async get(ref: RunRef): Promise<Run & { outOfDate: boolean }> {
    const run = await this.store.get(ref);
    return { ...run, outOfDate: await this.isOutOfDate(ref.projectId, run) };
  }

  /** All that a view or an export needs. Refuses a run that is out of date. */
  async open(ref: RunRef): Promise<OpenRun> {
    const run = await this.get(ref);
    if (run.outOfDate) {
      throw new UserError(
        `${run.path} has changed or moved since this run, so its plan no longer applies. ` +
          'Solve the instance again.',
      );
    }
    return this.opened.get(ref.runId, () => this.load(ref, run));
  }

  private async isOutOfDate(projectId: string, { path, fingerprint }: Run): Promise<boolean> {
    return !(await this.instances.matches({ projectId, path }, fingerprint));
  }

  private async load(ref: RunRef, run: Run): Promise<OpenRun> {
    const { instance: original } = await this.instances.load({ ...ref, path: run.path });
    const instance = run.scenario ? applyScenario(original, run.scenario) : original;
    if (run.status === 'infeasible') return { run, original, instance, plan: null, report: null };
    const plan = await this.store.readPlan(ref);
    const controls = { releaseThread: isLarge(instance) };
    const report = await this.pool.run('checkStoredPlan', { instance, plan }, controls);
    if (!report.feasible) {
      throw new UserError(`The stored plan breaks a rule: ${report.violations[0].message}`);
    }
    return { run, original, instance, plan, report };
  }
}

function summarise(run: Run, outOfDate: boolean): RunSummary {
  const { id, path, method, options, scenario, finishedAt } = run;
  const { status, profit, bound, gap, seconds, stoppedBy } = run;
  const outcome = { status, profit, bound, gap, seconds, stoppedBy };
  return { id, path, method, options, scenario, finishedAt, ...outcome, outOfDate };
}
