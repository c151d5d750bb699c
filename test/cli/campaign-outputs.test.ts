import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { RunReport } from '../../solver-worker/cli/batch/run-report';
import { recordOf } from '../../solver-worker/exports/run';
import { springRun } from '../exports/runs';
import { offerplan } from '../support/command-line';
import { DATED_CAMPAIGN, inFolder } from '../support/dated-campaign';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets } from '../support/spreadsheet-readers';

const folderWith = (tables = {}) =>
  scratchFolder(inFolder('spring', { ...DATED_CAMPAIGN, ...tables }));

test('--json has the objective, rules and notes, and check agrees with plan and lists', async () => {
  const folder = folderWith({ 'offers.csv': `${DATED_CAMPAIGN['offers.csv']}\nTotal,,,,12,57\n` });
  const lists =
    '--mailing-lists mail --mailing-columns name,email --split-by channel --control-group 30%';
  const solved = await offerplan(folder, `solve spring --json --plans plans --out a.xlsx ${lists}`);
  const line = JSON.parse(solved.stdout);
  expect(line).toMatchObject({ status: 'optimal', profit: 31, objective: 29, bound: 29 });
  expect(line.rules).toMatchObject([
    { name: 'Total budget', limit: 7, use: 7, shortfall: 0 },
    { name: 'Cards', limit: 3, use: 2, shortfall: 1 },
  ]);
  const note = line.notes.find((text) => /total/i.test(text));
  expect(solved.stderr).toContain(`note: spring: ${note}`);
  expect((await readSheets(join(folder, 'a.xlsx'))).Summary).toContainEqual(['Note', null, note]);
  expect(solved.stderr).toContain(
    'Held out 1 client, listed in spring.decomposition.control-group.csv',
  );

  const files = readdirSync(join(folder, 'mail')).filter((name) => name.endsWith('.csv'));
  expect(readFileSync(join(folder, 'mail', files[0]), 'utf8')).toContain(
    'Client,Name,Email,Product',
  );
  const whole = await offerplan(folder, `check spring mail/${files.join(' mail/')} --json`);
  expect(JSON.parse(whole.stdout)).toMatchObject({
    feasible: true,
    objective: 29,
    notes: line.notes,
  });
  const { status, stdout } = await offerplan(folder, 'check spring plans/spring.decomposition.csv');
  expect(status).toBe(0);
  expect(stdout).toMatch(/misses 1 soft rule[^]*Objective 29.00: profit less penalties/);
  expect(stdout).toMatch(/^Cards +2 +3 +1 +2$/m);
});

test('the table gains the objective and the rules, and bench compares the objective', async () => {
  const folder = scratchFolder({
    ...inFolder('spring', DATED_CAMPAIGN),
    'ref.csv': 'instance,exact\nspring,29\n',
  });
  const solved = await offerplan(folder, 'solve spring');
  expect(solved.stdout).toMatch(/Profit +Objective +Best possible[^]*optimal +31.00 +29.00 +29.00/);
  expect(solved.stdout).toMatch(/^Total budget +7 +7 +0/m);
  const { stdout } = await offerplan(folder, 'bench spring --reference ref.csv');
  expect(stdout).toMatch(/^other +OP +1 +1 +1 +0 +0.0000% +0.0000%$/m);
});

test('an infeasible run names the rules that clash, and by how much', async () => {
  const rules =
    'Rule,Measure,Min,Max,Per\nTotal budget,spend,,3,\nReach,offers,4,,\nCalm,offers,,2,client\n';
  const folder = folderWith({ 'rules.csv': rules });
  const { status, stdout, stderr } = await offerplan(folder, 'solve spring --json --out a.xlsx');
  const { clash, ...line } = JSON.parse(stdout);
  expect([status, line]).toMatchObject([0, { status: 'infeasible', objective: null }]);
  expect(line.rules[0]).toEqual({
    name: 'Total budget',
    limit: 3,
    use: null,
    shortfall: null,
    price: null,
  });
  expect(clash.rules.map(({ name }) => name).sort()).toEqual(['Reach', 'Total budget']);
  expect(clash.misses).toMatchObject([{ shortfall: 1 }]);
  const summary = (await readSheets(join(folder, 'a.xlsx'))).Summary.flat().join();
  for (const text of [stderr, summary]) expect(text).toContain(clash.misses[0].sentence);
});

test('a gap that remains is said in money', () => {
  const run = recordOf(springRun({ result: { bound: 22.5, gap: 0.55, stoppedBy: 'time-limit' } }));
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  new RunReport({ json: false, sources: [run], methods: [run.method], reference: [] }).add(run);
  const [row] = write.mock.lastCall;
  write.mockRestore();
  expect(row).toMatch(/10.10 +22.50 .*\(time limit\) at most 12.40 more is possible/);
});

test.each([
  ['--split-by channel', '--split-by needs --mailing-lists'],
  ['--mailing-lists m --control-group 10', 'such as 10% or 0.1'],
  ['--mailing-lists m --mailing-columns Emial', 'Did you mean "Email"?'],
  ['--plans . --reference spring.decomposition.csv', 'it is one of the inputs'],
])('%s is refused before solving', async (flags, cause) => {
  const reference = { 'spring.decomposition.csv': 'instance,exact\nspring,29\n' };
  const folder = scratchFolder({ ...inFolder('spring', DATED_CAMPAIGN), ...reference });
  const stderr = expect.stringContaining(cause);
  expect(await offerplan(folder, `solve spring ${flags}`)).toEqual({
    status: 1,
    stdout: '',
    stderr,
  });
});
