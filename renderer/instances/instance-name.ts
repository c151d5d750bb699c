import type { Project } from '../../solver-worker/workspace/storage/project';
import { queryClient } from '../api/queries';
import { currentProjectId } from '../shared/navigation';

function openProjectName(): string | undefined {
  const projects = queryClient.getQueriesData<Project[]>({ queryKey: ['projects', 'list'] });
  const open = projects[0]?.[1]?.find(({ id }) => id === currentProjectId());
  return open?.name;
}

/** An instance's name, without its folders or file type. `.`, the project's own folder, goes by the project's. */
export function instanceName(path: string): string {
  if (path === '.') return openProjectName() ?? 'This folder';
  return path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[a-z][a-z\d]{1,3}$/i, '');
}

/** Where in the project's folder the instance is, shortened in the middle; empty at the top. */
export function instanceFolder(path: string): string {
  const folders = path.split('/').slice(0, -1);
  return (folders.length > 2 ? [folders[0], '…', folders.at(-1)] : folders).join(' / ');
}
