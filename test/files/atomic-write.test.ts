import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { assertWritable, writeAtomically } from '../../solver-worker/files/atomic-write';
import { assertNotSource } from '../../solver-worker/files/keep-existing';
import { isSameFile } from '../../solver-worker/files/same-file';
import { asOrdinaryUser } from '../support/ordinary-user';
import { scratchFolder } from '../support/scratch-folder';

function oldFile() {
  const folder = scratchFolder({ 'out.xlsx': 'old' });
  const path = join(folder, 'out.xlsx');
  const contents = () => fs.readdirSync(folder).map((name) => fs.readFileSync(join(folder, name)));
  return { folder, path, texts: () => contents().map(String) };
}

const writeNew = (path) => writeAtomically(path, (write) => write('new'));

test('the old file stays until the new one is whole', async () => {
  const { path, texts } = oldFile();
  await writeAtomically(path, (write) => {
    write('n');
    expect(fs.readFileSync(path, 'utf8')).toBe('old');
    write(Buffer.from('ew'));
  });
  expect(texts()).toEqual(['new']);
});

test('a failure halfway leaves the old file and nothing else', async () => {
  const { path, texts } = oldFile();
  const writing = writeAtomically(path, async (write) => {
    write('half');
    throw new Error('No more data');
  });
  await expect(writing).rejects.toThrow('No more data');
  expect(texts()).toEqual(['old']);
});

test('a path can be tried without a trace', () => {
  const { folder, path, texts } = oldFile();
  assertWritable(path);
  expect(() => assertWritable(folder)).toThrow('it is a folder');
  expect(() => assertWritable(join(folder, 'no', 'out.xlsx'))).toThrow('folder does not exist');
  expect(texts()).toEqual(['old']);
});

test.each([
  ['openSync', 'open', 'EBUSY'],
  ['renameSync', 'rename', 'EPERM'],
])(
  "Windows' refusal in %s of a file that Excel holds is explained",
  async (name, syscall, code) => {
    const { path, texts } = oldFile();
    const spy = vi.spyOn(fs, name).mockImplementation(() => {
      throw Object.assign(new Error(code), { code, syscall });
    });
    onTestFinished(() => spy.mockRestore());
    await expect(writeNew(path)).rejects.toThrow('open in another program, such as Excel');
    spy.mockRestore();
    expect(texts()).toEqual(['old']);
  },
);

test.each([
  ['openSync', 'EBUSY'],
  ['renameSync', 'EPERM'],
  ['renameSync', 'EACCES'],
  ['fsyncSync', 'ENOTSUP'],
])('a passing refusal of %s with %s loses nothing', async (name, code) => {
  const { path, texts } = oldFile();
  const spy = vi.spyOn(fs, name).mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code, syscall: name });
  });
  onTestFinished(() => spy.mockRestore());
  await writeNew(path);
  expect(spy.mock.results[0].type).toBe('throw');
  expect(texts()).toEqual(['new']);
});

test('a source is known under another name, whatever its path says', () => {
  const { folder, path } = oldFile();
  const [alias, copy] = [join(folder, 'alias.xlsx'), join(folder, 'copy.xlsx')];
  fs.linkSync(path, alias);
  fs.copyFileSync(path, copy);
  expect(() => assertNotSource(alias, path)).toThrow('it is the instance being read');
  expect([copy, join(folder, 'new.xlsx')].some((other) => isSameFile(other, path))).toBe(false);
});

test.runIf(process.platform === 'linux')('a file that is really locked stays', async () => {
  // The one lock that Linux enforces is on a running program.
  const { path } = oldFile();
  fs.copyFileSync('/bin/sh', path);
  fs.chmodSync(path, 0o755);
  const holder = spawn(path, { argv0: 'sh' });
  onTestFinished(() => void holder.kill());
  await once(holder, 'spawn');
  await expect(writeNew(path)).rejects.toThrow('open in another program');
  expect(fs.statSync(path).size).toBe(fs.statSync('/bin/sh').size);
});

describe.runIf(process.platform === 'win32')('on Windows', () => {
  test('a file that another program holds, as Excel does, stays', async () => {
    const { path, texts } = oldFile();
    const UV_FS_O_EXLOCK = 0x10000000;
    const holder = fs.openSync(path, fs.constants.O_RDWR | UV_FS_O_EXLOCK);
    const writing = writeNew(path).finally(() => fs.closeSync(holder));
    await expect(writing).rejects.toThrow('open in another program');
    expect(texts()).toEqual(['old']);
  });

  test('a source is known in another letter case', () => {
    const { path } = oldFile();
    expect(() => assertNotSource(path.toUpperCase(), path)).toThrow('the instance being read');
  });
});

describe.skipIf(process.platform === 'win32')('with POSIX files', () => {
  test.each([
    ['folder', 0o555, 0o666],
    ['file', 0o777, 0o444],
  ])('a read-only %s is explained', async (_, folderMode, fileMode) => {
    const { folder, path, texts } = oldFile();
    fs.chmodSync(path, fileMode);
    fs.chmodSync(folder, folderMode);
    onTestFinished(() => fs.chmodSync(folder, 0o700));
    await expect(asOrdinaryUser(() => writeNew(path))).rejects.toThrow('is read-only');
    expect(texts()).toEqual(['old']);
  });

  test('a link stays a link, and a private file stays private', async () => {
    const { folder, path, texts } = oldFile();
    fs.chmodSync(path, 0o600);
    fs.symlinkSync(path, join(folder, 'link'));
    await writeNew(join(folder, 'link'));
    expect(texts()).toEqual(['new', 'new']);
    expect(fs.statSync(path).mode & 0o777).toBe(0o600);
  });
});
