import { build } from 'esbuild';
import { NODE_BUNDLE } from './core';
import { licenceNotices } from './notices';

/** Builds the main process, the preload and the page. */
export async function buildDesktop(): Promise<void> {
  await Promise.all([
    build({
      ...NODE_BUNDLE,
      entryPoints: { main: 'electron/main.ts', preload: 'electron/preload.ts' },
    }),
    build({
      entryPoints: {
        main: 'renderer/main.tsx',
        index: 'renderer/index.html',
        icon: 'build/icons/icon.png',
      },
      loader: { '.html': 'copy', '.png': 'copy' },
      outdir: 'dist/renderer',
      bundle: true,
      minify: true,
      // What the oldest Electron that we test on embeds.
      target: 'chrome114',
      define: { 'process.env.NODE_ENV': '"production"' },
      plugins: [licenceNotices],
      logLevel: 'warning',
    }),
  ]);
}
