import type { Fault } from '../model/errors';

/** What a job may use while it runs in a worker thread. */
export interface JobContext<Update> {
  readonly report: (update: Update) => void;
  /** Cheap enough to poll, and it works while the thread is busy. */
  readonly stopRequested: () => boolean;
}

/** Jobs by name. One such record types both ends of every message. */
export type JobTable = Record<string, (input: never, context: never) => unknown>;

export type InputOf<Job extends JobTable[string]> = Parameters<Job>[0];
export type OutputOf<Job extends JobTable[string]> = Awaited<ReturnType<Job>>;
export type UpdateOf<Job extends JobTable[string]> =
  Parameters<Job> extends [unknown, JobContext<infer Update>] ? Update : never;

export interface JobRequest {
  readonly name: string;
  readonly input: unknown;
  /** One shared integer, which the host sets to ask for a stop. */
  readonly stopFlag: Int32Array;
}

export type JobReply =
  | { readonly kind: 'update'; readonly update: unknown }
  | { readonly kind: 'done'; readonly output: unknown }
  | { readonly kind: 'refused'; readonly fault: Fault }
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'failed'; readonly error: unknown };
