import OutboxOutlined from '@mui/icons-material/OutboxOutlined';
import { Button, Link, Paper, Typography } from '@mui/material';
import type { SentPlan } from '../../solver-worker/workspace/storage/project';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { instanceName } from '../instances/instance-name';
import { formatEstimate, formatRange, formatRough, VERDICTS } from '../measuring/figures';
import { LoadResultsButton } from '../measuring/load-results';
import { PromiseChart } from '../measuring/promise-chart';
import { Captioned } from '../result/captioned';
import { confirm } from '../shared/confirm';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatCount, formatDate, NO_VALUE } from '../shared/format';
import { navigate, useProject } from '../shared/navigation';
import { Page, Panel } from '../shared/page';
import { EmptyState, Loaded } from '../shared/states';

const MOST_CHARTED = 12;

const nameOf = ({ path }: SentPlan) => instanceName(path);

const datesOf = ({ firstDate, lastDate }: SentPlan) =>
  [...new Set([firstDate, lastDate])].map(formatDate).join(' to ');

const promiseOf = ({ results, figures }: SentPlan) =>
  results?.measurement.promised ?? figures?.sent.profit ?? null;

const COLUMNS: FigureColumn<SentPlan>[] = [
  { heading: 'Plan', cell: (plan) => <PlanLink plan={plan} /> },
  { heading: 'Sent', words: true, cell: datesOf },
  { heading: 'Offers', cell: ({ offers }) => formatCount(offers) },
  { heading: 'Clients', cell: ({ clients }) => formatCount(clients) },
  {
    heading: 'Held out',
    cell: (plan) => (plan.controlGroup ? formatCount(plan.clientsHeldOut) : NO_VALUE),
  },
  { heading: 'Promised', cell: (plan) => formatRough(promiseOf(plan)) },
  { heading: 'Realised', cell: (plan) => <Realised plan={plan} /> },
  { heading: 'Results', cell: (plan) => <ResultsLink plan={plan} /> },
  { heading: 'Undo', width: 104, cell: (plan) => <TakeOutButton plan={plan} /> },
];

/** The plans that were marked as sent, with the profit that each promised and realised. */
export function HistoryPage() {
  const history = useApi(api.history.list, { projectId: useProject().id });
  return (
    <Page title="History" subtitle="The plans that you have sent, and what they earned">
      <Loaded query={history}>
        {(plans) =>
          plans.length === 0 ? (
            <EmptyState icon={<OutboxOutlined />} title="Nothing sent yet">
              Open a plan and choose “Check and send…”. Next month’s plan then counts its contacts.
            </EmptyState>
          ) : (
            <>
              <Paper variant="outlined" sx={{ p: 2 }}>
                <FigureTable label="Sent plans" rows={plans} columns={COLUMNS} />
              </Paper>
              <MonthByMonth plans={plans} />
              <Typography variant="body2" sx={{ color: 'text.secondary' }}>
                Every solve in this project counts these contacts, by client ID, in limits within a
                number of days and in conflicts. They cost nothing.
              </Typography>
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

function MonthByMonth({ plans }: { plans: readonly SentPlan[] }) {
  const points = plans
    .slice(0, MOST_CHARTED)
    .reverse()
    .map((plan) => {
      const results = plan.results?.measurement;
      const measured = results && results.verdict !== 'doubtful' ? results.realised : null;
      return { label: nameOf(plan), promised: promiseOf(plan), measured };
    });
  if (!points.some(({ measured }) => measured)) return null;
  return (
    <Panel title="Profit, month by month">
      <PromiseChart
        label="The promised and the realised profit of each sent plan"
        points={points}
        caption="The profit of what was sent."
      />
    </Panel>
  );
}

function Realised({ plan }: { plan: SentPlan }) {
  const realised = plan.results?.measurement.realised;
  if (!realised) return NO_VALUE;
  return <Captioned caption={formatRange(realised)}>{formatEstimate(realised)}</Captioned>;
}

function ResultsLink({ plan: { runId, results } }: { plan: SentPlan }) {
  if (!results) return <LoadResultsButton runId={runId} size="small" />;
  return (
    <Button size="small" onClick={() => navigate({ page: 'results', runId })}>
      {VERDICTS[results.measurement.verdict].label}
    </Button>
  );
}

function PlanLink({ plan }: { plan: SentPlan }) {
  const { data: runs } = useApi(api.runs.list, { projectId: useProject().id });
  if (!runs?.some(({ id }) => id === plan.runId)) return nameOf(plan);
  return (
    <Link
      component="button"
      sx={{ font: 'inherit', textAlign: 'left' }}
      onClick={() => navigate({ page: 'run', runId: plan.runId })}
    >
      {nameOf(plan)}
    </Link>
  );
}

function TakeOutButton({ plan }: { plan: SentPlan }) {
  const projectId = useProject().id;
  const takeOut = useAction(async () => {
    const confirmed = await confirm({
      title: `Take ${nameOf(plan)} out of the history?`,
      message: `Later solves will no longer count its ${countOf(plan.offers, 'offer')}. Finished runs stay as they are.`,
      confirmLabel: 'Take out',
    });
    if (confirmed) await api.history.unmark({ projectId, runId: plan.runId });
  });
  return (
    <Button size="small" sx={{ my: -0.5, mr: -0.5 }} onClick={() => takeOut.run()}>
      Take out…
    </Button>
  );
}
