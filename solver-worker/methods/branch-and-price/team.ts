// The threads of one solve. A task is cut into parts by the campaign's size alone, threads claim
// them, and the results are used in order. So nothing depends on how many threads there are.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { sharedInt32 } from '../../model/shared-array';
import { JobPool } from '../../parallel/job-pool';

/**
 * Given its input, a task gives the function that does one part. `argument` varies between runs. A long
 * part calls `throwIfStopped` now and then.
 */
export type Task<Input = never, Result = unknown> = (
  input: Input,
  throwIfStopped: () => void,
) => (part: number, argument: number) => Result;
export type Tasks = Record<string, Task>;
type ResultOf<Own extends Task> = ReturnType<ReturnType<Own>>;

export interface Brief {
  readonly channel: string;
  readonly helper: number;
  readonly control: Int32Array;
}

interface Order {
  readonly number: number;
  readonly name: string;
  readonly input: unknown;
}

interface Reply {
  readonly part: number;
  readonly result?: unknown;
  readonly error?: unknown;
}

/**
 * The slots of the shared control array. `TICKET` holds the order's number above its count of
 * unclaimed parts, so that one exchange claims a part of the right order. Each helper has one more
 * slot, to say that it listens.
 */
const [TICKET, UNFINISHED, PARTS, ARGUMENT, REPLIES, LISTENING] = [0, 1, 2, 3, 4, 5];
const ORDER_SHIFT = 16;
const UNCLAIMED_MASK = (1 << ORDER_SHIFT) - 1;
const ORDER_MASK = 0x3fff;
const DISMISSED = -1;
/** Passes can follow each other within microseconds, and waking a sleeping thread takes longer. */
const SPINS_BEFORE_SLEEP = 50_000;
const WAIT_MS = 50;

/** Thrown through a search when its time is up or the user stops it. */
export class Stopped extends Error {}

const pool = new JobPool<{ helpTeam: (brief: Brief) => void }>();
const receive = (channel: BroadcastChannel) =>
  receiveMessageOnPort(channel as unknown as MessagePort)?.message;

export class Team<Own extends Tasks> {
  private readonly control: Int32Array;
  private readonly helpers: { channel: BroadcastChannel; done: Promise<unknown>; has?: Order }[];
  private orders = 0;

  /** Where `shouldStop` says so between two parts, a run throws `Stopped`. */
  constructor(
    private readonly tasks: Own,
    threads: number,
    sharedBytes = 0,
    private readonly shouldStop = () => false,
  ) {
    const control = (this.control = sharedInt32(LISTENING + threads));
    this.helpers = Array.from({ length: threads - 1 }, (_, helper) => {
      const channel = new BroadcastChannel(randomUUID());
      // A helper that cannot start only leaves its parts to the others.
      const done = pool
        .run('helpTeam', { channel: channel.name, helper, control }, { sharedBytes })
        .catch(() => {});
      return { channel, done };
    });
  }

  /** Gives each part's result, in order. */
  run<Name extends keyof Own & string>(name: Name, input: Parameters<Own[Name]>[0], parts: number) {
    return this.prepare(name, input)(parts);
  }

  /** For a task that runs again and again on shared memory: its input is sent only once. */
  prepare<Name extends keyof Own & string>(name: Name, input: Parameters<Own[Name]>[0]) {
    const order = { number: ++this.orders & ORDER_MASK, name, input };
    const doPart = this.tasks[name](input, () => this.throwIfStopped());
    return (parts: number, argument = 0) =>
      this.share(order, doPart, parts, argument) as ResultOf<Own[Name]>[];
  }

  throwIfStopped(): void {
    if (this.shouldStop()) throw new Stopped();
  }

  async dismiss(): Promise<void> {
    Atomics.store(this.control, TICKET, DISMISSED);
    Atomics.notify(this.control, TICKET);
    await Promise.all(this.helpers.map(({ done }) => done));
    for (const { channel } of this.helpers) channel.close();
  }

  private share(
    order: Order,
    doPart: ReturnType<Task>,
    parts: number,
    argument: number,
  ): unknown[] {
    const { control } = this;
    const results = new Array<unknown>(parts);
    this.send(order);
    Atomics.store(control, PARTS, parts);
    Atomics.store(control, ARGUMENT, argument);
    Atomics.store(control, UNFINISHED, parts);
    Atomics.store(control, TICKET, (order.number << ORDER_SHIFT) | parts);
    Atomics.notify(control, TICKET);
    for (let part; (part = claim(control, order)) >= 0; this.send(order)) {
      this.throwIfStopped();
      results[part] = doPart(part, argument);
      Atomics.sub(control, UNFINISHED, 1);
    }
    for (let left; (left = Atomics.load(control, UNFINISHED)) > 0;) {
      if (!waitForChange(control, UNFINISHED, left)) this.throwIfStopped();
    }
    if (Atomics.exchange(control, REPLIES, 0) === 0) return results;
    for (const { channel } of this.helpers) {
      for (let reply: Reply | undefined; (reply = receive(channel));) {
        if (reply.error) throw reply.error;
        results[reply.part] = reply.result;
      }
    }
    return results;
  }

  /** A helper that starts late joins the task under way. */
  private send(order: Order): void {
    this.helpers.forEach((helper, number) => {
      if (helper.has === order || !Atomics.load(this.control, LISTENING + number)) return;
      helper.channel.postMessage((helper.has = order));
    });
  }
}

/** Makes the job of a helper thread, which lasts until its team is dismissed. */
export const helperFor =
  (tasks: Tasks) =>
  ({ channel: name, helper, control }: Brief): void => {
    const channel = new BroadcastChannel(name);
    const reply = (message: Reply) => {
      channel.postMessage(message);
      Atomics.store(control, REPLIES, 1);
    };
    const throwIfDismissed = () => {
      if (Atomics.load(control, TICKET) === DISMISSED) throw new Stopped();
    };
    let order: Order | undefined;
    let doPart: ReturnType<Task> | undefined;
    Atomics.store(control, LISTENING + helper, 1);
    for (let ticket; (ticket = Atomics.load(control, TICKET)) !== DISMISSED;) {
      if ((ticket & UNCLAIMED_MASK) === 0) {
        waitForChange(control, TICKET, ticket);
        continue;
      }
      if (order?.number !== ticket >> ORDER_SHIFT) {
        const next: Order | undefined = receive(channel);
        if (next) [order, doPart] = [next, undefined];
        else Atomics.wait(control, TICKET, ticket, 1);
        continue;
      }
      const part = claim(control, order);
      if (part < 0) continue;
      try {
        doPart ??= tasks[order.name](order.input as never, throwIfDismissed);
        const result = doPart(part, Atomics.load(control, ARGUMENT));
        if (result !== undefined) reply({ part, result });
      } catch (error) {
        reply({ part, error });
      }
      if (Atomics.sub(control, UNFINISHED, 1) === 1) Atomics.notify(control, UNFINISHED);
    }
    channel.close();
  };

/** The next part of the order, or -1. */
function claim(control: Int32Array, { number }: Order): number {
  for (;;) {
    const ticket = Atomics.load(control, TICKET);
    const unclaimed = ticket & UNCLAIMED_MASK;
    if (ticket >> ORDER_SHIFT !== number || unclaimed === 0) return -1;
    if (Atomics.compareExchange(control, TICKET, ticket, ticket - 1) === ticket)
      return Atomics.load(control, PARTS) - unclaimed;
  }
}

/** False if it has waited a while in vain. */
function waitForChange(control: Int32Array, slot: number, value: number): boolean {
  for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++)
    if (Atomics.load(control, slot) !== value) return true;
  return Atomics.wait(control, slot, value, WAIT_MS) !== 'timed-out';
}
