import { execSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets } from '../support/spreadsheet-readers';

const SOURCES = ['.gitignore', 'LICENSE', 'tsconfig.json', 'build', 'samples', 'solver-worker'];

const run = (cwd, command) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** A repository of the sources that asks for no package, so that the test stays offline and quick. */
function commitSources(folder) {
  for (const name of SOURCES) cpSync(name, join(folder, name), { recursive: true });
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  const alone = { ...manifest, dependencies: {}, devDependencies: {} };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(alone));
  const author = '-c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false';
  run(folder, `git init -q && git add -A && git ${author} commit -qm Sources`);
}

test('installed from a git URL, it builds itself, solves Parquet and ships its licences', async () => {
  const root = scratchFolder({
    'home/package.json': '{}',
    'home/spring/products.csv': 'Product,Cost per offer,Budget\nCard,1,1\nLoan,2,10\n',
  });
  const [source, home] = [join(root, 'source'), join(root, 'home')];
  // npm builds its clone inside its cache, and so finds our packages in a folder above it.
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'), 'junction');
  commitSources(source);
  run(home, `npm install --offline --no-audit --cache ../cache "git+${pathToFileURL(source)}"`);

  const columnData = [
    { name: 'Client ID', data: ['a', 'b', 'b'] },
    { name: 'Product', data: ['Card', 'Card', 'Loan'] },
    { name: 'Expected return', data: [5.5, 3.5, 6.5] },
  ];
  writeFileSync(
    join(home, 'spring/offers.parquet'),
    Buffer.from(parquetWriteBuffer({ columnData })),
  );
  run(home, 'npx --offline offerplan solve spring --out results.xlsx');
  const { Summary } = await readSheets(join(home, 'results.xlsx'));
  expect(Object.fromEntries(Summary)).toMatchObject({ Instance: 'spring', Profit: 9 });

  const installed = join(home, 'node_modules/offerplan');
  expect(existsSync(join(installed, 'LICENSE'))).toBe(true);
  const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['highs', 'commander', 'hyparquet', 'zod']) {
    expect(notices).toMatch(new RegExp(`^${name} \\d[^=]*Permission is hereby granted`, 'm'));
  }
});
