import { Alert, Button, Snackbar } from '@mui/material';
import { Cancelled } from '../api/client';
import { createStore } from './store';

export interface NotifyAction {
  readonly label: string;
  readonly run: () => void;
}

interface Notification {
  readonly severity: 'success' | 'error';
  readonly message: string;
  readonly actions?: readonly NotifyAction[];
}

const SUCCESS_SHOWN_MS = 8000;

const current = createStore<Notification | null>(null);

export const notify = {
  success(message: string, ...actions: NotifyAction[]): void {
    current.set({ severity: 'success', message, actions });
  },
  /** A failure stays. */
  dismiss(): void {
    if (current.get()?.severity === 'success') current.set(null);
  },
  /** Stays until it is closed. Says nothing of work that the user cancelled. */
  failure(error: unknown): void {
    if (error instanceof Cancelled) return;
    const message = error instanceof Error ? error.message : String(error);
    current.set({ severity: 'error', message });
  },
};

export function NotificationHost() {
  const notification = current.useValue();
  if (!notification) return null;
  const { severity, message, actions = [] } = notification;
  const close = () => current.set(null);
  return (
    <Snackbar
      key={message}
      open
      anchorOrigin={{ vertical: 'bottom', horizontal: 'center' }}
      autoHideDuration={severity === 'success' ? SUCCESS_SHOWN_MS : null}
      // Clear of the buttons at a dialog's foot.
      sx={{ 'body:has([role=dialog]) &&': { bottom: 104 } }}
      onClose={(_, reason) => reason !== 'clickaway' && close()}
    >
      <Alert
        severity={severity}
        onClose={close}
        sx={{ width: 'max-content', maxWidth: 'min(880px, 90vw)', boxShadow: 6 }}
      >
        {message}
        {actions.map((action) => (
          <Button
            key={action.label}
            size="small"
            color="inherit"
            onClick={action.run}
            sx={{ ml: 1, my: -1, minWidth: 0 }}
          >
            {action.label}
          </Button>
        ))}
      </Alert>
    </Snackbar>
  );
}
