// A list of opt-outs that can be read in several ways is never guessed at: the user is asked.
import { Button } from '@mui/material';
import { api, Refusal } from '../api/client';
import { lookAtDisk, useAction } from '../api/queries';
import { capitalised } from '../rules/wording';
import { ask } from '../shared/confirm';
import { useProject } from '../shared/navigation';

const answersTo = (error: unknown) =>
  error instanceof Refusal ? error.fault.remedies.filter((it) => it.kind === 'answer') : [];

/** Puts a refusal's question to the user. Null if they cancel. Any other error is thrown again. */
export async function askAbout(error: unknown) {
  const answers = answersTo(error);
  if (!(error instanceof Refusal) || answers.length === 0) throw error;
  const { place, cause } = error.fault;
  const chosen = await ask({
    title: `A question about ${place?.replace(/^.*[\\/]/, '') ?? 'these opt-outs'}`,
    message: capitalised(cause),
    answers: answers.map(({ label }) => capitalised(label)),
  });
  return chosen === null ? null : answers[chosen];
}

/** For a list that the project keeps, and that raises a question in a later month. */
export function AnswerButton({ error, onAnswered }: { error: unknown; onAnswered?: () => void }) {
  const projectId = useProject().id;
  const answer = useAction(async () => {
    const chosen = await askAbout(error);
    if (!chosen) return;
    await api.optOuts.answer({ projectId, question: chosen.question, answer: chosen.answer });
    lookAtDisk();
    onAnswered?.();
  });
  if (answersTo(error).length === 0) return null;
  return (
    <Button variant="contained" onClick={() => answer.run()}>
      Answer…
    </Button>
  );
}
