import type { ControlGroup } from '../../exports/control-group';
import { CancelledError, messageOf } from '../../model/errors';
import type { InstanceLibrary } from '../instances/instance-library';
import { changedTerms } from '../months/terms';
import type { RunRef } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import { runSummarySchema, type Run, type RunStanding, type RunSummary } from '../storage/run';
import type { RunStore } from '../storage/run-store';
import type { Warn } from '../storage/versioned-file';
import type { OpenRun, RunOpener } from './run-opener';

export type { OpenRun };

/** Stored runs as the window sees them: with how each stands today. */
export class RunLibrary {
  constructor(
    private readonly store: RunStore,
    private readonly opener: RunOpener,
    private readonly instances: InstanceLibrary,
    private readonly projects: ProjectStore,
    private readonly warn: Warn,
  ) {}

  /** The newest comes first. */
  async list(projectId: string): Promise<RunSummary[]> {
    const verdicts = new Map<string, boolean>();
    const summaries: RunSummary[] = [];
    for (const run of await this.store.list(projectId)) {
      const key = JSON.stringify([run.path, run.fingerprint]);
      const unchanged = verdicts.get(key) ?? (await this.isUnchanged(projectId, run));
      verdicts.set(key, unchanged);
      summaries.push({
        ...runSummarySchema.parse(run),
        ...this.standing(projectId, run, unchanged),
      });
    }
    return summaries;
  }

  /** A run without its data gains it now, if it can. Otherwise `whyNotViewable` says why not. */
  async get(ref: RunRef): Promise<Run & RunStanding & { whyNotViewable: string | null }> {
    let whyNotViewable = null;
    try {
      if (!this.opener.hasData(ref.projectId, await this.store.get(ref))) await this.open(ref);
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      whyNotViewable = messageOf(error);
    }
    const run = await this.store.get(ref);
    const standing = this.standing(ref.projectId, run, await this.isUnchanged(ref.projectId, run));
    return { ...run, ...standing, viewable: whyNotViewable === null, whyNotViewable };
  }

  /** All that a view or an export needs. */
  open(ref: RunRef): Promise<OpenRun> {
    return this.opener.open(ref);
  }

  /** Remembers whom the run's mailing lists leave out. */
  async setControlGroup(ref: RunRef, controlGroup: ControlGroup | null): Promise<void> {
    await this.store.amend(ref, { controlGroup });
    const sent = this.sentPlan(ref);
    if (!sent || JSON.stringify(sent.controlGroup) === JSON.stringify(controlGroup)) return;
    this.warn(
      `The plan of ${sent.path} was marked as sent with another control group than these lists ` +
        'have. If they are what goes out, take it out of the history and mark it again.',
    );
  }

  private sentPlan({ projectId, runId }: RunRef) {
    return this.projects.sentPlans(projectId).find((plan) => plan.runId === runId);
  }

  private isUnchanged(projectId: string, { path, fingerprint }: Run): Promise<boolean> {
    return this.instances.matches({ projectId, path }, fingerprint);
  }

  private standing(projectId: string, run: Run, unchanged: boolean): RunStanding {
    const changedSince = changedTerms(run, this.projects.file(projectId));
    if (!unchanged || run.readDifferently) changedSince.unshift('data');
    return {
      outOfDate: changedSince.length > 0,
      changedSince,
      viewable: unchanged || this.opener.hasData(projectId, run),
      sent: this.sentPlan({ projectId, runId: run.id }) !== undefined,
    };
  }
}
