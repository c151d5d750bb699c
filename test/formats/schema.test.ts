// A campaign is read by its schema, and ordinary files are not refused.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { campaignSchemaSchema } from '../../solver-worker/formats/campaign/schema';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { applyScenario } from '../../solver-worker/model/scenario';
import { snapshotId } from '../../solver-worker/projects/snapshot';
import { openWorkbook } from '../../solver-worker/formats/xlsx/read';
import { notesOf, offersOf, read, refused } from './campaign-support';
import { folderWith, zipOf } from './support';

const HEAD = 'Client,Product,Channel,Date,Cost,Probability';
const BASE = {
  'offers.csv': `${HEAD}\nA,Loan,email,2027-03-01,1,0.5\nA,Card,call,2027-03-02,2,0.1\nB,Loan,email,2027-03-01,1,0.2`,
  'products.csv': 'Product,Value\nLoan,100\nCard,50',
};
const ALL = ['A Loan 1 50', 'A Card 2 5', 'B Loan 1 20'];
const withProducts = (header, loan, card = loan) => ({
  ...BASE,
  'products.csv': `Product,Value,${header}\nLoan,100,${loan}\nCard,50,${card}`,
});
const withClients = (header, a, b = a) => ({
  ...BASE,
  'clients.csv': `Client,${header}\nA,${a}\nB,${b}`,
});
const stored = ({ schema }) => campaignSchemaSchema.parse(JSON.parse(JSON.stringify(schema)));

describe('a stored schema', () => {
  const root = join(import.meta.dirname, '../fixtures/field-cases');

  test('gives the same instance as guessing did, for every field case that opens', async () => {
    let opened = 0;
    for (const name of readdirSync(root).filter((it) => !it.includes('.'))) {
      const guessed = await openInstance(join(root, name)).catch(() => null);
      if (!guessed) continue;
      const again = await openInstance(join(root, name), { schema: stored(guessed) });
      expect(again.schema, name).toEqual(guessed.schema);
      expect(snapshotId({ ...again, schema: null }), name).toBe(
        snapshotId({ ...guessed, schema: null }),
      );
      opened++;
    }
    expect(opened).toBeGreaterThan(40);
  }, 30_000);

  test('is obeyed where a guess would differ', async () => {
    const folder = folderWith(BASE);
    const schema = stored(await openInstance(folder));
    schema.tables[0].columns[4].role = 'ignored';
    expect(offersOf(await openInstance(folder, { schema }))[0]).toBe('A Loan 0 50');
  });

  test("carries corrections and the decimal mark to next month's file, and still sees a new list", async () => {
    const mapping = { 'march.csv': { columns: [null, null, { role: 'return', header: 'KX9' }] } };
    const schema = stored(
      await read({ 'march.csv': 'Client\tProduct\tKX9\nA\tLoan\t7,5' }, { mapping }),
    );
    const april = {
      'april.csv': 'Client\tProduct\tKX9\nA\tLoan\t1,250\nB\tLoan\t3',
      'dnc.csv': 'Client\nB',
    };
    expect(offersOf(await read(april, { schema }))).toEqual(['A Loan 0 1.25']);
  });

  test('gives way to changed settings', async () => {
    const schema = stored(await read({ ...BASE, 'settings.csv': 'Total budget,3' }));
    expect(
      (await read({ ...BASE, 'settings.csv': 'Total budget,2' }, { schema })).rules[0].max,
    ).toBe(2);
  });
});

test.each([
  withClients('Minimum payment,Floor', '25,1'),
  withClients('Household budget', 2500),
  withClients('Max calls last month,Budget band', '1,500-1000'),
  withClients('Quota,Capacity', '500,4'),
  withClients('Subscribed,Control group', 'yes,no'),
  withClients('Date', '03/04/2026'),
  withProducts('Min age,Max age,Min term', '18,75,12'),
  withProducts('Min deposit,Max loan amount,Min amount,Max amount (EUR)', '500,9000,1000,25000'),
  {
    ...BASE,
    'products.csv': 'Product,Value,Stage,Kind\nLoan,100,Launch,Budget\nCard,50,Mature,Plus',
  },
  withProducts('Stock,Target', '900,young'),
  { ...BASE, 'history.csv': 'Year,Profit\n2025,100' },
  { ...BASE, 'rules.csv': 'Be polite\nAsk legal before sending' },
  { ...BASE, 'limits.csv': 'Card type,Daily withdrawal limit\nGold,500' },
  { ...BASE, 'settings.csv': 'Goal,Grow the card base\nBudget owner,Ann\nBudget code,4711' },
  { ...BASE, 'settings.csv': 'Objective,Cross-sell' },
  { ...BASE, 'scenario.json': '{"hurdle":0.5}', 'notes.txt': 'Ask Ann', 'old.xls': 'x' },
])('what only describes changes nothing: %#', async (files) => {
  const instance = await read(files);
  expect([offersOf(instance), instance.rules, instance.hurdle]).toEqual([ALL, [], null]);
});

test.each([
  [withClients('Quota', 1), /"Quota" was not understood/],
  [withProducts('Max amount', 1), /"Max amount" was not understood/],
  [{ ...withProducts('Min age', 18), 'clients.csv': 'Client,Age\nA,17\nB,40' }, /"Min age"/],
  [withProducts('Campaign budget', 9), /each product, or of all together/],
  [{ ...BASE, 'rules.csv': 'At most 2 offers for each client' }, /looks like a rule/],
  [withProducts('Cost above 1000', 1), /a cost that changes with the volume/],
  [{ ...BASE, 'rules.csv': 'Rule,Min\nPrint,100 or none' }, /at least so many, or none/],
  [withProducts('Counts as one contact with', 'Card', 'Loan'), /a package of offers/],
  [{ ...BASE, 'settings.csv': 'Second contact factor,0.5' }, /a second contact/],
  [{ ...BASE, 'settings.csv': 'Week starts,Payday' }, /line 1.*a day of the week/],
  [{ 'offers.csv': 'Client,Product,Return,Cost per sale\nA,Loan,9,5' }, /no probability/],
  [
    { ...withProducts('Cost per sale', 5), 'offers.csv': 'Client,Product,Uplift\nA,Loan,0.1' },
    /uplift is not the chance/,
  ],
  [{ 'offers.csv': 'Client,Product,Return,Dealer\nA,Loan,1,X\nA,Loan,2,X' }, /duplicate offer/],
])('what would change the plan is refused: %#', async (files, message) => {
  expect(await refused(files)).toMatch(message);
});

test.each([
  [withProducts('Cost per sale', 10, ''), ['A Loan 6 50', 'A Card 2 5', 'B Loan 3 20']],
  [
    {
      ...withProducts('Cost per sale', 10),
      'offers.csv': 'Client,Product,Uplift,Probability\nA,Loan,0.1,0.5',
    },
    ['A Loan 5 10'],
  ],
  [
    {
      ...BASE,
      'offers.csv': 'Client,Probability Loan,Probability Card,Cost per sale Loan\nA,0.5,0.1,4',
    },
    ['A Loan 2 50', 'A Card 0 5'],
  ],
  [
    { 'offers.csv': 'Client,Product,Return,Dealer\nA,Loan,1,7\nA,Loan,2,8' },
    ['A Loan 0 1', 'A Loan 0 2'],
  ],
  [{ 'offers.csv': 'Client,Treatment,Return\nA,Loan,1\nA,Card,2' }, ['A Loan 0 1', 'A Card 0 2']],
  [
    {
      'offers.csv': 'Client,Product,Return\nA,Loan,1',
      'products.csv': 'Product,Sales target\nLoan,500',
    },
    ['A Loan 0 1'],
  ],
  [
    { 'profit.csv': ',Loan,Card\nc 1,5,6', 'cost.csv': ',Loan,Card\nc 1,1,2' },
    ['c 1 Loan 1 6', 'c 1 Card 2 8'],
  ],
  [
    {
      'clients.csv': 'Client\nAB 1\nAB2\nAnn Lee\nAB4',
      'offers.csv': 'Client,Product,Return\nAB 1,Loan,1\nAnn Lee,Loan,2',
    },
    ['AB 1 Loan 0 1', 'Ann Lee Loan 0 2'],
  ],
])('offers are read, and survive being written: %#', async (files, expected) => {
  const instance = await read(files);
  const copy = join(folderWith(), 'copy');
  await writeInstance(copy, instance, 'csv');
  expect([offersOf(instance), offersOf(await openInstance(copy))]).toEqual([expected, expected]);
});

test('periods, ratios, least goals and the start of the week are read and written', async () => {
  const instance = await read({
    ...withClients('Household', 'H1'),
    'settings.csv': 'Goal,Least spend\nWeek starts,sun',
    'rules.csv':
      'Rule,Measure,Per,Max\nMonthly,offers,"customer, month",2\nCheap,spend / responses,,40\nMix,group share of offers,Household,30%',
    'conflicts.csv': 'First Channel,Then Channel,Per\nemail,call,Household',
    'history.csv': 'Client,Date\nA,2027-02-01',
  });
  const copy = join(folderWith(), 'copy.xlsx');
  await writeInstance(copy, instance, 'xlsx');
  expect((await openWorkbook(copy)).sheetNames).toContain('Past contacts');
  for (const each of [instance, await openInstance(copy)]) {
    expect([each.goal, each.weekStart, each.history.day.length]).toEqual([
      'least spend',
      'Sunday',
      1,
    ]);
    expect(each.rules.toSorted((a, b) => b.kind.localeCompare(a.kind))).toMatchObject([
      { per: ['customer', 'month'] },
      { form: 'ratio', over: 'responses' },
      { form: 'group-share', max: 0.3 },
      { kind: 'conflict', per: ['Household'] },
    ]);
  }
});

test("a channel's limit with a period is a question", async () => {
  const files = {
    ...BASE,
    'channels.csv': 'Channel,Max offers,Period\nemail,1,Weekly\ncall,2,30 days',
  };
  expect(await refused(files)).toMatch(/each client, or all clients/);
  const { rules } = await read(files, { answers: { 'Max offers in channels.csv': 'each client' } });
  expect(rules).toMatchObject([
    { per: ['Client', 'week'], max: 1 },
    { per: ['Client'], withinDays: 30, max: 2 },
  ]);
});

test('typed costs and capacities hold for their channel', async () => {
  const instance = await read(BASE, { channels: { 'E-mail': { cost: 0.5, capacity: 1 } } });
  expect(offersOf(instance)).toEqual(['A Loan 0.5 50', 'A Card 2 5', 'B Loan 0.5 20']);
  expect(instance.rules).toMatchObject([{ max: 1, where: [{ criterion: 'email' }] }]);
});

const [FIRST, SECOND] = [
  BASE['offers.csv'].replace(/\nB.*/, ''),
  BASE['offers.csv'].replace(/\nA.*/g, ''),
];

test.each([
  { 'offers_0_0_0.csv': FIRST, 'offers_0_1_0.csv': SECOND },
  { 'scores 1.csv': FIRST, 'scores 2.csv': SECOND },
  { 'offers/data_0.csv': FIRST, 'offers/data_1.csv': SECOND },
  { 'offers/north.csv': FIRST, 'offers/south.csv': SECOND },
  { 'offers.zip': zipOf({ 'all.csv': BASE['offers.csv'] }) },
])('shards are one table, and one instance: %#', async (shards) => {
  const folder = folderWith({ ...BASE, 'offers.csv': null, ...shards });
  expect((await findInstances([folder])).instances).toEqual([folder]);
  expect(offersOf(await openInstance(folder))).toEqual(ALL);
  expect(offersOf(await openInstance(join(folder, Object.keys(shards)[0].split('/')[0])))).toEqual(
    ALL,
  );
});

test('notes come by consequence, and none is false under a scenario', async () => {
  const instance = await read({
    ...withClients('Opt out,Segment', 'no,old', 'yes,new'),
    'settings.csv': 'Total budget,NaN',
  });
  expect(notesOf(instance)).toMatch(
    /^"Opt out".*\n.*blank.*"Total budget"[^]*"Segment"[^]*There is no budget.*\nThere is no hurdle rate, no minimum offers and no fixed costs\.$/,
  );
  const rules = [{ kind: 'limit', name: 'Cap', measure: 'spend', max: 2 }];
  const notes = notesOf(
    applyScenario(instance, { name: 'Tight', hurdle: 0.1, contactCap: 1, rules }),
  );
  expect(notes).not.toMatch(/no budget|no hurdle|no contact limits/);
});
