import { Box, Stack } from '@mui/material';
import { useQueries } from '@tanstack/react-query';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { api, topicOf } from '../api/client';
import { refresh } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { MenuButton } from '../shared/menu-button';
import { Panel } from '../shared/page';
import { ErrorState, LoadingState } from '../shared/states';
import { ChangedOffers } from './changed-offers';
import { contendersOf, type Contender } from './contender';
import { ProductComparison } from './product-comparison';
import { RuleComparison } from './rule-comparison';
import { TotalsComparison } from './totals-comparison';

interface ComparisonProps {
  readonly runs: RunSummary[];
  readonly onChange: (runs: RunSummary[]) => void;
}

export function Comparison({ runs, onChange }: ComparisonProps) {
  const projectId = useProject().id;
  const plans = useQueries({
    queries: runs.map(({ id, status }) => ({
      queryKey: [...topicOf(api.results.summarise), { projectId, runId: id }],
      queryFn: () => api.results.summarise({ projectId, runId: id }),
      enabled: status !== 'infeasible',
    })),
  });
  const error = plans.find((plan) => plan.error)?.error;
  if (error)
    return <ErrorState error={error} onRetry={() => ['runs', 'results'].forEach(refresh)} />;
  if (plans.some(({ isLoading }) => isLoading)) return <LoadingState label="Checking the plans…" />;

  const contenders = contendersOf(runs).map((contender, index) => ({
    ...contender,
    plan: plans[index].data,
  }));
  const planned = contenders.filter(({ plan }) => plan);
  return (
    <>
      <Panel sx={{ py: 1 }}>
        <TotalsComparison
          contenders={contenders}
          headingOf={(contender) => (
            <Heading contender={contender} runs={runs} onChange={onChange} />
          )}
        />
      </Panel>
      {planned.length > 1 && (
        <>
          <RuleComparison contenders={planned} />
          <ProductComparison contenders={planned} />
          <ChangedOffers key={runs.map(({ id }) => id).join()} contenders={planned} />
        </>
      )}
    </>
  );
}

function Heading({ contender, runs, onChange }: ComparisonProps & { contender: Contender }) {
  const { run, letter, label, note } = contender;
  const others = runs.filter((other) => other !== run);
  const isBaseline = run === runs[0];
  const actions = [
    { label: 'Open this run', run: () => navigate({ page: 'run', runId: run.id }) },
    ...(isBaseline
      ? []
      : [{ label: 'Make it the baseline', run: () => onChange([run, ...others]) }]),
    { label: 'Take it out of the comparison', run: () => onChange(others) },
  ];
  return (
    <Stack direction="row" sx={{ alignItems: 'center', justifyContent: 'end', gap: 0.5 }}>
      <MenuButton label={`Actions for run ${letter}`} actions={actions} />
      <Box sx={{ fontWeight: 400 }}>
        <Box
          sx={{ color: 'text.primary', fontSize: 13, fontWeight: 600, overflowWrap: 'break-word' }}
        >
          {label}
        </Box>
        {isBaseline ? `${note} · baseline` : note}
      </Box>
    </Stack>
  );
}
