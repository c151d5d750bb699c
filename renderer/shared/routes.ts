import type { Scenario } from '../../solver-worker/model/scenario';

export interface ScenarioPageProps {
  /** The instance whose values show behind the blank fields. */
  readonly path?: string;
  readonly start?: Scenario;
  /** The name of the saved scenario that this is an edit of. */
  readonly replacing?: string;
}

export interface SweepPageProps {
  readonly path?: string;
  /** The scenario to start from, saved or not. */
  readonly start?: Scenario;
  /** The name of the rule to vary. */
  readonly rule?: string;
}

/** A page of the open project, with what it shows. `project-page.tsx` draws each. */
export type Route =
  | { readonly page: 'instances' }
  | { readonly page: 'instance'; readonly path: string }
  | { readonly page: 'runs'; readonly search?: string }
  | { readonly page: 'run'; readonly runId: string }
  | { readonly page: 'history' }
  | { readonly page: 'storage' }
  | { readonly page: 'scenarios' }
  | ({ readonly page: 'scenario' } & ScenarioPageProps)
  | { readonly page: 'compare'; readonly runIds?: string[] }
  | ({ readonly page: 'sweep' } & SweepPageProps);
