import type { Instance } from '../model/instance';
import type { Watch } from '../model/watch';
import type { ReadOptions } from './read-options';
import { readInstanceText } from './text/read';

export type { ReadOptions };

export function openInstance(path: string, options: Watch & ReadOptions = {}): Promise<Instance> {
  return readInstanceText(path, options);
}
