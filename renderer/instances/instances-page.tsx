import FolderOffOutlined from '@mui/icons-material/FolderOffOutlined';
import NoteAddOutlined from '@mui/icons-material/NoteAddOutlined';
import { Alert, Button } from '@mui/material';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { useProject } from '../shared/navigation';
import { NextMonthButton } from '../next-month/next-month-dialog';
import { chooseFile } from '../projects/project-actions';
import { countOf } from '../shared/format';
import { Page } from '../shared/page';
import { EmptyState, Loaded } from '../shared/states';
import { NewInstanceButtons } from '../tools/tool-buttons';
import { InstanceTable } from './instance-table';

export function InstancesPage() {
  const { id: projectId, folder, missing } = useProject();
  const listing = useApi(api.instances.list, { projectId }, { refetchOnMount: 'always' });
  const count = listing.data ? `${countOf(listing.data.rows.length, 'campaign')} in ` : '';
  const hasSent = useApi(api.history.list, { projectId }).data?.length;
  const add = useAction(chooseFile);
  const actions = !missing && (
    <>
      <Button variant="outlined" startIcon={<NoteAddOutlined />} onClick={() => add.run()}>
        Add a file…
      </Button>
      {hasSent ? <NextMonthButton variant="contained" /> : <NewInstanceButtons />}
    </>
  );
  return (
    <Page title="Campaigns" subtitle={`${count}${folder}`} actions={actions}>
      <Loaded query={listing} label="Looking through the folder…">
        {({ rows, problems }) => (
          <>
            {!missing && <ScanProblems problems={problems} />}
            {rows.length > 0 ? <InstanceTable instances={rows} /> : <NoInstances />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function ScanProblems({ problems }: { problems: { path: string; message: string }[] }) {
  if (problems.length === 0) return null;
  return (
    <Alert severity="warning" slotProps={{ message: { tabIndex: 0, sx: { maxHeight: 96 } } }}>
      {problems.map(({ path, message }) => (
        <div key={path}>{message}</div>
      ))}
    </Alert>
  );
}

function NoInstances() {
  if (useProject().missing) {
    return (
      <EmptyState icon={<FolderOffOutlined />} title="The folder was not found">
        If it has moved, locate it. If it is on another drive, connect that drive.
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={<FolderOffOutlined />} title="No campaigns here">
      Offerplan looks in this folder and all below it for workbooks, CSV tables and benchmark text
      files. To start from a file of scores, choose “Add a file” or drop it here.
    </EmptyState>
  );
}
