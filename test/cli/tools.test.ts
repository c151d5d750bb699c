import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeTemplate } from '../../solver-worker/formats/campaign/write/template';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { easyInstance, jsonLines, offerplan, startOfferplan } from '../support/command-line';
import { optimumOfModelFile } from '../support/model-file';
import { scratchFolder } from '../support/scratch-folder';

/** Its best plan earns 47, and gives products 1 and 2 to the first two clients. */
const TRIO = '3 3 0.10\n1 1 1 9 9 2 2\n1 1 1 9 8 2 2\n1 1 1 2 9 9 2\n0 0 0\n9 9 9\n0 0 0\n';

describe('generate', () => {
  test('writes one instance under its conventional name, and says that it is a new draw', async () => {
    const folder = scratchFolder();
    const args = 'generate --family stratified --clients 2000 --products 8 --hurdle 15% --out new';
    const { status, stdout, stderr } = await offerplan(folder, `${args} --type-shares 25,25,25,25`);
    expect([status, stdout]).toEqual([0, `${join('new', 'EST-2K-15-8-8-3-25-25-25-25.txt')}\n`]);
    expect(stderr).toContain('new draws, not the published files');
    const instance = await openInstance(join(folder, stdout.trim()));
    expect(instance).toMatchObject({ clients: 2000, products: 8, hurdle: 0.15 });
  });

  test('replaces a file only with --force', async () => {
    const folder = scratchFolder({ 'S1-10-5-2-s.txt': 'mine' });
    const content = () => readFileSync(join(folder, 'S1-10-5-2-s.txt'), 'utf8');
    const refused = await offerplan(folder, 'generate --clients 100 --products 5');
    expect([refused.status, content()]).toEqual([1, 'mine']);
    await offerplan(folder, 'generate --clients 100 --products 5 --force');
    expect(content()).toMatch(/^100 5 /);
  });

  test('writes a whole group', async () => {
    const folder = scratchFolder();
    const { stdout } = await offerplan(folder, 'generate --preset group3 --as-released');
    expect(stdout.trim().split('\n').sort()).toEqual(readdirSync(folder).sort());
    expect(readdirSync(folder)).toHaveLength(18);
  });

  test.skipIf(process.platform === 'win32')('leaves only whole files after Ctrl-C', async () => {
    const folder = scratchFolder();
    const { child, ended } = startOfferplan(folder, 'generate --preset all');
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    const { status, stdout } = await ended;
    expect(status).toBe(130);
    expect(readdirSync(folder).sort()).toEqual(stdout.trim().split('\n').sort());
  });

  test.each([
    ['--clients 100', /give --clients and --products, or --preset/],
    [
      '--clients 9 --products 5 --heavy-tails',
      /--heavy-tails does not apply to the uniform family/,
    ],
    ['--preset group1 --clients 9', /--clients does not apply to a preset/],
    ['--clients 9 --products 5 --budget 4', /budget must be 1, 2 or 3/],
    ['--clients 9 --products 5 --hurdle 10', /percentage such as 10%/],
  ])('refuses %s', async (args, message) => {
    const { status, stderr } = await offerplan(scratchFolder(), `generate ${args}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });
});

describe('pairs', () => {
  test('writes a scenario that solve then obeys', async () => {
    const folder = scratchFolder({ 'trio.txt': TRIO });
    const found = await offerplan(folder, 'pairs trio.txt --rule similarity --out pairs.json');
    expect(found.stdout).toMatch(/Product 1 +Product 2 +2/);
    const { stdout } = await offerplan(folder, 'solve trio.txt --scenario pairs.json --json');
    expect(jsonLines(stdout)[0].profit).toBe(33);
  });

  test('writes a variant under the suffix of its rule, and does not replace one', async () => {
    const folder = scratchFolder({ 'trio-CAN.txt': `${TRIO}0 1\n` });
    const args = 'pairs trio-CAN.txt --rule dissimilarity --out .';
    await offerplan(folder, args);
    expect((await openInstance(join(folder, 'trio-DISSIMILARITY.txt'))).pairs).toEqual([[0, 2]]);
    expect((await offerplan(folder, args)).stderr).toContain('already exists');
  });

  test('keeps IDs and names, in a workbook', async () => {
    const folder = scratchFolder();
    cpSync('samples/bank-campaign', join(folder, 'bank'), { recursive: true });
    await offerplan(folder, 'pairs bank --count 2 --out .');
    const variant = await openInstance(join(folder, 'bank-CAN.xlsx'));
    const { clientIds, productNames } = await openInstance(join(folder, 'bank'));
    expect(variant).toMatchObject({ clientIds, productNames, pairs: { length: 2 } });
  });

  test('takes a given plan, and warns when the list runs short', async () => {
    const folder = scratchFolder({ 'trio.txt': TRIO, 'plan.csv': 'client,product\n1,2\n1,3\n' });
    const args = 'pairs trio.txt --rule similarity --plan plan.csv --count 2';
    const { stdout, stderr } = await offerplan(folder, args);
    expect(stdout).toMatch(/Product 2 +Product 3 +1/);
    expect(stderr).toContain('too few products for 2 pairs');
  });

  test('never writes over the workbook of a folder that it was given', async () => {
    const folder = scratchFolder({ 'spring/.keep': '' });
    const workbook = join(folder, 'spring/own.xlsx');
    await writeTemplate(workbook);
    const before = readFileSync(workbook);
    const { stderr } = await offerplan(folder, 'pairs spring --out spring/own.xlsx');
    expect(stderr).toContain('it is one of the inputs');
    expect(readFileSync(workbook).equals(before)).toBe(true);
  });

  test('never writes over the instance', async () => {
    const folder = scratchFolder({ 'trio.txt': TRIO });
    const { status } = await offerplan(folder, 'pairs trio.txt --out trio.txt --force');
    expect([status, readFileSync(join(folder, 'trio.txt'), 'utf8')]).toEqual([1, TRIO]);
  });
});

describe('export-model', () => {
  const files = {
    'easy.txt': easyInstance(),
    'few.json': '{"products":[{"product":2,"force":"closed"}]}',
  };

  test.each([
    ['', 'easy.lp', 13],
    [' --format mps', 'easy.mps', 13],
    [' --scenario few.json --out few.mps', 'few.mps', 9],
  ])('with "%s" writes %s, whose optimum is %i', async (args, name, optimum) => {
    const folder = scratchFolder(files);
    await offerplan(folder, `export-model easy.txt${args}`);
    expect(await optimumOfModelFile(join(folder, name))).toBeCloseTo(optimum, 9);
  });

  test.each([
    ['--out model.dat', /end it in .lp or .mps/],
    ['--out model.lp --format mps', /would misread/],
    ['--format lp --out easy.txt', /it is the instance being read/],
    ['--format lp', /easy.lp already exists/],
  ])('refuses %s', async (args, message) => {
    const folder = scratchFolder({ ...files, 'easy.lp': 'mine' });
    const { status, stderr } = await offerplan(folder, `export-model easy.txt ${args}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });
});
