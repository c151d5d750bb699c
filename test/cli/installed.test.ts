import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { easyInstance } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets } from '../support/spreadsheet-readers';

const ROOT = join(import.meta.dirname, '../..');

/** Wine's cmd cannot run the batch file that npm writes for a command. */
const OFFERPLAN =
  process.env.WINEPREFIX && process.platform === 'win32'
    ? 'node node_modules/offerplan/dist/cli.cjs'
    : 'npx --offline offerplan';

const run = (cwd, command) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Packs a copy without scripts: `prepare` would rebuild dist/ under the other tests. */
function pack(source, entries = readdirSync(source)) {
  const copy = scratchFolder();
  for (const name of entries) cpSync(join(source, name), join(copy, name), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  delete manifest.scripts?.prepare;
  delete manifest.scripts?.prepack;
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
  return join(copy, run(copy, 'npm pack --silent').trim());
}

test('the tarball, installed elsewhere without Electron, solves and exports', async () => {
  const files = { 'Mes données/package.json': '{}', 'Mes données/été 1.txt': easyInstance() };
  const home = join(scratchFolder(files), 'Mes données');
  // Giving npm the one dependency as a tarball too keeps the test offline.
  const tarballs = [pack(ROOT, ['dist', 'samples']), pack(join(ROOT, 'node_modules/highs'))];
  run(home, `npm install --offline --no-audit "${tarballs.join('" "')}"`);
  const packages = readdirSync(join(home, 'node_modules')).filter((name) => name[0] !== '.');
  expect(packages.sort()).toEqual(['highs', 'offerplan']);
  expect(readdirSync(join(home, 'node_modules/offerplan/dist'))).toContain('scanner.cjs');
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(run(home, `${OFFERPLAN} --version`).trim()).toBe(version);

  run(home, `${OFFERPLAN} solve "été 1.txt" --out "résultats 1.xlsx"`);
  const { Summary } = await readSheets(join(home, 'résultats 1.xlsx'));
  expect(Object.fromEntries(Summary)).toMatchObject({ Instance: 'été 1', Profit: 13 });

  const columns = {
    'Client ID': ['A', 'B'],
    Product: ['Loan', 'Loan'],
    Channel: ['sms', 'mail'],
    Cost: [1, 2],
    'Expected return': [5, 9],
  };
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data }));
  mkdirSync(join(home, 'scores'));
  writeFileSync(
    join(home, 'scores/offers.parquet'),
    Buffer.from(parquetWriteBuffer({ columnData })),
  );
  writeFileSync(join(home, 'scores/settings.csv'), 'Setting,Value\nTotal budget,2\n');
  run(home, `${OFFERPLAN} solve scores --mailing-lists mail --mailing-style plain`);
  const list = readFileSync(join(home, 'mail/scores.decomposition.mailing.csv'), 'utf8');
  expect(list.split('\r\n').slice(1)).toEqual(['B,Loan,2,9,7,mail', '']);
});
