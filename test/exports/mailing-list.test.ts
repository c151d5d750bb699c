import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { exportMailingList } from '../../solver-worker/exports/mailing-list';
import { CancelledError } from '../../solver-worker/model/errors';
import { packTexts } from '../../solver-worker/model/text-column';
import { scratchFolder } from '../support/scratch-folder';
import { readWithLibreOffice, requireLibreOffice } from '../support/spreadsheet-readers';
import { everyoneRun, springRun } from './runs';

const AWKWARD_IDS = [
  ...['00700', '=SUM(A1)', '+44 20', '-5', '@home', '1234567890123456789', '1E5', '3/4', '10%'],
  ...['MAR1', 'true', 'Zoë', '<b>', 'a,b;c', '="x"', ' padded ', `0${'long '.repeat(70)}`],
];

const awkwardRun = () => everyoneRun(AWKWARD_IDS.length, { clientIds: packTexts(AWKWARD_IDS) });

async function exported({ instance, result: { plan } }, options = {}, folder = scratchFolder()) {
  await exportMailingList(join(folder, 'list.csv'), { instance, plan }, options);
  return join(folder, 'list.csv');
}

test('for Excel, it has a byte-order mark and guards only the texts that need it', async () => {
  expect(readFileSync(await exported(springRun()), 'utf8').split('\r\n')).toEqual([
    '\ufeffClient,Product,Cost,Expected return,Expected profit',
    '"=""00700""","=""<b>""",5,5.1,0.1',
    '"=""00700""","Loan, ""gold""",1,15,14',
    '"=""=SUM(A1)""","Loan, ""gold""",2,1,-1',
    '',
  ]);
});

test('LibreOffice shows every ID unchanged, and the amounts as numbers', async (context) => {
  requireLibreOffice(context);
  // Commas, quotes and UTF-8; and like Excel, it guesses at dates even inside quotes.
  const likeExcel = '--infilter=CSV:44,34,76,1,,1033,false,true';
  const { list } = await readWithLibreOffice(await exported(awkwardRun()), likeExcel);
  expect(list.slice(1)).toEqual(AWKWARD_IDS.map((id) => [id, 'Product 1', 1, 2.5, 1.5]));
});

test('the semicolon style has decimal commas', async () => {
  const path = await exported(everyoneRun(1), { style: 'excel-semicolon' });
  expect(readFileSync(path, 'utf8')).toContain('\r\n1;Product 1;1;2,5;1,5\r\n');
});

test('the plain style gives any CSV reader the IDs as they are', async () => {
  const text = readFileSync(await exported(awkwardRun(), { style: 'plain' }), 'utf8');
  const { data } = Papa.parse(text, { header: true, skipEmptyLines: true });
  expect(text).toMatch(/^Client,/);
  expect(data.map((row) => row.Client)).toEqual(AWKWARD_IDS);
});

test('a long list is complete', async () => {
  const lines = readFileSync(await exported(everyoneRun(30_000)), 'utf8').split('\r\n');
  expect(lines).toHaveLength(30_002);
  expect(lines.at(-2)).toBe('30000,Product 1,1,2.5,1.5');
});

test('cancelling leaves no file', async () => {
  const folder = scratchFolder();
  const writing = exported(everyoneRun(30_000), { stopRequested: () => true }, folder);
  await expect(writing).rejects.toThrow(CancelledError);
  expect(readdirSync(folder)).toEqual([]);
});
