import { api, type Answer } from '../api/client';
import { useApi } from '../api/queries';
import { useProject } from './navigation';

export type ProjectSettings = Answer<typeof api.projects.settings>;

/** The name under which a project keeps its rules. */
export const RULES_NAME = 'Rules';

/** What lasts from month to month: the open project's rules, list settings and currency. */
export const useSettings = () => useApi(api.projects.settings, { projectId: useProject().id });
