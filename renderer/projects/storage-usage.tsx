import { Button, Stack, Typography } from '@mui/material';
import type { DataVersion } from '../../solver-worker/workspace/runs/stored-data';
import { api, type Answer } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import { Badge } from '../shared/badge';
import { confirm } from '../shared/confirm';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatCount, formatDateTime, formatNumber } from '../shared/format';
import { Figure, Figures, Panel } from '../shared/page';
import { Loaded } from '../shared/states';
import { saveProjectFile } from './project-actions';

/** The largest are what the user came to free. */
const MOST_LISTED = 100;

function formatBytes(bytes: number): string {
  const [unit, size] = bytes >= 1e9 ? ['GB', 1e9] : bytes >= 1e6 ? ['MB', 1e6] : ['kB', 1e3];
  const amount = bytes > 0 ? Math.max(bytes / size, 0.1) : 0;
  return `${formatNumber(amount, { maximumFractionDigits: 1 })} ${unit}`;
}

const bytesOf = (versions: DataVersion[]) => versions.reduce((sum, { bytes }) => sum + bytes, 0);

const COLUMNS: FigureColumn<DataVersion>[] = [
  { heading: 'Campaign', cell: ({ path }) => instanceName(path) },
  {
    heading: 'Its file',
    words: true,
    cell: ({ sourceIntact }) => (
      <Badge tone={sourceIntact ? 'neutral' : 'warning'}>
        {sourceIntact ? 'Unchanged' : 'Changed or gone'}
      </Badge>
    ),
  },
  { heading: 'Runs', cell: ({ runs }) => formatCount(runs) },
  { heading: 'Last solved', cell: ({ lastSolvedAt }) => formatDateTime(lastSolvedAt) },
  { heading: 'Size', cell: ({ bytes }) => formatBytes(bytes) },
  { heading: 'Free', width: 96, cell: (it) => <FreeButton versions={[it]} label="Free…" /> },
];

/** What the project takes on disk, and the way to free it. */
export function StorageUsage() {
  const project = useProject();
  const usage = useApi(api.storage.usage, { projectId: project.id }, { refetchOnMount: 'always' });
  const save = useAction(() => saveProjectFile(project.id));
  const action = (
    <Button variant="outlined" onClick={() => save.busy || save.run()}>
      Save the project to a file…
    </Button>
  );
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', mt: 1 }}>
        <Typography variant="h2" sx={{ flex: 1 }}>
          What this project keeps on this computer
        </Typography>
        {action}
      </Stack>
      <Loaded query={usage}>{(used) => <Usage {...used} />}</Loaded>
    </>
  );
}

function Usage(used: Answer<typeof api.storage.usage>) {
  const { versions, runBytes, historyBytes, tableBytes } = used;
  const largest = [...versions].sort((a, b) => b.bytes - a.bytes).slice(0, MOST_LISTED);
  return (
    <>
      <Figures>
        <Figure
          label="In all"
          value={formatBytes(bytesOf(versions) + runBytes + historyBytes + tableBytes)}
        />
        <Figure label="Copies of data" value={formatBytes(bytesOf(versions))} />
        <Figure label="Runs and plans" value={formatBytes(runBytes)} />
        <Figure label="History" value={formatBytes(historyBytes)} />
        {tableBytes > 0 && <Figure label="Tables taken along" value={formatBytes(tableBytes)} />}
      </Figures>
      <Panel
        title="Copies of data"
        actions={versions.length > 1 && <FreeButton versions={versions} label="Free all…" />}
      >
        <Typography variant="body2" sx={{ color: 'text.secondary', mb: 1 }}>
          Offerplan keeps one copy of each version of the data that you solve, so that a plan still
          opens after its file is edited, moved or deleted.
          {versions.length === 0 && ' There is none now.'}
          {versions.length > largest.length &&
            ` These are the ${MOST_LISTED} largest of ${formatCount(versions.length)}.`}
        </Typography>
        {largest.length > 0 && (
          <FigureTable label="Copies of data" rows={largest} columns={COLUMNS} />
        )}
      </Panel>
    </>
  );
}

function FreeButton({ versions, label }: { versions: DataVersion[]; label: string }) {
  const projectId = useProject().id;
  const free = useAction(async () => {
    const lost = versions.reduce((sum, it) => sum + (it.sourceIntact ? 0 : it.runs), 0);
    const confirmed = await confirm({
      title: `Free ${formatBytes(bytesOf(versions))}?`,
      message:
        lost > 0
          ? `The file of ${countOf(lost, 'run')} has changed or is gone. Only the figures will remain: no plan to view, compare or export. The history stays.`
          : 'The runs still open for as long as their file stays unchanged. Opening one makes the copy again.',
      confirmLabel: 'Free',
    });
    const snapshots = versions.map(({ snapshot }) => snapshot);
    if (confirmed) await api.storage.free({ projectId, snapshots });
  });
  return (
    <Button size="small" sx={{ my: -0.5, mr: -0.5, minWidth: 0 }} onClick={() => free.run()}>
      {label}
    </Button>
  );
}
