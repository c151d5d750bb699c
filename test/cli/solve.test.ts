import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { easyInstance, jsonLines, offerplan } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets, recordsOf } from '../support/spreadsheet-readers';

test('--json prints the agreed fields and nothing else, and --plans the agreed file', async () => {
  const folder = scratchFolder({ 'a.txt': easyInstance() });
  const flags = '--time-limit 60 --gap 0 --threads 1 --seed 7 --json --plans plans';
  const { status, stdout } = await offerplan(folder, `solve a.txt ${flags}`);
  expect(status).toBe(0);
  const figures = { status: 'optimal', profit: 13, bound: 13, gap: 0, seconds: expect.any(Number) };
  const [{ rules, suppressed, ...line }, ...others] = jsonLines(stdout);
  expect(suppressed).toEqual([]);
  const heading = { instance: 'a.txt', method: 'decomposition' };
  expect([line, ...others]).toEqual([{ ...heading, ...figures, objective: 13, notes: [] }]);
  expect(rules[0]).toEqual({ name: 'Product budgets', limit: 10, use: 2, shortfall: 0, price: 0 });
  const plan = readFileSync(join(folder, 'plans/a.decomposition.csv'), 'utf8');
  expect(plan).toBe('client,product\n1,1\n2,1\n3,2\n');
});

test('one run gives a table, a workbook with its matrix, and a mailing list', async () => {
  const folder = scratchFolder({ 'a.txt': easyInstance(), 'ref.csv': 'instance,exact\nA,26\n' });
  const flags = '--out a.xlsx --mailing-lists mail --mailing-style plain --reference ref.csv';
  const { stdout } = await offerplan(folder, `solve a.txt ${flags}`);
  expect(stdout).toMatch(/^a +decomposition +optimal +13.00 +13.00 +0.0000% +26.00 +50.0000%/m);
  const sheets = await readSheets(join(folder, 'a.xlsx'));
  expect(Object.keys(sheets)).toEqual(['Summary', 'Products', 'Matrix', 'Offers', 'Brief']);
  expect(Object.fromEntries(sheets.Summary)).toMatchObject({ Profit: 13, 'Reference profit': 26 });
  const list = readFileSync(join(folder, 'mail/a.decomposition.mailing.csv'), 'utf8');
  expect(list).toContain('\r\n3,Product 2,1,7,6\r\n');
});

test('a folder is solved in a stable order, past other files and a damaged one', async () => {
  const numbers = Array.from({ length: 40 }, (_, index) => index);
  const folder = scratchFolder({
    ...Object.fromEntries(numbers.map((n) => [`in/deep/${n}.txt`, easyInstance(n)])),
    'in/deep/5-cut.txt': easyInstance().slice(0, 34),
    'in/notes.txt': 'Not an instance.',
  });
  const flags = '--method decomposition,milp --threads 2 --json --out all.xlsx';
  const { status, stdout, stderr } = await offerplan(folder, `solve in ${flags}`);
  const expected = numbers.flatMap((n) => [`decomposition ${13 + n}`, `milp ${13 + n}`]);
  expect(jsonLines(stdout).map(({ method, profit }) => `${method} ${profit}`)).toEqual(expected);
  expect(status).toBe(1);
  expect(stderr.match(/^error: .*/gm)).toEqual([expect.stringContaining('5-cut.txt')]);
  const { Summary, Offers } = await readSheets(join(folder, 'all.xlsx'));
  expect(recordsOf(Summary).filter(({ Status }) => Status === 'failed')).toHaveLength(2);
  expect(Offers).toHaveLength(1 + 80 * 3);
});

test('equal stems from different folders keep their own plans', async () => {
  const folder = scratchFolder({ 'north/a.txt': easyInstance(), 'south/A.txt': easyInstance(1) });
  await offerplan(folder, 'solve north south --method milp --plans plans');
  const plans = readdirSync(join(folder, 'plans')).sort();
  expect(plans).toEqual(['A-south.milp.csv', 'a-north.milp.csv']);
});

test('a scenario changes the result, and an impossible one says what conflicts', async () => {
  const folder = scratchFolder({
    'a.txt': easyInstance(),
    'out.json': JSON.stringify({ products: [{ product: 2, force: 'closed' }] }),
    'in.json': JSON.stringify({ products: [{ product: 2, force: 'open', budget: 0 }] }),
  });
  const closed = await offerplan(folder, 'solve a.txt --scenario out.json --json');
  expect(JSON.parse(closed.stdout).profit).toBe(9);
  const forced = await offerplan(folder, 'solve a.txt --scenario in.json --json --plans plans');
  expect(JSON.parse(forced.stdout)).toMatchObject({ status: 'infeasible', bound: null, gap: null });
  expect(forced).toMatchObject({ status: 0, stderr: expect.stringMatching(/Product 2.*budget/) });
  expect(readdirSync(join(folder, 'plans'))).toEqual([]);
});

test('the flag that an ambiguous file asks for settles it', async () => {
  const folder = scratchFolder({ 'a.txt': easyInstance().replace('0.10', '10') });
  expect((await offerplan(folder, 'solve a.txt')).stderr).toContain('--hurdle 10%');
  const { stdout } = await offerplan(folder, 'solve a.txt --hurdle 10% --json');
  expect(JSON.parse(stdout).profit).toBe(13);
});

test.each([
  ['solve missing.txt', 'no such file'],
  ['solve other', 'Found no instances in other'],
  ['solve a.txt --method simplex', 'Expected one or more of decomposition'],
  ['solve a.txt --time-limit soon', 'Expected a number'],
  ['solve a.txt --threads 0', 'Expected a whole number of 1 or more'],
  ['solve a.txt --hurdle 10', 'such as 10%'],
  ['solve a.txt --scenario missing.json', 'no such file'],
  ['solve a.txt --out a.txt', 'ending in .xlsx'],
  ['solve a.txt --out missing/a.xlsx', 'its folder does not exist'],
  ['solve a.txt b.xlsx --out b.xlsx', 'it is one of the instances'],
  ['solve a.txt --plans a.txt', 'a file of that name is in the way'],
])('"%s" fails before solving, and says why', async (command, cause) => {
  const folder = scratchFolder({ 'a.txt': easyInstance(), 'b.xlsx': '', 'other/a.md': '# Notes' });
  const { status, stdout, stderr } = await offerplan(folder, command);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/^Solving|\n +at /);
});

test('when nothing is solved, no workbook is written', async () => {
  const folder = scratchFolder({ 'a.txt': '3 2 0.1\n1 1', 'b.txt': '' });
  const { stderr } = await offerplan(folder, 'solve a.txt b.txt --out all.xlsx');
  expect(stderr).toContain('all.xlsx was not written');
  expect(existsSync(join(folder, 'all.xlsx'))).toBe(false);
});

test.each(['--help', 'solve --help', 'check --help', 'bench --help'])(
  '"%s" has examples',
  async (command) => {
    const stdout = expect.stringMatching(/Examples:\n {2}offerplan /);
    expect(await offerplan('.', command)).toMatchObject({ status: 0, stdout });
  },
);
