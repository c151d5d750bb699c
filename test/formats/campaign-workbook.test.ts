import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import {
  templateInstance,
  writeTemplate,
} from '../../solver-worker/formats/campaign/write/template';
import { writeCampaignWorkbook } from '../../solver-worker/formats/campaign/write';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { CancelledError } from '../../solver-worker/model/errors';
import { requireLibreOffice, readWithLibreOffice } from '../support/spreadsheet-readers';
import { CAMPAIGN, fileWith, folderWith, opened, plain, refusal, workbookWith } from './support';

const SHEET = 'xl/worksheets/sheet1.xml';

/** The shared campaign as Excel users build it, with `cell` as the first client's second return. */
const sheets = (cell = { formula: '2*4', result: 8 }) => ({
  Kunden: [
    ['Spring campaign'],
    [],
    ['Client ID', 'Contact limit', 'Cost Loan', 'Return Loan', 'Cost Café', 'Return Café'],
    [{ value: 700, format: '00000' }, 2, 1.5, { value: 1200.25, format: '#,##0.00 "€"' }, 2, cell],
    ['=SUM(A1)', '1', '1,5', null, 2, -3],
    [],
    [{ richText: [{ text: '<' }, { text: 'b>', font: { bold: true } }] }, 0, 1.5, 0, 2, 4],
  ],
  PRODUCTS: [
    [
      'Product',
      'Budget',
      'Minimum offers',
      'Fixed cost',
      null,
      'Hurdle',
      { value: 0.07, format: '0%' },
    ],
    ['Loan', 3000, 1, 10.5],
    ['Café', 40, 2, 0],
  ],
  Cannibals: [['Café', 'Loan']],
  Notes: [['Ask finance about the budget']],
});

async function repacked(change) {
  const parts = unzipSync(readFileSync(await workbookWith(sheets())));
  return fileWith(zipSync({ ...parts, ...change(parts) }), 'campaign.xlsx');
}

test('formats, formulas, rich text and numbers typed as text are read as they show', async () => {
  expect(await opened(await workbookWith(sheets()))).toEqual(CAMPAIGN);
});

test('sheets with prefixed tags, as some libraries write them, are read too', async () => {
  const prefixed = (xml) => strToU8(strFromU8(xml).replace(/<(\/?)(?=\w)/g, '<$1x:'));
  const path = await repacked((parts) => ({ [SHEET]: prefixed(parts[SHEET]) }));
  expect(await opened(path)).toEqual(CAMPAIGN);
});

test.each([
  ['a formula error', { formula: '1/0', result: { error: '#DIV/0!' } }, 'formula error "#DIV/0!"'],
  ['a formula without a result', { formula: '2*4' }, 'never calculated'],
  ['a number that became a date', new Date('2026-05-01'), 'the date "2026-05-01"'],
  ['a percentage for money', { value: 0.08, format: '0%' }, 'found "8%"'],
  ['a truth value', true, 'found "TRUE"'],
])('%s is refused with its cell', async (_, cell, cause) => {
  const message = await refusal(openInstance(await workbookWith(sheets(cell))));
  expect(message).toContain('campaign.xlsx, sheet "Kunden", cell F4');
  expect(message).toContain(cause);
});

test('a cut-off workbook, an old one and a zip bomb are refused', async () => {
  const whole = readFileSync(await workbookWith(sheets()));
  const refusalOf = (content) => refusal(openInstance(fileWith(content, 'campaign.xlsx')));
  expect(await refusalOf(whole.subarray(0, whole.length / 2))).toMatch(/damaged or cut off/);
  expect(await refusalOf(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).toMatch(/Save it as .xlsx/);
  const bomb = await repacked(() => ({ [SHEET]: new Uint8Array(60 * 2 ** 20).fill(32) }));
  expect(await refusal(openInstance(bomb))).toMatch(/would unpack to 60 MB, but the limit/);
});

test('a sheet that does not match its checksum is refused', async () => {
  const bytes = readFileSync(await workbookWith(sheets()));
  const checksumInDirectory = bytes.lastIndexOf(SHEET) - 30;
  bytes[checksumInDirectory] ^= 1;
  expect(await refusal(openInstance(fileWith(bytes, 'a.xlsx')))).toMatch(/damaged.*data check/);
});

test('a sheet of many chunks is read whole, and can be stopped', async () => {
  const rows = Array.from({ length: 12_000 }, (_, client) => [`C${client}`, 'Loan', 1, client / 7]);
  const Kunden = [['Client', 'Product', 'Cost', 'Return'], ...rows];
  const path = await workbookWith({ ...sheets(), Kunden });
  expect((await opened(path)).returns).toEqual(rows.flatMap((row) => [row[3], null]));
  let done = 0;
  const watch = { onProgress: (fraction) => (done = fraction), stopRequested: () => done > 0.3 };
  await expect(openInstance(path, watch)).rejects.toThrow(CancelledError);
});

test.each(['wide', 'long'])('the %s template opens as its example', async (layout) => {
  const path = join(folderWith(), 'template.xlsx');
  await writeTemplate(path, { layout });
  expect(await opened(path)).toEqual(plain(templateInstance()));
});

test.each(['wide', 'long'])('a %s table may continue on further sheets', async (layout) => {
  const path = join(folderWith(), 'long.xlsx');
  await writeCampaignWorkbook(path, templateInstance(), { layout, rowsPerSheet: 5 });
  expect(await opened(path)).toEqual(plain(templateInstance()));
});

test('LibreOffice finds the IDs and the blanks of the template as they were written', async (context) => {
  requireLibreOffice(context);
  const path = join(folderWith(), 'template.xlsx');
  await writeTemplate(path);
  const { Clients, Settings } = await readWithLibreOffice(path);
  expect(Clients[3]).toEqual(['00703', 2, 2, 15, null, null, 5, 36.5]);
  expect(Settings[1]).toEqual(['Hurdle rate', 0.1]);
});
