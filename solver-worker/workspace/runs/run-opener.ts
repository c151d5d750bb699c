import type { CheckReport } from '../../model/checker';
import { CancelledError, messageOf, UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import { applyChanges, nameProducts } from '../../model/scenario';
import { withExclusions, type Exclusions } from '../../projects/exclusions';
import { withPast, type Past } from '../../projects/past';
import type { WorkerPool } from '../../threads/pool';
import type { InstanceLibrary, RegainedInstance } from '../instances/instance-library';
import type { MemoryCache } from '../memory-cache';
import type { RunRef } from '../storage/project';
import type { Run } from '../storage/run';
import type { RunStore } from '../storage/run-store';
import type { SnapshotStore } from '../storage/snapshot-store';
import type { Warn } from '../storage/versioned-file';
import { isLarge } from './run-size';

export interface OpenRun {
  readonly run: Run;
  /** As it was in the file. */
  readonly original: Instance;
  readonly exclusions: Exclusions | null;
  readonly past: Past | null;
  /** With those two, and under the run's scenario. */
  readonly instance: Instance;
  /** It has passed the checker again. Null, like `report`, when the run is infeasible. */
  readonly plan: Plan | null;
  readonly report: CheckReport | null;
  /** The plan's offers that its lists left out, as their clients had opted out since. */
  readonly leftOut: Plan | null;
}

/** Of the money that a plan moves: summing in another order changes no more than this. */
const ROUNDING = 1e-9;

/** Joins a stored run to the data that it was solved on, and checks its plan again. */
export class RunOpener {
  constructor(
    private readonly store: RunStore,
    private readonly snapshots: SnapshotStore,
    private readonly instances: InstanceLibrary,
    private readonly cache: MemoryCache,
    private readonly pool: WorkerPool,
    private readonly warn: Warn,
  ) {}

  hasData(projectId: string, { snapshot }: Run): boolean {
    return snapshot !== null && this.snapshots.has(projectId, snapshot);
  }

  async open(ref: RunRef): Promise<OpenRun> {
    const stored = await this.store.get(ref);
    const load = () => this.load(ref, stored);
    const opened = await (this.hasData(ref.projectId, stored)
      ? this.cache.get(['run', ref.projectId, ref.runId], load)
      : load());
    const run = await this.store.get(ref);
    const leftOut = await this.part<Plan>(ref, run.leftOut, 'the late opt-outs of this run');
    return { ...opened, run, leftOut };
  }

  private async load(ref: RunRef, run: Run): Promise<Omit<OpenRun, 'run' | 'leftOut'>> {
    const kept = await this.keptData(ref.projectId, run);
    return kept ? this.join(ref, run, kept) : this.regainData(ref, run);
  }

  private async keptData(projectId: string, run: Run): Promise<Instance | null> {
    if (!run.snapshot || !this.hasData(projectId, run)) return null;
    try {
      return await this.snapshots.load<Instance>(projectId, run.snapshot, 'the data of this run');
    } catch (error) {
      // A damaged snapshot has been set aside, and the source may still be there.
      if (this.hasData(projectId, run)) throw error;
      this.warn(messageOf(error));
      return null;
    }
  }

  /** For a run of the first release, or one whose data was freed. Its source must be unchanged. */
  private async regainData(ref: RunRef, run: Run) {
    const source = { projectId: ref.projectId, path: run.path };
    const { instances } = this;
    if (run.planPer === 'cell')
      return this.adopt(ref, run, await instances.loadAsFirstRelease(source, run.fingerprint));
    try {
      return await this.adopt(ref, run, await instances.loadAsBefore(source, run.fingerprint));
    } catch (error) {
      // Only the runs of the second release lack terms.
      if (run.terms || !(error instanceof UserError) || error instanceof CancelledError)
        throw error;
      const plan = run.status === 'infeasible' ? null : await this.store.readPlan(ref);
      const found = await instances
        .loadAsSecondRelease(source, run.fingerprint, plan)
        .catch((other: unknown) => {
          throw other instanceof CancelledError ? other : error;
        });
      return this.adopt(ref, run, found);
    }
  }

  /** Checks the run against the data that was found again, and keeps a copy of that. */
  private async adopt(ref: RunRef, run: Run, found: RegainedInstance | null) {
    if (!found) {
      throw new UserError(
        `${run.path} has changed or moved since this run, and no copy of its data is kept. ` +
          'Put the file back as it was, or solve it again.',
      );
    }
    const { instance, fingerprint, readDifferently } = found;
    const joined = await this.join(ref, run, instance);
    try {
      const snapshot = await this.snapshots.keep(ref.projectId, instance);
      const scenario = run.scenario && nameProducts(run.scenario, instance);
      await this.store.amend(ref, {
        snapshot,
        scenario,
        fingerprint,
        readDifferently,
        notes: joined.instance.notes,
      });
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      // On a full disk the results can still be read.
      this.warn(messageOf(error));
    }
    return joined;
  }

  private async join(ref: RunRef, run: Run, original: Instance) {
    const past = await this.part<Past>(ref, run.past, 'the history that this run was solved with');
    const exclusions = await this.part<Exclusions>(
      ref,
      run.exclusions,
      'the opt-outs that this run was solved with',
    );
    const dated = withPast(withExclusions(original, exclusions), past);
    const instance = run.scenario ? applyChanges(dated, run.scenario) : dated;
    const data = { original, exclusions, past, instance };
    if (run.status === 'infeasible') return { ...data, plan: null, report: null };
    const stored = { instance, plan: await this.store.readPlan(ref), planPer: run.planPer };
    const controls = { releaseThread: isLarge(instance) };
    const { plan, report } = await this.pool.run('checkStoredPlan', stored, controls);
    if (!report.feasible) {
      throw new UserError(`The stored plan breaks a rule: ${report.violations[0].message}`);
    }
    const moved = Math.abs(report.revenue) + report.offerCost + report.fixedCost;
    if (Math.abs(report.profit - (run.profit ?? NaN)) > ROUNDING * moved) {
      throw new UserError(
        `The stored plan earns ${report.profit} on this data, not the ${run.profit} of its run. ` +
          'Solve the campaign again.',
      );
    }
    return { ...data, plan, report };
  }

  private async part<Part extends object>(ref: RunRef, id: string | null, what: string) {
    return id === null ? null : this.snapshots.load<Part>(ref.projectId, id, what);
  }
}
