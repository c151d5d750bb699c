import type { InstanceRow } from '../../solver-worker/workspace/instances/instance-catalogue';
import { QUEUE_STATUS, standingOf, type QueuedRun, type Status } from '../runs/run-status';
import type { ListedCampaign } from './instance-name';

/** A campaign's file with its name, its date and its current plan. */
export interface ListedInstance extends Omit<InstanceRow, 'variant'> {
  /** Null for a name outside the benchmark's convention. */
  readonly variant: string | null;
  readonly name: string;
  readonly date: string | null;
  readonly profit: number | null;
  readonly status: Status;
}

const VARIANTS = { OP: 'Original', ED: 'Distance', SIM: 'Similarity', DISS: 'Dissimilarity' };

const UNREADABLE: Status = { label: 'Not set up', tone: 'error' };
const READING: Status = { label: 'Reading…', tone: 'neutral' };
const NOT_SOLVED: Status = { label: 'Not solved', tone: 'neutral' };

/** The latest month comes first, and campaigns without a date follow in the folder's order. */
export function joinInstances(
  rows: InstanceRow[],
  campaigns: ListedCampaign[],
  queue: QueuedRun[],
): ListedInstance[] {
  const byPath = new Map(campaigns.map((campaign) => [campaign.path, campaign]));
  const queued = new Map<string, QueuedRun['state']>();
  for (const { path, state } of queue) {
    if (queued.get(path) !== 'running') queued.set(path, state);
  }
  const status = ({ path, facts, problem }: InstanceRow): Status => {
    const [state, plan] = [queued.get(path), byPath.get(path)?.plan];
    if (plan?.sent) return standingOf(plan);
    if (problem) return UNREADABLE;
    if (state === 'running' || state === 'waiting') return QUEUE_STATUS[state];
    if (plan) return standingOf(plan);
    if (state) return QUEUE_STATUS[state];
    return facts ? NOT_SOLVED : READING;
  };
  return rows
    .map((row) => {
      const { name = row.stem, date = null, plan, sent } = byPath.get(row.path) ?? {};
      return {
        ...row,
        // A month that was sent is done with, whatever has become of its file.
        problem: sent ? null : row.problem,
        variant: row.family || row.variant !== 'OP' ? VARIANTS[row.variant] : null,
        name,
        date: sent?.firstDate ?? date,
        profit: plan?.profit ?? null,
        status: status(row),
      };
    })
    .sort((a, b) => (b.date ?? '').localeCompare(a.date ?? ''));
}
