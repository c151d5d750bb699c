import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { briefOf } from '../../solver-worker/exports/brief/brief';
import { briefHtml } from '../../solver-worker/exports/brief/brief-html';
import { exportRunWorkbook } from '../../solver-worker/exports/run-workbook';
import { measure } from '../../solver-worker/measuring/measure';
import { simulateMonth } from '../measuring/simulated-month';
import { instanceOf, planOf } from '../support/instances';
import { scratchFolder } from '../support/scratch-folder';
import { openWorkbook, readSheets, recordsOf } from '../support/spreadsheet-readers';
import { bankRun } from './bank-run';
import { runOf, springRun } from './runs';

async function exported(run) {
  const path = join(scratchFolder(), 'run.xlsx');
  await exportRunWorkbook(path, run);
  return path;
}

const partsOf = (path) =>
  Object.fromEntries(
    Object.entries(unzipSync(readFileSync(path))).map(([name, bytes]) => [name, strFromU8(bytes)]),
  );
const sectionOf = (run, heading) => briefOf(run).sections.find((it) => it.heading === heading);
const valuesOf = ({ rows }) =>
  rows.map(([name, ...figures]) => [name, ...figures.map((it) => it.value)]);

/** Client 007 is held out, and D has opted out since. */
const sentRun = () => ({
  ...bankRun(),
  currency: '€',
  sending: { controlGroup: { share: 0.3, seed: 4 }, leftOut: Uint8Array.of(0, 0, 0, 0, 1) },
});

test('the workbook opens on its last sheet, the brief, which prints on one page', async () => {
  const path = await exported(bankRun());
  const { worksheets, views } = await openWorkbook(path);
  expect(worksheets[0].name).toBe('Summary');
  expect(views[0].activeTab).toBe(worksheets.length - 1);
  expect(worksheets.at(-1)).toMatchObject({
    name: 'Brief',
    pageSetup: { fitToPage: true, fitToWidth: 1, fitToHeight: 1 },
  });
});

test('its charts point at the cells of its tables', async () => {
  const path = await exported(bankRun());
  const [parts, brief] = [partsOf(path), (await openWorkbook(path)).getWorksheet('Brief')];
  const charts = ['chart1', 'chart2'].map((name) =>
    [...parts[`xl/charts/${name}.xml`].matchAll(/'Brief'!\$(\w+)\$(\d+):\$\w+\$(\d+)/g)].map(
      ([, column, first, last]) =>
        Array.from(
          { length: last - first + 1 },
          (_, at) => brief.getCell(`${column}${Number(first) + at}`).value,
        ),
    ),
  );
  expect(charts).toEqual([
    [
      ['Loan', 'Card'],
      [20, 11],
    ],
    [
      ['call', 'mail', 'email'],
      [16, 11, 4],
    ],
  ]);
});

test('it shows what is sent, in the currency, beside what was planned and held out', async () => {
  const run = sentRun();
  expect(briefOf(run).lead).toBe(
    '1 offer to 1 client, for a spend of €1.00 and an expected profit of €5.00.',
  );
  expect(valuesOf(sectionOf(run, 'Held out').table)).toEqual([
    ['Planned', 3, 4, 6.5, 31],
    ['Opted out since', 1, 1, 0.5, 4],
    ['Held out', 1, 2, 5, 22],
    ['Sent', 1, 1, 1, 5],
  ]);
  expect(partsOf(await exported(run))['xl/styles.xml']).toContain('&quot;€&quot;#,##0.00');
});

test('the other sheets mark what is not sent, and keep the figures of the whole plan', async () => {
  const path = await exported(sentRun());
  const { Summary, Offers, Matrix } = await readSheets(path);
  expect(recordsOf(Offers).map((row) => row.Sent)).toEqual([
    'held out',
    'held out',
    'yes',
    'opted out',
  ]);
  expect(Object.fromEntries(Summary)).toMatchObject({ Profit: 31, 'Profit of what is sent': 5 });
  expect(Matrix[1].slice(0, 3)).toEqual(['007', 1, 1]);
  const matrix = (await openWorkbook(path)).getWorksheet('Matrix');
  expect([matrix.getCell('B2').numFmt, matrix.pageSetup.printTitlesRow]).toEqual(['"call"', '1:1']);
  expect(matrix.getCell('C2').fill).not.toEqual(matrix.getCell('C3').fill);
});

test('many products are summed up, and still add up to the total', () => {
  const each = (value) => new Array(12).fill(value);
  const returns = each(0).map((_, at) => 2 + at);
  const instance = instanceOf({
    cost: [each(1)],
    returns: [returns],
    budget: each(9),
    fixedCost: each(0.5),
  });
  const rows = valuesOf(sectionOf(runOf(instance, planOf([each(1)])), 'By product').table);
  expect(rows.slice(-3)).toEqual([
    ['6 others', 6, 6, 21],
    ['Fixed costs', NaN, 6, -6],
    ['Total', 12, 18, 72],
  ]);
});

test('results come first once they are in', () => {
  const { mailing, sales } = simulateMonth(1, { added: 0 });
  const brief = briefOf({ ...bankRun(), results: measure(mailing, sales) });
  expect(brief.lead).toMatch(/Measured profit: .*95% range/);
  expect(brief.sections[0].paragraphs[0]).toContain('too few to tell');
});

test("users' text stays text in the page that is printed", () => {
  const html = briefHtml(briefOf({ ...springRun(), instanceName: '<img src=x>', currency: '<i>' }));
  expect(html).not.toMatch(/<img|<i>|<td><b>/);
  expect(html).toContain('<td>&#60;b&#62;</td>');
});

test('a rule that no cell can hold is shortened, and the summary says so', async () => {
  const run = bankRun();
  const criterion = new Array(5000).fill('North').join('; ');
  const rule = {
    kind: 'limit',
    name: 'Zones',
    measure: 'offers',
    max: 9,
    where: [{ attribute: 'Branch', criterion }],
  };
  const { Summary, Rules } = await readSheets(
    await exported({ ...run, instance: { ...run.instance, rules: [rule] } }),
  );
  expect(recordsOf(Rules)[0].Branch).toMatch(/^North; North.*shortened/);
  expect(Summary.at(-1)[2]).toContain('Rules sheet was too long');
});
