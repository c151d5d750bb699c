import { sharedInt32 } from '../../model/shared-array';
import { JobPool } from '../../parallel/job-pool';
import { bindKernel, type BlockPass } from './pass-kernel';
import { blocksFor, type PassLayout } from './pass-layout';

export interface TeamBrief {
  readonly memory: WebAssembly.Memory;
  readonly layout: PassLayout;
  readonly control: Int32Array;
}

/** The slots of the shared control array. */
const UNCLAIMED = 0;
const UNFINISHED = 1;
const CLIENTS = 2;
const FAILED = 3;
const SLOTS = 4;
const DISMISSED = -1;
/** Passes follow each other within microseconds, and waking a sleeping thread takes longer. */
const SPINS_BEFORE_SLEEP = 50_000;

const helpers = new JobPool<{ helpPass: typeof helpPass }>();

/**
 * Shares each pass among threads. They claim fixed blocks of clients, so a helper that starts late
 * delays nothing, and the sums do not depend on who did which.
 */
export class PassTeam {
  private readonly brief: TeamBrief;
  private readonly passBlock: BlockPass;
  private readonly helping: Promise<unknown>[];

  constructor(memory: WebAssembly.Memory, layout: PassLayout, threads: number) {
    this.brief = { memory, layout, control: sharedInt32(SLOTS) };
    this.passBlock = bindKernel(memory, layout);
    const length = Math.min(threads, layout.blockCount) - 1;
    // A helper that cannot start only leaves its blocks to the others.
    this.helping = Array.from({ length }, () =>
      helpers.run('helpPass', this.brief).catch(() => {}),
    );
  }

  /** Passes over the first `clients` clients, and writes the total of the blocks into `sums`. */
  run(clients: number, sums: Float64Array): void {
    const { memory, layout, control } = this.brief;
    const blockCount = blocksFor(clients, layout.width);
    Atomics.store(control, CLIENTS, clients);
    Atomics.store(control, UNFINISHED, blockCount);
    Atomics.store(control, UNCLAIMED, blockCount);
    Atomics.notify(control, UNCLAIMED);
    workThroughBlocks(control, this.passBlock);
    for (let left; (left = Atomics.load(control, UNFINISHED)) > 0;) {
      waitForChange(control, UNFINISHED, left);
    }
    if (Atomics.load(control, FAILED)) throw new Error('A pass over the clients failed.');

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
}

/** A helper thread's job, which lasts until its team is dismissed. */
export function helpPass(brief: TeamBrief): void {
  const passBlock = bindKernel(brief.memory, brief.layout);
  while (Atomics.load(brief.control, UNCLAIMED) !== DISMISSED) {
    workThroughBlocks(brief.control, passBlock);
    waitForChange(brief.control, UNCLAIMED, 0);
  }
}

function workThroughBlocks(control: Int32Array, passBlock: BlockPass): void {
  for (let unclaimed; (unclaimed = Atomics.load(control, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(control, UNCLAIMED, unclaimed, unclaimed - 1) !== unclaimed)
      continue;
    try {
      passBlock(unclaimed - 1, Atomics.load(control, CLIENTS));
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
