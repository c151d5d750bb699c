import type { ApiEvents } from './api/messages';

type Send = <Name extends keyof ApiEvents>(name: Name, payload: ApiEvents[Name]) => void;

/** A batch finishes hundreds of runs a second; the window need not hear of each. */
const GATHER_MS = 150;

/** What the main process tells the window unasked. */
export class Events {
  private readonly stale = new Set<string>();

  constructor(readonly send: Send) {}

  /** Makes the window ask again for a section of the API (`runs`) or one operation (`runs.list`). */
  changed(topic: string): void {
    if (this.stale.size === 0) setTimeout(() => this.flush(), GATHER_MS).unref();
    this.stale.add(topic);
  }

  private flush(): void {
    this.send('changed', [...this.stale]);
    this.stale.clear();
  }
}
