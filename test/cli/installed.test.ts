import { execSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { easyInstance } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets } from '../support/spreadsheet-readers';

const ROOT = join(import.meta.dirname, '../..');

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

  run(home, 'npx --offline offerplan solve "été 1.txt" --out "résultats 1.xlsx"');
  const { Summary } = await readSheets(join(home, 'résultats 1.xlsx'));
  expect(Object.fromEntries(Summary)).toMatchObject({ Instance: 'été 1', Profit: 13 });
});
