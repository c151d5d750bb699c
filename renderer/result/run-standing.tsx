// Where a run stands in its campaign: as its plan, as an earlier one, or as a what-if.
import { Alert, Button, Link } from '@mui/material';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { describeOrder } from '../runs/run-status';
import { Difference } from '../shared/difference';
import { formatAmount, formatDate, formatDateTime } from '../shared/format';
import { navigate, useProject } from '../shared/navigation';
import { offerUndo } from '../shared/undo';
import type { FinishedRun } from './run-ref';

export const useCampaignOf = ({ path }: { path: string }) =>
  useApi(api.campaigns.get, { projectId: useProject().id, path }).data;

export function RunSubtitle({ run }: { run: FinishedRun }) {
  const campaign = useCampaignOf(run);
  const sent = campaign?.sent?.runId === run.id ? campaign.sent : null;
  const isEarlier =
    run.role === 'plan' && !run.sent && campaign?.plan && campaign.plan.id !== run.id;
  const parts = [
    `${run.role === 'what-if' ? 'What-if: ' : ''}${describeOrder(run)}`,
    sent
      ? `sent on ${formatDate(sent.firstDate)}`
      : run.startDate && `for ${formatDate(run.startDate)}`,
    `solved ${formatDateTime(run.finishedAt)}`,
  ];
  const current = campaign?.plan?.id;
  return (
    <>
      {parts.filter(Boolean).join(' · ')}
      {isEarlier && current && (
        <>
          {' · '}
          <Link
            component="button"
            sx={{ font: 'inherit', verticalAlign: 'baseline' }}
            onClick={() => navigate({ page: 'run', runId: current })}
          >
            Another plan is the current one
          </Link>
        </>
      )}
    </>
  );
}

/** What a what-if gains over the campaign's plan, and the way to make it the plan. */
export function WhatIfBanner({ run }: { run: FinishedRun }) {
  const ref = { projectId: useProject().id, runId: run.id };
  const plan = useCampaignOf(run)?.plan;
  const keep = useAction(async () =>
    offerUndo(await api.campaigns.keep(ref), 'The change is now part of the project’s rules.'),
  );
  if (run.role !== 'what-if' || run.sent || run.profit === null) return null;
  const hasRival = plan && plan.profit !== null;
  const actions = (
    <>
      {hasRival && (
        <Button
          color="inherit"
          size="small"
          onClick={() => navigate({ page: 'compare', runIds: [plan.id, run.id] })}
        >
          Compare
        </Button>
      )}
      <Button
        variant="contained"
        size="small"
        sx={{ mx: 1 }}
        onClick={() => keep.busy || keep.run()}
      >
        Keep this change
      </Button>
    </>
  );
  return (
    <Alert role="note" severity="info" action={actions} sx={{ mx: 3, mb: 1 }}>
      {!hasRival ? (
        'This is a what-if. The project’s rules stay as they were until you keep it.'
      ) : (
        <>
          This what-if earns {formatAmount(run.profit)}, against {formatAmount(plan.profit)} for the{' '}
          {plan.sent ? 'sent' : 'current'} plan.{' '}
          <b>
            <Difference from={plan.profit} to={run.profit} format={formatAmount} judged />
          </b>
        </>
      )}
    </Alert>
  );
}
