import EditNoteRounded from '@mui/icons-material/EditNoteRounded';
import { Box, Button, Stack } from '@mui/material';
import { useState } from 'react';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { NextMonthButton } from '../next-month/next-month-dialog';
import { AddListButton } from '../opt-outs/add-list-button';
import { OptOutSummary, WHO_MUST_NOT } from '../opt-outs/opt-out-summary';
import { AnswerButton } from '../opt-outs/questions';
import { SolveButton } from '../runs/solve-button';
import { isDate, StartDateField } from '../runs/start-date-field';
import { formatCount, formatNumber, formatPercent } from '../shared/format';
import { useProject } from '../shared/navigation';
import { Notes } from '../shared/notes';
import { Figure, Figures, Page, Panel } from '../shared/page';
import { EmptyState, Loaded, LoadingState } from '../shared/states';
import { Term } from '../shared/term';
import { openTool, toolRequest } from '../tools/open-tool';
import { CampaignMenu } from './campaign-menu';
import { CampaignPlan } from './campaign-plan';
import { instanceName, type ListedCampaign } from './instance-name';
import { ProductTable } from './product-table';
import { RulesInForce } from './rules-in-force';
import { withoutFolder } from './without-folder';

/** One month: its plan, and what that plan is made from. */
export function InstancePage({ path }: { path: string }) {
  const { id: projectId, folder } = useProject();
  const ref = { projectId, path };
  // While it is being set up, reading it a second time would only slow that down.
  const isSettingUp = toolRequest.useValue()?.tool === 'import';
  const { data: instance, error } = useApi(api.instances.describe, ref, {
    refetchOnMount: 'always',
    enabled: !isSettingUp,
  });
  const { data: campaign } = useApi(api.campaigns.get, ref, { refetchOnMount: 'always' });
  const plan = campaign?.plan;
  const setUp = () => openTool({ tool: 'import', ...ref });
  const actions = (
    <>
      <CampaignMenu path={path} isReadable={!error} />
      {!error && (
        <Button variant="outlined" onClick={setUp}>
          Columns and costs…
        </Button>
      )}
      {plan && <NextMonthButton variant={plan.sent ? 'contained' : 'outlined'} />}
      {!error && (
        <SolveButton paths={[path]} quiet={Boolean(plan && (plan.sent || !plan.outOfDate))} />
      )}
    </>
  );
  const finish = (
    <Button variant="contained" onClick={setUp}>
      Finish setting up…
    </Button>
  );
  return (
    <Page back title={instanceName(path)} subtitle={path === '.' ? folder : path} actions={actions}>
      {campaign && (plan || (instance && !error)) && <CampaignPlan campaign={campaign} />}
      {error ? (
        <EmptyState
          icon={<EditNoteRounded />}
          title="These scores cannot be planned yet"
          actions={finish}
        >
          <span role="alert">{withoutFolder(error.message, folder)}</span>
        </EmptyState>
      ) : instance ? (
        <>
          <Box sx={{ display: 'grid', gridTemplateColumns: '3fr 2fr', gap: 2 }}>
            <RulesInForce path={path} />
            <Stack sx={{ gap: 2, minWidth: 0 }}>
              <WhoMustNot path={path} />
              {campaign && !campaign.sent && (
                <PlannedFor campaign={campaign} dating={instance.dating} />
              )}
            </Stack>
          </Box>
          <InstanceFigures instance={instance} />
          <ProductTable instance={instance} />
          <Notes notes={instance.notes} />
        </>
      ) : (
        !isSettingUp && <LoadingState label="Reading the campaign…" />
      )}
    </Page>
  );
}

function WhoMustNot({ path }: { path: string }) {
  const summary = useApi(api.optOuts.summary, { projectId: useProject().id, path });
  return (
    <Panel title={WHO_MUST_NOT} sx={{ flex: 1, pb: 1 }}>
      <Loaded
        query={summary}
        errorTitle="The opt-outs cannot be applied"
        errorActions={<AnswerButton error={summary.error} />}
      >
        {(found) => <OptOutSummary {...found} />}
      </Loaded>
      <Box sx={{ mt: 0.5, ml: -0.5 }}>
        <AddListButton size="small" path={path} />
      </Box>
    </Panel>
  );
}

/** Only what the campaign sets. */
function InstanceFigures({ instance }: { instance: InstanceDescription }) {
  const { hurdle, meanContactLimit, pastContacts } = instance;
  const meanLimit = formatNumber(meanContactLimit, { maximumFractionDigits: 1 });
  return (
    <Figures>
      <Figure label="Clients" value={formatCount(instance.clients)} />
      <Figure label="Products" value={formatCount(instance.products.length)} />
      <Figure label="Possible offers" value={formatCount(instance.offers)} />
      {hurdle !== null && (
        <Figure label={<Term name="hurdle" />} value={formatPercent(hurdle, 2)} />
      )}
      {meanContactLimit !== null && (
        <Figure label={<Term name="contactLimit" />} value={meanLimit} note="at most, on average" />
      )}
      {pastContacts > 0 && <Figure label="Past contacts" value={formatCount(pastContacts)} />}
    </Figures>
  );
}

function PlannedFor({
  campaign: { path, date },
  dating,
}: { campaign: ListedCampaign } & Pick<InstanceDescription, 'dating'>) {
  const ref = { projectId: useProject().id, path };
  const { data: usual } = useApi(api.history.startDate, ref, { refetchOnMount: 'always' });
  const [typed, setTyped] = useState<string | null>(null);
  const save = useAction((next: string) => api.campaigns.change({ ...ref, date: next }));
  if (!usual || dating.kind === 'dates' || dating.kind === 'some-dates') return null;
  const change = (next: string) => {
    setTyped(next);
    if (isDate(next)) save.run(next);
  };
  return (
    <Panel sx={{ pt: 2.5, pb: 1.5 }}>
      <div onBlur={() => setTyped(null)}>
        <StartDateField dating={dating} value={typed ?? date ?? usual.date} onChange={change} />
      </div>
    </Panel>
  );
}
