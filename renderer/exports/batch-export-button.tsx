import FileDownloadOutlined from '@mui/icons-material/FileDownloadOutlined';
import {
  Button,
  Checkbox,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  FormControlLabel,
  Stack,
  Typography,
  Alert,
} from '@mui/material';
import { useState } from 'react';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { api } from '../api/client';
import { useAction, useCommand } from '../api/queries';
import { useProject } from '../shared/navigation';
import { countOf } from '../shared/format';
import { useRemembered } from '../shared/store';
import { announceSaved } from './announce-saved';
import { ReferenceChoice } from './reference-choice';

/** Beyond this many runs, listing every offer is seldom wanted and takes long. */
const MOST_RUNS_WITH_PLANS = 25;

export function BatchExportButton({ runs }: { runs: RunSummary[] }) {
  const [open, setOpen] = useState(false);
  useCommand('export', () => setOpen(runs.length > 0));
  return (
    <>
      <Button
        variant="outlined"
        startIcon={<FileDownloadOutlined />}
        disabled={runs.length === 0}
        onClick={() => setOpen(true)}
      >
        Export…
      </Button>
      {open && <BatchExportDialog runs={runs} onClose={() => setOpen(false)} />}
    </>
  );
}

function BatchExportDialog({ runs, onClose }: { runs: RunSummary[]; onClose: () => void }) {
  const projectId = useProject().id;
  const [withPlans, setWithPlans] = useState(runs.length <= MOST_RUNS_WITH_PLANS);
  const [referenceFile, setReferenceFile] = useRemembered<string | null>(
    `${projectId} reference`,
    null,
  );
  const lost = runs.filter((run) => !run.viewable).length;
  const save = useAction(async () => {
    onClose();
    const runIds = runs.map(({ id }) => id);
    announceSaved(await api.exporting.batch({ projectId, runIds, withPlans, referenceFile }));
  });
  return (
    <Dialog open onClose={onClose} maxWidth="sm" fullWidth>
      <DialogTitle>Export {countOf(runs.length, 'run')} to Excel</DialogTitle>
      <DialogContent>
        <Stack sx={{ gap: 2 }}>
          <Typography sx={{ color: 'text.secondary' }}>
            The workbook has a row per campaign, with each method’s profit, time and gap to the
            best, and the means of each family.
          </Typography>
          {lost > 0 && (
            <Alert severity="warning">
              {countOf(lost, 'run')} will be listed without figures, because the data that was
              solved is no longer there.
            </Alert>
          )}
          <FormControlLabel
            control={
              <Checkbox checked={withPlans} onChange={(_, checked) => setWithPlans(checked)} />
            }
            label="Also list each run’s products and offers (slower, and a larger file)"
          />
          <ReferenceChoice
            file={referenceFile}
            paths={[...new Set(runs.map(({ path }) => path))]}
            onChange={setReferenceFile}
          />
        </Stack>
      </DialogContent>
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button autoFocus variant="contained" onClick={() => save.run()}>
          Export…
        </Button>
      </DialogActions>
    </Dialog>
  );
}
