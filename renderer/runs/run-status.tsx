import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import type { Answer, api } from '../api/client';
import { capitalised } from '../rules/wording';
import { RULES_NAME } from '../shared/project-settings';
import { Badge, type Tone } from '../shared/badge';
import { methodLabel } from '../shared/glossary';

export type QueuedRun = Answer<typeof api.queue.list>[number];

export interface Status {
  readonly label: string;
  readonly tone: Tone;
  readonly meaning?: string;
}

export const QUEUE_STATUS: Record<QueuedRun['state'], Status> = {
  waiting: { label: 'Queued', tone: 'neutral' },
  running: { label: 'Solving…', tone: 'info' },
  interrupted: {
    label: 'Interrupted',
    tone: 'warning',
    meaning: 'Offerplan closed before this run had finished.',
  },
  failed: { label: 'Failed', tone: 'error' },
};

const FINISHED = {
  sent: {
    label: 'Sent',
    tone: 'success',
    meaning: 'Its offers are in the history, and later solves count them.',
  },
  outOfDate: {
    label: 'Out of date',
    tone: 'warning',
    meaning: 'Its scores, rules, opt-outs, history or date have changed since it was solved.',
  },
  optimal: {
    label: 'Proven best',
    tone: 'success',
    meaning: 'No plan can beat this one by more than the gap that you allowed.',
  },
  infeasible: {
    label: 'Impossible',
    tone: 'error',
    meaning: 'No plan can follow all the rules.',
  },
  user: {
    label: 'Stopped',
    tone: 'info',
    meaning: 'The best plan found before you stopped the run. A better one may exist.',
  },
  'time-limit': {
    label: 'Time ran out',
    tone: 'info',
    meaning: 'The best plan found within the time limit. A better one may exist.',
  },
  feasible: {
    label: 'Not proven',
    tone: 'info',
    meaning: 'The plan follows every rule, but a better one may exist.',
  },
} satisfies Record<string, Status>;

export function statusOf(run: Pick<RunSummary, 'status' | 'stoppedBy' | 'outOfDate'>): Status {
  if (run.outOfDate) return FINISHED.outOfDate;
  return FINISHED[run.status === 'feasible' ? (run.stoppedBy ?? 'feasible') : run.status];
}

/** In a list of runs, having been sent says the most. */
export const standingOf = (run: RunSummary): Status => (run.sent ? FINISHED.sent : statusOf(run));

export function StatusBadge({ status: { label, tone, meaning } }: { status: Status }) {
  return (
    <Badge tone={tone} title={meaning}>
      {label}
    </Badge>
  );
}

type Order = Pick<RunSummary, 'method' | 'scenario'> & Partial<Pick<RunSummary, 'role'>>;

/** The change that a run tries, without the rules that it starts from. Null for a plan. */
export function whatIfName({ scenario, role }: Omit<Order, 'method'>): string | null {
  if (role === 'plan' || (role === undefined && !scenario)) return null;
  if (!scenario) return 'Without the project’s rules';
  if (scenario.name === RULES_NAME) return role ? 'Solved again' : null;
  return capitalised(scenario.name.replace(`${RULES_NAME}, `, ''));
}

/** What sets a run apart: its change, and its method unless that is the usual one. */
export function describeOrder(order: Order): string {
  const name = whatIfName(order) ?? 'Plan';
  return order.method === 'decomposition' ? name : `${name} · ${methodLabel(order.method)}`;
}
