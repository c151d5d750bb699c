import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { textField } from '../../../solver-worker/formats/input/fields';
import { readRulesFile } from '../../../solver-worker/formats/campaign/rules-file';
import { ruleSheets } from '../../../solver-worker/formats/campaign/write/rule-sheets';
import { REPORT_HEADER } from '../../../solver-worker/formats/campaign';
import { writeWorkbook } from '../../../solver-worker/formats/xlsx/write';
import { fileWith, folderWith, refusal, SAVINGS, workbookWith } from '../support';
import { applied, bank, tablesIn } from './support';

const RULES = `Rule,Measure,Per,Min,Max,Within days,Penalty,Channel,Segment
Total budget,spend,,,50000,,,,
Call centre,Minutes,Branch,,2400,,,call,
Senior sales,responses,,120,,,40,,senior
Not too much mail,share of offers,,,30%,,,mail,
Low risk,average Risk,Product,,0.04,,,,
No fatigue,offers,client,,2,30,,email; sms,
`;
const where = (attribute, criterion) => [{ attribute, criterion }];
const MEANT = [
  { name: 'Total budget', measure: 'spend', max: 50000 },
  {
    name: 'Call centre',
    measure: 'Minutes',
    per: ['Branch'],
    max: 2400,
    where: where('Channel', 'call'),
  },
  {
    name: 'Senior sales',
    measure: 'responses',
    min: 120,
    penalty: 40,
    where: where('Segment', 'senior'),
  },
  {
    name: 'Not too much mail',
    measure: 'offers',
    form: 'share',
    max: 0.3,
    where: where('Channel', 'mail'),
  },
  { name: 'Low risk', measure: 'Risk', form: 'average', per: ['Product'], max: 0.04 },
  {
    name: 'No fatigue',
    measure: 'offers',
    per: ['client'],
    max: 2,
    withinDays: 30,
    where: where('Channel', 'email; sms'),
  },
].map((rule) => ({ kind: 'limit', ...rule }));

const rulesIn = async (text, name = 'rules.csv', options = {}) =>
  (await applied({ [name]: text }, options)).rules;

test.each(
  Object.entries({
    'no change': (text) => text,
    ...SAVINGS,
    'a title': (text) => `Rules\nSpring campaign, second draft\n\n${text}`,
    synonyms: (text) =>
      text.replace(
        /.*/,
        'Name,Metric,For each,At least,Maximum,Window (days),Penalty per unit,Channel,Segment',
      ),
    'units, a comment and totals': (text) =>
      `${text.replace('\n', '\n,,,-,,(days),EUR,,\n# from legal\n')}Total,,,120,52402.34,30,40,,`,
    'full-width letters': (text) => text.replace('senior', 'ｓｅｎｉｏｒ'),
    'short rows': (text) => text.replace(/,+$/gm, ''),
    "R's blanks and row names": (text) =>
      text
        .trim()
        .split('\n')
        .map((line, row) => `"${row || ''}",${line}`.replace(/,(?=,|$)/g, ',NA'))
        .join('\n'),
    'semicolons and decimal commas': (text) =>
      text
        .replace('email; sms', '"email| sms"')
        .replaceAll(',', ';')
        .replace('0.04', '0,04')
        .replace('50000', '50.000 €'),
  }),
)('the rules are the same with %s', async (_, save) => {
  expect(await rulesIn(save(RULES))).toEqual(MEANT);
});

test.each([
  ['Measure', 'avg(Risk)', { measure: 'Risk', form: 'average' }],
  ['Measure', '% of Spend', { measure: 'spend', form: 'share' }],
  ['Measure', 'Total cost', { measure: 'spend' }],
  ['Measure', 'Average balance', { measure: 'Average balance' }],
  ['Measure', 'average Average balance', { measure: 'Average balance', form: 'average' }],
  ['Per', 'Branch, Channel', { per: ['Branch', 'Channel'] }],
  ['Per', 'each customer', { per: ['customer'] }],
  ['Within days', '2 weeks', { withinDays: 14 }],
  ['From', '11 Mar 2027', { from: '2027-03-11' }],
  ['Enabled', 'no', { off: true }],
  ['Status', 'new', { where: where('Status', 'new') }],
  ['Region', 'NA', { where: where('Region', 'NA') }],
  ['Channel', 'not call or sms', { where: where('Channel', 'not call; sms') }],
  ['Risk', '>= 0,02', { where: where('Risk', '>= 0.02') }],
  ['Risk', '=< 4,5 %', { where: where('Risk', '<= 0.045') }],
  ['Age', '18-25', { where: where('Age', '>= 18; <= 25') }],
  ['Age', '65+', { where: where('Age', '>= 65') }],
  ['Average balance', '> €1.000,50', { where: where('Average balance', '> 1000.5') }],
  ['Date', '>= 13.03.2027', { where: where('Date', '>= 2027-03-13') }],
  ['Date', '2027-03-04 to 2027-03-12', { where: where('Date', '>= 2027-03-04; <= 2027-03-12') }],
  ['Channel', 'ALL', {}],
])('%s may say %j', async (header, cell, meant) => {
  expect(await rulesIn(`Rule\tMax\t${header}\nA\t1\t${cell}\n`)).toEqual([
    { kind: 'limit', name: 'A', measure: 'offers', max: 1, ...meant },
  ]);
});

test('a limit may name a column, and one date tells the order of the others', async () => {
  const [rule] = await rulesIn(
    'Measure,Per,Max,From,To\nMinutes,Branch,Capacity,03/04/2027,03/25/2027',
  );
  expect(rule).toMatchObject({ max: 'Capacity', from: '2027-03-04', to: '2027-03-25' });
});

test('every rule gets a name of its own', async () => {
  const instance = { ...bank(), rules: [{ kind: 'limit', name: 'Cap', measure: 'offers' }] };
  const files = {
    'rules.csv': 'Rule,Max\n,1\nCap,2\nCap,3',
    'conflicts.csv': 'First,Then\nLoan,Insurance',
  };
  const { rules } = await applied(files, {}, instance);
  expect(rules.map(({ name }) => name)).toEqual([
    'Cap',
    'Rule 1',
    'Cap (2)',
    'Cap (3)',
    'Conflict 1',
  ]);
});

test('a column is a filter, a noted remark, refused, or left unused on request', async () => {
  const files = { 'rules.csv': 'Rule,Max,Comment,Priority\nA,1,from legal,high\n' };
  expect(await refusal(applied(files))).toMatch(
    /line 2, column D: .*"Priority".*--unused "Priority"/,
  );
  const { rules, notes } = await applied(files, { unused: ['priority'] });
  expect(rules).toEqual([{ kind: 'limit', name: 'A', measure: 'offers', max: 1 }]);
  expect(notes.join()).toMatch(/"Priority" was left unused.*"Comment" was left unused/);
});

test.each([
  ['Measure,Max\nspnd,1', /rules.csv, line 2, column A: .*no measure "spnd". Did you mean "spend"/],
  ['Measure,Max,Segmnt\n,1,young', /line 2, column C: .*Did you mean "Segment"/],
  ['Measure,Min,Maxx\n,1,2', /line 2, column C: .*Did you mean "Max"/],
  ['Measure,Max,Channel\n,1,maill', /line 2, column C: .*Did you mean "mail"/],
  ['Measure,Max,Per\n,1,Brnch', /line 2, column C: .*Did you mean "Branch"/],
  ['Measure,Min,Max\n,5,1', /line 2, column B: .*Min of 5 is above its Max of 1/],
  ['Measure,Max\nspend,50k', /line 2, column B: expected a number/],
  ['Measure,Max\noffers,30%', /column B: .*"share of offers"/],
  ['Measure,Max\nshare of offers,30', /column B: .*Write 30%/],
  ['Measure;Max\nspend;50.000', /column B: .*ambiguous.*--decimal/],
  ['Measure,Max,Penalty\nspend,50,000', /column C: .*50,000 is one number/],
  ['Measure,Max,From\n,1,03/04/2027', /column C: .*ambiguous.*--date-order/],
  ['Measure,Max,From\n,1,12', /column C: .*expected a date/],
  ['Measure,Min,Max,Region\nspend,NA,1,NA', /column D: expected either a blank or the Region NA/],
  ['Measure,Max,On\n,1,maybe', /column C: expected yes or no/],
  ['Measure,Max,Channel\n,1,#REF!', /column C: .*formula error/],
  ['Measure,Max,At most\n,1,2', /line 1, column C: expected one column/],
  ['Measure,,Max\nspend,mail,2', /line 2, column B: expected a header/],
  [`Measure,Max\n${'spend,1\n'.repeat(5001)}`, /line 5002: .*at most 5,000 rules/],
])('faulty rules %# are refused with the place and the cause', async (text, message) => {
  expect(await refusal(rulesIn(text))).toMatch(message);
});

test('a window needs dates', async () => {
  const reading = applied(
    { 'rules.csv': 'Rule,Max,Within days\nA,1,30' },
    {},
    { ...bank(), attributes: [] },
  );
  expect(await refusal(reading)).toMatch(/line 2, column C: .*needs dates/);
});

describe('rules about two offers', () => {
  const rest = { name: 'Rest', first: where('Channel', 'call'), then: where('Product', 'Loan') };

  test.each([
    ['conflicts.csv', 'Rule,First Channel,Then Product,Days apart', { kind: 'conflict' }],
    ['Spring - Conflicts.csv', 'name,channel_1,product_2,min_gap', { kind: 'conflict' }],
    ['sheet4.csv', 'Rule,FirstChannel,ThenProduct,DaysApart', { kind: 'conflict' }],
    ['only_with.csv', 'RULE,FIRST CHANNEL,THEN PRODUCT,DAYS APART', { kind: 'only-with' }],
  ])('%s may be headed %s', async (name, header, kind) => {
    expect(await rulesIn(`${header}\nRest,call,Loan,14`, name)).toMatchObject([
      {
        ...kind,
        ...rest,
        daysApart: 14,
        first: [{ criterion: 'call' }],
        then: [{ criterion: 'Loan' }],
      },
    ]);
  });

  test('a total row bans nothing, and both offers need a column', async () => {
    const rules = await rulesIn(
      'Rule,First,Then,Days apart\nA,Loan,Gold\u00a0card,9\nTotal,,,9',
      'conflicts.csv',
    );
    expect(rules.map(({ then }) => then)).toEqual([where('Product', 'Gold card')]);
    expect(await refusal(rulesIn('Rule,First\nA,Loan', 'only with.csv'))).toMatch(
      /columns for both offers/,
    );
  });

  test("a client's attribute holds for both offers, and an offer's must say which", async () => {
    const [rule] = await rulesIn('First,Then,Segment\nLoan,Insurance,young', 'conflicts.csv');
    expect([rule.first[1], rule.then[1]]).toEqual([
      ...where('Segment', 'young'),
      ...where('Segment', 'young'),
    ]);
    expect(
      await refusal(rulesIn('First,Then,Channel\nLoan,Insurance,sms', 'conflicts.csv')),
    ).toMatch(/"First Channel" or "Then Channel"/);
    expect(await refusal(rulesIn('First,Then,Penalty\nLoan,Insurance,5', 'conflicts.csv'))).toMatch(
      /only a row of Rules can be soft/,
    );
  });
});

test.each([
  ['Business rules.csv', 'Rule,Max\nA,1', 'rules'],
  ['table9.csv', 'Measure,Min,Max\nspend,1,2', 'rules'],
  ['rules.csv', 'Hurdle rate,10%\nContact limit,2', undefined],
  ['limits.csv', 'Client,Max\nC1,2', undefined],
  ['conflicts.csv', 'First product,Second product\nLoan,Card', undefined],
  ['conflicts.csv', 'Product 1,Product 2,Reason\nLoan,Card,alike', undefined],
  ['exclusions.csv', 'Loan,Card', undefined],
  ['exclusions.csv', 'Customer ID,Product\nC1,Loan', 'do-not-contact'],
  ['opt-outs.csv', 'C1\nC2', 'do-not-contact'],
  ['clients.csv', 'id,first_name,cost_1,cost_2,lag\n1,Ann,1,2,3', undefined],
  ['scores_after_suppression.csv', 'Client,Product,Score\nC1,Loan,0.1', undefined],
  ['purchase_history.csv', 'Client,Date,Product\nC1,2027-01-01,Loan', undefined],
  ['crm.csv', 'Client,Sent on,Channel\nC1,2027-01-01,sms', 'history'],
  ['offers.csv', 'Client,Date,Product\nC1,2027-01-01,Loan', undefined],
])('%s with %j is %s', async (name, text, role) => {
  const [found] = await tablesIn({ [name]: text });
  const ofRecords = ['rules', 'conflicts', 'only-with', 'history', 'do-not-contact'];
  expect(ofRecords.find((it) => it === found.role)).toBe(role);
});

test('the telecom tables map onto rules, with the largest absolute profit as penalty', async () => {
  const files = {
    'table3.csv': `Index,Type,StartDay,EndDay,Channels,TargetProducts,Bound
1,Minimum assignment,1,28,email,ALL,2.0
2,Maximum assignment,1,28,fax,ALL,2.5
3,Budget,1,117,mail; sms,ALL,9.5
4,Maximum sales,1,117,ALL,11,0.5
5,Maximum contact,1,117,ALL,ALL,3.0`,
    'table4.csv': 'Index,Channel1,TargetProduct1,Channel2,TargetProduct2,Lag\n1,call,ALL,ALL,11,90',
  };
  const { rules } = await applied(files, {}, bank({ days: [1, 20, 40, 60] }));
  const limit = (name, measure, rest) => ({
    kind: 'limit',
    name,
    measure,
    from: 1,
    to: 117,
    ...rest,
  });
  expect(rules).toEqual([
    limit('Minimum assignment 1', 'offers', {
      min: 2,
      penalty: 21,
      to: 28,
      where: where('Channel', 'email'),
    }),
    limit('Maximum assignment 2', 'offers', { max: 2.5, to: 28, where: where('Channel', 'not *') }),
    limit('Budget 3', 'spend', { max: 9.5, where: where('Channel', 'mail; sms') }),
    limit('Maximum sales 4', 'responses', {
      max: 0.5,
      penalty: 21,
      where: where('TargetProducts', '11'),
    }),
    limit('Maximum contact 5', 'offers', { max: 3, per: ['client'] }),
    {
      kind: 'conflict',
      name: 'Conflict 1',
      first: where('Channel', 'call'),
      then: where('TargetProducts', '11'),
      daysApart: 90,
    },
  ]);
});

describe('written rules', () => {
  const rules = [
    ...MEANT,
    {
      kind: 'limit',
      name: '=Odd, "one"',
      measure: 'Average balance',
      min: -1.5,
      from: '2027-03-04',
      to: '2027-03-20',
      off: true,
    },
    {
      kind: 'limit',
      name: 'Twice',
      measure: 'offers',
      per: ['Product'],
      min: 2,
      ifOpen: true,
      where: [...where('Age', '>= 18'), ...where('Age', 'not 30'), ...where('Status', 'new')],
    },
    { kind: 'conflict', name: 'Any two', first: [], then: [] },
    {
      kind: 'conflict',
      name: 'Rest',
      first: where('Channel', 'call'),
      then: where('Channel', 'mail'),
      daysApart: 14,
    },
    {
      kind: 'only-with',
      name: 'Cover',
      first: where('Product', 'Loan'),
      then: where('Product', 'Insurance'),
    },
  ];

  test('read back the same from CSV', async () => {
    const line = (cells) =>
      cells.map((cell) => (typeof cell === 'string' ? textField(cell) : cell)).join();
    const files = ruleSheets(rules).map(({ name, columns, rows }) => [
      `${name}.csv`,
      [columns.map(({ header }) => header), ...rows].map(line).join('\n'),
    ]);
    expect((await applied(Object.fromEntries(files))).rules).toEqual(rules);
  });

  test('read back the same from a workbook of results, with or without a campaign', async () => {
    const path = join(folderWith(), 'results.xlsx');
    const sheets = ruleSheets(rules).map((sheet) => ({
      ...sheet,
      columns: [...sheet.columns, { header: REPORT_HEADER }, { header: 'Limit' }],
      rows: sheet.rows.map((row) => [...row, 'A sentence.', 7]),
    }));
    await writeWorkbook(path, [
      { name: 'Summary', columns: [{ header: 'A' }], rows: [] },
      ...sheets,
    ]);
    expect((await readRulesFile(path, { ...bank(), rules })).rules).toEqual(rules);
    expect((await readRulesFile(path, null)).rules).toEqual(rules);
  });

  test('a file without rules is refused', async () => {
    const reading = readRulesFile(fileWith('a,b\n1,2', 'other.csv'), null);
    expect(await refusal(reading)).toMatch(/other.csv: expected a table of Rules/);
  });
});

test("a sheet's percentages and dates are read as shown, and a fault names its cell", async () => {
  const row = ['share of offers', { value: 0.3, format: '0%' }, new Date('2027-03-11')];
  const path = await workbookWith({ Rules: [['Measure', 'Max', 'From'], row] });
  expect((await readRulesFile(path, bank())).rules).toMatchObject([
    { max: 0.3, from: '2027-03-11' },
  ]);
  expect(await refusal(readRulesFile(path, bank({ days: [1, 2, 3, 4] })))).toMatch(
    /sheet "Rules", cell C2: .*expected a day number/,
  );
});
