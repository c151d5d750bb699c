// Tables that look plain, but would give a wrong plan if they were taken at first sight.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openInstance, sourceFiles } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { notesOf, offersOf, read, refused } from './campaign-support';
import { folderWith, refusal, workbookWith } from './support';

const OFFERS = {
  'offers.csv':
    'Client,Product,Channel,Cost,Return\nA,Loan,mail,1,9\nA,Loan,call,4,20\nB,Card,mail,1,7\n',
};
const ALL = ['A Loan 1 9', 'A Loan 4 20', 'B Card 1 7'];
const withFlag = (header, a, b) => ({
  ...OFFERS,
  'clients.csv': `Client,${header}\nA,${a}\nB,${b}\n`,
});

describe('opt-outs', () => {
  test.each(['ineligible', 'not_eligible', 'DND', 'deceased', 'do_not_solicit'])(
    'a yes under %s removes the client',
    async (header) => expect(offersOf(await read(withFlag(header, 'Y', 'N')))).toEqual([ALL[2]]),
  );

  test.each(['contact_allowed', 'allow_marketing', 'marketable', 'eligible_flag'])(
    'a no under %s removes the client',
    async (header) => expect(offersOf(await read(withFlag(header, 0, 1)))).toEqual([ALL[2]]),
  );

  test('a list that is named after a channel forbids that channel, if the campaign has it', async () => {
    const calls = await read({ ...OFFERS, 'do_not_call.csv': 'Client\nA\n' });
    expect(offersOf(calls)).toEqual([ALL[0], ALL[2]]);
    expect(notesOf(calls)).toContain('forbids only the offers by "call"');
    expect(offersOf(await read({ ...OFFERS, 'do_not_email.csv': 'Client\nA\n' }))).toEqual([
      ALL[2],
    ]);
  });

  test('lists beside a workbook hold for it, and so do rules that no other table may own', async () => {
    const folder = folderWith({ 'suppression.csv': 'Client\nA\n' });
    const rows = OFFERS['offers.csv'].split('\n').map((line) => line.split(','));
    const path = await workbookWith({ Offers: rows }, join(folder, 'spring.xlsx'));
    expect(offersOf(await openInstance(path))).toEqual([ALL[2]]);
    expect(offersOf(await openInstance(folder))).toEqual([ALL[2]]);
    expect(await sourceFiles(path)).toEqual([path, join(folder, 'suppression.csv')]);
    expect(offersOf(await openInstance(path, { unused: ['suppression.csv'] }))).toEqual(ALL);

    writeFileSync(join(folder, 'rules.csv'), 'Rule,Max\nFew,1\n');
    expect((await openInstance(path)).rules).toMatchObject([{ name: 'Few', max: 1 }]);

    writeFileSync(join(folder, 'offers.csv'), OFFERS['offers.csv']);
    const shared = await openInstance(path);
    expect([offersOf(shared), shared.rules]).toEqual([[ALL[2]], []]);
    expect(notesOf(shared)).toContain('"rules.csv"');
  });

  test.each(['csv', 'xlsx'])('a filter on what only they had survives as %s', async (format) => {
    const instance = await read({
      ...OFFERS,
      'rules.csv': 'Rule,Max,Channel\nCalls,1,call\n',
      'do-not-contact.csv': 'Client,Channel\nA,call\n',
    });
    const target = join(folderWith(), `copy.${format}`.replace('.csv', ''));
    await writeInstance(target, instance, format);
    const copy = await openInstance(target);
    expect(offersOf(copy)).toEqual([ALL[0], ALL[2]]);
    expect(copy.rules).toMatchObject(instance.rules);
  });
});

test.each([
  'Details,Values\nClient ID,Opt out\nA,yes\nB,no\n',
  'Details,Values,,\nClient,Opt out,Segment,Age\nA,yes,old,70\nB,no,young,20\n',
  'Customer,,Values\nClient ID,Segment,Opt out\nA,old,yes\nB,young,no\n',
  'Details,Values,\nClient,Segment,Eligible\nA,old,no\nB,young,yes\n',
  'Ref,Opt out,Kind\nA,yes,Member\nB,no,Prospect\n',
])('the header is neither a row of group names nor of data in %j', async (text) => {
  const instance = await read({ ...OFFERS, 'clients.csv': text });
  expect([instance.clients, offersOf(instance)]).toEqual([2, [ALL[2]]]);
});

test('a value that a filter misses by its punctuation alone is noted', async () => {
  const rules = 'Rule,Max,Segment\nFew,1,senior\n';
  const instance = await read({ ...withFlag('Segment', 'senior', 'senior.'), 'rules.csv': rules });
  expect(notesOf(instance)).toContain('The Segment "senior." does not count as "senior".');
});

describe('a column that may rule rows out', () => {
  test.each([
    ['is_subscribed', 'FALSE', 'TRUE'],
    ['subscribed', 'no', 'yes'],
    ['control', 1, 0],
    ['control_group', 'control', 'target'],
    ['In control group?', 'Y', 'N'],
  ])('%s is refused until it is left unused', async (header, a, b) => {
    const files = withFlag(header, a, b);
    expect(await refused(files)).toMatch(/clients.csv, line 1, column B: .*--unused/);
    expect(offersOf(await read(files, { unused: [header] }))).toEqual(ALL);
  });

  test.each([
    ['Active', 'no', 'yes'],
    ['IsActiveMember', 0, 1],
    ['Subscribed', '2020-01-31', '2024-05-01'],
  ])('%s with %j is a mere fact', async (header, a, b) => {
    expect(offersOf(await read(withFlag(header, a, b)))).toEqual(ALL);
  });

  test('is an attribute once a rule names it, and stays one when it is written', async () => {
    const rules = 'Rule,Max,Subscribed\nNot the lapsed,0,no\n';
    const instance = await read({ ...withFlag('Subscribed', 'no', 'yes'), 'rules.csv': rules });
    const copy = join(folderWith(), 'copy');
    await writeInstance(copy, { ...instance, rules: [] }, 'csv');
    expect(offersOf(await openInstance(copy), 'Subscribed').at(-1)).toBe('B Card 1 7 yes');
  });
});

test.each([
  [{ 'offers.csv': 'Client,Product,Return\n' }, /offers.csv: expected a row for each client/],
  [{ 'clients.csv': 'Client,Return Loan\n' }, /clients.csv: expected a row for each client/],
  [{ ...OFFERS, 'products.csv': 'Product,Budget\n' }, /products.csv: .* for each product/],
])('a table without rows is refused as that: %j', async (files, message) => {
  expect(await refused(files)).toMatch(message);
});

describe('limits', () => {
  test('past the largest amount are refused, also as a number in a sheet', async () => {
    const rules = (min) => [
      ['Per', 'Min'],
      ['client', min],
    ];
    const Offers = [
      ['Client', 'Product', 'Return', 'Need'],
      ['A', 'Loan', 9, 1e25],
      ['B', 'Loan', 7, 1],
    ];
    const refusalOf = async (min) =>
      refusal(openInstance(await workbookWith({ Offers, Rules: rules(min) })));
    expect(await refusalOf(1e25)).toMatch(/"Rules", cell B2: .*The limit is 1,000,000,000,000,000/);
    expect(await refusalOf('Need')).toMatch(/"Rules", cell B2: .*"Need" is not a column of num/);
  });

  test.each([
    ['limits.csv', 'Product,Channel,Max offers\nLoan,mail,1\nCard,mail,1\n'],
    ['segments.csv', 'Segment,Channel,Max offers\nold,mail,1\n'],
  ])('%s, by two columns, is not read by one', async (name, text) => {
    const files = { ...withFlag('Segment', 'old', 'young'), [name]: text };
    expect(await refused(files)).toMatch(/and "Channel" together\. Make them rows of Rules/);
  });

  test('a fact about a group, on which its clients agree, is no second key', async () => {
    const { rules } = await read({
      ...withFlag('Branch,Region', 'Leeds,North', 'Bath,South'),
      'branches.csv': 'Branch,Region,Capacity\nLeeds,North,1\nBath,South,2\n',
    });
    expect(rules).toMatchObject([{ per: ['Branch'], max: 'Capacity' }]);
  });

  test.each([
    ['clients.csv', 'Client,exact_offers\nA,1\nB,1\n', 'exact_offers'],
    ['clients.csv', 'Client,must_contact\nA,1\nB,0\n', 'must_contact'],
    ['clients.csv', 'Client,customers_in_segment\nA,30\nB,20\n', 'head count'],
    ['segments.csv', 'segment,offers\nold,1\n', 'looks like a rule'],
    ['products.csv', 'Product,upper_bound\nLoan,1\nCard,1\n', 'upper_bound'],
    ['products.csv', 'Product,share\nLoan,0.5\nCard,0.5\n', 'share'],
    ['settings.csv', 'Max customers,1\n', 'Max customers'],
  ])('%s is refused for %j', async (name, text, cause) => {
    expect(await refused({ ...OFFERS, [name]: text })).toContain(cause);
  });

  test.each([
    ['Max cost', 'spend'],
    ['Total cost limit', 'spend'],
    ['Total capacity', 'offers'],
  ])('the setting %s limits %s', async (label, measure) => {
    const { rules } = await read({ ...OFFERS, 'settings.csv': `${label},2\n` });
    expect(rules).toMatchObject([{ measure, max: 2 }]);
  });

  test('a penalty of n/a, and settings that are no table, are noted', async () => {
    const instance = await read({
      ...OFFERS,
      'rules.csv': 'Rule,Max,Penalty\nFew,1,n/a\n',
      'settings.json': '{}',
    });
    expect(notesOf(instance)).toContain('penalty is "n/a" is hard');
    expect(notesOf(instance)).toContain('"settings.json"');
  });
});

describe('scores', () => {
  test.each([
    { 'offers.csv': 'Client,Product,Points\nA,Loan,3\nA,Card,\nB,Card,5\n' },
    { 'clients.csv': 'Client,Points Loan,Points Card\nA,3,\nB,,5\n' },
  ])('need no return under another goal: %j', async (scores) => {
    const folder = folderWith({
      ...scores,
      'products.csv': 'Product,Cost\nLoan,2\nCard,1\n',
      'settings.csv': 'Goal,Points\n',
    });
    const instance = await openInstance(folder);
    expect(instance.goal).toBe('Points');
    expect(offersOf(instance, 'Points')).toEqual(['A Loan 2 0 3', 'B Card 1 0 5']);
  });

  test.each([
    'return,return,\nLoan,Card,product\n,,customer_id\n3,4,A\n5,6,B\n',
    'note,,return,return\nx,product,Loan,Card\nx,customer_id,,\nx,A,3,4\nx,B,5,6\n',
    ',return,return,note\nproduct,Loan,Card,x\ncustomer_id,,,x\nA,3,4,x\nB,5,6,x\n',
  ])('keep their IDs in the pivot %j', async (text) => {
    expect(offersOf(await read({ 'scores.csv': text }))).toEqual([
      'A Loan 0 3',
      'A Card 0 4',
      'B Loan 0 5',
      'B Card 0 6',
    ]);
  });

  test("take a client's value and cost, though no table lists the products", async () => {
    const instance = await read({
      'offers.csv': 'Client,Product,Probability\nA,Loan,0.1\nB,Card,0.5\n',
      'clients.csv': 'Client,CLV,Cost\nA,100,1\nB,40,2\n',
    });
    expect(offersOf(instance)).toEqual(['A Loan 1 10', 'B Card 2 20']);
  });

  test('of 00700 and 700 are of two clients, with a note; 700.00 is 700', async () => {
    const instance = await read({
      'offers.csv': 'Client,Product,Return\n00700,Loan,1\n700,Loan,2\n700.00,Card,3\n',
    });
    expect(offersOf(instance)).toEqual(['00700 Loan 0 1', '700 Loan 0 2', '700 Card 0 3']);
    expect(notesOf(instance)).toContain('"00700" and "700" were read as two clients');
  });

  test('that share no client or product with another file are a campaign by themselves', async () => {
    const folder = folderWith({
      'April scores.csv': 'Client,Product,Probability\nX,Fund,0.1\n',
      'new-offers.csv': OFFERS['offers.csv'],
    });
    const path = join(folder, 'new-offers.csv');
    expect((await findInstances([path])).instances).toEqual([path]);
    expect(offersOf(await openInstance(path))).toEqual(ALL);
  });

  test('may be ranked as nbo1, nbo1_score', async () => {
    const instance = await read({
      'scores.csv': 'id,nbo1,nbo1_score,nbo2,nbo2_score\nA,Card,0.5,Loan,0.1\n',
      'products.csv': 'Product,Value\nLoan,100\nCard,10\n',
    });
    expect(offersOf(instance)).toEqual(['A Loan 0 10', 'A Card 0 5']);
  });

  test('of unknown meaning are found beside their settings, so that the error can say so', async () => {
    const folder = folderWith({
      'scores.csv': 'id,Loan,Card\nA,30,40\n',
      'settings.csv': 'Budget,9\n',
    });
    expect((await findInstances([folder])).instances).toEqual([folder]);
  });

  test('an unquoted 1,200 is caught far down a large file, and an odd row is not', async () => {
    const rows = Array.from({ length: 60_000 }, (_, at) => `C${at},Loan,${900 + (at % 99)},a`);
    const scores = (last) => ({
      'scores.csv': ['Client,Product,Return,Note', ...rows, last]
        .join('\n')
        .replaceAll(',a', ',abc'),
    });
    expect(await refused(scores('X,Loan,1,200'))).toMatch(/line 60002.*"1,200"/);
    expect((await read(scores('X,Loan,950,200'))).clients).toBe(60_001);
  });
});
