// A campaign goes by its path from the project's folder.
import { existsSync } from 'node:fs';
import { basename, extname, isAbsolute, join, relative, sep } from 'node:path';
import type { InstanceRef } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';

/** Null for a file outside the folder. */
export function pathWithin(folder: string, file: string): string | null {
  const path = relative(folder, file);
  if (isAbsolute(path) || path.split(sep)[0] === '..') return null;
  return path.split(sep).join('/') || '.';
}

export const instanceNameOf = (path: string) =>
  path === '.' ? 'this folder' : basename(path, extname(path));

/** A file's path in the project. One from elsewhere goes by its name, numbered if that is taken. */
export function placeOf(projectId: string, file: string, projects: ProjectStore) {
  const { folder } = projects.get(projectId);
  const inside = pathWithin(folder, file);
  if (inside !== null) return { path: inside, elsewhere: undefined };
  const isTaken = (ref: InstanceRef) =>
    (projects.campaign(ref).file ?? file) !== file || existsSync(join(folder, ref.path));
  let path = basename(file);
  for (let copy = 2; isTaken({ projectId, path }); copy++) {
    path = `${basename(file, extname(file))} (${copy})${extname(file)}`;
  }
  return { path, elsewhere: file };
}
