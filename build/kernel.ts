import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const SOURCE = 'solver-worker/methods/grid/pricing/pass-kernel.as.ts';
const OUTPUT = 'dist/pass-kernel.wasm';

const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Compiles the SIMD kernel, unless it is up to date: the compiler takes seconds to load. */
export async function buildKernel(): Promise<void> {
  if (changedAt(OUTPUT) > Math.max(changedAt(SOURCE), changedAt('build/kernel.ts'))) return;
  // In a process of its own: through tsx, loading it takes five times as long.
  const compiler = createRequire(resolve('package.json')).resolve('assemblyscript/bin/asc.js');
  const args = [
    SOURCE,
    ...['--outFile', OUTPUT, '-O3', '--noAssert', '--runtime', 'stub'],
    ...['--enable', 'simd,threads', '--importMemory', '--noExportMemory', '--sharedMemory'],
    ...['--initialMemory', '1', '--maximumMemory', '65536'],
  ];
  const { status, stderr } = spawnSync(process.execPath, [compiler, ...args]);
  if (status !== 0) throw new Error(`The kernel did not compile:\n${stderr}`);
}
