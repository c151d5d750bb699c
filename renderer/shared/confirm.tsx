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
  /** Each names a deed, such as "Delete". */
  readonly answers: readonly string[];
  /** The last answer is the usual one, or one that is hard to undo. */
  readonly last?: 'primary' | 'error';
}

const current = createStore<(Question & { answer: (chosen: number | null) => void }) | null>(null);

/** Gives the position of the answer, or null if the user gave none. */
export function ask(question: Question): Promise<number | null> {
  return new Promise((answer) => current.set({ ...question, answer }));
}

/** Asks before something that is hard to undo. */
export async function confirm(
  question: Pick<Question, 'title' | 'message'> & { confirmLabel: string },
) {
  return (await ask({ ...question, answers: [question.confirmLabel], last: 'error' })) !== null;
}

export function ConfirmHost() {
  const question = current.useValue();
  if (!question) return null;
  const { title, message, answers, last } = question;
  const answer = (chosen: number | null) => {
    current.set(null);
    question.answer(chosen);
  };
  return (
    <Dialog open maxWidth={answers.length > 1 ? 'sm' : 'xs'} fullWidth onClose={() => answer(null)}>
      <DialogTitle>{title}</DialogTitle>
      <DialogContent>
        <DialogContentText sx={{ overflowWrap: 'anywhere' }}>{message}</DialogContentText>
      </DialogContent>
      <DialogActions sx={{ flexWrap: 'wrap', rowGap: 1 }}>
        <Button autoFocus onClick={() => answer(null)}>
          Cancel
        </Button>
        {answers.map((label, at) => (
          <Button
            key={label}
            {...(last && at === answers.length - 1
              ? { variant: 'contained', color: last }
              : { variant: 'outlined' })}
            onClick={() => answer(at)}
          >
            {label}
          </Button>
        ))}
      </DialogActions>
    </Dialog>
  );
}
