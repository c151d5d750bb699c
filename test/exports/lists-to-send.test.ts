import fs, { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { holdOut } from '../../solver-worker/exports/control-group';
import { exportMailingList, previewMailingList } from '../../solver-worker/exports/mailing-list';
import { checkListedPlan, readListedPlan } from '../../solver-worker/formats/plan-csv';
import { textAttribute } from '../../solver-worker/model/attribute';
import { CancelledError } from '../../solver-worker/model/errors';
import { packTexts } from '../../solver-worker/model/text-column';
import { scratchFolder } from '../support/scratch-folder';
import { bankRun } from './bank-run';
import { everyoneRun } from './runs';

afterEach(() => vi.restoreAllMocks());

const plannedOf = ({ instance, result: { plan } }) => ({ instance, plan });
const write = (folder, options = {}, run = bankRun()) =>
  exportMailingList(join(folder, 'list.csv'), plannedOf(run), options);
const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
const listsIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.csv'))
    .sort();

test('client columns go beside the client, and stay text in Excel', async () => {
  const folder = scratchFolder();
  await write(folder, { columns: ['name', 'Phone', 'Channel', 'Name'] });
  expect(contentsOf(folder)['list.csv'].split('\r\n')).toEqual([
    '\ufeffClient,Name,Phone,Product,Cost,Expected return,Expected profit,Channel,Date',
    '"=""007""",Zoë,"=""447700900123""",Loan,4,20,16,call,2027-03-01',
    '"=""007""",Zoë,"=""447700900123""",Card,1,7,6,mail,2027-03-08',
    'B,"=""=Bo""",12,Card,1,6,5,Mail,2027-03-08',
    'D,,,Loan,0.5,4.5,4,email,2027-03-01',
    '',
  ]);
});

test('an unknown column is refused with the nearest name', async () => {
  await expect(write(scratchFolder(), { columns: ['Fone'] })).rejects.toThrow(/"Fone".*"Phone"/);
  await expect(write(scratchFolder(), { splitBy: ['Chanel'] })).rejects.toThrow(/"Channel"/);
});

test('the files of a split, with the control group, are the whole plan, as previewed', async () => {
  const [folder, run] = [scratchFolder(), bankRun()];
  const options = {
    splitBy: ['channel', 'date'],
    controlGroup: { share: 0.3, seed: 1 },
    columns: ['Name'],
  };
  const files = await write(folder, options, run);
  expect(previewMailingList('list.csv', plannedOf(run), options).files).toMatchObject(files);
  expect(files.at(-1)).toMatchObject({ name: 'list-control-group.csv', clients: 1 });
  const paths = listsIn(folder).map((name) => join(folder, name));
  const listed = await readListedPlan(paths, run.instance);
  expect([...listed.plan.offers]).toEqual([...run.result.plan.offers]);
  expect(checkListedPlan(run.instance, listed)).toMatchObject({ feasible: true, objective: 29 });
});

test('"Mail" and "mail" share a file', async () => {
  expect(await write(scratchFolder(), { splitBy: ['Channel'] })).toMatchObject([
    { name: 'list-call.csv', offers: 1 },
    { name: 'list-email.csv', offers: 1 },
    { name: 'list-mail.csv', offers: 2 },
  ]);
});

test('file names are safe, and distinct on Windows and macOS', async () => {
  const values = [
    'a/b',
    'a\\b',
    '../x',
    'A1',
    'a1',
    'é1',
    'e\u03011',
    'dot.',
    'dot',
    '',
    '?',
    'control-group',
  ];
  values.push('ß1', 'SS1', 'line\nbreak', `${'长'.repeat(200)}1`, `${'长'.repeat(200)}2`);
  const run = everyoneRun(2 * values.length, {
    attributes: [textAttribute('Desk', 'client', [...values, ...values])],
  });
  const folder = scratchFolder();
  const files = await write(
    folder,
    { splitBy: ['Desk'], controlGroup: { share: 0.03, seed: 1 } },
    run,
  );
  const names = listsIn(folder);
  expect(new Set(names.map((name) => name.normalize().toUpperCase())).size).toBe(values.length + 1);
  expect(
    names.filter((name) => /[<>:"/\\|?*\n]/.test(name) || Buffer.byteLength(name) > 150),
  ).toEqual([]);
  expect(names).toContain('list-no Desk.csv');
  expect(files.find((file) => file.isControlGroup).name).toBe('list-control-group.csv');
});

test('a split into too many files is refused', async () => {
  const writing = write(scratchFolder(), { splitBy: ['Client'] }, everyoneRun(5001));
  await expect(writing).rejects.toThrow('Splitting by Client gives more than 5000 files');
});

test("a list for Excel is cut at Excel's last row, and a plain one is not", () => {
  const planned = plannedOf(everyoneRun(1_048_577));
  const rowsOf = (style) =>
    previewMailingList('a.csv', planned, { style }).files.map((it) => it.offers);
  expect([rowsOf('excel'), rowsOf('plain')]).toEqual([[1_048_575, 2], [1_048_577]]);
});

test("a cut never parts one client's offers", () => {
  const { instance, plan } = plannedOf(bankRun());
  instance.index.starts.set([0, 2, 3, 3, 5]);
  instance.index.product.set([0, 0, 1, 0, 1]);
  const { files } = previewMailingList('a.csv', { instance, plan }, { rowsPerFile: 3 });
  expect(files).toMatchObject([
    { name: 'a-part-1.csv', offers: 2, clients: 2 },
    { name: 'a-part-2.csv', offers: 2, clients: 1 },
  ]);
});

describe('a control group', () => {
  const ids = Array.from({ length: 10_000 }, (_, at) => `C${at}`);
  const heldOutOf = (clientIds, group) => {
    const { instance, plan } = plannedOf(
      everyoneRun(ids.length, { clientIds: packTexts(clientIds) }),
    );
    const { sent, heldOut } = holdOut(instance, plan, group);
    expect(sent.offers.every((made, at) => made + heldOut.offers[at] === 1)).toBe(true);
    return clientIds.filter((_, at) => heldOut.offers[at]);
  };

  test('has its share exactly, whatever the order of the file', () => {
    const held = heldOutOf(ids, { share: 0.1, seed: 7 });
    expect(held).toHaveLength(1000);
    expect(heldOutOf([...ids].reverse(), { share: 0.1, seed: 7 }).reverse()).toEqual(held);
    expect(heldOutOf(ids, { share: 0.00001, seed: 7 })).toEqual([]);
  });

  test('is spread evenly, and independent of another seed', () => {
    const [first, second] = [1, 2].map((seed) => new Set(heldOutOf(ids, { share: 0.2, seed })));
    const groups = [second, ids.slice(0, 2000), ids.filter((id) => /[05]$/.test(id))];
    for (const group of groups) {
      // 400 are expected, with a standard deviation of 16.
      expect(Math.abs([...group].filter((id) => first.has(id)).length - 400)).toBeLessThan(60);
    }
  });

  test('stays the same from release to release, since runs store only its seed', () => {
    expect(heldOutOf(ids, { share: 0.0003, seed: 1 })).toEqual(['C333', 'C1355', 'C8054']);
  });
});

describe('an earlier export', () => {
  const earlier = async () => {
    const folder = scratchFolder({ 'list-mine.csv': 'Not from an export.' });
    await write(folder, { splitBy: ['Channel'], controlGroup: { share: 0.3, seed: 1 } });
    return { folder, before: contentsOf(folder) };
  };

  test('is replaced whole, and other files are left', async () => {
    const { folder } = await earlier();
    await write(folder, { splitBy: ['Product'] });
    expect(listsIn(folder)).toEqual(['list-Card.csv', 'list-Loan.csv', 'list-mine.csv']);
    await write(folder);
    expect(readdirSync(folder).sort()).toEqual(['list-mine.csv', 'list.csv']);
    await write(folder, { splitBy: ['Product'] });
    expect(listsIn(folder)).not.toContain('list.csv');
  });

  test('stays whole if the new one is cancelled after its first file', async () => {
    const { folder, before } = await earlier();
    let asked = 0;
    const writing = write(folder, { splitBy: ['Channel'], stopRequested: () => ++asked > 1 });
    await expect(writing).rejects.toThrow(CancelledError);
    expect(contentsOf(folder)).toEqual(before);
  });

  test('stays whole if the last new file cannot be put in place', async () => {
    const { folder, before } = await earlier();
    const rename = fs.renameSync;
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (!to.endsWith('list-Loan.csv')) return rename(from, to);
      throw Object.assign(new Error('full'), { code: 'ENOSPC', syscall: 'rename' });
    });
    await expect(write(folder, { splitBy: ['Product'] })).rejects.toThrow(
      /list-Loan.csv: the disk/,
    );
    expect(contentsOf(folder)).toEqual(before);
  });

  test.each([
    ['list-control-group.csv', 'was edited since'],
    ['.list.csv.offerplan', 'is damaged or too new'],
  ])('is kept if %s was changed', async (name, cause) => {
    const { folder, before } = await earlier();
    writeFileSync(join(folder, name), 'My work');
    await expect(write(folder)).rejects.toThrow(cause);
    expect(contentsOf(folder)).toEqual({ ...before, [name]: 'My work' });
  });
});

test('no file of an export replaces an input', async () => {
  const folder = scratchFolder({ 'list-Loan.csv': 'Scores' });
  const isInput = (path) => path.endsWith('list-Loan.csv');
  await expect(write(folder, { splitBy: ['Product'], isInput })).rejects.toThrow(
    'one of the inputs',
  );
  expect(contentsOf(folder)).toEqual({ 'list-Loan.csv': 'Scores' });
});
