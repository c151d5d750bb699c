import { statSync } from 'node:fs';

const SOURCE = 'solver-worker/methods/pricing/pass-kernel.as.ts';
const OUTPUT = 'dist/pass-kernel.wasm';

const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Compiles the SIMD kernel, unless it is up to date: the compiler takes seconds to load. */
export async function buildKernel(): Promise<void> {
  if (changedAt(OUTPUT) > Math.max(changedAt(SOURCE), changedAt('build/kernel.ts'))) return;
  const { main } = await import('assemblyscript/asc');
  const { error, stderr } = await main([
    SOURCE,
    ...['--outFile', OUTPUT, '-O3', '--noAssert', '--runtime', 'stub'],
    ...['--enable', 'simd,threads', '--importMemory', '--noExportMemory', '--sharedMemory'],
    ...['--initialMemory', '1', '--maximumMemory', '65536'],
  ]);
  if (error) throw new Error(`The kernel did not compile:\n${stderr.toString()}`);
}
