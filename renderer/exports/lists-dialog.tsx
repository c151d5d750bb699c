import {
  Box,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Stack,
} from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import { useEffect, useMemo, useState } from 'react';
import type { RunRef } from '../../solver-worker/workspace/storage/project';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { TaskList } from '../shared/task-list';
import { announceSaved } from './announce-saved';
import {
  choicesOf,
  ControlFields,
  controlFormOf,
  LayoutFields,
  type ListColumns,
  type ListLayout,
} from './list-form';
import { ListPreview } from './list-preview';

/** A preview passes over the whole plan, so it waits until the typing pauses. */
const PAUSE_MS = 250;

interface ListsDialogProps {
  readonly runRef: RunRef;
  /** The campaign, whose choices are kept from run to run. */
  readonly path: string;
  readonly onClose: () => void;
}

export function ListsDialog(props: ListsDialogProps) {
  const columns = useApi(api.exporting.listColumns, props.runRef, { gcTime: 0 });
  return (
    <Dialog
      open
      onClose={props.onClose}
      maxWidth={false}
      fullWidth
      slotProps={{ paper: { sx: { height: 680, maxWidth: 1400 } } }}
    >
      <DialogTitle>Lists to send</DialogTitle>
      <Loaded query={columns}>
        {(available) => <ListsForm {...props} available={available} />}
      </Loaded>
    </Dialog>
  );
}

function ListsForm({
  runRef,
  path,
  available,
  onClose,
}: ListsDialogProps & { available: ListColumns }) {
  const [remembered, setLayout] = useRemembered<ListLayout>(`${runRef.projectId} ${path} lists`, {
    forExcel: true,
    columns: [],
    splitBy: [],
  });
  // The columns' field forgets what is being typed whenever it is given a new array.
  const layout = useMemo(() => fittedTo(available, remembered), [available, remembered]);
  const [control, setControl] = useState(() => controlFormOf(available.controlGroup));
  const choices = choicesOf(layout, control);
  const settled = useSettled(choices);
  const preview = useApi(
    api.exporting.listPreview,
    { ...runRef, ...settled },
    { enabled: settled !== null, placeholderData: keepPreviousData, gcTime: 0 },
  );
  const save = useAction(async () => {
    const saved = await api.exporting.mailingList({ ...runRef, ...choices });
    announceSaved(saved);
    if (saved !== null) onClose();
  });
  const isStale =
    preview.isPlaceholderData || JSON.stringify(choices) !== JSON.stringify(settled) || !choices;
  return (
    <>
      <DialogContent sx={{ display: 'flex', gap: 3, pb: 0 }}>
        <Stack
          sx={{ width: 344, flexShrink: 0, gap: 2, pt: 1, px: 1.5, mx: -1.5, overflowY: 'auto' }}
        >
          <LayoutFields available={available} value={layout} onChange={setLayout} />
          <ControlFields value={control} onChange={setControl} />
        </Stack>
        <Box
          aria-busy={isStale}
          sx={{ flex: 1, minWidth: 0, display: 'flex', flexDirection: 'column' }}
        >
          <Loaded query={preview} errorTitle="These lists cannot be made">
            {(data) => <ListPreview preview={data} isStale={isStale} />}
          </Loaded>
        </Box>
      </DialogContent>
      <DialogActions>
        <Box sx={{ flex: 1, minWidth: 0, typography: 'body2', color: 'text.secondary' }}>
          {save.busy ? (
            <TaskList />
          ) : (
            (preview.data?.files.length ?? 0) > 1 &&
            'The files go into a new folder, in the place that you choose.'
          )}
        </Box>
        <Button onClick={onClose}>{save.busy ? 'Close' : 'Cancel'}</Button>
        <Button
          variant="contained"
          loading={save.busy}
          disabled={!choices || preview.isError}
          onClick={() => save.run()}
        >
          Export…
        </Button>
      </DialogActions>
    </>
  );
}

/** Another month's data may lack a column that was chosen before. */
function fittedTo({ columns, splits }: ListColumns, layout: ListLayout): ListLayout {
  return {
    ...layout,
    columns: layout.columns.filter((chosen) => columns.some(({ name }) => name === chosen)),
    splitBy: layout.splitBy.filter((chosen) =>
      splits.some((it) => it.name === chosen && it.isPossible),
    ),
  };
}

/** The value once it has stopped changing. */
function useSettled<Value>(value: Value): Value {
  const text = JSON.stringify(value);
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(JSON.parse(text)), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}
