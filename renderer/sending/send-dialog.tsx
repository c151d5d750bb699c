import {
  Box,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Stack,
  Typography,
} from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { instanceName } from '../instances/instance-name';
import { AddListButton } from '../opt-outs/add-list-button';
import { AnswerButton } from '../opt-outs/questions';
import { isDate, StartDateField } from '../runs/start-date-field';
import { useSolve } from '../runs/use-solve';
import { countOf } from '../shared/format';
import { useProject } from '../shared/navigation';
import { notify } from '../shared/notify';
import { useSettings } from '../shared/project-settings';
import { Loaded } from '../shared/states';
import { TaskList } from '../shared/task-list';
import { offerUndo } from '../shared/undo';
import { useAfterPause } from '../shared/use-after-pause';
import { ControlFields } from './control-fields';
import { fittedTo, LayoutFields, type ListColumns, type ListSettings } from './list-form';
import { ListPreview } from './list-preview';
import { Findings, SentFigures } from './send-check';

interface SendDialogProps {
  readonly run: { readonly id: string; readonly path: string; readonly sent: boolean };
  readonly onClose: () => void;
}

/** Checks a plan against today's opt-outs, rules and date, writes its lists, and marks it as sent. */
export function SendDialog(props: SendDialogProps) {
  const { run, onClose } = props;
  const ref = { projectId: useProject().id, runId: run.id };
  const columns = useApi(api.exporting.listColumns, ref, { gcTime: 0 });
  const stored = useSettings().data?.lists;
  return (
    <Dialog
      open
      onClose={(_, reason) => reason === 'escapeKeyDown' && onClose()}
      maxWidth={false}
      fullWidth
      slotProps={{ paper: { sx: { height: 760, maxWidth: 1400 } } }}
    >
      <DialogTitle sx={{ pb: 1 }}>
        {run.sent ? 'The lists of' : 'Check and send'} {instanceName(run.path)}
      </DialogTitle>
      <Loaded query={columns}>
        {(available) => stored && <SendForm {...props} {...{ available, stored }} />}
      </Loaded>
    </Dialog>
  );
}

interface SendFormProps extends SendDialogProps {
  readonly available: ListColumns;
  readonly stored: ListSettings;
}

function SendForm({ run, available, stored, onClose }: SendFormProps) {
  const projectId = useProject().id;
  const [chosen, setChosen] = useState(stored);
  // The columns' field forgets what is being typed whenever it is given a new array.
  const lists = useMemo(() => fittedTo(available, chosen), [available, chosen]);
  const change = (next: ListSettings) => {
    setChosen(next);
    api.projects.change({ projectId, lists: next }).catch(notify.failure);
  };
  const [typedDate, setTypedDate] = useState<string>();
  const isDateWrong = typedDate !== undefined && !isDate(typedDate);
  const wanted = { projectId, runId: run.id, lists, date: isDateWrong ? undefined : typedDate };
  const settled = useAfterPause(wanted);
  const check = useApi(api.sending.check, settled.value, {
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const date = typedDate ?? check.data?.date ?? '';
  const isStale = check.isPlaceholderData || !settled.isCurrent;

  const solve = useSolve(run.path);
  const solveAgain = useAction(async () => {
    if (wanted.date) await api.campaigns.change({ projectId, path: run.path, date: wanted.date });
    solve();
  });
  const send = useAction(async () => {
    const mistyped = document.querySelector<HTMLElement>('[role=dialog] [aria-invalid=true]');
    if (mistyped) return mistyped.focus();
    const done = await api.sending.send({ ...wanted, date });
    if (done === null) return;
    const show = { label: 'Show in folder', run: () => void api.app.showInFolder(done.folder) };
    const saved = `Saved the lists in “${done.folder.split(/[\\/]/).pop()}”`;
    if (run.sent) notify.success(`${saved}.`, show);
    else
      offerUndo(done, `${saved}, and marked ${countOf(done.sent.offers, 'offer')} as sent.`, show);
    onClose();
  });
  const notes = check.data?.power?.sentences.join(' ');
  return (
    <>
      <DialogContent sx={{ display: 'flex', gap: 3, pb: 0 }}>
        <Stack
          sx={{ width: 344, flexShrink: 0, gap: 2, pt: 1, px: 1.5, mx: -1.5, overflowY: 'auto' }}
        >
          {!run.sent && check.data && !check.data.hasOwnDates && (
            <StartDateField dating={{ kind: 'none' }} sent value={date} onChange={setTypedDate} />
          )}
          <LayoutFields available={available} value={lists} onChange={change} />
          {!run.sent && (
            <ControlFields
              household={available.household}
              value={lists.control}
              onChange={(control) => change({ ...lists, control })}
            />
          )}
        </Stack>
        <Stack
          role="region"
          aria-label="The check"
          aria-busy={isStale || check.isFetching}
          tabIndex={0}
          sx={{
            flex: 1,
            minWidth: 0,
            gap: 1.5,
            pt: 1,
            overflowY: 'auto',
            outlineOffset: -2,
            '& > *': { flexShrink: 0 },
            '&[aria-busy=true]': { filter: 'grayscale(1)' },
          }}
        >
          <Loaded
            query={check}
            label="Checking the plan…"
            errorTitle="These lists cannot be made"
            errorActions={<AnswerButton error={check.error} />}
          >
            {(found) => (
              <>
                <Findings check={found} runId={run.id} onSolveAgain={solveAgain.run} />
                <SentFigures {...found} />
                {notes && (
                  <Typography variant="body2" sx={{ color: 'text.secondary' }}>
                    {notes}
                  </Typography>
                )}
                <ListPreview preview={found.preview} isStale={isStale || check.isFetching} />
              </>
            )}
          </Loaded>
        </Stack>
      </DialogContent>
      <DialogActions>
        <Box sx={{ flex: 1, minWidth: 0, ml: -1 }}>
          {send.busy ? <TaskList /> : <AddListButton path={run.path} />}
        </Box>
        <Button onClick={onClose}>Close</Button>
        <Button
          variant="contained"
          loading={send.busy}
          disabled={!check.isSuccess || isStale || isDateWrong}
          onClick={() => send.run()}
        >
          {run.sent ? 'Export again…' : 'Export and mark as sent…'}
        </Button>
      </DialogActions>
    </>
  );
}
