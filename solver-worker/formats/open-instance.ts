import type { Instance } from '../model/instance';
import type { Watch } from '../model/watch';
import { type DetectOptions, readCampaign, withSource } from './campaign';
import type { ReadOptions } from './read-options';
import { readInstanceText } from './text/read';

export type { ReadOptions };

export interface OpenOptions extends Watch, DetectOptions {
  /** Hears each of the instance's `notes`. */
  readonly onNote?: (note: string) => void;
}

/** Opens an instance text file, a workbook, a folder of table files, or one of those files. */
export async function openInstance(path: string, options: OpenOptions = {}): Promise<Instance> {
  const instance = await withSource<Instance>(path, options, {
    text: () => readInstanceText(path, options),
    campaign: (layout) => readCampaign(path, layout, options),
  });
  for (const note of instance.notes) options.onNote?.(note);
  return instance;
}

/** The files that an instance is read from: when none of them has changed, neither has it. */
export function sourceFiles(path: string, options: ReadOptions = {}): Promise<string[]> {
  return withSource(path, options, {
    text: async () => [path],
    campaign: async (_, files) => files,
  });
}
