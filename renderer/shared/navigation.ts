import { createContext, use } from 'react';
import type { Project } from '../../solver-worker/workspace/storage/project';
import { createStore } from './store';
import type { Route } from './routes';
import { forgetSteps } from './undo';

interface Place {
  readonly projectId: string;
  readonly route: Route;
  /** Where Back leads. */
  readonly previous: Place | null;
}

const FIRST_PAGE: Route = { page: 'instances' };

/** Null is the first screen, which lists the projects. */
const place = createStore<Place | null>(null);

place.subscribe(forgetSteps);

export const usePlace = place.useValue;

export const currentProjectId = () => place.get()?.projectId ?? null;

export function showProjects(): void {
  place.set(null);
}

export function enterProject(projectId: string): void {
  place.set({ projectId, route: FIRST_PAGE, previous: null });
}

/** Goes to a page of the open project. */
export function navigate(route: Route): void {
  const previous = place.get();
  if (previous && JSON.stringify(previous.route) !== JSON.stringify(route)) {
    place.set({ ...previous, route, previous });
  }
}

export function goBack(): void {
  place.set(place.get()?.previous ?? null);
}

export const ProjectContext = createContext<(Project & { missing: boolean }) | null>(null);

/** The open project, for any component on one of its pages. */
export function useProject() {
  const project = use(ProjectContext);
  if (!project) throw new Error('No project is open.');
  return project;
}
