import type { ScenarioPageProps } from '../scenarios/scenario-page';

/** A page of the open project, with what it shows. `project-page.tsx` draws each. */
export type Route =
  | { readonly page: 'instances' }
  | { readonly page: 'instance'; readonly path: string }
  | { readonly page: 'runs'; readonly search?: string }
  | { readonly page: 'run'; readonly runId: string }
  | { readonly page: 'scenarios' }
  | ({ readonly page: 'scenario' } & ScenarioPageProps)
  | { readonly page: 'compare'; readonly runIds?: string[] }
  | { readonly page: 'sweep'; readonly path?: string };
