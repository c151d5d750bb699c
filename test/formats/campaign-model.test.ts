import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TextPool } from '../../solver-worker/formats/campaign/load/growing';
import { previewCampaign } from '../../solver-worker/formats/campaign/preview';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { lossesOf, writeInstance } from '../../solver-worker/formats/write-instance';
import { generateInstance } from '../../solver-worker/generators/generate';
import { checkPlan } from '../../solver-worker/model/checker';
import { NO_CONTACT_LIMIT } from '../../solver-worker/model/instance';
import { textAt } from '../../solver-worker/model/text-column';
import { notesOf, offersOf, read, refused } from './campaign-support';
import { folderWith, refusal } from './support';

const OFFERS =
  'Client,Product,Contact channel,Send date,Cost,Expected profit,Response probability\n' +
  'B,Card,call,2027-03-04,4,6,0.2\nA,Loan,mail,2027-03-01,1,9,0.1\nB,Card,mail,2027-03-04,1,2,0.1\nB,Loan,mail,2027-03-02,1,5,0.3\n';
const BANK = {
  'clients.csv': 'Client,Segment,Branch ID\nA,young,007\nB,senior,012\n',
  'products.csv': 'Product,Minutes\nLoan,5\nCard,2\n',
  'offers.csv': OFFERS,
};
const withColumn = (name, header, ...cells) => {
  const added = [header, ...cells];
  return { ...BANK, [name]: BANK[name].replace(/\n/g, () => `,${added.shift()}\n`) };
};
const withSettings = (text) => ({ ...BANK, 'settings.csv': text });
const limitsOf = (instance) =>
  instance.rules.map(({ form, measure, per, min, max }) =>
    [form, measure, per, min, max].filter((it) => it !== undefined).join(' '),
  );

test('offers by channel and date are rows, in the order of their own tables', async () => {
  const instance = await read(BANK);
  expect(offersOf(instance, 'Channel', 'Send date', 'Probability', 'Branch ID', 'Minutes')).toEqual(
    [
      'A Loan 1 10 mail 2027-03-01 0.1 007 5',
      'B Loan 1 6 mail 2027-03-02 0.3 012 5',
      'B Card 4 10 call 2027-03-04 0.2 012 2',
      'B Card 1 3 mail 2027-03-04 0.1 012 2',
    ],
  );
  expect(instance).toMatchObject({ hurdle: null, index: { starts: Int32Array.of(0, 1, 4) } });
  expect([instance.budget[0], instance.contactLimit[0]]).toEqual([Infinity, NO_CONTACT_LIMIT]);
  expect(notesOf(instance)).toMatch(/no budget[^]*no hurdle/);
});

test('without those tables, clients and products are numbered as they first occur', async () => {
  expect(offersOf(await read({ 'offers.csv': OFFERS }))).toEqual([
    'B Card 4 10',
    'B Card 1 3',
    'B Loan 1 6',
    'A Loan 1 10',
  ]);
});

test.each([
  ['Client ID,Name,Email', 'A,Bo,b@x.org', 'B,Di,d@x.org'],
  ['Client ID,Sex,Holds', 'A,M,Loan', 'B,F,Card'],
  ['Client ID,Activity,Product', 'A,high,Loan', 'B,low,Card'],
])('a list of clients without figures, %s, gives only attributes', async (...lines) => {
  for (const products of [null, BANK['products.csv']]) {
    const instance = await read({
      ...BANK,
      'clients.csv': lines.join('\n'),
      'products.csv': products,
    });
    expect(instance.attributes.filter(({ of }) => of === 'client')).toHaveLength(2);
    expect(offersOf(instance)).toHaveLength(4);
  }
});

test.each(['Customer ID', 'MSISDN'])(
  'under the header %s, a client called B is no budget',
  async (id) => {
    const instance = await read({
      'x.csv': `${id},Product,Return,Home\nA,Card,5,H1\nB,Card,4,H1\nC,Loan,3,H2\n`,
    });
    expect(offersOf(instance)).toEqual(['A Card 0 5', 'B Card 0 4', 'C Loan 0 3']);
  },
);

test('memory follows the rows: a grid is made only where it is small or well filled', async () => {
  const row = (client, product) => `C${client},P${product},${client + product}\n`;
  const rows = Array.from({ length: 1200 }, (_, client) => row(client, client % 100));
  // One client with many offers, in falling order.
  rows.push(...Array.from({ length: 99 }, (_, at) => row(0, 99 - at)));
  const sparse = await read({ 'offers.csv': `Client,Product,Return\n${rows.join('')}` });
  expect(sparse.cost).toHaveLength(1299);
  expect([...sparse.returns.subarray(0, 101)]).toEqual([...Array(100).keys(), 2]);
  const small = await read({
    'offers.csv': `Client,Product,Return\n${rows.slice(0, 200).join('')}`,
  });
  expect([small.index, small.cost.length]).toEqual([null, 20_000]);
});

test('a text pool tells apart many texts, in any script', () => {
  const texts = Array.from({ length: 5000 }, (_, at) => `${['a', 'é', '日', '😀'][at % 4]}${at}`);
  const pool = new TextPool();
  expect([...texts, ...texts].map((text) => pool.codeOf(text))).toEqual([
    ...texts.keys(),
    ...texts.keys(),
  ]);
  expect([pool.find('a1'), textAt(pool.pack(), 4999)]).toEqual([-1, '😀4999']);
});

test('further columns keep their kind, and the level that they describe', async () => {
  const instance = await read({
    'offers.csv':
      'Client ID,Name,Zip,Phone,Born,Risk,Product,Line,Minutes,Return\n' +
      'A,Ann,10115,+4420794600,1980-02-01,4%,Loan,credit,5,1\nA,Ann,10115,+4420794600,1980-02-01,4%,Fund,savings,3,1\n' +
      'B,Bob,80331,NULL,1975-12-31,NA,Loan,credit,-2.5,1\n',
  });
  expect(instance.attributes.map(({ name, of, kind }) => `${name} ${of} ${kind}`)).toEqual([
    'Name client text',
    'Zip client text',
    'Phone client text',
    'Born client date',
    'Risk client number',
    'Line product text',
    'Minutes offer number',
  ]);
  expect(offersOf(instance, 'Phone', 'Risk', 'Minutes').slice(1)).toEqual([
    'A Fund 0 1 +4420794600 0.04 3',
    'B Loan 0 1 - - -2.5',
  ]);
});

test('a column of numbers that turns to words far down stays whole, as text', async () => {
  const rows = Array.from({ length: 60 }, (_, at) => `C${at},Loan,1,${at < 59 ? at : '007'}\n`);
  const instance = await read({ 'offers.csv': `Client,Product,Return,Tier\n${rows.join('')}` });
  expect(offersOf(instance, 'Tier').slice(-2)).toEqual(['C58 Loan 0 1 58', 'C59 Loan 0 1 007']);
});

test("an offer's own channel wins over its product's, and a wide table may give one per product", async () => {
  const instance = await read({
    'products.csv': 'Product,Channel\nLoan,mail\nCard,sms\n',
    'clients.csv': 'Client,Return Loan,Return Card,channel_Loan\nA,1,2,call\nB,3,4,\n',
  });
  expect(offersOf(instance, 'Channel')).toEqual([
    'A Loan 0 1 call',
    'A Card 0 2 sms',
    'B Loan 0 3 mail',
    'B Card 0 4 sms',
  ]);
});

test('what a rule names is found: in a further table, per product, or as a consent', async () => {
  const instance = await read({
    'clients.csv':
      'Client,Return Loan,Return Card,Risk (Loan),Risk (Card),Consent\nA,1,2,0.1,0.2,yes\nB,3,4,0.3,,yes\n',
    'homes.csv': 'Client,Household\nB,H1\nA,H1\nZ,H2\n',
    'rules.csv': 'Rule,Measure,Per,Max,Consent\nLow risk,average Risk,Household,0.2,yes\n',
  });
  expect(offersOf(instance, 'Risk', 'Household')).toEqual([
    'A Loan 0 1 0.1 H1',
    'A Card 0 2 0.2 H1',
    'B Loan 0 3 0.3 H1',
    'B Card 0 4 - H1',
  ]);
});

test('a date whose order nothing tells is refused until that is chosen', async () => {
  const files = { 'offers.csv': 'Client,Product,Date,Return\nA,Loan,03/04/2027,1\n' };
  expect(await refused(files)).toMatch(/03\/04\/2027" is ambiguous.*--date-order/);
  expect(offersOf(await read(files, { dateOrder: 'mdy' }), 'Date')).toEqual([
    'A Loan 0 1 2027-03-04',
  ]);
});

test.each([
  ['Overall budget,"5,000.00"', 'spend 5000'],
  ['Campaign budget (EUR),€50', 'spend 50'],
  ['Max total contacts,3', 'offers 3'],
  ['Max offers per campaign,3', 'offers 3'],
  ['Sales target,0.4', 'responses 0.4'],
  ['Min offers per client,1', 'offers Client 1'],
  ['Exactly offers per customer,1', 'offers Client 1 1'],
  ['total_budget,total_contacts\n9,2', 'spend 9,offers 2'],
])('the setting %s is a rule', async (text, limits) => {
  expect(limitsOf(await read(withSettings(text))).join()).toBe(limits);
});

test.each([
  ['products.csv', 'Maximum quantity', 'offers Product Maximum quantity'],
  ['products.csv', 'Capacity', 'offers Product Capacity'],
  ['products.csv', 'Minimum spend', 'spend Product Minimum spend'],
  ['products.csv', 'Sales target', 'responses Product Sales target'],
  ['products.csv', 'Max share', 'share offers Product Max share'],
  ['clients.csv', 'MinOffers', 'offers Client MinOffers'],
])('in %s, the column %s is a rule', async (name, header, limit) => {
  const instance = await read(withColumn(name, header, 1, ''));
  expect(limitsOf(instance)).toEqual([limit]);
  if (name === 'products.csv') expect(notesOf(instance)).toContain('is blank for "Card"');
});

describe('a table of groups', () => {
  const isMet = (instance) => {
    const offers = Uint8Array.of(1, 1, 1, 0);
    return checkPlan(instance, { offers, open: Uint8Array.of(1, 1) }).feasible;
  };

  test.each([
    ['Channel,Budget\nmail,2\nCall,4\n', 'Channel,Budget\nmail,2\ncall,3.5\n'],
    ['Segment,Max contacts\nyoung,1\nsenior,2\n', 'Segment,Max contacts\nyoung,\nsenior,1\n'],
    ['Max offers,Segment\n2,senior\n1,young\n', 'Max offers,Segment\n1,senior\n1,young\n'],
    ['Branch,Minimum\n007,1\n012,2\n', 'Branch,Minimum\n007,2\n012,2\n'],
  ])('limits each of its rows: %j', async (met, missed) => {
    const feasible = async (text) => isMet(await read({ ...BANK, 'table.csv': text }));
    expect([await feasible(met), await feasible(missed)]).toEqual([true, false]);
  });

  test('has columns that a rule may name, and then they mean what that rule says', async () => {
    const instance = await read({
      ...BANK,
      'branches.csv': 'ID,Region,Capacity\n012,South,7\n007,North,1\n',
      'regions.csv': 'Region,Budget\nNorth,5\nSouth,9\n',
      'rules.csv': 'Rule,Measure,Per,Max\nTime,Minutes,Branch ID,Capacity\n',
    });
    expect(limitsOf(instance)).toEqual(['spend Region Budget', 'Minutes Branch ID Capacity']);
    expect(offersOf(instance, 'Region', 'Capacity')[1]).toBe('B Loan 1 6 South 7');
  });

  test('may give the cost of each channel', async () => {
    const instance = await read({
      'offers.csv': 'Client,Product,Channel,Return\nA,Loan,mail,5\nA,Loan,call,9\n',
      'channels.csv': 'Channel,Cost per contact\ncall,4\nmail,1\n',
    });
    expect(offersOf(instance)).toEqual(['A Loan 1 5', 'A Loan 4 9']);
  });

  test('gives each group a rule where a cell names several', async () => {
    const files = withColumn('products.csv', 'Line', 'credit', '"credit; cards"');
    const { rules } = await read({ ...files, 'lines.csv': 'Line,Max offers\ncredit,2\ncards,1\n' });
    expect(rules.map(({ where, max }) => [where[0].criterion, max])).toEqual([
      ['credit', 2],
      ['cards', 1],
    ]);
  });
});

test.each([
  ['a flag', withColumn('clients.csv', 'Opted out?', 'N', 'Y'), 'A Loan mail'],
  ['a date', withColumn('clients.csv', 'unsubscribed_date', '', '2026-01-31'), 'A Loan mail'],
  ['consent', withColumn('clients.csv', 'marketing_consent', 'TRUE', ''), 'A Loan mail'],
  [
    'a channel in the header',
    withColumn('clients.csv', 'do_not_call', 1, 1),
    'A Loan mail,B Loan mail,B Card mail',
  ],
  [
    'a product in the header',
    withColumn('clients.csv', 'Loan opt-out', 0, 1),
    'A Loan mail,B Card call,B Card mail',
  ],
  [
    'names in the cell',
    withColumn('clients.csv', 'Do not contact', 'Card', '"Loan; call"'),
    'A Loan mail,B Card mail',
  ],
  ['one row of a client', withColumn('offers.csv', 'DNC', 'x', '', '', ''), 'A Loan mail'],
  [
    'a yes beside a no',
    withColumn('offers.csv', 'DNC', 1, 0, 0, 0),
    'A Loan mail,B Loan mail,B Card mail',
  ],
  ['a table of its own', { ...BANK, 'crm.csv': 'Client,Opt in\nA,yes\nZ,yes\n' }, 'A Loan mail'],
])('an opt-out as %s removes offers', async (_, files, left) => {
  const offers = offersOf(await read(files), 'Channel');
  expect(offers.map((it) => it.replace(/ \d+ \d+/, '')).join()).toBe(left);
});

describe('what looks like a rule is refused, until it is left unused:', () => {
  test.each([
    ['max_emails', withColumn('clients.csv', 'max_emails', 1, 2)],
    ['Quota', withColumn('products.csv', 'Quota', 1, 2)],
    ['Max per client', withColumn('products.csv', 'Max per client', 1, 2)],
    ['Slots', { ...BANK, 'channels.csv': 'Channel,Slots\nmail,4\ncall,1\n' }],
    ['Budjet', withColumn('products.csv', 'Budjet', 1, 2)],
    ['Agency cost', withColumn('products.csv', 'Agency cost', 1, 2)],
    ['partner_opt_out', withColumn('clients.csv', 'partner_opt_out', 1, 0)],
    ['Status', withColumn('clients.csv', 'Status', 'lapsed', 'Opted out')],
    [
      'Min sales',
      {
        'offers.csv': 'Client,Product,Return\nA,Loan,1\n',
        'products.csv': 'Product,Min sales\nLoan,1\n',
      },
    ],
    ['Budget per channel', withSettings('Budget per channel,5')],
    ['Min contacts', withSettings('Min contacts,2')],
    ['Max contacts', withSettings('Max contacts,40')],
    ['Exclude minors', withSettings('Exclude minors,yes')],
    ['Budget', { ...BANK, 'offers.csv': `Budget: 500\n${OFFERS}` }],
    ['Goal', withSettings('Goal,happiness')],
    ['agents.csv', { ...BANK, 'agents.csv': 'Agent,Capacity\nAnn,4\n' }],
    ['caps.csv', { ...BANK, 'caps.csv': 'What,How many\nLetters,4\n' }],
    ['channels.csv', { ...BANK, 'channels.csv': 'Channel,Capacity\nmail,4\ncal,1\n' }],
    ['suppression.xlsx', { ...BANK, 'suppression.xlsx': 'PK' }],
  ])('%s', async (name, files) => {
    const folder = folderWith(files);
    const { fault } = await previewCampaign(folder);
    expect(fault.remedies).toContainEqual({ kind: 'leave-unused', name });
    expect((await openInstance(folder, { unused: [name] })).rules).toEqual([]);
  });
});

test('facts and remarks are no rules, and are noted on every way in', async () => {
  const folder = folderWith({
    ...withColumn('clients.csv', 'Credit limit', 500, 900),
    'settings.csv': 'Owner,Ann\nYear,2027\n',
  });
  const { notes } = await openInstance(folder);
  expect(notes.join('\n')).toMatch(
    /no rule in the files uses: .*"Credit limit"[^]*Settings not used: "Owner", "Year"/,
  );
  expect((await previewCampaign(folder)).notes).toEqual(notes);
  expect((await openInstance(join(folder, 'offers.csv'))).notes).toEqual(notes);
});

test('a correction that names its header follows that column', async () => {
  const columns = [null, { role: 'return', header: 'KX9' }, { role: 'cost', header: 'Gone' }];
  const instance = await read(
    { 'x.csv': 'Client,Product,KX9\nA,Loan,7\n' },
    { mapping: { 'x.csv': { columns } } },
  );
  expect(offersOf(instance)).toEqual(['A Loan 0 7']);
  expect(notesOf(instance)).toMatch(/mapping not used: "x.csv: Gone"/);
});

test('numbered tables of activities are found by a scan, and open with their rules', async () => {
  const root = folderWith({
    'X1/table1.csv':
      'Activity,Day,Channel,TargetProducts,Cost\n1,4,email,1,0.0\n2,9,call center,2,4.5\n',
    'X1/table2.csv':
      'Customer,Activity,ExpectedProfit,ResponseProbability\n1,2,-0.5,0.04\n1,1,11,0.01\n',
    'X1/table3.csv':
      'Index,Type,StartDay,EndDay,Channels,TargetProducts,Bound\n1,Minimum sales,1,9,ALL,2,0.5\n',
    'X1/table4.csv':
      'Index,Channel1,TargetProduct1,Channel2,TargetProduct2,Lag\n1,email,ALL,call center,ALL,7\n',
  });
  const { instances } = await findInstances([root]);
  expect(instances).toEqual([join(root, 'X1')]);
  const instance = await openInstance(instances[0]);
  expect(offersOf(instance, 'Day')).toEqual(['1 1 0 11 4', '1 2 4.5 4 9']);
  expect(instance.rules).toMatchObject([
    { measure: 'responses', min: 0.5, penalty: 11 },
    { kind: 'conflict', daysApart: 7 },
  ]);
});

describe('converting', () => {
  const everyday = () =>
    read({
      ...withColumn('products.csv', 'Min spend,Max offers', '1,', ',1'),
      'clients.csv':
        'Client,Segment,Limit,Score,Min offers\nA,young,no limit,700,1\nB,senior,2,650,\n',
      'segments.csv': 'Segment,Max offers,Budget\nyoung,1,5\nsenior,2,9\n',
      'settings.csv': 'Goal,Minutes\nTotal contacts,3\n',
      'rules.csv': 'Rule,Max,Contact channel\nFew calls,1,call\n',
      'history.csv': 'Client,Date,Channel\nA,2027-02-20,call\n',
    });
  const generated = async () =>
    generateInstance({
      family: 'campaign',
      clients: 40,
      products: 12,
      rules: ['telecom', 'households', 'products', 'policies'],
    });

  test.each([
    ['everyday spellings', 'csv', everyday],
    ['everyday spellings', 'xlsx', everyday],
    ['a generated campaign', 'csv', generated],
  ])('%s to %s keeps offers, attributes, rules, history and goal', async (_, format, make) => {
    const before = await make();
    const path = join(folderWith(), format === 'csv' ? 'a' : 'a.xlsx');
    await writeInstance(path, before, format);
    const after = await openInstance(path);
    const names = before.attributes.map(({ name }) => name);
    const meaning = (it) => [
      offersOf(it, ...names),
      limitsOf(it).sort(),
      it.goal,
      it.hurdle,
      [...it.contactLimit],
      [...it.budget],
      [...(it.history?.day ?? [])],
    ];
    expect(meaning(after)).toEqual(meaning(before));
    expect(after.rules.map(({ ifOpen }) => ifOpen).sort()).toEqual(
      before.rules.map(({ ifOpen }) => ifOpen).sort(),
    );
  });

  test('to text refuses what would change the plan, and names the rest', async () => {
    const path = join(folderWith(), 'a.txt');
    expect(await refusal(writeInstance(path, await everyday(), 'text'))).toMatch(
      /cannot hold rules/,
    );
    expect(await refusal(writeInstance(path, await read(BANK), 'text'))).toMatch(
      /several offers of one product/,
    );
    const plain = await read({
      'offers.csv': 'Client,Product,Cost,Return,Tier\nA,Loan,2,5,x\nB,Card,3,7,y\n',
    });
    await writeInstance(path, plain, 'text');
    expect(lossesOf(plain, 'text').join()).toMatch(/"Tier".*hurdle.*budget/);
    expect(await openInstance(path)).toMatchObject({
      hurdle: 0,
      budget: Float64Array.of(3, 4),
      contactLimit: Int32Array.of(2, 2),
    });
  });

  test('into a folder with rules of another campaign is refused', async () => {
    const folder = folderWith({ 'rules.csv': 'Rule,Max\nMine,1\n' });
    expect(await refusal(writeInstance(folder, await read(BANK), 'csv'))).toMatch(
      /rules.csv: it would be read/,
    );
  });
});
