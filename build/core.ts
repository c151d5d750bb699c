import { build, type BuildOptions } from 'esbuild';
import { buildKernel } from './kernel';
import { licenceNotices } from './notices';

/** Node 18 is what the oldest Electron that we test on embeds. */
export const NODE_BUNDLE: BuildOptions = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node18',
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  // Left unbundled, highs finds its own wasm file, even inside an asar.
  external: ['highs', 'electron'],
  define: { 'import.meta.dirname': '__dirname' },
  plugins: [licenceNotices],
  logLevel: 'warning',
};

/** Builds the command line and the worker, which need neither Electron nor a display. */
export async function buildCore(): Promise<void> {
  await buildKernel();
  await build({
    ...NODE_BUNDLE,
    entryPoints: {
      cli: 'solver-worker/cli/main.ts',
      worker: 'solver-worker/threads/worker.ts',
      scanner: 'solver-worker/threads/scanner.ts',
      solver: 'solver-worker/threads/solver.ts',
    },
  });
}
