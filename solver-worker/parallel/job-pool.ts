import { Worker } from 'node:worker_threads';
import { CancelledError, messageOf, UserError } from '../model/errors';
import { sharedInt32 } from '../model/shared-array';
import { distFile } from './dist-file';
import type { InputOf, JobReply, JobRequest, JobTable, OutputOf, UpdateOf } from './job';

export interface JobControls<Update> {
  readonly onUpdate?: (update: Update) => void;
  /** Asks the job to stop. If it has not after `graceMs`, its thread is ended. */
  readonly signal?: AbortSignal;
  readonly graceMs?: number;
  /** Ends the thread afterwards: an idle one never collects the shared arrays it was sent. */
  readonly releaseThread?: boolean;
  /** The shared memory that the job is sent, which its thread's collector does not see. */
  readonly sharedBytes?: number;
}

const DEFAULT_GRACE_MS = 400;
/** A thread that may be holding this much garbage is replaced, which frees it for certain. */
const MOST_GARBAGE_BYTES = 300e6;
const LEAST_GARBAGE_PER_JOB = 600e3;

/**
 * Runs each job on a thread of its own, and keeps finished threads warm for the next. Callers
 * decide how many jobs run at once. Idle threads do not keep the process alive. `Jobs` are those
 * of the worker file's jobs that the caller needs.
 */
export class JobPool<Jobs extends JobTable> {
  /** With the file that each has loaded. */
  private readonly idle = new Map<Worker, string>();
  private readonly busy = new Set<Worker>();
  private readonly garbage = new WeakMap<Worker, number>();

  constructor(private readonly fileOf: (job: string) => string = () => distFile('solver.cjs')) {}

  /** Rejects with `CancelledError` when the job had to be stopped by force. */
  async run<Name extends keyof Jobs & string>(
    name: Name,
    input: InputOf<Jobs[Name]>,
    controls: JobControls<UpdateOf<Jobs[Name]>> = {},
  ): Promise<OutputOf<Jobs[Name]>> {
    if (controls.signal?.aborted) throw new CancelledError();
    const file = this.fileOf(name);
    const worker = this.takeWorker(file);
    const added = Math.max(controls.sharedBytes ?? 0, LEAST_GARBAGE_PER_JOB);
    const garbage = (this.garbage.get(worker) ?? 0) + added;
    this.garbage.set(worker, garbage);
    let reusable = false;
    try {
      const reply = await converse(worker, name, input, controls as JobControls<unknown>);
      reusable = reply.kind !== 'failed' && !controls.releaseThread && garbage < MOST_GARBAGE_BYTES;
      if (reply.kind === 'done') return reply.output as OutputOf<Jobs[Name]>;
      if (reply.kind === 'refused') throw new UserError(reply.fault);
      throw reply.kind === 'cancelled' ? new CancelledError() : reply.error;
    } finally {
      this.busy.delete(worker);
      worker.unref();
      if (reusable) this.idle.set(worker, file);
      else void worker.terminate();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle.keys(), ...this.busy].map((worker) => worker.terminate()));
  }

  private takeWorker(file: string): Worker {
    const worker = [...this.idle].find(([, own]) => own === file)?.[0] ?? this.spawn(file);
    this.idle.delete(worker);
    this.busy.add(worker);
    worker.ref();
    return worker;
  }

  private spawn(file: string): Worker {
    const worker = new Worker(file);
    const forget = () => this.idle.delete(worker);
    return worker.on('error', forget).on('exit', forget);
  }
}

function converse(
  worker: Worker,
  name: string,
  input: unknown,
  { onUpdate, signal, graceMs = DEFAULT_GRACE_MS }: JobControls<unknown>,
): Promise<Exclude<JobReply, { kind: 'update' }>> {
  return new Promise((resolve, reject) => {
    const stopFlag = sharedInt32(1);
    let graceTimer: NodeJS.Timeout | undefined;
    const detach = () => {
      clearTimeout(graceTimer);
      signal?.removeEventListener('abort', onAbort);
      worker.off('message', onMessage).off('error', onCrash).off('exit', onExit);
    };
    const fail = (error: Error) => {
      detach();
      reject(error);
    };
    const onAbort = () => {
      Atomics.store(stopFlag, 0, 1);
      graceTimer = setTimeout(() => fail(new CancelledError()), graceMs);
    };
    const onCrash = (error: unknown) =>
      fail(new UserError(`The worker thread crashed: ${messageOf(error)}`));
    const onExit = (code: number) => onCrash(`it ended with code ${code}.`);
    const onMessage = (reply: JobReply) => {
      if (reply.kind === 'update') return onUpdate?.(reply.update);
      detach();
      resolve(reply);
    };
    worker.postMessage({ name, input, stopFlag } satisfies JobRequest);
    signal?.addEventListener('abort', onAbort);
    worker.on('message', onMessage).on('error', onCrash).on('exit', onExit);
  });
}
