// `npm start`: builds the app and opens it, or says in plain words why it cannot.
import { spawnSync } from 'node:child_process';
import { buildCore } from './core';
import { buildDesktop } from './desktop';
import { hasDisplay, officialRuntime, ROOT_SWITCHES } from './environment';

const DOWNLOAD_PATIENCE_MS = 300_000;

function giveUp(reason: string): never {
  console.error(
    `Offerplan cannot open its window: ${reason}\n\n` +
      'The command line does the same job without one:\n\n' +
      '  npm run solve -- samples --out results.xlsx\n',
  );
  process.exit(1);
}

function hasOrFetchesRuntime(): boolean {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH || officialRuntime()) return true;
  console.log('Fetching Electron’s runtime, which is needed only once…');
  spawnSync(process.execPath, ['node_modules/electron/install.js'], {
    timeout: DOWNLOAD_PATIENCE_MS,
  });
  return officialRuntime() !== null;
}

if (!hasDisplay()) giveUp('this computer has no display (DISPLAY is not set).');
if (!hasOrFetchesRuntime()) {
  giveUp(
    'Electron’s runtime is not installed, and could not be downloaded.\n' +
      'Connect to the internet and run `npm start` again.',
  );
}

await Promise.all([buildCore(), buildDesktop()]);
const command = ['node_modules/electron/cli.js', '.', ...ROOT_SWITCHES, ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, command, { stdio: 'inherit' });
if (status !== 0) giveUp('Electron ended with an error. Its own message is above.');
