import { sharedInt32 } from '../../model/shared-array';
import { JobPool } from '../../parallel/job-pool';
import { bindKernel } from './pass-kernel';
import { blocksFor } from './pass-layout';
import { copyClients, type EmptyProblem } from './problem';

export interface TeamBrief {
  readonly problem: EmptyProblem;
  readonly control: Int32Array;
}

type BlockTask = (block: number, clients: number) => void;

/** The slots of the shared control array. */
const UNCLAIMED = 0;
const UNFINISHED = 1;
const CLIENTS = 2;
const FAILED = 3;
const TASK = 4;
const SLOTS = 5;
/** The tasks. */
const COPY = 0;
const PASS = 1;
const DISMISSED = -1;
/** Passes follow each other within microseconds, and waking a sleeping thread takes longer. */
const SPINS_BEFORE_SLEEP = 50_000;

/** A smaller problem is solved before a new thread has started. */
const LEAST_CELLS_FOR_HELPERS = 100_000;

const helpers = new JobPool<{ helpPass: typeof helpPass }>();

/**
 * Shares the copying, and each pass, among threads. They claim fixed blocks of clients, so a helper that starts late
 * delays nothing, and the sums do not depend on who did which.
 */
export class PassTeam {
  private readonly brief: TeamBrief;
  private readonly tasks: BlockTask[];
  private readonly helping: Promise<unknown>[];

  constructor(problem: EmptyProblem, threads: number) {
    this.brief = { problem, control: sharedInt32(SLOTS) };
    this.tasks = tasksOf(problem);
    const { clients, layout } = problem;
    const isWorthIt = clients * layout.width >= LEAST_CELLS_FOR_HELPERS;
    const length = isWorthIt ? Math.min(threads, layout.blockCount) - 1 : 0;
    // A helper that cannot start only leaves its blocks to the others.
    this.helping = Array.from({ length }, () =>
      helpers.run('helpPass', this.brief).catch(() => {}),
    );
  }

  copyClients(): void {
    this.share(COPY, this.brief.problem.layout.blockCount);
  }

  /** Passes over the first `clients` clients, and writes the total of the blocks into `sums`. */
  run(clients: number, sums: Float64Array): void {
    const { memory, layout } = this.brief.problem;
    const blockCount = blocksFor(clients, layout.width);
    Atomics.store(this.brief.control, CLIENTS, clients);
    this.share(PASS, blockCount);

    const doubles = new Float64Array(memory.buffer);
    sums.fill(0);
    for (let block = 0; block < blockCount; block++) {
      const start = layout.blocks + block * layout.blockSize;
      for (let index = 0; index < sums.length; index++) sums[index] += doubles[start + index];
    }
  }

  async dismiss(): Promise<void> {
    Atomics.store(this.brief.control, UNCLAIMED, DISMISSED);
    Atomics.notify(this.brief.control, UNCLAIMED);
    await Promise.all(this.helping);
  }

  private share(task: number, blockCount: number): void {
    const { control } = this.brief;
    Atomics.store(control, TASK, task);
    Atomics.store(control, UNFINISHED, blockCount);
    Atomics.store(control, UNCLAIMED, blockCount);
    Atomics.notify(control, UNCLAIMED);
    workThroughBlocks(control, this.tasks);
    for (let left; (left = Atomics.load(control, UNFINISHED)) > 0;) {
      waitForChange(control, UNFINISHED, left);
    }
    if (Atomics.load(control, FAILED)) throw new Error('A pass over the clients failed.');
  }
}

/** A helper thread's job, which lasts until its team is dismissed. */
export function helpPass(brief: TeamBrief): void {
  const tasks = tasksOf(brief.problem);
  while (Atomics.load(brief.control, UNCLAIMED) !== DISMISSED) {
    workThroughBlocks(brief.control, tasks);
    waitForChange(brief.control, UNCLAIMED, 0);
  }
}

function tasksOf(problem: EmptyProblem): BlockTask[] {
  const { memory, layout, clients } = problem;
  const startOf = (block: number) => Math.floor((clients * block) / layout.blockCount);
  const copy = (block: number) => copyClients(problem, startOf(block), startOf(block + 1));
  return [copy, bindKernel(memory, layout)];
}

function workThroughBlocks(control: Int32Array, tasks: BlockTask[]): void {
  for (let unclaimed; (unclaimed = Atomics.load(control, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(control, UNCLAIMED, unclaimed, unclaimed - 1) !== unclaimed)
      continue;
    try {
      tasks[Atomics.load(control, TASK)](unclaimed - 1, Atomics.load(control, CLIENTS));
    } catch (error) {
      Atomics.store(control, FAILED, 1);
      throw error;
    } finally {
      if (Atomics.sub(control, UNFINISHED, 1) === 1) Atomics.notify(control, UNFINISHED);
    }
  }
}

function waitForChange(control: Int32Array, slot: number, value: number): void {
  for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) {
    if (Atomics.load(control, slot) !== value) return;
  }
  Atomics.wait(control, slot, value);
}
