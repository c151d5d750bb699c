import { Alert, Button, Snackbar } from '@mui/material';
import { Cancelled } from '../api/client';
import { createStore } from './store';

interface Notification {
  readonly severity: 'success' | 'error';
  readonly message: string;
  readonly action?: { readonly label: string; readonly run: () => void };
}

const SUCCESS_SHOWN_MS = 8000;

const current = createStore<Notification | null>(null);

export const notify = {
  success(message: string, action?: Notification['action']): void {
    current.set({ severity: 'success', message, action });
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
  const { severity, message, action } = notification;
  const close = () => current.set(null);
  return (
    <Snackbar
      key={message}
      open
      anchorOrigin={{ vertical: 'bottom', horizontal: 'center' }}
      autoHideDuration={severity === 'success' ? SUCCESS_SHOWN_MS : null}
      onClose={(_, reason) => reason !== 'clickaway' && close()}
    >
      <Alert severity={severity} onClose={close} sx={{ maxWidth: 680, boxShadow: 6 }}>
        {message}
        {action && (
          <Button size="small" color="inherit" onClick={action.run} sx={{ ml: 1, my: -1 }}>
            {action.label}
          </Button>
        )}
      </Alert>
    </Snackbar>
  );
}
