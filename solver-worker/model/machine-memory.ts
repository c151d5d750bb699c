import { totalmem } from 'node:os';

/** Electron refuses more than this of array buffers in one process, whatever the computer has. */
const ELECTRON_CEILING = 8 * 2 ** 30;

export interface MemoryLimit {
  readonly bytes: number;
  /** Who sets it, to stand in a sentence. */
  readonly holder: string;
  readonly advice: string;
}

export function memoryLimit(installedBytes: number, inElectron: boolean): MemoryLimit {
  if (inElectron && installedBytes > ELECTRON_CEILING) {
    const advice = 'Split the campaign, or use the command line, which can use all of the memory.';
    return { bytes: ELECTRON_CEILING, holder: 'the app', advice };
  }
  const advice = 'Split the campaign, or use a computer with more memory.';
  return { bytes: installedBytes, holder: 'this computer', advice };
}

/** All of this computer's memory, unless a container or Electron allows less. */
export const MEMORY_LIMIT = memoryLimit(
  Math.min(totalmem(), process.constrainedMemory?.() || Infinity),
  process.versions.electron !== undefined,
);

export const MACHINE_BYTES = MEMORY_LIMIT.bytes;
