import { UserError } from '../model/errors';
import { MACHINE_BYTES, MEMORY_LIMIT } from '../model/machine-memory';
import { estimateSolveBytes, type CampaignSize } from '../parallel/solve-memory';

export { estimateDataBytes, estimateSolveBytes } from '../parallel/solve-memory';

const USABLE_SHARE = 0.8;

/** A worker that runs out of memory can abort the whole process, so refuse beforehand. */
export function assertSolveFits(size: CampaignSize, machineBytes = MACHINE_BYTES): void {
  const needed = estimateSolveBytes(size);
  const usable = machineBytes * USABLE_SHARE;
  if (needed <= usable) return;
  const gigabytes = (bytes: number) => `${(bytes / 1e9).toFixed(1)} GB`;
  throw new UserError(
    `This run needs about ${gigabytes(needed)} of memory, but ${MEMORY_LIMIT.holder} can spare ` +
      `${gigabytes(usable)}. ${MEMORY_LIMIT.advice}`,
  );
}
