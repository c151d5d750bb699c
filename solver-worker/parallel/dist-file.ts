import { basename, join } from 'node:path';

/** Finds a built file, both from inside a bundle and from the source, as tests run it. */
export function distFile(name: string): string {
  const here = import.meta.dirname;
  return basename(here) === 'parallel' ? join(here, '../../dist', name) : join(here, name);
}
