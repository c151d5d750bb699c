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
      '  npm run solve:samples\n\n' +
      'For other files, and in Windows PowerShell with npm.cmd in place of npm:\n\n' +
      '  npm run solve -- samples --out results.xlsx\n',
  );
  process.exit(1);
}

function fetchRuntime(): void {
  console.log('Fetching Electron’s runtime, which is needed only once…');
  // Electron's installer passes over a proxy unless it is told to use it.
  const hasProxy = Object.keys(process.env).some((name) => /^https?_proxy$/i.test(name));
  const { stderr, error } = spawnSync(process.execPath, ['node_modules/electron/install.js'], {
    env: { ...(hasProxy && { ELECTRON_GET_USE_PROXY: 'true' }), ...process.env },
    encoding: 'utf8',
    timeout: DOWNLOAD_PATIENCE_MS,
  });
  if (officialRuntime()) return;
  const said = (error?.message ?? stderr)
    .split(/\r?\n/)
    .filter((line) => !/^\s*(at |$)/.test(line));
  giveUp(
    'Electron’s runtime is not installed, and could not be downloaded. Its installer said:\n\n' +
      `${said.map((line) => `  ${line}\n`).join('')}\n` +
      'Connect to the internet and run `npm start` again. Behind a proxy, set HTTPS_PROXY to its ' +
      `address.\nThe installer asks for Node.js 22.12 or later, and this is ${process.versions.node}.`,
  );
}

if (!hasDisplay()) giveUp('this computer has no display (DISPLAY is not set).');
if (!process.env.ELECTRON_OVERRIDE_DIST_PATH && !officialRuntime()) fetchRuntime();

await Promise.all([buildCore(), buildDesktop()]);
const command = ['node_modules/electron/cli.js', '.', ...ROOT_SWITCHES, ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, command, { stdio: 'inherit' });
if (status !== 0) giveUp('Electron ended with an error. Its own message is above.');
