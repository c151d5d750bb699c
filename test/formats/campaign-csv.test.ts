import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { previewCampaign } from '../../solver-worker/formats/campaign/preview';
import { openInstance } from '../../solver-worker/formats/open-instance';
import {
  CAMPAIGN,
  CAMPAIGN_FILES,
  campaignWith,
  folderWith,
  opened,
  refusal,
  SAVINGS,
} from './support';

const edited = (name, from, to) => ({ [name]: CAMPAIGN_FILES[name].replace(from, to) });
const clientsHeader = (header) => edited('clients.csv', /.*/, header);
const european = (text) => text.replaceAll(',', ';').replaceAll('.', ',');
const ROSTER = 'Customer,Max offers\n00700,2\n=SUM(A1),1\n<b>,0\n';
const LONG =
  'client,product,cost,return\n00700,Loan,1.5,1200.25\n00700,CAFÉ,2,8\n' +
  '=SUM(A1),Café,2,-3\n<b>,Café,2,4\n<b>,loan,1.5,0\n';
const PRODUCTS_WITH_COST =
  'Name,Unit cost,Budget (€),Min. quantity,Setup cost\nLoan,1.5,3000,1,10.5\nCafé,2,40,2,0\n';

describe('a CSV campaign means the same with', () => {
  test.each(
    Object.entries({
      ...SAVINGS,
      tabs: (text) => text.replaceAll(',', '\t'),
      'semicolons and decimal commas': european,
      'a delimiter hint': (text) => `sep=;\n${european(text)}`,
      quotes: (text) => text.replace(/[^,\n]+/g, '"$&"'),
      'spaces after commas': (text) => text.replaceAll(',', ', '),
      'trailing empty cells': (text) => text.replaceAll('\n', ',,\n,,,\n'),
      'an empty first column': (text) => text.replace(/^(?=.)/gm, ','),
      'a title': (text) => `Spring campaign, final\n\n${european(text)}`,
      'capital headers': (text) => text.replace(/.*/, (header) => header.toUpperCase()),
      'thousands and currency': (text) =>
        text.replace('1200.25', '"$1,200.25"').replace('3000', '"$3,000"').replace('0.07', '7%'),
      'European money': (text) =>
        european(text).replace('1200,25', '1.200,25 €').replace('3000', '3.000'),
    }),
  )('%s', async (_, save) => {
    const files = Object.entries(CAMPAIGN_FILES).map(([name, text]) => [name, save(text)]);
    expect(await opened(folderWith(Object.fromEntries(files)))).toEqual(CAMPAIGN);
  });

  test.each(
    Object.entries({
      'snake case': clientsHeader(
        'cust_id,max_contacts,loan_cost,loan_revenue,cafe_cost,cafe_revenue',
      ),
      'camel case': clientsHeader(
        'id,maxOffers,costLoan,expectedReturnLoan,costCafe,expectedReturnCafe',
      ),
      'German headers': {
        ...clientsHeader(
          'Kunden-Nr.,Max. Kontakte,Kosten Loan,Erwarteter Ertrag Loan,Kosten Café,Erlös Café',
        ),
        ...edited('products.csv', /.*/, 'Produkt,Budget,Mindestmenge,Fixkosten'),
      },
      'French headers': {
        ...clientsHeader(
          'N° client,Limite de contacts,Coût Loan,Revenu attendu Loan,Coût Café,Revenu Café',
        ),
        ...edited('products.csv', /.*/, 'Produit,Budget,Quantité minimale,Coût fixe'),
      },
      'no header above the IDs': edited('clients.csv', 'Client ID', ''),
      'units in headers': clientsHeader(
        'ID,Limit,Loan cost (€),Return Loan (EUR),Cost (Café),Return [Café]',
      ),
      'the symbols of the literature': clientsHeader('i,M,c1,p1,c2,p2'),
      'a header in two rows': clientsHeader(',,Loan,,Café,\nClient,Limit,Cost,Return,Cost,Return'),
      'other columns': edited('clients.csv', /^(?=.)/gm, 'Credit limit,'),
      'the long layout and a list of clients': { 'clients.csv': ROSTER, 'offers.csv': LONG },
      'facts about clients beside the long layout': {
        'clients.csv': ROSTER.replaceAll('\n', ',5,9\n').replace('5,9', 'Income,Score'),
        'offers.csv': LONG.replace('product', 'deal'),
        'customer feedback.csv': 'Client,Remark\nX,good\nX,bad\n',
      },
      'a stray byte in UTF-8': {
        'products.csv': Buffer.concat([
          Buffer.from(CAMPAIGN_FILES['products.csv'].replace('\n', ',Note\n').trimEnd()),
          Buffer.from(',\x96', 'latin1'),
        ]),
      },
      'the long layout alone': {
        'clients.csv':
          'Client,Product,Cost,Return,Contact limit\n00700,Loan,1.5,1200.25,2\n00700,Café,2,8,\n' +
          '=SUM(A1),Loan,1.5,,1\n=SUM(A1),Café,2,-3,1\n<b>,2,2,4,0\n<b>,1,1.5,0,0\n',
      },
      'a column for eligibility': {
        'clients.csv': ROSTER,
        'offers.csv': `${LONG.replace(/\n/g, ',yes\n').replace('yes', 'Eligible')}=SUM(A1),Loan,1,9,no\n`,
      },
      'a cost per product, and bare product names': {
        'clients.csv': 'Client,Loan,Café,Limit\n00700,1200.25,8,2\n=SUM(A1),,-3,1\n<b>,0,4,0\n',
        'products.csv': PRODUCTS_WITH_COST,
      },
      'a table per measure': {
        'clients.csv': ROSTER,
        'costs.csv': 'Client,Café,Loan\n<B>,2,1.5\n00700,2,1.5\n=SUM(A1),2,\n',
        'returns.csv': 'Client,Loan,Café\n00700,1200.25,8\n=SUM(A1),,-3\n<b>,0,4\n',
      },
      'probability × value': {
        'clients.csv':
          'Client,Limit,Prob Loan,Value Loan,Propensity Café,Value Café\n' +
          '00700,2,50%,2400.5,0.25,32\n=SUM(A1),1,,9,1,-3\n<b>,0,0,9,0.5,8\n',
        'products.csv': PRODUCTS_WITH_COST,
      },
      'product codes beside names': {
        ...clientsHeader('Client,Limit,Cost L1,Return L1,Cost K,Return K'),
        'products.csv':
          'Code,Product name,Budget,Minimum,Fixed\nL1,Loan,3000,1,10.5\nK,Café,40,2,0\n',
      },
      'pairs by number, without a header': { 'pairs.csv': '2,1\n' },
      'pairs under a numbered header': {
        'pairs.csv': 'Product 1,Product 2,Why\nCafé,Loan,alike\n',
      },
      'pairs and hurdle among the products': {
        'products.csv':
          'Product,Budget,Minimum,Fixed cost,Hurdle,Cannibal of\nLoan,3000,1,10.5,7%,\nCafé,40,2,0,,Loan\n',
        'pairs.csv': null,
        'settings.csv': null,
      },
      'the hurdle in a title': {
        ...edited('products.csv', /^/, 'Hurdle rate: 7%\n'),
        'settings.csv': null,
      },
      'the hurdle below the products': {
        ...edited('products.csv', /$/, 'Hurdle,7%\n'),
        'settings.csv': null,
      },
      'the hurdle alone in a file': { 'hurdle.csv': '0,07\n', 'settings.csv': null },
      'an unquoted decimal comma in the hurdle': { 'settings.csv': 'Hurdle,0,07\n' },
      'the hurdle before its label': { 'settings.csv': 'Value,Setting\n7%,Hurdle rate\n' },
      'the hurdle beside the products': {
        'products.csv':
          'Product,Budget,Min,Fixed,,,Notes\nLoan,3000,1,10.5,,Hurdle,7%\nCafé,40,2,0,,,\n',
        'settings.csv': null,
      },
      'the hurdle under its label': { 'settings.csv': 'name,hurdle_rate\nSpring,0.07\n' },
      'a hurdle labelled as a percentage': { 'settings.csv': 'Hurdle (%),7\n' },
      'file names that say nothing': {
        ...Object.fromEntries(Object.keys(CAMPAIGN_FILES).map((name) => [name, null])),
        ...Object.fromEntries(
          Object.values(CAMPAIGN_FILES).map((text, at) => [`t${at}.CSV`, text]),
        ),
      },
      'a plan and a mailing list beside it': {
        'clients.milp.csv': 'client,product\n1,1\n',
        'offers.csv': 'Client,Product,Cost,Expected return,Expected profit\n00700,Loan,1,2,1\n',
      },
    }),
  )('%s', async (_, changes) => {
    expect(await opened(campaignWith(changes))).toEqual(CAMPAIGN);
  });
});

test('opening any of its files opens the campaign', async () => {
  const folder = campaignWith();
  for (const name of Object.keys(CAMPAIGN_FILES)) {
    expect(await opened(join(folder, name))).toEqual(CAMPAIGN);
  }
});

test('probabilities under a percent header are percentages, unless they look like fractions', async () => {
  const withChance = (chance) =>
    campaignWith({
      'clients.csv': `Client,Product,Probability (%),Value,Cost\nA,Loan,${chance},200,1\n`,
    });
  expect((await opened(withChance(25))).returns).toEqual([50, null]);
  expect(await refusal(openInstance(withChance(0.25)))).toMatch(/column C: .* is ambiguous/);
});

test("a client's lifetime value does not replace the value of a product", async () => {
  const folder = campaignWith({
    'clients.csv': 'Client,Limit,Lifetime value,Prob Loan,Prob Café\nA,1,900,0.5,0.25\n',
    'products.csv': 'Product,Budget,Cost,Value\nLoan,9,1,10\nCafé,9,1,4\n',
  });
  expect((await opened(folder)).returns).toEqual([5, 1]);
});

test.each([
  ['above the clients', { 'clients.csv': `Contact limit,1\n${LONG}` }],
  ['above the products', edited('products.csv', /^/, 'Max offers per client: 1\n')],
  ['below the products', edited('products.csv', /$/, 'Contact limit,1\n')],
])('a contact limit for all may stand %s', async (_, changes) => {
  const { contactLimit } = await opened(campaignWith({ 'clients.csv': LONG, ...changes }));
  expect(contactLimit).toEqual([1, 1, 1]);
});

test('another code page is refused until it is named', async () => {
  const clients = Buffer.from('Client,Product,Cost,Return\n\xc6\xe5\xed\xff,Loan,1,2\n', 'latin1');
  const folder = campaignWith({ 'clients.csv': clients, 'pairs.csv': null });
  expect(await refusal(openInstance(folder))).toMatch(/encoding is ambiguous.*--encoding/);
  expect((await opened(folder, { encoding: 'windows-1251' })).clients).toEqual(['Женя']);
});

test.each([
  [
    'a short row',
    edited('clients.csv', ',2,-3', ''),
    /clients.csv, line 3: expected 6 values.* found 4/,
  ],
  ['an unquoted comma', edited('clients.csv', '1200', '1,200'), /line 2: .* found 7. Put quotes/],
  [
    'an open quote',
    edited('clients.csv', '<b>', '"<b>'),
    /line 4: a quotation mark is never closed/,
  ],
  [
    'an open quote before a quoted field',
    edited('clients.csv', /00700([^]*)<b>/, '"00700$1"<b>"'),
    /line 2: a quotation mark is never closed/,
  ],
  [
    'an unquoted comma before a blank',
    { 'products.csv': 'Product,Budget,Min,Fixed,Note\nLoan,3,000,1,9,\nCafé,40,2,0,new\n' },
    /line 2: .* found 6. Put quotes/,
  ],
  ['a minimum in percent', edited('products.csv', 'offers', '(%)'), /column C: .* is in percent/],
  [
    'a misspelt cost beside a default',
    { ...edited('clients.csv', 'Cost Loan', 'Cost Laon'), 'products.csv': PRODUCTS_WITH_COST },
    /column C: .*"Laon", which is not in/,
  ],
  [
    'a cost that may be fixed',
    edited('products.csv', 'Fixed cost', 'Campaign cost'),
    /"Campaign cost" is ambiguous/,
  ],
  [
    'a response rate per product',
    { 'products.csv': 'Product,Budget,Min,Fixed,Response rate\nLoan,9,1,1,0.1\nCafé,9,1,1,0.2\n' },
    /"Return Loan" is ambiguous beside "Response rate"/,
  ],
  [
    'an unknown setting and no limits',
    { 'clients.csv': LONG, 'settings.csv': 'Hurdle,7%\nMailings each,1\n' },
    /settings.csv, line 2: .*"Mailings each" was not understood/,
  ],
  ['a word', edited('clients.csv', '-3', 'n/a'), /line 3, column F: .*return of "Café".* "n\/a"/],
  ['a negative cost', edited('clients.csv', '2,8', '-2,8'), /line 2, column E: .*0 or more.* "-2"/],
  [
    'a return without a cost',
    edited('clients.csv', '2,8', ',8'),
    /line 2, column E: .*cost of "Café"/,
  ],
  [
    'a blank limit',
    edited('clients.csv', '<b>,0', '<b>,'),
    /line 4, column B: .*contact limit of "<b>"/,
  ],
  ['a blank ID', edited('clients.csv', '<b>', ''), /line 4, column A: expected a client ID/],
  [
    'a duplicate ID',
    edited('clients.csv', '<b>', '00700'),
    /line 4, column A: duplicate .*"00700".* 2/,
  ],
  [
    'a duplicate product',
    edited('products.csv', 'Café', 'Loan'),
    /line 3, column A: duplicate product/,
  ],
  [
    'an unlisted product',
    edited('products.csv', /Café.*/, ''),
    /column F: .*"Café", which is not in/,
  ],
  ['a product without columns', edited('products.csv', /$/, 'Card,1,1,1'), /return of "Card"/],
  [
    'a budget in thousands',
    edited('products.csv', 'Budget', 'Budget (k€)'),
    /a column for budgets/,
  ],
  [
    'an unknown header',
    edited('products.csv', 'Fixed cost', 'Anlauf'),
    /"Anlauf" was not understood/,
  ],
  [
    'a pair out of range',
    { 'pairs.csv': 'a,b\n1,3\n' },
    /pairs.csv, line 2, column B: .* 1 to 2.* "3"/,
  ],
  ['a pair from 0', { 'pairs.csv': '0,1\n' }, /pairs.csv, line 1, column A: .* found "0"/],
  ['a pair of one', { 'pairs.csv': 'Loan,Loan\n' }, /line 1: "Loan" is paired with itself/],
  ['a hurdle of 10', { 'settings.csv': 'Hurdle,10\n' }, /line 1, column B: .*ambiguous.*--hurdle/],
  ['two hurdles', { 'hurdle.csv': '9%' }, /A campaign has only one/],
  ['pairs that are no text', { 'pairs.csv': 'PK\x03\x04' }, /pairs.csv: expected CSV text/],
  [
    'an unlisted bare name',
    { 'clients.csv': 'ID,Limit,Cost,Loan,Café,Card\nA,1,1,2,3,4\n' },
    /column F: "Card" stands among/,
  ],
  [
    'scores without a value',
    { 'clients.csv': 'ID,Limit,Cost,Loan,Café\nA,1,1,0.2,0.3\n' },
    /a column for the value per sale of "Loan"/,
  ],
  [
    'a duplicate offer',
    { 'clients.csv': `${LONG}<b>,Loan,1,1\n` },
    /line 7, .*duplicate offer.* 6/,
  ],
  [
    'an unlisted client',
    { 'clients.csv': ROSTER, 'offers.csv': `${LONG}X,Loan,1,1\n` },
    /line 7, .*"X" is not in/,
  ],
  [
    'a probability of 5',
    { 'clients.csv': 'Client,Product,Cost,Probability,Value\nA,Loan,1,5,9\n' },
    /from 0 to 1/,
  ],
  [
    'a revenue beside a probability',
    { 'clients.csv': 'Client,Product,Cost,Probability,Revenue\nA,Loan,1,1,9\n' },
    /"Revenue" is ambiguous/,
  ],
  [
    '3.000 and no other decimals',
    { 'products.csv': 'Product;Budget\nLoan;3.000\nCafé;40\n' },
    /"3.000" is ambiguous.*--decimal/,
  ],
])('%s is refused with its place and cause', async (_, changes, message) => {
  expect(await refusal(openInstance(campaignWith(changes)))).toMatch(message);
});

test('the preview shows what was understood, and a corrected mapping completes it', async () => {
  const folder = campaignWith(
    clientsHeader('Client,Wie oft,Cost Loan,Return Loan,Cost Café,Nutzen'),
  );
  const before = await previewCampaign(folder);
  expect(before).toMatchObject({ layout: 'wide', productNames: ['Loan', 'Café'], summary: null });
  expect(before.problem).toMatch(/a column for the return of "Café"/);
  expect(before.tables.map(({ role }) => role)).toEqual([
    'clients',
    'pairs',
    'products',
    'settings',
  ]);
  const [{ columns, rows }] = before.tables;
  expect(columns[3]).toEqual({ header: 'Return Loan', role: 'return', product: 'Loan' });
  expect(columns[5].role).toBe('ignored');
  expect(rows[0]).toEqual({ line: 2, cells: ['00700', '2', '1.5', '1200.25', '2', '8'] });

  const corrected = [
    null,
    { role: 'contactLimit' },
    null,
    null,
    null,
    { role: 'return', product: 'Café' },
  ];
  const options = { mapping: { 'clients.csv': { columns: corrected } } };
  expect(await previewCampaign(folder, options)).toMatchObject({
    problem: null,
    summary: { clients: 3, products: 2, pairs: 1, allowedOffers: 5 },
  });
  expect(await opened(folder, options)).toEqual(CAMPAIGN);
});

test('a table without any header can be mapped by hand', async () => {
  const folder = campaignWith({ 'products.csv': null, 'x.csv': 'Loan,3000,1,10.5\nCafé,40,2,0\n' });
  const columns = ['product', 'budget', 'minOffers', 'fixedCost'].map((role) => ({ role }));
  const mapping = { 'x.csv': { role: 'products', headerLine: 0, columns } };
  expect(await opened(folder, { mapping })).toEqual(CAMPAIGN);
});
