import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { messageOf, UserError } from '../../solver-worker/model/errors';
import type { Plan } from '../../solver-worker/model/plan';
import type { Events } from '../events';
import { readPlanFile, writePlanFile } from './plan-file';
import type { RunRef } from './project';
import type { ProjectStore } from './project-store';
import { runSchema, type Run } from './run';
import { readVersioned, writeVersioned, type Warn } from './versioned-file';

/** Finished runs. Each is a record and a plan, which never change once written. */
export class RunStore {
  private readonly byProject = new Map<string, Promise<Map<string, Run>>>();

  constructor(
    private readonly projects: ProjectStore,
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
    await writeVersioned(this.file(ref, 'json'), run);
    runs.set(run.id, run);
    this.events.changed('runs.list');
  }

  async remove(ref: RunRef): Promise<void> {
    await rm(this.file(ref, 'json'), { force: true });
    await rm(this.file(ref, 'plan'), { force: true });
    (await this.runsOf(ref.projectId)).delete(ref.runId);
    this.events.changed('runs.list');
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
        const run = readVersioned(join(folder, name), runSchema, this.warn);
        if (run) runs.set(run.id, run);
      } catch (error) {
        this.warn(messageOf(error));
      }
    }
    return runs;
  }
}
