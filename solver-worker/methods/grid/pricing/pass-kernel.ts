import { readFileSync } from 'node:fs';
import { UserError } from '../../../model/errors';
import { distFile } from '../../../parallel/dist-file';
import { blocksFor, type PassLayout } from './pass-layout';

/** Passes over one block of the first `clients`, and leaves the sums in the block's own space. */
export type BlockPass = (block: number, clients: number) => void;

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;

let compiled: WebAssembly.Module | undefined;
let threadMemory: WebAssembly.Memory | undefined;

/**
 * This thread's kernel memory, grown to fit. Solves take turns with it, because each new memory
 * reserves gigabytes of address space that only a garbage collection gives back.
 */
export function kernelMemory(layout: PassLayout): WebAssembly.Memory {
  const pages = Math.ceil((layout.size * 8) / PAGE_BYTES);
  if (pages > MOST_PAGES) {
    throw new UserError('This campaign needs more than the 4 GB that the solver can address.');
  }
  threadMemory ??= new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
  threadMemory.grow(Math.max(0, pages - threadMemory.buffer.byteLength / PAGE_BYTES));
  return threadMemory;
}

export function bindKernel(memory: WebAssembly.Memory, layout: PassLayout): BlockPass {
  compiled ??= new WebAssembly.Module(readFileSync(distFile('pass-kernel.wasm')));
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  const pass = exports.pass as (...values: number[]) => void;
  const doubles = new Float64Array(memory.buffer);
  const { width, cells, limits, thresholds, inputs, sumsSize } = layout;
  return (block, clients) => {
    const startOf = (each: number) => Math.floor((clients * each) / blocksFor(clients, width));
    const sums = layout.blocks + block * layout.blockSize;
    doubles.fill(0, sums, sums + sumsSize);
    const sections = [cells, limits, thresholds, inputs, sums, sums + sumsSize];
    pass(startOf(block), startOf(block + 1), width, ...sections.map((index) => index * 8));
  };
}
