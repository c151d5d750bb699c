import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describeName } from '../../formats/instance-name';
import type { ReadOptions } from '../../formats/read-options';
import { messageOf, UserError } from '../../model/errors';
import type { Scenario } from '../../model/scenario';
import type { Events } from '../events';
import {
  emptyProjectFile,
  idSchema,
  PROJECT_FORMAT,
  type CampaignSettings,
  type InstanceRef,
  type Project,
  type ProjectFile,
  type ProjectSettings,
  type RunRef,
  type SentPlan,
} from './project';
import type { Trash, Undo } from './trash';
import { readVersioned, writeVersioned, type Warn } from './versioned-file';

/** Where a host keeps its list of projects. */
export interface ProjectList {
  get(): Project[];
  set(projects: Project[]): void;
}

/** The topics whose answers can follow from anything in project.json. */
const MONTH_TOPICS = ['campaigns', 'history', 'optOuts', 'runs', 'sending'];

/** The projects, each with its project.json. */
export class ProjectStore {
  private readonly root: string;
  private readonly files = new Map<string, ProjectFile>();
  private lastSave: Promise<unknown> = Promise.resolve();

  constructor(
    dataFolder: string,
    private readonly listed: ProjectList,
    private readonly trash: Trash,
    private readonly events: Events,
    private readonly warn: Warn,
  ) {
    this.root = join(dataFolder, 'projects');
    this.restoreUnlisted();
  }

  /** The most recently opened comes first. */
  list(): Project[] {
    return [...this.listed.get()].sort((a, b) => b.openedAt - a.openedAt);
  }

  get(id: string): Project {
    const project = this.listed.get().find((listed) => listed.id === id);
    if (!project) throw new UserError('This project has been deleted.');
    return project;
  }

  /** Where the app keeps the project's own files; never the instance folder. */
  dataFolder(id: string): string {
    return join(this.root, id);
  }

  /** Holds the long tables that refreshes took along. */
  tablesFolder(id: string): string {
    return join(this.dataFolder(id), 'tables');
  }

  async create(name: string, folder: string): Promise<Project> {
    const project = { id: randomUUID(), name, folder, openedAt: Date.now() };
    await writeVersioned(this.filePath(project.id), PROJECT_FORMAT, emptyProjectFile(project));
    this.putInList(project);
    return project;
  }

  /** Refuses a project that a newer release has saved. */
  open(id: string): Project {
    this.file(id);
    try {
      this.putInList({ ...this.get(id), openedAt: Date.now() });
    } catch (error) {
      // On a full disk the results can still be read.
      this.warn(messageOf(error));
    }
    return this.get(id);
  }

  async update(id: string, change: { name: string } | { folder: string }): Promise<void> {
    await this.edit(id, () => change);
    this.putInList({ ...this.get(id), ...change });
  }

  async remove(id: string): Promise<Undo> {
    const project = this.get(id);
    await this.lastSave;
    await this.trash.put(this.dataFolder(id));
    this.files.delete(id);
    this.saveList(this.list().filter((other) => other.id !== id));
    return this.trash.undoBy(async () => {
      await this.trash.takeBack(this.dataFolder(id));
      this.putInList(project);
    });
  }

  settings(id: string): ProjectSettings {
    const { currency, rules, lists } = this.file(id);
    return { currency, rules, lists };
  }

  async changeSettings(id: string, change: Partial<ProjectSettings>): Promise<void> {
    const { lists } = change;
    // A seed that was kept would hold out the same clients next month, whom nobody has mailed.
    const control =
      lists?.control?.kind === 'fresh' ? { ...lists.control, seed: undefined } : lists?.control;
    const stated = Object.entries({ ...change, lists: lists && { ...lists, control } }).filter(
      ([, value]) => value !== undefined,
    );
    await this.edit(id, () => Object.fromEntries(stated));
    this.events.changed('projects.settings');
  }

  scenarios(id: string): Scenario[] {
    return this.file(id).scenarios;
  }

  /** Scenarios go by their names. `replacing` names the one that this is an edit of. */
  async saveScenario(id: string, scenario: Scenario, replacing?: string): Promise<void> {
    await this.edit(id, ({ scenarios }) => {
      if (scenario.name !== replacing && scenarios.some(({ name }) => name === scenario.name)) {
        throw new UserError(`There is already a scenario named "${scenario.name}".`);
      }
      const edited = scenarios.map((old) => (old.name === replacing ? scenario : old));
      return { scenarios: edited.includes(scenario) ? edited : [...edited, scenario] };
    });
    this.events.changed('scenarios');
  }

  async removeScenario(id: string, name: string): Promise<Undo> {
    const removed = this.scenarios(id).find((scenario) => scenario.name === name);
    await this.edit(id, ({ scenarios }) => ({
      scenarios: scenarios.filter((scenario) => scenario.name !== name),
    }));
    this.events.changed('scenarios');
    return this.trash.undoBy(async () => removed && this.saveScenario(id, removed));
  }

  readOptions({ projectId, path }: InstanceRef): ReadOptions {
    const { readOptions } = this.file(projectId);
    return Object.hasOwn(readOptions, path) ? readOptions[path] : {};
  }

  async setReadOptions({ projectId, path }: InstanceRef, options: ReadOptions): Promise<void> {
    await this.edit(projectId, (file) => ({
      readOptions: { ...file.readOptions, [path]: options },
    }));
    this.events.changed('instances');
  }

  campaign({ projectId, path }: InstanceRef): CampaignSettings {
    const { campaigns } = this.file(projectId);
    return Object.hasOwn(campaigns, path) ? campaigns[path] : {};
  }

  /** Where its files are. */
  campaignFile({ projectId, path }: InstanceRef): string {
    const own = this.campaign({ projectId, path }).overwrote ?? path;
    return this.campaign({ projectId, path: own }).file ?? join(this.get(projectId).folder, own);
  }

  campaignName(ref: InstanceRef): string {
    const place = ref.path === '.' ? this.get(ref.projectId).folder : ref.path;
    return this.campaign(ref).name ?? describeName(place).stem;
  }

  async editCampaign(ref: InstanceRef, change: CampaignSettings): Promise<void> {
    await this.edit(ref.projectId, ({ campaigns }) => ({
      campaigns: { ...campaigns, [ref.path]: { ...this.campaign(ref), ...change } },
    }));
    this.events.changed('instances');
  }

  /** The campaigns that the user has opened by themselves, or has told how to read. */
  knownPaths(id: string): string[] {
    const { campaigns, readOptions } = this.file(id);
    const opened = Object.keys(campaigns).filter((path) => campaigns[path].opened);
    return [
      ...new Set([
        ...opened,
        ...Object.keys(readOptions).filter((path) => readOptions[path].typed),
      ]),
    ];
  }

  sentPlans(id: string): SentPlan[] {
    return this.file(id).sent;
  }

  /** Null takes the run's plan out of the history. */
  async setSent({ projectId, runId }: RunRef, plan: SentPlan | null): Promise<void> {
    await this.edit(projectId, ({ sent }) => ({
      sent: [...sent.filter((other) => other.runId !== runId), ...(plan ? [plan] : [])],
    }));
    this.events.changed('storage');
  }

  async editSent({ projectId, runId }: RunRef, change: Partial<SentPlan>): Promise<void> {
    await this.edit(projectId, ({ sent }) => ({
      sent: sent.map((plan) => (plan.runId === runId ? { ...plan, ...change } : plan)),
    }));
  }

  /** Lists a project whose files have been put in its data folder. */
  adopt(id: string): Project {
    const file = this.readFile(id);
    if (!file) throw new UserError('This project cannot be read.');
    this.putInList({ id, name: file.name, folder: file.folder, openedAt: Date.now() });
    return this.get(id);
  }

  private filePath(id: string): string {
    return join(this.dataFolder(id), 'project.json');
  }

  /** All of project.json. */
  file(id: string): ProjectFile {
    const file = this.files.get(id) ?? this.readFile(id) ?? emptyProjectFile(this.get(id));
    this.files.set(id, file);
    return file;
  }

  private readFile(id: string): ProjectFile | null {
    return readVersioned(this.filePath(id), PROJECT_FORMAT, this.warn);
  }

  /** Saves take turns, so that none undoes another. */
  edit(id: string, change: (file: ProjectFile) => Partial<ProjectFile>): Promise<void> {
    const save = this.lastSave.then(async () => {
      const edited = { ...this.file(id), ...change(this.file(id)) };
      await writeVersioned(this.filePath(id), PROJECT_FORMAT, edited);
      this.files.set(id, edited);
      for (const topic of MONTH_TOPICS) this.events.changed(topic);
    });
    this.lastSave = Promise.allSettled([save]);
    return save;
  }

  private putInList(project: Project): void {
    this.saveList([project, ...this.list().filter(({ id }) => id !== project.id)]);
  }

  private saveList(projects: Project[]): void {
    this.listed.set(projects);
    this.events.changed('projects');
  }

  /** Brings back the projects that a damaged settings file has lost. */
  private restoreUnlisted(): void {
    const listed = new Set(this.list().map(({ id }) => id));
    const stored = existsSync(this.root) ? readdirSync(this.root) : [];
    for (const id of stored) {
      if (listed.has(id) || !idSchema.safeParse(id).success) continue;
      try {
        const file = this.readFile(id);
        if (file)
          this.putInList({ id, name: file.name, folder: file.folder, openedAt: Date.now() });
      } catch (error) {
        this.warn(messageOf(error));
      }
    }
  }
}
