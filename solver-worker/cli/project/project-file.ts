// The command line's hold on a project file: it is unpacked into a private folder, worked on there
// as in the app, and replaced whole.
import { existsSync, mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join, resolve } from 'node:path';
import { assertWritable, removeLeftover } from '../../files/atomic-write';
import { makeFolder } from '../../files/make-folder';
import { UserError } from '../../model/errors';
import { WorkerPool } from '../../threads/pool';
import { Events } from '../../workspace/events';
import { Notices } from '../../workspace/notices';
import { upgradeProject } from '../../workspace/runs/upgrade-project';
import { whileLocked } from '../../workspace/storage/file-lock';
import type { Project } from '../../workspace/storage/project';
import {
  openProjectFile,
  PROJECT_EXTENSION,
  saveProjectFile,
} from '../../workspace/storage/project-file';
import { openWorkspace, type Workspace } from '../../workspace/workspace';
import { stopController } from '../terminal/interrupt';

/** Longer than a kill's lock lasts, and than most solves. */
const WAIT_SECONDS = 600;

export const isProjectFile = (path: string) =>
  extname(path).toLowerCase() === `.${PROJECT_EXTENSION}`;

export interface ProjectUse {
  /** Takes the lock, and saves the file once the work has ended without an error. */
  readonly write: boolean;
  /** Begins an empty project, in place of any that the file holds. */
  readonly create?: boolean;
}

/** `signal` aborts at Ctrl-C. */
type Work<Result> = (
  workspace: Workspace,
  projectId: string,
  signal: AbortSignal,
) => Promise<Result>;

export async function withProjectFile<Result>(
  given: string,
  { write, create }: ProjectUse,
  work: Work<Result>,
): Promise<Result> {
  if (!isProjectFile(given)) {
    throw new UserError(
      `Expected a project file, ending in .${PROJECT_EXTENSION}, but got ${given}.`,
    );
  }
  if (!create && !existsSync(given)) {
    throw new UserError(`There is no project at ${given}. "offerplan project new" makes one.`);
  }
  const file = resolve(given);
  const { signal } = stopController();
  const use = async () => {
    const before = identityOf(file);
    const workspace = privateWorkspace();
    signal.addEventListener('abort', () => void workspace.tasks.cancelAll());
    try {
      const { id } = create
        ? await emptyProject(file, workspace)
        : await openProjectFile(file, workspace, { isHome: true });
      await upgradeProject(id, workspace);
      const result = await work(workspace, id, signal);
      if (!write) return result;
      if (identityOf(file) !== before) {
        throw new UserError(
          `${given} was replaced while this command ran, so nothing was saved. Run it again.`,
        );
      }
      await saveProjectFile(id, file, workspace, { isHome: true });
      return result;
    } finally {
      for (const notice of workspace.notices.list()) console.error(`warning: ${notice}`);
      await workspace.pool.close();
    }
  };
  if (!write) return use();
  assertWritable(file);
  const onWait = () => console.error(`Waiting for another Offerplan to finish with ${given}`);
  return whileLocked(file, use, { seconds: WAIT_SECONDS, onWait, signal });
}

function identityOf(file: string): string | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats && `${stats.size}@${stats.mtimeMs}`;
}

function privateWorkspace(): Workspace {
  const dataFolder = mkdtempSync(join(tmpdir(), 'offerplan-project-'));
  process.once('exit', () => removeLeftover(dataFolder));
  let projects: Project[] = [];
  const projectList = { get: () => projects, set: (list: Project[]) => (projects = list) };
  const events = new Events();
  const [notices, pool] = [new Notices(events), new WorkerPool()];
  return openWorkspace({ dataFolder, projectList, events, notices, pool });
}

function emptyProject(file: string, { dataFolder, projects }: Workspace): Promise<Project> {
  const folder = join(dataFolder, 'campaigns');
  makeFolder(folder);
  return projects.create(basename(file, extname(file)), folder);
}
