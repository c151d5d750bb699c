import { dirname, resolve, sep } from 'node:path';
import { fileNameKey } from '../../exports/list-parts';
import { describeName } from '../../formats/instance-name';

/**
 * A name for each file that no other shares: its stem, and among equal stems also the first
 * folder in which their paths differ (`spring-north`), and failing that a number.
 */
export function distinctNames(paths: readonly string[]): string[] {
  const stems = paths.map((path) => describeName(resolve(path)).stem);
  const namesakes = new Map<string, string[]>();
  stems.forEach((stem, index) => {
    namesakes.set(fileNameKey(stem), [...(namesakes.get(fileNameKey(stem)) ?? []), paths[index]]);
  });
  const groupOf = (stem: string) => namesakes.get(fileNameKey(stem)) ?? [];
  const taken = new Set(stems.filter((stem) => groupOf(stem).length === 1).map(fileNameKey));

  return stems.map((stem, index) => {
    if (groupOf(stem).length === 1) return stem;
    const folder = firstDifferingFolder(paths[index], groupOf(stem));
    const base = folder ? `${stem}-${folder}` : stem;
    let name = base;
    for (let copy = 2; taken.has(fileNameKey(name)); copy++) name = `${base}-${copy}`;
    taken.add(fileNameKey(name));
    return name;
  });
}

function firstDifferingFolder(path: string, group: readonly string[]): string | undefined {
  const foldersOf = (file: string) => dirname(resolve(file)).split(sep);
  const others = group.map(foldersOf);
  const folder = foldersOf(path).find((name, depth) => others.some((at) => at[depth] !== name));
  // A Windows drive, such as "D:", cannot be part of a file name.
  return folder?.replace(':', '');
}
