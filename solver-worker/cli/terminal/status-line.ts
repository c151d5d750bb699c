import type { SolveUpdate } from '../../threads/solve-in-worker';
import { showMoney } from './figures';

const REDRAW_MS = { terminal: 100, log: 5000 };
const CLEAR_LINE = '\r\x1b[K';
const IS_LIVE = process.stderr.isTTY && process.env.TERM !== 'dumb';

interface Activity {
  readonly startedAt: number;
  detail: string;
}

/** Progress on stderr: one live line in a terminal, and a line now and then in a log. */
export class StatusLine {
  private readonly activities = new Map<string, Activity>();
  private readonly timer = setInterval(
    () => this.draw(),
    IS_LIVE ? REDRAW_MS.terminal : REDRAW_MS.log,
  ).unref();
  private finished = 0;

  constructor(private readonly total: number) {}

  /** Shows `label` while `work` runs. With several at once, the oldest shows. */
  async during<T>(label: string, work: (detail: (text: string) => void) => Promise<T>): Promise<T> {
    const activity = { startedAt: performance.now(), detail: '' };
    this.activities.set(label, activity);
    try {
      return await work((text) => (activity.detail = text));
    } finally {
      this.activities.delete(label);
    }
  }

  countFinished(): void {
    this.finished++;
  }

  /** Makes room for a line that is to stay. */
  clear(): void {
    if (IS_LIVE) process.stderr.write(CLEAR_LINE);
  }

  close(): void {
    clearInterval(this.timer);
    this.clear();
  }

  private draw(): void {
    const [oldest] = this.activities;
    if (!oldest) return this.clear();
    const [label, { startedAt, detail }] = oldest;
    const count = this.total > 1 ? `[${this.finished}/${this.total}] ` : '';
    const seconds = Math.floor((performance.now() - startedAt) / 1000);
    const text = `${count}${label}, ${seconds} s${detail && `: ${detail}`}`;
    // A line that wraps could not be cleared again.
    const fitted = text.slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(IS_LIVE ? CLEAR_LINE + fitted : `${text}\n`);
  }
}

/** Prints notes about a file, in place of any live line. */
export const notesAbout = (path: string) => (note: string) =>
  console.error(`${IS_LIVE ? CLEAR_LINE : ''}note: ${path}: ${note}`);

export const describeFraction = (fraction: number) => `${Math.floor(fraction * 100)}%`;

export function describeUpdate({ profit, objective = profit, bound }: SolveUpdate): string {
  const noun = objective === profit ? 'profit' : 'objective';
  const found = objective === null ? 'no plan yet' : `${noun} ${showMoney(objective)}`;
  return bound === null ? found : `${found} of at most ${showMoney(bound)}`;
}
