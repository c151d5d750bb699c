import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { previewCampaign } from '../../solver-worker/formats/campaign/preview';
import { stampOf } from '../../solver-worker/formats/fingerprint';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { notesOf, offersOf, read, refused } from './campaign-support';
import { folderWith, refusal, workbookWith } from './support';

const PRODUCTS = { 'products.csv': 'Product,Unit cost\nLoan,2\nCard,3\n' };
const VALUES = { 'products.csv': 'Product,Unit cost,Value\nLoan,2,100\nCard,3,100\n' };
const WIDE = 'Client,Return Loan,Return Card\nA1,10,20\nA2,30,40\n';
const LONG = 'Client,Product,Return\nA1,Loan,10\nA1,Card,20\nA2,Loan,30\nA2,Card,40\n';
const OFFERS = ['A1 Loan 2 10', 'A1 Card 3 20', 'A2 Loan 2 30', 'A2 Card 3 40'];
const clients = (text) => ({ ...PRODUCTS, 'clients.csv': text });

describe('what a report adds is left out, with a note:', () => {
  test.each([
    ['a total', `${WIDE}TOTAL:,40,60\n`, /"TOTAL:" \(row 4\)/],
    ['a total on top', WIDE.replace('A1', 'Gesamt,40,60\nA1'), /"Gesamt" \(row 2\)/],
    ['a total with a no-break space', `${WIDE}Grand\u00a0Total,40,60\n`, /1 row of totals/],
    ['statistics', `${WIDE}Count,2,2\nMax,30,40\n`, /2 rows of totals/],
    ['a sum and an average', `${WIDE}Sum,40,60\nAverage,20,30\n`, /2 rows of totals/],
    ['subtotals', `${WIDE.replace('A2', 'Total West,10,20\nA2')}East subtotal,30,40\n`, /2 rows/],
    [
      'subtotals beside a blank ID',
      'Area,Client,Loan,Card\nW,A1,10,20\nW Total,,10,20\nE,A2,30,40\nGrand Total,,40,60\n',
      /"W Total"/,
    ],
    [
      'long subtotals',
      `${LONG.replace('A2', 'A1 Total,,30\nA2')}A2,All,70\nAll,Loan,40\n`,
      /3 rows/,
    ],
    [
      'a margin column',
      'Client,Loan,Card,Total\nA1,10,20,30\nA2,30,40,70\n',
      /columns of totals: "Total"/,
    ],
    [
      'a footer',
      `${WIDE}\nExported by J. Doe, Marketing\nRows,2\nConfidential\n`,
      /3 lines of footer/,
    ],
    ['a footer without a gap', `${WIDE}Report generated 2027-03-04 09:14\n`, /footer/],
    ['a footer padded with commas', `${WIDE},,\nSource: CRM extract,,\n`, /"Source: CRM extract"/],
    ['a row of units', WIDE.replace('A1', ',EUR,EUR\nA1'), /row of units: "EUR"/],
    ['units in brackets', WIDE.replace('A1', 'text,(€),(€ per offer)\nA1'), /row of units/],
  ])('%s', async (_, text, note) => {
    const instance = await read(clients(text));
    expect(offersOf(instance)).toEqual(OFFERS);
    expect(notesOf(instance)).toMatch(note);
  });

  test('totals, units and footers around the products', async () => {
    const products =
      'Product,Unit cost,Budget\n,EUR,EUR\nLoan,2,5\nCard,3,6\nTotal,,11\n\nSource: finance\n';
    const instance = await read({ 'clients.csv': WIDE, 'products.csv': products });
    expect([offersOf(instance), [...instance.budget]]).toEqual([OFFERS, [5, 6]]);
    expect(notesOf(instance)).toMatch(/"products.csv": 1 row of totals[^]*"Source: finance"/);
  });
});

test('a company called Total is a client, and a row of units can say percent', async () => {
  const instance = await read({
    ...VALUES,
    'clients.csv': 'Client,Prob Loan,Prob Card\n,%,%\nAcme,10,\nTotal Energies,,20\n',
  });
  expect(offersOf(instance)).toEqual(['Acme Loan 2 10', 'Total Energies Card 3 20']);
  expect(notesOf(instance)).toMatch(/"Total Energies" .* was read as a client/);
});

test.each(
  Object.entries({
    'measures above products': clients(
      ',return,return\nproduct,Card,Loan\nclient_id,,\nA1,20,10\nA2,40,30\n',
    ),
    'products above measures': clients(
      'product,Loan,Loan,Card,Card\n,cost,return,cost,return\nclient,,,,\nA1,2,10,3,20\nA2,2,30,3,40\n',
    ),
    'a stacked pivot with margins': clients(
      ',cost,cost,cost,return,return,return\nproduct,Loan,Card,All,Loan,Card,All\nclient,,,,,,\nA1,2,3,5,10,20,30\nA2,2,3,5,30,40,70\nAll,4,6,10,40,60,100\n',
    ),
    'a pivot with its axis names': clients('product,Loan,Card\nclient,,\nA1,10,20\nA2,30,40\n'),
    "Excel's pivot of two measures": clients(
      ',Column Labels,,,,,\n,Sum of cost,,Sum of return,,Total Sum of cost,Total Sum of return\nRow Labels,Loan,Card,Loan,Card,,\nA1,2,3,10,20,5,30\nA2,2,3,30,40,5,70\nGrand Total,4,6,40,60,10,100\n',
    ),
    'a pivot of profits': clients(
      'Sum of expected profit,Column Labels,\nRow Labels,Loan,Card\nA1,8,17\nA2,28,37\n',
    ),
    "R's row names as IDs": clients('"Loan" "Card"\n"A1" 10 20\n"A2" 30 40\n'),
    'ranked offers': {
      ...VALUES,
      'nbo.csv': 'id,offer_1,offer_2,score_1,score_2\nA1,Card,Loan,0.2,0.1\nA2,Card,Loan,0.4,0.3\n',
    },
    'a score file per product': {
      ...VALUES,
      'loan_scores.csv': 'id,score\nA1,0.1\nA2,0.3\n',
      'Card.csv': 'id,propensity\nA2,0.4\nA1,0.2\n',
      'clients.csv': 'id\nA1\nA2\n',
    },
    'a long file per product': {
      ...PRODUCTS,
      'a_loan.csv': LONG.replace(/.*Card.*\n/g, ''),
      'b_card.csv': LONG.replace(/.*Loan.*\n/g, ''),
    },
    'long tables of probabilities and values': {
      ...PRODUCTS,
      'p.csv': LONG.replace('Return', 'Probability').replace(/,(\d)0/g, ',0.$1'),
      'v.csv': 'Client,Product,Value\nA2,Card,100\nA2,Loan,100\nA1,Loan,100\nA1,Card,100\n',
    },
    'a value per client': {
      ...PRODUCTS,
      'clients.csv': 'Client,CLV\nA1,100\nA2,200\n',
      'scores.csv': 'Client,Loan,Card\nA1,0.1,0.2\nA2,0.15,0.2\n',
    },
    'net profit': clients('Client,Net profit Loan,Expected profit Card\nA1,8,17\nA2,28,37\n'),
    'a return and a profit, and no cost': {
      'offers.csv':
        'Client,Product,Return,Profit\nA1,Loan,10,8\nA1,Card,20,17\nA2,Loan,30,28\nA2,Card,40,37\n',
    },
    'no Products table': {
      'x.csv': 'Client,cost_Loan,cost_Card,Loan revenue,Card revenue\nA1,2,3,10,20\nA2,2,3,30,40\n',
    },
    'costs in a second table of products': {
      'clients.csv': WIDE,
      'products.csv': 'Product,Budget\nLoan,9\nCard,9\n',
      'prices.csv': 'Product,Unit cost\nCard,3\nLoan,2\n',
    },
    'parts in a subfolder': {
      ...PRODUCTS,
      'offers/part-00000.csv.gz': gzipSync(LONG.replace(/A2.*\n/g, '')),
      'offers/part-00001.csv.gz': gzipSync(LONG.replace(/A1.*\n/g, '')),
    },
  }),
)('%s open', async (_, files) => {
  const folder = folderWith(files);
  expect(offersOf(await openInstance(folder))).toEqual(OFFERS);
  expect((await findInstances([folder])).instances).toHaveLength(1);
});

test('a workbook may have a sheet of scores per product, under merged-looking headers', async () => {
  const path = await workbookWith({
    Products: [
      ['Product', 'Cost'],
      ['Loan', 2],
      ['Card', 3],
    ],
    Loan: [
      ['Client', 'Expected return'],
      ['A1', 10],
      ['A2', 30],
    ],
    Card: [
      ['Client', 'Expected return'],
      ['A2', 40],
      ['A1', 20],
    ],
  });
  expect(offersOf(await openInstance(path))).toEqual(OFFERS);
});

test('a new part of a table changes the stamp of its campaign', () => {
  const folder = folderWith({ ...PRODUCTS, 'offers/part-0.csv': LONG });
  const before = stampOf(folder);
  mkdirSync(join(folder, 'exports'));
  writeFileSync(join(folder, 'exports', 'plan.csv'), LONG);
  expect(stampOf(folder)).toBe(before);
  writeFileSync(join(folder, 'offers', 'part-1.csv'), LONG);
  expect(stampOf(folder)).not.toBe(before);
});

test('IDs that differ by .0 are one client, with a note', async () => {
  const instance = await read(
    clients('Client,Product,Return\n7.0,Loan,10\n7,Card,20\n1e+05,Card,1\n'),
  );
  expect(offersOf(instance)).toEqual(['7 Loan 2 10', '7 Card 3 20', '100000 Card 3 1']);
  expect(notesOf(instance)).toMatch(/"7.0" were read as "7"/);
});

test('uplifts may be negative, and probabilities may not', async () => {
  const scores = (word) => ({
    ...VALUES,
    'clients.csv': `Client,${word} Loan,${word} Card\nA1,-0.1,0.2\n`,
  });
  expect(offersOf(await read(scores('CATE')))).toEqual(['A1 Loan 2 -10', 'A1 Card 3 20']);
  expect(await refused(scores('Probability'))).toMatch(/from 0 to 1/);
});

test.each([
  [
    'a blank ID',
    clients(WIDE.replace('A2', 'NaN')),
    /line 3, column A: expected a client ID.*"NaN"/,
  ],
  ['a rounded ID', clients(WIDE.replace('A2', '"1,23457E+15"')), /line 3.*E\+15.*digits are lost/],
  [
    'an ID that lost its zeros',
    {
      ...PRODUCTS,
      'clients.csv': 'Client\n007\n',
      'offers.csv': 'Client,Product,Return\n7,Loan,1\n',
    },
    /"007".*leading zeros/,
  ],
  [
    'a sum under an unknown label',
    clients(`${WIDE}A3,1,2\nYhteensä,41,62\n`),
    /line 5.*"Yhteensä" is the sum/,
  ],
  ['a last row that was cut off', clients(`${WIDE}A3`), /line 4: .*cut off/],
  ['amounts in thousands', clients(WIDE.replace('A1', ',k€,k€\nA1')), /is in "k€"/],
  [
    'a 1,200 before a missing remark',
    {
      'clients.csv': WIDE,
      'products.csv': 'Product,Budget,Fixed cost,Note\nLoan,1,200,90\nCard,900,80,new\n',
    },
    /line 2, column B: "1,200" looks like one number/,
  ],
  [
    'a 3,000 before a missing cell',
    { 'clients.csv': WIDE, 'products.csv': 'Product,Budget,Fixed cost\nLoan,3,000\nCard,900,80\n' },
    /"3,000" looks like one number/,
  ],
  [
    'a 1,200 among budgets',
    {
      'clients.csv': WIDE,
      'products.csv': 'Product,Budget,Minimum,Fixed cost\nLoan,1,200,2\nCard,900,3,50\n',
    },
    /"1,200"/,
  ],
  [
    'a 1,250.5 before a missing return',
    clients('Client,Return Loan,Return Card\nA1,900,20\nA2,1,250.5\nA3,700,35\n'),
    /line 3.*"1,250.5"/,
  ],
  [
    'a total that is a limit',
    { 'clients.csv': WIDE, 'products.csv': 'Product,Budget\nLoan,60\nCard,60\nTotal,50\n' },
    /not the sum of the others/,
  ],
  [
    'segments with sizes',
    { ...PRODUCTS, 'segments.csv': 'Segment,Size,Return Loan,Return Card\nYoung,1200,1,2\n' },
    /"Size" is a head count/,
  ],
  [
    'segments with customers',
    {
      ...PRODUCTS,
      'clients.csv': 'Segment,Customers,Return Loan,Return Card\nYoung,1200,1,2\nOld,300,2,1\n',
    },
    /"Customers" is a head count/,
  ],
])('%s is refused', async (_, files, message) => {
  expect(await refused(files)).toMatch(message);
});

test('small and large numbers side by side are not taken for a split one', async () => {
  const instance = await read(
    clients('Client,Limit,Return Loan,Return Card\nA1,1,200,5\nA2,2,150.5,7\nA3,1,80,6\n'),
  );
  expect(offersOf(instance)).toContain('A1 Loan 2 200');
});

test('IDs whose last digits a spreadsheet zeroed are refused', async () => {
  const rows = [4853361234567890, 4853361234567900, 4853361234567910].map((id) => [id, 'Loan', 5]);
  const path = await workbookWith({ Offers: [['Client', 'Product', 'Return'], ...rows] });
  expect(await refusal(openInstance(path))).toMatch(/only 15 digits/);
});

describe('a lone file of scores', () => {
  test.each([
    [
      'long',
      'customer_id,product,propensity\nA1,Loan,0.1\nA1,Card,0.2\nA2,Loan,0.3\nA2,Card,0.4\n',
    ],
    ['wide', 'customer_id,credit_score,score_Loan,score_Card\nA1,700,0.1,0.2\nA2,650,0.3,0.4\n'],
    ['bare', 'customer_id,age,Loan,Card\nA1,30,0.1,0.2\nA2,40,0.3,0.4\n'],
    [
      'stacked',
      ',probability,probability\nproduct,Loan,Card\ncustomer_id,,\nA1,0.1,0.2\nA2,0.3,0.4\n',
    ],
    [
      'ranked',
      'customer_id,Product1,Confidence1,Product2,Confidence2\nA1,Loan,0.1,Card,0.2\nA2,Card,0.4,Loan,0.3\n',
    ],
  ])('that is %s lists its products, and opens with typed tables', async (_, text) => {
    const folder = folderWith({ 'march.csv': text, 'april.csv': text.replaceAll('A1', 'B1') });
    const path = join(folder, 'march.csv');
    expect((await findInstances([folder])).instances).toEqual([join(folder, 'april.csv'), path]);
    expect(await previewCampaign(path)).toMatchObject({
      productNames: ['Loan', 'Card'],
      hasProductsTable: false,
      missing: ['value', 'cost'],
      fault: { cause: expect.stringMatching(/value per sale/) },
    });
    const typed = {
      Products: [
        ['Product', 'Cost', 'Value'],
        ['Loan', '2', '100'],
        ['Card', '3', '100'],
      ],
      Settings: [
        ['Setting', 'Value'],
        ['Total budget', '7'],
        ['Contact limit', ''],
      ],
    };
    const instance = await openInstance(path, { typed });
    expect(offersOf(instance)).toEqual(OFFERS);
    expect(instance.rules).toMatchObject([{ measure: 'spend', max: 7 }]);
  });

  test('needs no value where the goal is responses', async () => {
    const instance = await read({
      'x.csv': 'Client,Product,Score\nA,Loan,0.5\n',
      'settings.csv': 'Goal,Maximise responses\n',
    });
    expect([instance.goal, offersOf(instance, 'Probability')]).toEqual([
      'responses',
      ['A Loan 0 0 0.5'],
    ]);
  });
});
