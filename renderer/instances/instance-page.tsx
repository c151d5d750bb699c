import PlayArrowRounded from '@mui/icons-material/PlayArrowRounded';
import { Button } from '@mui/material';
import { useState } from 'react';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
import { api } from '../api/client';
import { useAction, useApi, useCommand } from '../api/queries';
import { useProject } from '../shared/navigation';
import { CampaignRules } from '../rules/campaign-rules';
import { askToSolve } from '../runs/solve-dialog';
import { isDate, StartDateField } from '../runs/start-date-field';
import { formatCount, formatNumber, formatPercent } from '../shared/format';
import { Figure, Figures, Page, Panel } from '../shared/page';
import { Loaded } from '../shared/states';
import { Term } from '../shared/term';
import { InstanceTools } from '../tools/tool-buttons';
import { instanceName } from './instance-name';
import { InstanceNotes } from './instance-notes';
import { InstanceRuns } from './instance-runs';
import { ProductTable } from './product-table';
import { askToRefresh } from './refresh-dialog';

export function InstancePage({ path }: { path: string }) {
  const { id: projectId, folder } = useProject();
  const description = useApi(
    api.instances.describe,
    { projectId, path },
    { refetchOnMount: 'always' },
  );
  const solve = () => askToSolve({ paths: [path] });
  useCommand('solve', solve);
  const actions = (
    <>
      <InstanceTools path={path} unreadable={description.isError} />
      <Button variant="outlined" onClick={() => askToRefresh({ path })}>
        Refresh from new scores…
      </Button>
      <Button
        variant="contained"
        startIcon={<PlayArrowRounded />}
        disabled={description.isError}
        onClick={solve}
      >
        Solve…
      </Button>
    </>
  );
  return (
    <Page back title={instanceName(path)} subtitle={path === '.' ? folder : path} actions={actions}>
      <Loaded
        query={description}
        label="Reading the campaign…"
        errorTitle="This campaign cannot be read"
      >
        {(instance) => (
          <>
            <InstanceFigures instance={instance} />
            <InstanceRuns path={path} />
            <CampaignRules path={path} />
            <StartDate path={path} dating={instance.dating} />
            <InstanceNotes notes={instance.notes} />
            <ProductTable instance={instance} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

/** Only what the campaign sets. */
function InstanceFigures({ instance }: { instance: InstanceDescription }) {
  const { hurdle, meanContactLimit, pairs, pastContacts, goal } = instance;
  const meanLimit = formatNumber(meanContactLimit, { maximumFractionDigits: 1 });
  return (
    <Figures>
      <Figure label="Clients" value={formatCount(instance.clients)} />
      <Figure label="Products" value={formatCount(instance.products.length)} />
      <Figure label="Possible offers" value={formatCount(instance.offers)} />
      {goal !== 'profit' && <Figure label="Goal" value={goal} />}
      {hurdle !== null && (
        <Figure label={<Term name="hurdle" />} value={formatPercent(hurdle, 2)} />
      )}
      {meanContactLimit !== null && (
        <Figure label={<Term name="contactLimit">Average contact limit</Term>} value={meanLimit} />
      )}
      {pairs.length > 0 && (
        <Figure label={<Term name="pairs" />} value={formatCount(pairs.length)} />
      )}
      {pastContacts > 0 && <Figure label="Past contacts" value={formatCount(pastContacts)} />}
    </Figures>
  );
}

/** Asked only where it can matter: once something was sent, or a saved rule counts days. */
function StartDate({ path, dating }: { path: string } & Pick<InstanceDescription, 'dating'>) {
  const ref = { projectId: useProject().id, path };
  const { data: start } = useApi(api.history.startDate, ref, { refetchOnMount: 'always' });
  const [typed, setTyped] = useState<string | null>(null);
  const save = useAction((startDate: string) => api.history.setStartDate({ ...ref, startDate }));
  if (!start?.matters || dating.kind === 'dates' || dating.kind === 'some-dates') return null;
  const change = (date: string) => {
    setTyped(date);
    if (isDate(date)) save.run(date);
  };
  return (
    <Panel>
      <div onBlur={() => setTyped(null)}>
        <StartDateField dating={dating} value={typed ?? start.date} onChange={change} />
      </div>
    </Panel>
  );
}
