// The line under a plan's totals: what it earned once it is sent, and until then what it is likely to.
import { Button, Paper, Typography } from '@mui/material';
import type { ReactNode } from 'react';
import type { SentPlan } from '../../solver-worker/workspace/storage/project';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { showRun } from '../runs/use-solve';
import { countOf, formatAmount } from '../shared/format';
import { navigate, useProject } from '../shared/navigation';
import { formatEstimate, formatRange, formatRoughAmount, VERDICTS } from './figures';
import { LoadResultsButton } from './load-results';

export function BesideThePromise({ runId }: { runId: string }) {
  const { data: history } = useApi(api.history.list, { projectId: useProject().id });
  const sent = history?.find((plan) => plan.runId === runId);
  if (sent) return <Earned sent={sent} />;
  return history?.some(({ results }) => results) ? <Likely runId={runId} /> : null;
}

function Earned({ sent: { runId, results } }: { sent: SentPlan }) {
  if (!results) {
    return (
      <Line action={<LoadResultsButton runId={runId} variant="outlined" size="small" />}>
        This profit is what the scores promise. Once the sales are in, see what the plan really
        earned.
      </Line>
    );
  }
  const { realised, promised, verdict, conclusion } = results.measurement;
  const show = (
    <Button variant="outlined" size="small" onClick={() => navigate({ page: 'results', runId })}>
      See the results
    </Button>
  );
  if (!realised) return <Line action={show}>{conclusion}</Line>;
  return (
    <Line action={show}>
      <b>{VERDICTS[verdict].label}.</b> What was sent promised {formatRoughAmount(promised)} and
      realised <b>{formatEstimate(realised, formatAmount)}</b> (95% interval:{' '}
      {formatRange(realised, formatAmount)}).
    </Line>
  );
}

function Likely({ runId }: { runId: string }) {
  const ref = { projectId: useProject().id, runId };
  const { data: outlook } = useApi(api.measuring.outlook, ref, { gcTime: 0 });
  const correct = useAction(async () => {
    if (outlook) await showRun(await api.campaigns.whatIf({ ...ref, scenario: outlook.whatIf }));
  });
  if (!outlook) return null;
  const { profit, months, isCorrected } = outlook;
  const action = !isCorrected && (
    <Button variant="outlined" size="small" loading={correct.busy} onClick={() => correct.run()}>
      What if on corrected scores
    </Button>
  );
  return (
    <Line action={action}>
      Going by the results of {countOf(months, 'earlier mailing')}, the likely profit is{' '}
      <b>{formatEstimate(profit, formatAmount)}</b> (95% range: {formatRange(profit, formatAmount)}
      ).
      {isCorrected && ' Compare that with the plan’s likely profit, and not with its promise.'}
    </Line>
  );
}

function Line({ action, children }: { action: ReactNode; children: ReactNode }) {
  return (
    <Paper
      variant="outlined"
      sx={{ display: 'flex', alignItems: 'center', gap: 2, px: 2, py: 1.25 }}
    >
      <Typography sx={{ flex: 1 }}>{children}</Typography>
      {action}
    </Paper>
  );
}
