import type { Instance } from '../model/instance';
import type { Watch } from '../model/watch';
import { assumptions, omissions } from './campaign/notes';
import { readCampaign } from './campaign/read';
import type { ReadOptions } from './read-options';
import { withSource } from './source';
import { readInstanceText } from './text/read';

export type { ReadOptions };

export interface OpenOptions extends Watch, ReadOptions {
  /** Hears what was assumed or left out of a campaign, for a host that shows no preview. */
  readonly onNote?: (note: string) => void;
}

/** Opens an instance text file, a workbook, a folder of CSV files, or one of those files. */
export function openInstance(path: string, options: OpenOptions = {}): Promise<Instance> {
  return withSource(path, options, {
    text: () => readInstanceText(path, options),
    async campaign(layout) {
      const instance = await readCampaign(path, layout, options);
      const { onNote, mapping } = options;
      if (!onNote) return instance;
      for (const note of [...assumptions(layout), ...omissions(layout, mapping)]) onNote(note);
      return instance;
    },
  });
}

/** The files that an instance is read from: when none of them has changed, neither has it. */
export function sourceFiles(path: string, options: ReadOptions = {}): Promise<string[]> {
  return withSource(path, options, {
    text: async () => [path],
    campaign: async (_, files) => files,
  });
}
