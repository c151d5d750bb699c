import PlayArrowRounded from '@mui/icons-material/PlayArrowRounded';
import { Button } from '@mui/material';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
import { api } from '../api/client';
import { useApi, useCommand } from '../api/queries';
import { useProject } from '../frame/navigation';
import { askToSolve } from '../runs/solve-dialog';
import { formatCount, formatNumber, formatPercent } from '../shared/format';
import { Figure, Figures, Page } from '../shared/page';
import { Loaded } from '../shared/states';
import { Term } from '../shared/term';
import { InstanceTools } from '../tools/tool-buttons';
import { instanceName } from './instance-name';
import { InstanceRuns } from './instance-runs';
import { ProductTable } from './product-table';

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
        label="Reading the instance…"
        errorTitle="This instance cannot be read"
      >
        {(instance) => (
          <>
            <InstanceFigures instance={instance} />
            <InstanceRuns path={path} />
            <ProductTable instance={instance} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function InstanceFigures({ instance }: { instance: InstanceDescription }) {
  const meanLimit = formatNumber(instance.meanContactLimit, { maximumFractionDigits: 1 });
  return (
    <Figures>
      <Figure label="Clients" value={formatCount(instance.clients)} />
      <Figure label="Products" value={formatCount(instance.products.length)} />
      <Figure label={<Term name="hurdle" />} value={formatPercent(instance.hurdle, 2)} />
      <Figure label={<Term name="contactLimit">Average contact limit</Term>} value={meanLimit} />
      <Figure label={<Term name="pairs" />} value={formatCount(instance.pairs.length)} />
    </Figures>
  );
}
