import { appendFileSync, cpSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { easyInstance } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { newProject } from './new-project';
import { solveAll } from './support';

const PATIENTLY = { timeout: 120_000 };
const isOutOfDate = async ({ runs }, ref) => (await runs.get(ref)).outOfDate;

const campaign = (clients) => ({
  'own/clients.csv': clients,
  'own/products.csv': 'Product,Cost,Budget\nLoan,2,10\n',
});

test('the list has sizes and reasons, gets past a link loop, and follows changes', async () => {
  const { services, projectId, folder } = await newProject({
    'deep/er/S1-10-5-2-l-CAN.txt': `${easyInstance()}0 1\n`,
    'word.txt': easyInstance().replace('5 2 1', 'five 2 1'),
    'notes.txt': 'Not an instance',
  });
  symlinkSync(folder, join(folder, 'deep/loop'), 'junction');
  const rows = async () => (await services.catalogue.list(projectId)).rows;
  await expect(services.catalogue.load({ projectId, path: 'word.txt' })).rejects.toThrow('five');
  await expect.poll(rows, PATIENTLY).toMatchObject([
    {
      path: 'deep/er/S1-10-5-2-l-CAN.txt',
      family: 'S1',
      variant: 'ED',
      facts: { clients: 3, products: 2, hurdle: 0.1, pairs: 1 },
    },
    { path: 'word.txt', problem: expect.stringContaining('line 3') },
  ]);

  writeFileSync(join(folder, 'word.txt'), easyInstance());
  // While sizes are still being read, a list repeats the last scan.
  await expect.poll(async () => (await rows())[1].problem, PATIENTLY).toBeNull();
});

test('a run goes out of date with its content, not with its time or place', async () => {
  const { services, projectId, folder } = await newProject();
  const [ref] = await solveAll(services, projectId, ['a.txt']);
  utimesSync(join(folder, 'a.txt'), 1, 1);
  expect(await isOutOfDate(services, ref)).toBe(false);

  const moved = scratchFolder({ 'a.txt': easyInstance() });
  await services.projects.update(projectId, { folder: moved });
  expect(await isOutOfDate(services, ref)).toBe(false);

  writeFileSync(join(moved, 'a.txt'), easyInstance(10));
  expect(await isOutOfDate(services, ref)).toBe(true);
  rmSync(join(moved, 'a.txt'));
  expect(await isOutOfDate(services, ref)).toBe(true);
});

test('a run goes out of date when its file is read in another way', async () => {
  const { services, projectId } = await newProject();
  const [ref] = await solveAll(services, projectId, ['a.txt']);
  await services.projects.setReadOptions({ projectId, path: 'a.txt' }, { hurdle: 0.5 });
  expect(await isOutOfDate(services, ref)).toBe(true);
});

test.each(['.', 'clients.csv'])(
  'a campaign at %s depends on its own tables alone',
  async (path) => {
    const { services, projectId, folder } = await newProject({});
    cpSync('samples/bank-campaign', folder, { recursive: true });
    const [ref] = await solveAll(services, projectId, [path]);
    writeFileSync(
      join(folder, 'mailing list.csv'),
      'Client,Product,Cost,Expected return\n00412,Credit card,4,28.8\n',
    );
    expect(await isOutOfDate(services, ref)).toBe(false);
    appendFileSync(join(folder, 'pairs.csv'), 'Savings account,Personal loan\n');
    expect(await isOutOfDate(services, ref)).toBe(true);
  },
);

test('a read that one run cancels goes on for another', async () => {
  const { services, projectId } = await newProject();
  const [stopped, other] = [AbortSignal.abort(), new AbortController().signal];
  const load = (signal) =>
    services.instances.load({ projectId, path: 'a.txt' }, { signal, onProgress: () => {} });
  expect(await Promise.allSettled([load(stopped), load(other)])).toMatchObject([
    { reason: { name: 'CancelledError' } },
    { value: { instance: { clients: 3 } } },
  ]);
});

test.each([
  ['decimal mark', 'doubt.txt', { 'doubt.txt': '1 1 10%\n1 9 1\n0\n3.000\n0\n' }],
  ['tables and columns are', 'own', campaign('Client,KX9,KX10,Contact limit\nA,9,9,1\n')],
])('advice on the %s names the dialog, and no option', async (subject, path, files) => {
  const { services, projectId } = await newProject(files);
  const advice = new RegExp(`${subject} under “How it is read”\\.$`);
  await expect(services.catalogue.load({ projectId, path })).rejects.toThrow(advice);
  const [{ problem, fault }] = (await services.catalogue.list(projectId)).rows;
  expect(problem).toMatch(advice);
  expect([fault.place, fault.remedies.length]).toEqual([expect.stringContaining(path), 1]);
});
