import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { messageOf, UserError } from '../../model/errors';
import type { Plan } from '../../model/plan';
import type { Events } from '../events';
import { readPlanFile, writePlanFile } from './plan-file';
import type { RunRef } from './project';
import type { ProjectStore } from './project-store';
import { RUN_FORMAT, type Run } from './run';
import type { Trash } from './trash';
import { readVersioned, writeVersioned, type Warn } from './versioned-file';

/** Finished runs. Each is a record and a plan. The plan and the figures never change. */
export class RunStore {
  private readonly byProject = new Map<string, Promise<Map<string, Run>>>();
  private lastAmendment: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly projects: ProjectStore,
    private readonly trash: Trash,
    private readonly events: Events,
    private readonly warn: Warn,
  ) {}

  /** The newest comes first. */
  async list(projectId: string): Promise<Run[]> {
    return [...(await this.runsOf(projectId)).values()].sort((a, b) => b.finishedAt - a.finishedAt);
  }

  async get({ projectId, runId }: RunRef): Promise<Run> {
    const run = (await this.runsOf(projectId)).get(runId);
    if (!run) throw new UserError('This run has been deleted.');
    return run;
  }

  has(ref: RunRef): boolean {
    return existsSync(this.file(ref, 'json'));
  }

  /** Unchecked. To show or export a plan, use `RunLibrary.open`. */
  readPlan(ref: RunRef): Promise<Plan> {
    return readPlanFile(this.file(ref, 'plan'));
  }

  async save(projectId: string, run: Run, plan: Plan | null): Promise<void> {
    const ref = { projectId, runId: run.id };
    const runs = await this.runsOf(projectId);
    // The plan goes first: a run exists from the moment that its record does.
    if (plan) await writePlanFile(this.file(ref, 'plan'), plan);
    await writeVersioned(this.file(ref, 'json'), RUN_FORMAT, run);
    runs.set(run.id, run);
    this.listChanged();
  }

  /** Amendments take turns, so that none undoes another. */
  amend(ref: RunRef, change: Partial<Run>): Promise<Run> {
    const amendment = this.lastAmendment.then(async () => {
      const run = { ...(await this.get(ref)), ...change };
      await this.save(ref.projectId, run, null);
      this.events.changed('runs.get');
      return run;
    });
    this.lastAmendment = Promise.allSettled([amendment]);
    return amendment;
  }

  async remove(ref: RunRef): Promise<void> {
    await this.trash.put(this.file(ref, 'json'));
    await this.trash.put(this.file(ref, 'plan'));
    (await this.runsOf(ref.projectId)).delete(ref.runId);
    this.listChanged();
  }

  async restore(projectId: string, run: Run): Promise<void> {
    await this.trash.takeBack(this.file({ projectId, runId: run.id }, 'plan'));
    await this.save(projectId, run, null);
  }

  /** What the project's records and plans take on disk. */
  async bytes(projectId: string): Promise<number> {
    const folder = this.folder(projectId);
    const names = existsSync(folder) ? await readdir(folder) : [];
    const sizes = names.map((name) =>
      stat(join(folder, name)).then(
        ({ size }) => size,
        () => 0,
      ),
    );
    return (await Promise.all(sizes)).reduce((total, size) => total + size, 0);
  }

  private listChanged(): void {
    for (const topic of ['runs.list', 'campaigns.list', 'campaigns.get'])
      this.events.changed(topic);
  }

  private folder(projectId: string): string {
    return join(this.projects.dataFolder(projectId), 'runs');
  }

  private file({ projectId, runId }: RunRef, extension: 'json' | 'plan'): string {
    return join(this.folder(projectId), `${runId}.${extension}`);
  }

  private runsOf(projectId: string): Promise<Map<string, Run>> {
    const runs = this.byProject.get(projectId) ?? this.readAll(this.folder(projectId));
    this.byProject.set(projectId, runs);
    return runs;
  }

  private async readAll(folder: string): Promise<Map<string, Run>> {
    const runs = new Map<string, Run>();
    const names = existsSync(folder) ? await readdir(folder) : [];
    for (const name of names.filter((name) => name.endsWith('.json'))) {
      await yieldToEvents();
      try {
        const run = readVersioned(join(folder, name), RUN_FORMAT, this.warn);
        if (run) runs.set(run.id, run);
      } catch (error) {
        this.warn(messageOf(error));
      }
    }
    return runs;
  }
}
