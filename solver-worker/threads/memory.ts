import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import { MACHINE_BYTES } from '../model/machine-memory';

/** The instance (17), the method's own copy of it (16), and a few plans. */
const BYTES_PER_CELL = 48;
const BYTES_PER_CLIENT = 100;
const BYTES_FOR_THREADS = 300e6;
const USABLE_SHARE = 0.8;

type Size = Pick<Instance, 'clients' | 'products'>;

export function estimateDataBytes({ clients, products }: Size): number {
  return clients * (products * BYTES_PER_CELL + BYTES_PER_CLIENT);
}

export function estimateSolveBytes(size: Size): number {
  return estimateDataBytes(size) + BYTES_FOR_THREADS;
}

/** A worker that runs out of memory can abort the whole process, so refuse beforehand. */
export function assertSolveFits(size: Size, machineBytes = MACHINE_BYTES): void {
  const needed = estimateSolveBytes(size);
  const usable = machineBytes * USABLE_SHARE;
  if (needed <= usable) return;
  const gigabytes = (bytes: number) => `${(bytes / 1e9).toFixed(1)} GB`;
  throw new UserError(
    `This run needs about ${gigabytes(needed)} of memory, but this computer can spare ` +
      `${gigabytes(usable)}. Split the campaign, or use a computer with more memory.`,
  );
}
