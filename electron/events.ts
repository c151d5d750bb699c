import { Events as WorkspaceEvents } from '../solver-worker/workspace/events';
import type { ApiEvents } from './api/messages';

type Send = <Name extends keyof ApiEvents>(name: Name, payload: ApiEvents[Name]) => void;

/** What the main process tells the window unasked. */
export class Events extends WorkspaceEvents {
  constructor(readonly send: Send) {
    super((topics) => send('changed', topics));
  }
}
