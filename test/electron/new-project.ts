import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { easyInstance } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { startServices } from './support';

/** A project on a folder of `files`, in a data folder of its own. */
export async function newProject(files = { 'a.txt': easyInstance(), 'b.txt': easyInstance(1) }) {
  const [folder, dataFolder] = [scratchFolder(files), scratchFolder()];
  const restart = () => {
    const services = startServices(dataFolder);
    onTestFinished(() => services.queue.stopAll().then(() => services.pool.close()));
    return services;
  };
  const services = restart();
  const { id: projectId } = await services.projects.create('Spring', folder);
  const runFile = ({ runId }, extension) =>
    join(dataFolder, 'projects', projectId, 'runs', `${runId}.${extension}`);
  return { services, projectId, folder, dataFolder, restart, runFile };
}
