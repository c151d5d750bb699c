import type { Answer, api } from '../api/client';
import { queryClient } from '../api/queries';
import { currentProjectId } from '../shared/navigation';

export type ListedCampaign = Answer<typeof api.campaigns.list>[number];

const knownNames = new WeakMap<readonly ListedCampaign[], Record<string, string>>();

/** Each campaign's name by its path. */
export function namesOf(campaigns: readonly ListedCampaign[]): Record<string, string> {
  const names =
    knownNames.get(campaigns) ?? Object.fromEntries(campaigns.map((it) => [it.path, it.name]));
  knownNames.set(campaigns, names);
  return names;
}

/** A campaign's name in the open project. Failing that, its file's, without folders or type. */
export function instanceName(path: string): string {
  const key = ['campaigns', 'list', { projectId: currentProjectId() }];
  const names = namesOf(queryClient.getQueryData<ListedCampaign[]>(key) ?? []);
  if (Object.hasOwn(names, path)) return names[path];
  if (path === '.') return 'This folder';
  return path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[a-z][a-z\d]{1,3}$/i, '');
}

/** Where in the project's folder the instance is, shortened in the middle; empty at the top. */
export function instanceFolder(path: string): string {
  const folders = path.split('/').slice(0, -1);
  return (folders.length > 2 ? [folders[0], '…', folders.at(-1)] : folders).join(' / ');
}
