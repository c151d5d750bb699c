import { describe, expect, test } from 'vitest';
import { historySheet } from '../../../solver-worker/formats/campaign/write/rule-sheets';
import { tableOfCells } from '../../../solver-worker/formats/tables/table';
import { refusal } from '../support';
import { applied, appliedTables, bank } from './support';

describe('History', () => {
  const HISTORY = `Contacts of last winter
Customer ID,Sent on,Offer,Channel,Outcome,Minutes
C2,02/03/2027,loan,E-Mail,opened,
X9,25/02/2027,Loan,call,,3
700,01/02/2027,Mortgage,phone,complained,12.5
41.0,,,push,,

(4 rows affected)
`;
  const rowsOf = (instance) => [...historySheet(instance).rows];
  const MEANT = [
    ['C2', '2027-03-02', 'Loan', 'email', 'opened', null],
    ['00700', '2027-02-01', 'Mortgage', 'call', 'complained', 12.5],
    ['41', null, null, 'push', null, null],
  ];

  test("keeps the campaign's clients, whatever the product, and says what it assumed", async () => {
    const instance = await applied({ 'history.csv': HISTORY });
    expect(rowsOf(instance)).toEqual(MEANT);
    expect([...instance.history.product]).toEqual([2, -1, -1]);
    for (const note of [
      /1 row of clients who are not/,
      /"700" were matched/,
      /without a date/,
      /"Mortgage"/,
      /"Outcome"/,
      /rows affected/,
    ]) {
      expect(instance.notes.join('\n')).toMatch(note);
    }
  });

  test('reads back the same, and joins several tables', async () => {
    const { columns, rows } = historySheet(await applied({ 'history.csv': HISTORY }));
    const cells = [
      columns.map(({ header }) => header),
      ...[...rows].map((row) => row.map((cell) => cell ?? '')),
    ];
    const tables = [
      tableOfCells('Older history', [
        ['Client', 'Day'],
        ['C2', '2026-12-01'],
      ]),
      tableOfCells('History', cells),
    ];
    const instance = await appliedTables(tables);
    expect(rowsOf(instance)).toEqual([['C2', '2026-12-01', null, null, null, null], ...MEANT]);
  });

  test('lends its own values and columns to conflicts', async () => {
    const conflicts = 'First Product,First Outcome,Then Product\nMortgage,complained,Loan';
    const { rules } = await applied({ 'conflicts.csv': conflicts, 'history.csv': HISTORY });
    expect(rules[0].first.map(({ criterion }) => criterion)).toEqual(['Mortgage', 'complained']);
  });

  test('may be long, or empty', async () => {
    const rows = Array.from({ length: 5000 }, (_, at) => `${at % 2 ? 'C2' : '41'},${-at},id${at}`);
    const files = { 'history.csv': ['Client,Day,Message', ...rows].join('\n') };
    const { history, notes } = await applied(files, {}, bank({ days: [1, 2, 3, 4] }));
    expect([history.client.at(-1), history.day.at(-1), history.day.length]).toEqual([
      1, -4999, 5000,
    ]);
    expect(notes.join()).toMatch(/"Message" was left unused/);
    expect((await applied({ 'history.csv': 'Client,Date,Product\n' })).history).toBeNull();
  });

  test.each([
    ['Client,Date\nC2,03/04/2027', /line 2, column B: .*ambiguous.*--date-order/],
    ['Client,Date\nC2,12', /line 2, column B: expected dates, as the offers have/],
    ['Client,Date\nNULL,2027-01-01', /line 2, column A: expected a client ID, but found "NULL"/],
    ['Client,Date\n1.23E+15,2027-01-01', /line 2, column A: .*rounded the ID/],
    ['Client,Product\nC2,Loan', /line 1: expected a column "Date".*--unused/],
    ['Date,Product\n2027-01-01,Loan', /expected a column "Client"/],
  ])('%j is refused', async (text, message) => {
    expect(await refusal(applied({ 'history.csv': text }))).toMatch(message);
  });
});

describe('Do not contact', () => {
  const left = async (text, options = {}) =>
    (await applied({ 'do_not_contact.csv': text }, options)).eligible
      .join('')
      .match(/..../g)
      .join(' ');

  test.each([
    ['customer_id\nC2\nX9', '1111 0000 1111'],
    ['C2\n41', '1111 0000 0000'],
    ['X9\n700', '0000 1111 1111'],
    ['Opted out\nC2', '1111 0000 1111'],
    ['Client,Product,Channel\nC2,Loan,\n41,,call; SMS\n00700,Loan,mail', '1111 1101 0110'],
    ['Client,Channel\nC2,Phone\n41,ALL\n00700,fax', '1111 0111 0000'],
    ['Client,Segment,Reason\nC2,senior,asked', '1111 0000 1111'],
    ['Client,Opt out\nC2,0\n41,1', '1111 1111 0000'],
    ['Client,Product\nC2,P-3', '1111 1101 1111'],
    ['Household ID\nh1', '0000 0000 1111'],
    ['Client\n', '1111 1111 1111'],
  ])('%j leaves the offers %s', async (text, offers) => {
    expect(await left(text)).toBe(offers);
  });

  test.each([
    ['Client,Product\nC2,Laon', /line 2, column B: .*Did you mean "Loan"/],
    ['Client,Email,SMS\nC2,yes,no', /column B: it is unclear.*--unused "Email"/],
    ['Email\nann@example.com', /cannot be matched.*--unused/],
    ['C2,call\n41,sms', /line 1: expected a header/],
  ])('%j is refused', async (text, message) => {
    expect(await refusal(left(text))).toMatch(message);
  });

  test('says what it removed and what it left unused', async () => {
    const { notes } = await applied({ 'dnc.csv': 'Client,Channel,Since\nC2,,2026-01-01\n41,fax,' });
    expect(notes.join('\n')).toMatch(
      /"fax"[^]*Removed 4 offers to 1 client[^]*"Since" was left unused/,
    );
  });
});
