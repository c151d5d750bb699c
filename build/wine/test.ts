// `npm run test:wine [part of a path]...`: the tests that could go differently on Windows, on the
// Windows build of Node under Wine.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { buildCore } from '../core';
import { installWindowsNode, runWindowsNode, windowsPath } from './windows-node';

/** Files, paths, locking, threads, exports and the command line. */
const USUAL = [
  'files/',
  'threads/',
  'projects/',
  'electron/stor',
  'electron/project-file',
  'exports/',
  'cli/',
  'formats/tables/',
  'formats/scan',
];
const OUTPUT = '.cache/wine';

/** A bundle lies elsewhere than its sources, which look for files beside themselves. */
const sourceFolders: Plugin = {
  name: 'source-folders',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const folder = JSON.stringify(windowsPath(dirname(path)));
      const contents = readFileSync(path, 'utf8').replaceAll('import.meta.dirname', folder);
      return { contents, loader: 'ts' };
    }),
};

if (process.platform !== 'linux' || spawnSync('wine', ['--version']).error) {
  console.error('This needs Linux x64 and Wine: `apt-get install wine wine64`.');
  process.exit(1);
}
const wanted = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
const tests = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.test.ts') && wanted.some((part) => path.includes(part)))
  .sort();

installWindowsNode();
await buildCore();
await build({
  entryPoints: tests.map((path) => join('test', path)),
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  outbase: 'test',
  outdir: OUTPUT,
  plugins: [sourceFolders],
  logLevel: 'warning',
});
for (const path of tests) {
  const bundle = join(OUTPUT, path.replace(/ts$/, 'js'));
  const args = [windowsPath('build/wine/run-bundle.js'), windowsPath(bundle)];
  const { ok, output } = runWindowsNode(args, `${bundle}.log`);
  console.log(`test/${path}: ${output.trim()}`);
  if (!ok) process.exitCode = 1;
}
