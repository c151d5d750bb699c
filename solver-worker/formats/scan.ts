import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { unreadable } from './input/problems';
import { readEdge } from './input/text-file';
import { openInstance } from './open-instance';
import type { ReadOptions } from './read-options';
import {
  HEAD_BYTES,
  looksLikeInstanceText,
  peekInstanceText,
  type InstanceSummary,
} from './text/peek';

export type { InstanceSummary };

export interface Scan {
  readonly instances: string[];
  readonly problems: { path: string; message: string }[];
}

const naturally = new Intl.Collator('en', { numeric: true }).compare;

export async function findInstances(paths: string[]): Promise<Scan> {
  const scan: Scan = { instances: [], problems: [] };
  const seen = new Set<string>();
  const visit = async (path: string, named: boolean): Promise<void> => {
    try {
      const real = await realpath(path);
      if (seen.has(real)) return;
      seen.add(real);
      if ((await stat(path)).isDirectory()) {
        for (const name of (await readdir(path)).sort(naturally))
          await visit(join(path, name), false);
      } else if (
        named ||
        looksLikeInstanceText((await readEdge(path, 'start', HEAD_BYTES)).lines)
      ) {
        scan.instances.push(path);
      }
    } catch (error) {
      scan.problems.push({ path, message: unreadable(path, error).message });
    }
  };
  for (const path of paths) await visit(path, true);
  return scan;
}

export async function peekInstance(
  path: string,
  options: ReadOptions = {},
): Promise<InstanceSummary> {
  const head = await readEdge(path, 'start', HEAD_BYTES, options);
  const summary = await peekInstanceText(path, head.lines, options);
  if (summary) return summary;
  const { clients, products, hurdle, pairs } = await openInstance(path, options);
  return { clients, products, hurdle, pairs: pairs.length };
}
