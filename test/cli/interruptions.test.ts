import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  CLI,
  easyInstance,
  hardInstance,
  jsonLines,
  offerplan,
  startOfferplan,
} from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets, recordsOf } from '../support/spreadsheet-readers';

const posixTest = test.skipIf(process.platform === 'win32');
const SOLVE = 'solve in --method milp --gap 0 --threads 1 --json';

const easyThenHard = () =>
  scratchFolder({
    'in/a.txt': easyInstance(),
    'in/b.txt': hardInstance(),
    'in/c.txt': hardInstance(),
  });

posixTest('Ctrl-C keeps the finished run, the current best plan and the workbook', async () => {
  const folder = easyThenHard();
  const { child, ended } = startOfferplan(folder, `${SOLVE} --plans plans --out all.xlsx`);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  const { status, stdout, stderr } = await ended;

  expect(status).toBe(130);
  expect(stderr).toContain('1 not run');
  const runs = jsonLines(stdout);
  expect(runs.map((run) => run.status)).toEqual(['optimal', 'feasible']);
  const { Summary } = await readSheets(join(folder, 'all.xlsx'));
  expect(recordsOf(Summary).map((row) => row.Profit)).toEqual(runs.map((run) => run.profit));
  const check = await offerplan(folder, 'check in/b.txt plans/b.milp.csv --json');
  expect(JSON.parse(check.stdout)).toMatchObject({ feasible: true, profit: runs[1].profit });
});

posixTest('Ctrl-C in a benchmark saves only the runs that ended', async () => {
  const folder = easyThenHard();
  const bench = 'bench in --methods milp --gap 0 --json';
  const { child, ended } = startOfferplan(folder, bench);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  expect([status, jsonLines(stdout).length]).toEqual([130, 1]);
  expect((await offerplan(folder, `${bench} --filter ^a`)).stdout).toBe(stdout);
});

test('a closed pipe ends the solving quietly', async () => {
  const { child, ended } = startOfferplan(easyThenHard(), SOLVE);
  child.stdout.destroy();
  const { status, stderr } = await ended;
  expect(status).toBe(0);
  expect(stderr).not.toMatch(/EPIPE|error/i);
});

test('closed pipes do not cost the files that were asked for', async () => {
  const folder = scratchFolder({ 'in/a.txt': easyInstance(), 'in/b.txt': easyInstance() });
  const { child, ended } = startOfferplan(folder, `${SOLVE} --plans plans`);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await ended).status).toBe(0);
  expect(readdirSync(join(folder, 'plans'))).toHaveLength(2);
});

test('a disk that is really full is explained, and the old workbook stays', ({ skip }) => {
  const cwd = scratchFolder({ 'a.txt': hardInstance(), 'disk/.keep': '' });
  // The small disk exists only for this shell, and needs no privileges.
  const onSmallDisk = (script) => {
    const mounted = `mount -t tmpfs -o size=8k tmpfs disk || exit; ${script}`;
    const args = ['--map-root-user', '--mount', 'sh', '-c', mounted, process.execPath, CLI];
    return spawnSync('unshare', args, { cwd, encoding: 'utf8' });
  };
  skip(onSmallDisk('true').status !== 0, 'This system cannot make a small private disk.');
  const { stdout, stderr } = onSmallDisk(
    'echo old > disk/a.xlsx; "$0" "$1" solve a.txt --time-limit 0.1 --out disk/a.xlsx >&2; ' +
      'echo $?; ls -A disk; cat disk/a.xlsx',
  );
  expect(stderr).toContain('Cannot write disk/a.xlsx: the disk is full');
  expect(stdout).toBe('1\na.xlsx\nold\n');
});
