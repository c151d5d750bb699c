import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { standingGroup, withoutStandingGroup } from '../../solver-worker/exports/control-group';
import { exportMailingList } from '../../solver-worker/exports/mailing-list';
import { mailingOf } from '../../solver-worker/exports/sent-mailing';
import { writeWorkbook } from '../../solver-worker/formats/xlsx/write';
import { measure } from '../../solver-worker/measuring/measure';
import { readLists } from '../../solver-worker/measuring/read-lists';
import { readSales } from '../../solver-worker/measuring/read-sales';
import { textAttribute } from '../../solver-worker/model/attribute';
import { Random } from '../../solver-worker/model/random';
import { planWith, sparseInstance } from '../exports/bank-run';
import { scratchFolder } from '../support/scratch-folder';

const lines = (...rows) => `${rows.flat().join('\n')}\n`;
const range = (from, count) => Array.from({ length: count }, (_, at) => from + at);
const idOf = (number) => String(number).padStart(5, '0');
const LIST_HEADER = 'Client,Product,Cost,Expected return,Expected profit,Date';
const listOf = (clients) =>
  lines(
    LIST_HEADER,
    clients.map((client) => `${idOf(client)},Loan,1,9,8,2027-03-01`),
  );

/** Of 400 sent to, 80 buy for 50; of 100 held out, 10 do. The lift is 10 - 5. */
const BUYERS = [...range(1, 80), ...range(401, 10)];
const salesOf = (header, rowOf, buyers = BUYERS) =>
  lines(
    header,
    buyers.map((it) => rowOf(idOf(it))),
  );
const PLAIN = salesOf('Client,Amount', (id) => `${id},50`);

async function measured(sales, options = {}, { name = 'sales.csv', ...files } = {}) {
  const folder = scratchFolder({
    'sent.csv': listOf(range(1, 400)),
    'control.csv': listOf(range(401, 100)),
    ...(typeof sales === 'function' ? {} : { [name]: sales }),
    ...files,
  });
  const at = (file) => [join(folder, file)];
  if (typeof sales === 'function') await sales(join(folder, name));
  const control = options.hasControl === false ? [] : at('control.csv');
  const { mailing } = await readLists({ sent: at('sent.csv'), control });
  return measure(mailing, await readSales(at(name), mailing, options), options);
}

test('realised profit is the margin on the lift, less the spend', async () => {
  const results = await measured(PLAIN, { margin: 0.4 });
  expect(results).toMatchObject({ sent: 400, heldOut: 100, promised: 3200, spend: 400 });
  const pooled = (400 * 400 * (400 / 399) + 100 * 225 * (100 / 99)) / 500;
  const reach = 1.9842 * Math.sqrt(pooled * (1 / 400 + 1 / 100));
  expect(results.lift.value).toBeCloseTo(5);
  expect(results.lift.high).toBeCloseTo(5 + reach, 3);
  expect(results.realised.value).toBeCloseTo(400);
  expect(results.realised.low).toBeCloseTo(160 * (5 - reach) - 400, 1);
  expect(results).toMatchObject({ verdict: 'lifted', warnings: [] });
  expect(results.conclusion).toContain('less than the scores promised');
});

test.each([
  [
    'a shop',
    salesOf(
      'order_id,customer_id,created_at,quantity,total',
      (id) => `7,${id},2027-03-09T10:15:00Z,2,50.00`,
    ),
  ],
  ['decimal commas', salesOf('Kunde;Umsatz', (id) => `${id};50,00 €`)],
  ['a price for one', salesOf('CustomerID,Quantity,UnitPrice', (id) => `${id},4,12.5`)],
  ['refunded amounts', salesOf('Customer ID,Total,Refunded Amount', (id) => `${id},50,0`)],
  ['a title and a total', `Sales of March\n\n${PLAIN}Total,4500\n`],
  ['a row index', salesOf(',id,spend,visit', (id) => `3,${id},50,1`)],
  ['unknown headers', salesOf('voter,gave', (id) => `${id},50`)],
  ['no headers', salesOf([], (id) => `${id},50`)],
  ['refunds', `${PLAIN}00200,30\n00200,-30\n`],
  ['blanks for no sale', `${PLAIN}00200,\n00450,NA\n`],
  ['gzip', gzipSync(PLAIN)],
  ['JSON Lines', salesOf([], (id) => JSON.stringify({ client: id, amount: 50 }))],
])('sales with %s give the same lift', async (_, sales) => {
  expect((await measured(sales)).lift.value).toBeCloseTo(5);
});

test('of a workbook, the sheet of sales is read', async () => {
  const sheet = (name, headers, rows) => ({
    name,
    columns: headers.map((header) => ({ header })),
    rows,
  });
  const write = (path) =>
    writeWorkbook(path, [
      sheet('Clients', ['Client', 'Value'], [['00001', 999]]),
      sheet(
        'Sales',
        ['Client', 'Amount'],
        BUYERS.map((it) => [idOf(it), 50]),
      ),
    ]);
  const results = await measured(write, {}, { name: 'march.xlsx' });
  expect(results.lift.value).toBeCloseTo(5);
  expect(results.notes).toContain('Left "Clients" unused.');
});

test.each([
  [`${PLAIN}00007,lots\n`, /line 92, column B: expected a number .* "lots"/],
  [`${PLAIN}00007,1,250.00\n`, /line 92: expected 2 values, but found 3/],
  ['Client,Net amount,Gross amount\n00001,1,2\n', /could be "Net amount" or "Gross amount"/],
  ['Client,Product\n00001,Loan\n', /expected a column of amounts/],
  ['Client,Amount\n', /no sales/],
  ['', /no table of sales/],
  ['Client,Amount\nX1,5\n', /no row is of a client.*"X1".*"00001"/],
  ['Client,Amount,Date\n00001,5,2027-03-02\n00002,5,soon\n', /line 3, column C: expected a date/],
  ['Client,Amount,Date\n00001,5,04/05/2027\n', /ambiguous/],
  ['Client,Amount,Date\n00001,5,2026-04-05\n', /no sale .* in the window from 2027-03-01/],
])('bad sales are refused with the cause: %#', async (sales, cause) => {
  await expect(measured(sales)).rejects.toThrow(cause);
});

test('a large file, with times and IDs that lost their zeros, gives the same lift', async () => {
  const others = range(0, 40_000).map(
    (at) => `${at},X${at},2027-03-09 10:${10 + (at % 50)}:00,1.50`,
  );
  const own = BUYERS.flatMap((client) => [
    `1,${client},2027-03-09 08:00:00,20.00`,
    `2,"${idOf(client)}",2027-03-10T09:30:00,30.00`,
    `3,${idOf(client)},2027-04-01T09:30:00,99.00`,
  ]);
  const results = await measured(lines('Order,Client,Time,Amount', others, own), {
    to: '2027-03-31',
  });
  expect(results.lift.value).toBeCloseTo(5);
  expect(results.notes).toEqual([
    expect.stringContaining('40,000 sales of unknown clients'),
    'Left out 90 sales from after 2027-03-31.',
  ]);
});

test('a client in both groups is refused', async () => {
  await expect(measured(PLAIN, {}, { 'control.csv': listOf([400, 401]) })).rejects.toThrow(
    /control.csv, line 2.*"00400" is both/,
  );
});

test('sales of unknown clients are counted in a note', async () => {
  const { lift, notes } = await measured(`${PLAIN}X1,5\nX2,7\n,9\n`);
  expect(lift.value).toBeCloseTo(5);
  expect(notes).toEqual([expect.stringContaining('3 sales of unknown clients')]);
});

describe('the window', () => {
  const dated = (date, buyers = BUYERS) => salesOf([], (id) => `${id},50,${date}`, buyers);
  const sales = `Client,Amount,Date\n${dated('03/04/2027')}${dated('04/20/2027', range(100, 40))}`;

  test('ends where it is told, with the month first once a later date shows that', async () => {
    const results = await measured(sales, { to: '2027-03-31' });
    expect(results.lift.value).toBeCloseTo(5);
    expect(results.window).toEqual({ from: '2027-03-01', to: '2027-03-31' });
  });

  test('makes the results provisional while it is open', async () => {
    const { warnings, evidence } = await measured(sales, { to: '2027-05-31' });
    expect(warnings).toEqual([expect.stringContaining('provisional')]);
    expect(evidence).toEqual([]);
  });

  test('leaves earlier sales to the check that the groups were alike', async () => {
    const results = await measured(sales + dated('02/15/2027', range(401, 60)), {
      to: '2027-03-31',
    });
    expect(results.lift.value).toBeCloseTo(5);
    expect(results.balance.unlike).toContain('Sales before the mailing');
  });
});

test.each([
  ['none of the control group', salesOf('Client,Amount', (id) => `${id},50`, range(1, 80))],
  ['a coupon on every row', salesOf('Client,Amount,Coupon code', (id) => `${id},50,SPRING`)],
])('a file with %s gets a warning', async (_, sales) => {
  expect(await measured(sales)).toMatchObject({
    verdict: 'doubtful',
    warnings: [expect.stringContaining('only coupon redemptions')],
  });
});

test('a control group too small to have a buyer is too few to tell', async () => {
  const control = listOf(range(450, 12));
  expect((await measured(PLAIN, {}, { 'control.csv': control })).verdict).toBe('too-few');
});

test('refunds that are not negative get a note', async () => {
  const { notes } = await measured(salesOf('Client,Type,Amount', (id) => `${id},Refund,50`));
  expect(notes).toEqual([expect.stringContaining('"Type" marks some rows as refunded')]);
});

test('a difference that could be chance is too few to tell', async () => {
  const sales = salesOf('Client,Amount', (id) => `${id},50`, [...range(1, 44), ...range(401, 10)]);
  expect((await measured(sales)).conclusion).toContain('too few to tell');
});

test('without a control group, sales are shown and not called its effect', async () => {
  const results = await measured(PLAIN, { hasControl: false });
  expect(results).toMatchObject({ lift: null, realised: null, sales: { sent: { amount: 4000 } } });
  expect(results.conclusion).toContain("not the campaign's effect");
});

test('a control file of bare IDs gives the same lift, and no false alarm', async () => {
  const control = lines('Client', range(401, 100).map(idOf));
  expect(await measured(PLAIN, {}, { 'control.csv': control })).toMatchObject({
    lift: { value: 5 },
    warnings: [],
  });
});

describe('a campaign of several offers, in households', () => {
  const clients = range(0, 6000);
  const random = new Random(3);
  // The better a client's score, the more it buys anyway.
  const scores = clients.map(() => random.between(2, 20));
  const rows = clients.flatMap((client) => [
    [client, 0, client % 3 ? 'mail' : 'call', '2027-03-01', 1, scores[client]],
    [client, 1, 'mail', '2027-03-01', 0.5, 1.5],
  ]);
  const column = (name, textOf) => textAttribute(name, 'client', clients.map(textOf));
  const whole = sparseInstance(clients.map(idOf), ['Loan', 'Card'], rows, {
    attributes: [
      column('Household', (client) => `H${client >> 1}`),
      column('Segment', (client) => (client % 5 ? 'family' : 'student')),
    ],
  });

  /** A loan's offer adds 6 in sales, and a card's nothing. */
  async function bothWays(instance, offers, controlGroup) {
    const [folder, plan] = [scratchFolder(), planWith(instance, offers)];
    const choices = {
      controlGroup,
      splitBy: ['Channel'],
      columns: ['Segment'],
      style: 'excel-semicolon',
    };
    const files = await exportMailingList(join(folder, 'list.csv'), { instance, plan }, choices);
    const paths = (isControl) =>
      files
        .filter((file) => file.isControlGroup === isControl)
        .map(({ name }) => join(folder, name));
    const { mailing } = await readLists({ sent: paths(false), control: paths(true) });
    const stored = mailingOf(instance, plan, { controlGroup }, mailing.days);
    const ids = Buffer.from(stored.clientIds.bytes).toString().match(/\d{5}/g);
    const sent = new Set(ids.filter((_, at) => stored.group[at] === 0));
    const sales = clients.flatMap((client) => [
      `${idOf(client)},Loan,${(scores[client] + (sent.has(idOf(client)) ? 6 : 0)).toFixed(2)}`,
      `${idOf(client)},Card,${client % 7}`,
    ]);
    const file = join(
      scratchFolder({ 'sales.csv': lines('Client,Product,Amount', sales) }),
      'sales.csv',
    );
    return Promise.all(
      [mailing, stored].map(async (own) => measure(own, await readSales([file], own))),
    );
  }

  test('measures the same from its lists as from the plan, and each product by itself', async () => {
    const offers = range(0, 12_000).filter((offer) => offer % 4 !== 3);
    const [listed, stored] = await bothWays(whole, offers, {
      share: 0.2,
      seed: 5,
      by: 'Household',
    });
    expect(listed).toMatchObject({ byHousehold: true, warnings: [] });
    expect(listed.realised.low).toBeCloseTo(stored.realised.low, 3);
    expect(listed.promised).toBeCloseTo(stored.promised, 2);
    const [products, channels, segments] = listed.breakdowns;
    expect(products.parts.map(({ name, lift }) => [name, Math.round(lift.value) + 0])).toEqual([
      ['Loan', 6],
      ['Card', 0],
    ]);
    expect(channels.parts.map(({ name }) => name).sort()).toEqual([
      'Several channels',
      'call',
      'mail',
    ]);
    expect(segments.parts.reduce((sum, { sent }) => sum + sent, 0)).toBe(listed.sent);
    expect(listed.byPromise).toHaveLength(5);
  });

  test('is not flattered by a standing group, though the plan chose the best clients', async () => {
    const controlGroup = standingGroup(whole, { share: 0.2 });
    const instance = withoutStandingGroup(whole, controlGroup);
    const chosen = clients.filter(
      (it) => instance.eligible[2 * it] && scores[it] > (it % 2 ? 8 : 15),
    );
    for (const results of await bothWays(
      instance,
      chosen.map((it) => 2 * it),
      controlGroup,
    )) {
      expect(results).toMatchObject({ sent: chosen.length, warnings: [] });
      expect(results.lift.low).toBeLessThan(6);
      expect(results.lift.high).toBeGreaterThan(6);
      expect(results.lift.high - results.lift.low).toBeLessThan(2);
    }
  });
});
