import {
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogContentText,
  DialogTitle,
} from '@mui/material';
import { createStore } from './store';

interface Question {
  readonly title: string;
  readonly message: string;
  /** Names the deed, such as "Delete". */
  readonly confirmLabel: string;
}

const current = createStore<(Question & { answer: (confirmed: boolean) => void }) | null>(null);

/** Asks before something that cannot be undone. */
export function confirm(question: Question): Promise<boolean> {
  return new Promise((answer) => current.set({ ...question, answer }));
}

export function ConfirmHost() {
  const question = current.useValue();
  if (!question) return null;
  const answer = (confirmed: boolean) => {
    current.set(null);
    question.answer(confirmed);
  };
  return (
    <Dialog open maxWidth="xs" fullWidth onClose={() => answer(false)}>
      <DialogTitle>{question.title}</DialogTitle>
      <DialogContent>
        <DialogContentText>{question.message}</DialogContentText>
      </DialogContent>
      <DialogActions>
        <Button autoFocus onClick={() => answer(false)}>
          Cancel
        </Button>
        <Button variant="contained" color="error" onClick={() => answer(true)}>
          {question.confirmLabel}
        </Button>
      </DialogActions>
    </Dialog>
  );
}
