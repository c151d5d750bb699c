import type { Instance } from '../model/instance';
import type { Watch } from '../model/watch';
import { readCampaign } from './campaign/read';
import type { ReadOptions } from './read-options';
import { withSource } from './source';
import { readInstanceText } from './text/read';

export type { ReadOptions };

/** Opens an instance text file, a workbook, a folder of CSV files, or one of those files. */
export function openInstance(path: string, options: Watch & ReadOptions = {}): Promise<Instance> {
  return withSource(path, options, {
    text: () => readInstanceText(path, options),
    campaign: (layout) => readCampaign(path, layout, options),
  });
}

/** The files that an instance is read from: when none of them has changed, neither has it. */
export function sourceFiles(path: string, options: ReadOptions = {}): Promise<string[]> {
  return withSource(path, options, {
    text: async () => [path],
    campaign: async (_, files) => files,
  });
}
