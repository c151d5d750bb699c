import { WorkerPool } from '../solver-worker/threads/pool';
import { Notices } from '../solver-worker/workspace/notices';
import type { ProjectList } from '../solver-worker/workspace/storage/project-store';
import { openWorkspace } from '../solver-worker/workspace/workspace';
import type { Events } from './events';
import { Settings } from './settings';
import type { Dialogs } from './window/dialogs';

/** The app's workspace and settings. Throws if a newer release owns the data folder. */
export function createServices(dataFolder: string, events: Events, pool = new WorkerPool()) {
  const notices = new Notices(events);
  const settings = new Settings(dataFolder, (message) => notices.add(message));
  const projectList: ProjectList = {
    get: () => settings.get('projects'),
    set: (projects) => settings.set('projects', projects),
  };
  return { ...openWorkspace({ dataFolder, projectList, events, notices, pool }), events, settings };
}

/** All that an operation of the API may use. */
export type Services = ReturnType<typeof createServices> & { readonly dialogs: Dialogs };
