import { dirname, resolve, sep } from 'node:path';
import { describeName } from '../../formats/instance-name';

/** Windows and macOS take names that differ only in case or accent encoding for one file. */
const keyOf = (name: string) => name.normalize().toLowerCase();

/**
 * A name for each file that no other shares: its stem, and among equal stems also the first
 * folder in which their paths differ (`spring-north`), and failing that a number.
 */
export function distinctNames(paths: readonly string[]): string[] {
  const stems = paths.map((path) => describeName(resolve(path)).stem);
  const namesakes = new Map<string, string[]>();
  stems.forEach((stem, index) => {
    namesakes.set(keyOf(stem), [...(namesakes.get(keyOf(stem)) ?? []), paths[index]]);
  });
  const groupOf = (stem: string) => namesakes.get(keyOf(stem)) ?? [];
  const taken = new Set(stems.filter((stem) => groupOf(stem).length === 1).map(keyOf));

  return stems.map((stem, index) => {
    if (groupOf(stem).length === 1) return stem;
    const folder = firstDifferingFolder(paths[index], groupOf(stem));
    const base = folder ? `${stem}-${folder}` : stem;
    let name = base;
    for (let copy = 2; taken.has(keyOf(name)); copy++) name = `${base}-${copy}`;
    taken.add(keyOf(name));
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
