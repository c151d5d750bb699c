import {
  Alert,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Stack,
  Typography,
  type Breakpoint,
} from '@mui/material';
import type { ReactNode, SyntheticEvent } from 'react';
import type { InstanceRef } from '../../solver-worker/workspace/storage/project';
import { TaskList } from '../shared/task-list';
import type { Work } from './use-work';

export interface InstanceToolProps {
  readonly instance: InstanceRef;
  readonly onClose: () => void;
}

interface ToolDialogProps {
  readonly title: string;
  readonly intro?: ReactNode;
  readonly width?: Breakpoint;
  /** For content that changes a lot, so that the buttons stay where they are. */
  readonly fullHeight?: boolean;
  /** For a dialog that loses nothing by closing. */
  readonly closeLabel?: string;
  readonly work: Work;
  readonly onSubmit: () => void;
  readonly onClose: () => void;
  /** Beside the buttons, where it never scrolls out of view. */
  readonly footer?: ReactNode;
  readonly actions: ReactNode;
  readonly children: ReactNode;
}

/**
 * A form whose work may take a while. Closing it leaves the work running, in the sidebar.
 * A stray click beside it does not close it, which would lose what was filled in.
 */
export function ToolDialog(props: ToolDialogProps) {
  const {
    title,
    intro,
    width = 'sm',
    fullHeight,
    work,
    onClose,
    footer,
    actions,
    children,
  } = props;
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    // React would pass it on to the form of a dialog underneath.
    event.stopPropagation();
    if (!work.busy) props.onSubmit();
  };
  const paper = { sx: { height: fullHeight ? '100%' : undefined } };
  return (
    <Dialog
      open
      fullWidth
      maxWidth={width}
      onClose={(_, reason) => reason === 'escapeKeyDown' && onClose()}
      slotProps={{ paper }}
    >
      <Stack component="form" onSubmit={submit} sx={{ flex: 1, minHeight: 0 }}>
        <DialogTitle sx={{ pb: 0.5, overflowWrap: 'anywhere' }}>{title}</DialogTitle>
        <DialogContent sx={{ display: 'flex', flexDirection: 'column', gap: 2, pb: 1 }}>
          {intro && (
            <Typography variant="body2" sx={{ color: 'text.secondary' }}>
              {intro}
            </Typography>
          )}
          {children}
        </DialogContent>
        {work.problem && (
          <Alert severity="error" sx={{ mx: 3 }}>
            {work.problem}
          </Alert>
        )}
        <DialogActions>
          <Stack sx={{ flex: 1, minWidth: 0, minHeight: 42, justifyContent: 'center' }}>
            {work.busy ? <TaskList between="Working" /> : footer}
          </Stack>
          <Button onClick={onClose}>{work.busy ? 'Close' : (props.closeLabel ?? 'Cancel')}</Button>
          {actions}
        </DialogActions>
      </Stack>
    </Dialog>
  );
}
