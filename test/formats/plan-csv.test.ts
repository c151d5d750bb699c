import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportMailingList, MAILING_STYLES } from '../../solver-worker/exports/mailing-list';
import {
  checkListedPlan,
  readListedPlan,
  readPlanCsv,
  writePlanCsv,
} from '../../solver-worker/formats/plan-csv';
import { bankRun, planWith, sparseInstance } from '../exports/bank-run';
import { scratchFolder } from '../support/scratch-folder';

const fileWith = (text) => join(scratchFolder({ 'plan.csv': text }), 'plan.csv');
const chosenIn = ({ offers }) => [...offers.keys()].filter((offer) => offers[offer]);
const read = async (text, options?) =>
  chosenIn(await readPlanCsv(fileWith(text), bankRun().instance, options));

async function written(instance, plan) {
  const path = fileWith('');
  await writePlanCsv(path, instance, plan);
  return readFileSync(path, 'utf8');
}

test('channel and date are written only where a client has several offers of a product', async () => {
  const { instance, result } = bankRun();
  expect((await written(instance, result.plan)).split('\n').slice(0, 3)).toEqual([
    'client,product,channel,date',
    '1,1,call,2027-03-01',
    '1,2,mail,2027-03-08',
  ]);
  instance.eligible[1] = 0;
  expect(await written(instance, result.plan)).toBe('client,product\n1,1\n1,2\n2,2\n4,1\n');
});

test('a plan and a mailing list always read back as the same offers', async () => {
  const channel = fc.constantFrom(
    '',
    'mail',
    'Mail',
    ' mail',
    'a; b',
    'a,"b"',
    '=1',
    '007',
    'a\r\nb',
    'NA',
  );
  const date = fc.constantFrom('', '2027-03-04', '2027-04-03');
  const offer = fc.tuple(fc.nat(2), fc.nat(1), channel, date, fc.boolean(), fc.nat(4));
  const folder = scratchFolder();
  const property = fc.asyncProperty(
    fc.array(offer, { maxLength: 14, size: 'max' }),
    fc.constantFrom(...MAILING_STYLES),
    async (drawn, style) => {
      const rows = [...drawn].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
      // Numbers as IDs and names, in another order than their own.
      const instance = sparseInstance(
        ['3', '1', '2'],
        ['2', '1'],
        rows.map((row) => [...row.slice(0, 4), 1, 2]),
      );
      instance.eligible.set(rows.map((row) => Number(row[5] > 0)));
      const oneEach = new Map(
        rows.flatMap((row, at) => (row[4] && row[5] ? [[`${row[0]} ${row[1]}`, at]] : [])),
      );
      const plan = planWith(instance, oneEach.values());
      const [planPath, listPath] = [join(folder, 'plan.csv'), join(folder, 'list.csv')];
      await writePlanCsv(planPath, instance, plan);
      await exportMailingList(listPath, { instance, plan }, { style });
      for (const path of [planPath, listPath]) {
        expect(chosenIn(await readPlanCsv(path, instance))).toEqual(chosenIn(plan));
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('dates may be as a spreadsheet saved them', async () => {
  const list = 'Client;Product;Channel;Date\n007;Card;MAIL;08/03/2027\n';
  await expect(read(list)).rejects.toThrow(/line 2.*ambiguous/);
  expect(await read(list, { dateOrder: 'dmy' })).toEqual([2]);
  expect(await read(list.replace('08/03/2027', '8 Mar 2027'))).toEqual([2]);
});

test('a row needs its channel only if there is a choice', async () => {
  expect(await read('client,product\n1,2\n')).toEqual([2]);
  await expect(read('client,product\n1,1\n')).rejects.toThrow(
    /line 2: client 007 can get Loan in 2 ways/,
  );
});

test('an offer that the campaign does not have is a broken rule', async () => {
  const { instance } = bankRun();
  const path = fileWith('client,product,channel\n3,1,\n1,1,sms\n4,1,email\n');
  expect(checkListedPlan(instance, await readListedPlan([path], instance))).toMatchObject({
    feasible: false,
    profit: 4,
    violationCount: 2,
    violations: [
      { rule: 'ineligible', message: expect.stringMatching(/C is not eligible for Loan.*line 2/) },
      {
        rule: 'ineligible',
        message: expect.stringContaining('007 is not eligible for Loan (sms)'),
      },
    ],
  });
  await expect(readPlanCsv(path, instance)).rejects.toThrow('C is not eligible');
});
