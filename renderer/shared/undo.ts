// What the user has just done on this page, with the way back from each step.
import { api } from '../api/client';
import { queryClient } from '../api/queries';
import { notify, type NotifyAction } from './notify';
import { createStore } from './store';

/** The way back: the token that an operation gave, or a deed of the window's own. */
type WayBack = { readonly undo: string } | (() => Promise<unknown>);

let steps: WayBack[] = [];
const undone = createStore(0);

/** Changes with each undo, so that an editor can start again from what is stored. */
export const useUndoCount = undone.useValue;

async function takeBack(step: WayBack): Promise<void> {
  steps = steps.filter((other) => other !== step);
  notify.dismiss();
  await (typeof step === 'function' ? step() : api.undo.restore(step.undo));
  await queryClient.invalidateQueries({ queryKey: ['projects'] });
  undone.set(undone.get() + 1);
  notify.success('Undone.');
}

/** Ctrl+Z now takes this step back. With a message, so does the button beside it. */
export function offerUndo(step: WayBack, message?: string, ...others: NotifyAction[]): void {
  steps.push(step);
  const run = () => void takeBack(step).catch(notify.failure);
  if (message === undefined) notify.dismiss();
  else notify.success(message, ...others, { label: 'Undo', run });
}

/** Undo is for what is in sight: next month's page must not offer to unsend this month. */
export function forgetSteps(): void {
  if (steps.length > 0) notify.dismiss();
  steps = [];
}

/** Text fields and dialogs keep Ctrl+Z for themselves. */
export function undoOnKey(event: KeyboardEvent): void {
  const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === 'z';
  const isTaken = (event.target as Element).closest(
    'textarea, input:not([type=checkbox], [type=radio]), [role=dialog]',
  );
  const step = steps.at(-1);
  if (!isUndo || isTaken || !step) return;
  event.preventDefault();
  takeBack(step).catch(notify.failure);
}
