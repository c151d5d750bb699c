import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch-folder';

const manifest = { engines: { node: '>=20.19' }, devDependencies: { tool: '^1.0.0' } };
const lockOf = (version) => JSON.stringify({ packages: { 'node_modules/tool': { version } } });

/** Runs the set-up in a clone with these files, beside an npm that only says what it was asked. */
function setUp(files, npmStatus = 0) {
  const cwd = scratchFolder({
    'package.json': JSON.stringify(manifest),
    'package-lock.json': lockOf('1.2.0'),
    'bin/npm.cmd': `@echo npm %*\r\n@exit /b ${npmStatus}\r\n`,
    ...files,
  });
  writeFileSync(join(cwd, 'bin/npm'), `#!/bin/sh\necho npm "$@"\nexit ${npmStatus}\n`, {
    mode: 0o755,
  });
  const env = { ...process.env, PATH: join(cwd, 'bin') + delimiter + process.env.PATH };
  return spawnSync(process.execPath, [resolve('build/set-up.js')], { cwd, env, encoding: 'utf8' });
}

test('the set-up installs on a fresh clone and after an update, and at no other time', () => {
  const installs = { status: 0, stdout: '', stderr: expect.stringContaining('npm ci') };
  const having = (version) => ({ 'node_modules/.package-lock.json': lockOf(version) });
  expect(setUp({})).toMatchObject(installs);
  expect(setUp(having('1.1.0'))).toMatchObject(installs);
  expect(setUp(having('1.2.0'))).toMatchObject({ status: 0, stderr: '' });
});

test('the set-up stops at a failed install or an old Node.js, and says why', () => {
  const failure = (cause) => ({ status: 1, stderr: expect.stringContaining(cause) });
  expect(setUp({}, 1)).toMatchObject(failure('could not be installed'));
  const demanding = JSON.stringify({ ...manifest, engines: { node: '>=100.1' } });
  expect(setUp({ 'package.json': demanding })).toMatchObject(failure('needs Node.js 100.1'));
});

test.each(['start', 'solve:samples', 'test'])('`npm run %s` begins with the set-up', (name) => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(scripts[name]).toMatch(/^node build\/set-up\.js && /);
});
