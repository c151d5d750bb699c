// Installs the dependencies if they are missing or out of date, so that one command is enough on a
// fresh clone. It is plain JavaScript, because nothing that runs TypeScript is installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});

function giveUp(reason) {
  console.error(reason);
  process.exit(1);
}

const { engines, dependencies, devDependencies } = readJson('package.json');
const oldest = engines.node.replace('>=', '');
if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
  giveUp(`Offerplan needs Node.js ${oldest} or later, and this is ${process.versions.node}.`);
}

const locked = readJson('package-lock.json').packages ?? {};
// npm writes this record last, so an install that was cut short has none.
const installed = readJson('node_modules/.package-lock.json').packages ?? {};
const isCurrent = Object.keys({ ...dependencies, ...devDependencies })
  .map((name) => `node_modules/${name}`)
  .every((path) => installed[path] && installed[path].version === locked[path]?.version);

if (!isCurrent) {
  console.error('Installing Offerplan’s dependencies, which is needed only once…');
  // Standard output is left to the command that follows. On Windows, npm needs a shell.
  const options = { shell: true, stdio: ['ignore', 2, 2] };
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', options);
  if (status !== 0) giveUp('The dependencies could not be installed. npm’s own message is above.');
}
