import type { RunSummary } from '../../solver-worker/workspace/storage/run';

export type Basis = Pick<RunSummary, 'id' | 'snapshot' | 'past'>;

/** Without a basis, or one whose data could not be kept, the data is what the file holds today. */
export function isOfSameData(run: RunSummary, basis?: Basis): boolean {
  if (basis && run.past !== basis.past) return false;
  return basis?.snapshot ? run.snapshot === basis.snapshot : !run.outOfDate;
}
