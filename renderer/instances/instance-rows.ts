import type { InstanceRow } from '../../solver-worker/workspace/instances/instance-catalogue';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { QUEUE_STATUS, statusOf, type QueuedRun, type Status } from '../runs/run-status';

/** An instance with what its runs say of it. */
export interface ListedInstance extends Omit<InstanceRow, 'variant'> {
  /** Null for a name outside the benchmark's convention. */
  readonly variant: string | null;
  readonly bestProfit: number | null;
  readonly status: Status;
}

const VARIANTS = { OP: 'Original', ED: 'Distance', SIM: 'Similarity', DISS: 'Dissimilarity' };

const UNREADABLE: Status = { label: 'Unreadable', tone: 'error' };
const READING: Status = { label: 'Reading…', tone: 'neutral' };
const NOT_SOLVED: Status = { label: 'Not solved', tone: 'neutral' };

/** A current run beats an out-of-date one, then the objective decides, then proof. */
function isBetter(run: RunSummary, than: RunSummary): boolean {
  if (run.outOfDate !== than.outOfDate) return than.outOfDate;
  const [own, rival] = [run, than].map(({ objective }) => objective ?? -Infinity);
  if (own !== rival) return own > rival;
  return run.status === 'optimal' && than.status !== 'optimal';
}

export function joinInstances(
  rows: InstanceRow[],
  runs: RunSummary[],
  queue: QueuedRun[],
): ListedInstance[] {
  const plainRuns = runs.filter((run) => !run.scenario);
  const best = new Map<string, RunSummary>();
  for (const run of plainRuns) {
    const rival = best.get(run.path);
    if (!rival || isBetter(run, rival)) best.set(run.path, run);
  }
  // A plan that beats a proven one is proven too, whichever method found it.
  const proofs = new Map(
    plainRuns
      .filter((run) => run.status === 'optimal' && !run.outOfDate)
      .map((run) => [run.path, run]),
  );
  // The newest comes first, and so is set last.
  const latest = new Map([...runs].reverse().map((run) => [run.path, run]));
  const queued = new Map<string, QueuedRun['state']>();
  for (const { path, state } of queue) {
    if (queued.get(path) !== 'running') queued.set(path, state);
  }

  const status = ({ path, facts, problem }: InstanceRow): Status => {
    const state = queued.get(path);
    const plain = proofs.get(path) ?? best.get(path);
    // A campaign whose rules are in a scenario may never be solved without it.
    const run = plain && !plain.outOfDate ? plain : latest.get(path);
    if (problem) return UNREADABLE;
    if (state === 'running' || state === 'waiting') return QUEUE_STATUS[state];
    if (run) return statusOf(run);
    if (state) return QUEUE_STATUS[state];
    return facts ? NOT_SOLVED : READING;
  };
  return rows.map((row) => {
    const run = best.get(row.path);
    return {
      ...row,
      variant: row.family || row.variant !== 'OP' ? VARIANTS[row.variant] : null,
      bestProfit: run && !run.outOfDate ? run.profit : null,
      status: status(row),
    };
  });
}
