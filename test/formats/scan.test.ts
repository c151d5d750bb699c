import { chmodSync, symlinkSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { writeTemplate } from '../../solver-worker/formats/campaign/write/template';
import { describeName } from '../../solver-worker/formats/instance-name';
import { openInstance, sourceFiles } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { asOrdinaryUser } from '../support/ordinary-user';
import { CAMPAIGN_FILES, campaignWith, folderWith, opened, refusal, workbookWith } from './support';

const posixTest = test.skipIf(process.platform === 'win32');

const INSTANCE = '2 2 0.10\n1 2 3 4 2\n0 3 7 8 1\n1 2\n30 40\n5 6\n';
const OTHER_FILES = {
  'run.log': 'Started 10:15\n100 5 0.10\nBest 1234 after 17 moves\nDone\n',
  'solution.txt': '4 5 0.10\n0 1 0 0 1\n1 0 0 0 0\n0 0 0 1 0\n0 0 0 0 0\n',
  'offers.txt': '1 1 1\n2 1 1\n3 2 1\n4 1 1\n',
  'paper.pdf': '%PDF-1.4\n1 0 obj\n',
  'published.csv': 'instance,clients,products,exact,exact_seconds\nS1,100,5,648,0.5\n',
  'a.milp.csv': 'client,product\n1,2\n2,1\n',
  '~$campaign.xlsx': 'PK\x03\x04',
  'empty.txt': '',
};

async function found(folder) {
  const { instances, problems } = await findInstances([folder]);
  const inside = (path) => relative(folder, path).replaceAll(sep, '/');
  return { instances: instances.map(inside), problems: problems.map(({ path }) => inside(path)) };
}

test('instances are found by content and in natural order, damaged ones too', async () => {
  const campaign = Object.entries(CAMPAIGN_FILES).map(([name, text]) => [`bank/${name}`, text]);
  const folder = folderWith({
    ...OTHER_FILES,
    ...Object.fromEntries(campaign),
    'deep er/i10.dat': INSTANCE,
    'deep er/i2.csv': INSTANCE.replaceAll(' ', ','),
    'cut.txt': INSTANCE.slice(0, 14),
    'cut.xlsx': 'PK\x03\x04',
    'header.txt': '3 two 0.10\n1 2 3 4 2\n1 2 3 4 2\n1 2 3 4 2\n',
  });
  await writeTemplate(join(folder, 'own.xlsx'));
  await workbookWith({ Holidays: [['Month', 'Days']] }, join(folder, 'other.xlsx'));
  expect(await found(folder)).toEqual({
    instances: [
      'bank',
      'cut.txt',
      'cut.xlsx',
      'deep er/i2.csv',
      'deep er/i10.dat',
      'header.txt',
      'own.xlsx',
    ],
    problems: [],
  });
});

test('exported results are no campaign, though they list products and offers', async () => {
  const path = await workbookWith({
    Summary: [['Figure', 'Value']],
    Products: [
      ['Product', 'Budget'],
      ['Loan', 5],
    ],
    Offers: [
      ['Client', 'Product', 'Cost', 'Expected return'],
      ['A', 'Loan', 1, 2],
    ],
  });
  expect((await found(join(path, '..'))).instances).toEqual([]);
  expect(await refusal(openInstance(path))).toMatch(/exported results/);
});

test.each(Object.keys(OTHER_FILES))(
  '%s is listed when named, and opening it says why not',
  async (name) => {
    const path = join(folderWith(OTHER_FILES), name);
    expect((await findInstances([path])).instances).toEqual([path]);
    expect(await refusal(openInstance(path))).toContain(name);
  },
);

test('the files of a CSV campaign are one instance', async () => {
  const folder = campaignWith({ 'notes.csv': 'a,b\n' });
  const files = Object.keys(CAMPAIGN_FILES).map((name) => join(folder, name));
  expect((await findInstances([...files, folder])).instances).toEqual([folder]);
  expect(await sourceFiles(folder)).toEqual(files.sort());
});

test('two tables of returns for the same products are two instances', async () => {
  const folder = campaignWith({
    'clients may.csv': CAMPAIGN_FILES['clients.csv'].replace('00700', 'May'),
  });
  expect((await found(folder)).instances).toEqual(['clients may.csv', 'clients.csv']);
  expect((await opened(join(folder, 'clients may.csv'))).clients[0]).toBe('May');
  expect(await refusal(openInstance(folder))).toMatch(/expected one table of returns/);
});

posixTest('link loops, broken links and missing paths do not stop a scan', async () => {
  const folder = folderWith({ 'sub/a.txt': INSTANCE, 'z.txt': INSTANCE });
  symlinkSync(folder, join(folder, 'sub', 'up'));
  symlinkSync('self', join(folder, 'self'));
  symlinkSync('nowhere', join(folder, 'broken'));
  expect(await found(folder)).toEqual({ instances: ['sub/a.txt', 'z.txt'], problems: ['broken'] });
  const { problems } = await findInstances([join(folder, 'missing')]);
  expect(problems[0].message).toMatch(/no such file or folder/);
});

posixTest('an unreadable folder is reported, and the scan goes on', async () => {
  const folder = folderWith({ 'locked/a.txt': INSTANCE, 'z.txt': INSTANCE });
  chmodSync(folder, 0o755);
  chmodSync(join(folder, 'locked'), 0);
  const scan = await asOrdinaryUser(() => found(folder)).finally(() =>
    chmodSync(join(folder, 'locked'), 0o700),
  );
  expect(scan).toEqual({ instances: ['z.txt'], problems: ['locked'] });
});

test.each([
  ['a/S1-10-5-2-l.txt', 'S1-10-5-2-l', 'S1', 'OP'],
  ['xl-15k-10-40-s-can.TXT', 'xl-15k-10-40-s-can', 'XL', 'ED'],
  ['L-5-5-1-s-SIMILARITY.txt', 'L-5-5-1-s-SIMILARITY', 'L', 'SIM'],
  ['EST-5K-15-DISSIMILARITYE.txt', 'EST-5K-15-DISSIMILARITYE', 'EST', 'DISS'],
  ['Loans 2026.1/', 'Loans 2026.1', null, 'OP'],
])('%s is described by its name', (path, stem, family, variant) => {
  expect(describeName(path)).toEqual({ stem, family, variant });
});
