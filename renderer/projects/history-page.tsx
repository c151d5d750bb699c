import OutboxOutlined from '@mui/icons-material/OutboxOutlined';
import { Button, Link, Paper, Typography } from '@mui/material';
import type { SentPlan } from '../../solver-worker/workspace/storage/project';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import { confirm } from '../shared/confirm';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatCount, formatDateTime, NO_VALUE } from '../shared/format';
import { Page } from '../shared/page';
import { EmptyState, Loaded } from '../shared/states';

const nameOf = ({ path, scenarioName }: SentPlan) =>
  scenarioName === null ? instanceName(path) : `${instanceName(path)} · ${scenarioName}`;

const datesOf = ({ firstDate, lastDate }: SentPlan) =>
  [...new Set([firstDate, lastDate])].join(' to ');

const COLUMNS: FigureColumn<SentPlan>[] = [
  { heading: 'Plan', cell: (plan) => <PlanLink plan={plan} /> },
  { heading: 'Sent', words: true, cell: datesOf },
  { heading: 'Offers', cell: ({ offers }) => formatCount(offers) },
  { heading: 'Clients', cell: ({ clients }) => formatCount(clients) },
  {
    heading: 'Control group',
    cell: (plan) => (plan.controlGroup ? formatCount(plan.clientsHeldOut) : NO_VALUE),
  },
  { heading: 'Marked', cell: ({ markedAt }) => formatDateTime(markedAt) },
  { heading: 'Undo', width: 120, cell: (plan) => <TakeOutButton plan={plan} /> },
];

/** The plans that were marked as sent. */
export function HistoryPage() {
  const history = useApi(api.history.list, { projectId: useProject().id });
  return (
    <Page title="History" subtitle="The plans that you have marked as sent">
      <Loaded query={history}>
        {(plans) =>
          plans.length === 0 ? (
            <EmptyState icon={<OutboxOutlined />} title="Nothing sent yet">
              When a plan’s lists have gone out, open its result and choose “Mark as sent”. Next
              month’s plan then counts those contacts.
            </EmptyState>
          ) : (
            <>
              <Paper variant="outlined" sx={{ p: 2 }}>
                <FigureTable label="Sent plans" rows={plans} columns={COLUMNS} />
              </Paper>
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
