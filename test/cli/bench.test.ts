import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { easyInstance, jsonLines, offerplan } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets } from '../support/spreadsheet-readers';

const benchFolder = (files = {}) =>
  scratchFolder({
    'in/S1-1.txt': easyInstance(),
    'in/S1-1-CAN.txt': easyInstance(1),
    'in/L-1.txt': easyInstance(2),
    'ref.csv': 'instance,exact,exact_seconds\ns1-1,13,1\ns1-1-can,14,1\nl-1,20,1\n',
    ...files,
  });

test('it prints a row for each run and a summary for each family and variant', async () => {
  const folder = benchFolder();
  const flags = '--reference ref.csv --methods decomposition,milp --out bench.xlsx';
  const { status, stdout } = await offerplan(folder, `bench in ${flags}`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^L-1 +milp +optimal +15.00 +15.00 +0.0000% +20.00 +25.0000% /m);
  expect(stdout).toMatch(/^S1 +ED +1 +1 +0.0000% +0.0000% +[\d.]+ +[\d.]+ +\d+ +[\d.,]+x$/m);
  expect(stdout).toMatch(/^all +all +3 +2 +2 +1 +8.3333% +25.0000%$/m);
  expect((await readSheets(join(folder, 'bench.xlsx'))).Comparison).toHaveLength(1 + 3);
  expect(readdirSync(join(folder, 'in'))).toHaveLength(3);
});

test('it resumes, but not a cut-off run, a changed file or other settings', async () => {
  const folder = benchFolder();
  const bench = (flags = '') => offerplan(folder, `bench in --json${flags}`);
  const first = jsonLines((await bench()).stdout);
  const results = join(folder, 'bench-results.jsonl');
  truncateSync(results, readFileSync(results).length - 20);
  writeFileSync(join(folder, 'in/S1-1.txt'), easyInstance(100));

  const second = await bench();
  expect(jsonLines(second.stdout)).toMatchObject([{ profit: 113 }, first[1], { profit: 15 }]);
  expect(second.stderr).toContain('1 came from there');
  expect((await bench()).stderr).toContain('3 came from there');
  expect((await bench(' --seed 2')).stderr).not.toContain('came from there');
  expect((await bench(' --fresh')).stderr).not.toContain('came from there');
});

test('runs that were saved without an objective are reused', async () => {
  const folder = benchFolder();
  await offerplan(folder, 'bench in/L-1.txt');
  const results = join(folder, 'bench-results.jsonl');
  const [header, saved] = jsonLines(readFileSync(results, 'utf8'));
  const old = {
    ...saved,
    result: { ...saved.result, objective: undefined },
    notes: undefined,
    rules: undefined,
  };
  writeFileSync(results, `${JSON.stringify(header)}\n${JSON.stringify(old)}\n`);
  const { stdout, stderr } = await offerplan(folder, 'bench in/L-1.txt --json');
  expect(JSON.parse(stdout)).toMatchObject({ profit: 15, objective: 15 });
  expect(stderr).toContain('1 came from there');
});

test.each([
  ['{"format":"offerplan-bench","version":2}\n', 'has format version 2'],
  ['My notes', 'is not a file of benchmark results'],
])('a results file holding %j is refused untouched', async (content, cause) => {
  const folder = benchFolder({ saved: content });
  const { status, stderr } = await offerplan(folder, 'bench in --results saved');
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect(readFileSync(join(folder, 'saved'), 'utf8')).toBe(content);
});

test('it does not write among the instances unasked', async () => {
  const instances = join(benchFolder(), 'in');
  expect((await offerplan(instances, 'bench .')).stderr).toContain('--results');
  expect(readdirSync(instances)).toHaveLength(3);
});
