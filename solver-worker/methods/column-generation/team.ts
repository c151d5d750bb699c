// Shares passes among threads. Each shard's result is its own, and they are used in order, so
// nothing depends on the number of threads or on who did which.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Formulation } from '../../formulation/formulation';
import { sharedInt32 } from '../../model/shared-array';
import { JobPool } from '../../parallel/job-pool';
import { relax } from './block-relaxation';
import { solveKnapsacks } from './knapsacks';
import { heartbeat } from './member-search';
import { findMoves } from './moves';
import { adopt, publish, respond, round, unfixed } from './passes';
import { profile } from './sample';
import { ShardPacker, type Shard } from './shard';

function pack({ formulation, blocks }: { formulation: Formulation; blocks: Int32Array[] }) {
  const packer = new ShardPacker(formulation);
  return (_: Shard, number: number) => packer.pack(blocks[number]);
}

const PASSES = {
  pack,
  respond,
  round,
  adopt,
  publish,
  unfixed,
  findMoves,
  relax,
  profile,
  solveKnapsacks,
};

type Passes = typeof PASSES;
type AnyPass = (input: unknown) => (shard: Shard, number: number) => unknown;

/** All the blocks, or a sample of them that is packed apart. */
export type Span = 'all' | 'sample';
type Shards = Record<Span, readonly Shard[]>;

interface Order {
  readonly name: keyof Passes;
  readonly input: unknown;
  readonly count: number;
  readonly number: number;
  /** One shared integer: the next shard to claim. */
  readonly claimed: Int32Array;
  readonly over: Span;
  /** Sent whenever they have changed. */
  readonly shards?: Shards;
}

interface Reply {
  readonly order: number;
  readonly results: [shard: number, result: unknown][];
  readonly error?: unknown;
}

interface Brief {
  readonly channel: string;
  readonly helper: number;
  readonly control: Int32Array;
}

/** The slots of the shared control array. Each helper has one more, to say that it listens. */
const [ORDERS, REPLIES, DISMISSED, LISTENING] = [0, 1, 2, 3];
const WAIT_MS = 50;

/** Thrown through a search when its time is up or the user stops it. */
export class Stopped extends Error {}

const pool = new JobPool<{ helpShards: typeof helpShards }>();
const receive = (channel: BroadcastChannel) =>
  receiveMessageOnPort(channel as unknown as MessagePort)?.message;

function work({ name, input, count, claimed, over }: Order, shards: Shards, between: () => void) {
  const results: Reply['results'] = [];
  if (Atomics.load(claimed, 0) >= count) return results;
  heartbeat.beat = between;
  const doShard = (PASSES[name] as AnyPass)(input);
  for (let shard; (shard = Atomics.add(claimed, 0, 1)) < count; between()) {
    results.push([shard, doShard(shards[over][shard], shard)]);
  }
  return results;
}

export class Team {
  private packed: Shards = { all: [], sample: [] };
  private readonly control: Int32Array;
  private readonly helpers: {
    channel: BroadcastChannel;
    done: Promise<unknown>;
    order: number;
    has?: Shards;
  }[];
  private orders = 0;
  private chore: (() => void) | null = null;

  constructor(
    threads: number,
    sharedBytes: number,
    private readonly shouldStop: () => boolean,
  ) {
    const control = (this.control = sharedInt32(LISTENING + threads));
    this.helpers = Array.from({ length: threads - 1 }, (_, helper) => {
      const channel = new BroadcastChannel(randomUUID());
      // A helper that cannot start only leaves its shards to the others.
      const done = pool
        .run('helpShards', { channel: channel.name, helper, control }, { sharedBytes })
        .catch(() => {});
      return { channel, done, order: 0 };
    });
  }

  get shards(): readonly Shard[] {
    return this.packed.all;
  }

  pack(span: Span, formulation: Formulation, blocks: Int32Array[]): readonly Shard[] {
    this.packed = {
      ...this.packed,
      [span]: this.run('pack', { formulation, blocks }, span, blocks.length),
    };
    return this.packed[span];
  }

  /** Leaves work that only this thread can do until the helpers are busy with the next pass. */
  duringNextPass(chore: () => void): void {
    this.chore = chore;
  }

  /** Gives each shard's result, in order. */
  run<Name extends keyof Passes>(
    name: Name,
    input: Parameters<Passes[Name]>[0],
    over: Span = 'all',
    count = this.packed[over].length,
  ) {
    const order = { name, input, over, count, number: ++this.orders, claimed: sharedInt32(1) };
    const results = new Array<ReturnType<ReturnType<Passes[Name]>>>(count);
    let missing = count;
    const enter = (done: Reply['results']) => {
      for (const [shard, result] of done) results[shard] = result as (typeof results)[number];
      missing -= done.length;
    };
    const between = () => {
      if (!this.shouldStop()) return this.send(order);
      Atomics.store(order.claimed, 0, count);
      throw new Stopped();
    };
    this.send(order);
    this.chore?.();
    this.chore = null;
    between();
    enter(work(order, this.packed, between));
    while (missing > 0) {
      const replies = Atomics.load(this.control, REPLIES);
      for (const { channel } of this.helpers) {
        for (let reply: Reply | undefined; (reply = receive(channel));) {
          if (reply.error) throw reply.error;
          if (reply.order === order.number) enter(reply.results);
        }
      }
      if (missing > 0 && Atomics.wait(this.control, REPLIES, replies, WAIT_MS) === 'timed-out')
        between();
    }
    return results;
  }

  async dismiss(): Promise<void> {
    Atomics.store(this.control, DISMISSED, 1);
    Atomics.add(this.control, ORDERS, 1);
    Atomics.notify(this.control, ORDERS);
    await Promise.all(this.helpers.map(({ done }) => done));
    for (const { channel } of this.helpers) channel.close();
  }

  /** A helper that starts late joins the pass under way. */
  private send(order: Order): void {
    this.helpers.forEach((helper, number) => {
      if (helper.order === order.number || !Atomics.load(this.control, LISTENING + number)) return;
      helper.channel.postMessage(
        helper.has === this.packed ? order : { ...order, shards: this.packed },
      );
      helper.order = order.number;
      helper.has = this.packed;
      Atomics.add(this.control, ORDERS, 1);
      Atomics.notify(this.control, ORDERS);
    });
  }
}

/** A helper thread's job, which lasts until its team is dismissed. */
export function helpShards({ channel: name, helper, control }: Brief): void {
  const channel = new BroadcastChannel(name);
  let shards: Shards = { all: [], sample: [] };
  const leaveIfDismissed = () => {
    if (Atomics.load(control, DISMISSED)) throw new Stopped();
  };
  Atomics.store(control, LISTENING + helper, 1);
  for (
    let seen = Atomics.load(control, ORDERS);
    !Atomics.load(control, DISMISSED);
    seen = Atomics.load(control, ORDERS)
  ) {
    const order: Order | undefined = receive(channel);
    if (!order) {
      Atomics.wait(control, ORDERS, seen);
      continue;
    }
    shards = order.shards ?? shards;
    try {
      channel.postMessage({
        order: order.number,
        results: work(order, shards, leaveIfDismissed),
      } satisfies Reply);
    } catch (error) {
      channel.postMessage({ order: order.number, results: [], error } satisfies Reply);
    }
    Atomics.add(control, REPLIES, 1);
    Atomics.notify(control, REPLIES);
  }
  channel.close();
}
