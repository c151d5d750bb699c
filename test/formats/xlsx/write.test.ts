import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { writeWorkbook } from '../../../solver-worker/formats/xlsx/write';
import { scratchFolder } from '../../support/scratch-folder';
import {
  readSheets,
  readWithLibreOffice,
  requireLibreOffice,
} from '../../support/spreadsheet-readers';

async function written(rows, { columns = [{ header: 'A' }], ...options } = {}) {
  const path = join(scratchFolder(), 'book.xlsx');
  await writeWorkbook(path, [{ name: 'Data', columns, rows }], options);
  return path;
}

test('rows past the limit continue on further sheets, each under the header', async () => {
  const sheets = await readSheets(await written([[1], [2], [3], [4], [5]], { rowsPerSheet: 3 }));
  expect(sheets).toEqual({
    Data: [['A'], [1], [2]],
    'Data 2': [['A'], [3], [4]],
    'Data 3': [['A'], [5]],
  });
});

test('by default a sheet ends at row 1,048,576', async () => {
  const parts = unzipSync(readFileSync(await written(new Array(1_048_576).fill([]))));
  const lastRow = (name) => /.*<row r="(\d+)"/s.exec(strFromU8(parts[name].subarray(-999)))[1];
  expect(lastRow('xl/worksheets/sheet1.xml')).toBe('1048576');
  expect(lastRow('xl/worksheets/sheet2.xml')).toBe('2');
});

test('a sheet that is exactly full has no empty continuation', async () => {
  const sheets = await readSheets(await written([[1], [2]], { rowsPerSheet: 3 }));
  expect(Object.keys(sheets)).toEqual(['Data']);
});

test('numbers keep every digit, and those that Excel lacks leave the cell empty', async () => {
  const columns = Array.from({ length: 30 }, (_, index) => ({ header: `C${index}` }));
  const row = [NaN, Infinity, 0.1 + 0.2, 1e-21, ...new Array(25).fill(null), -1e21];
  const { Data } = await readSheets(await written([row], { columns }));
  expect(Data[1]).toEqual([null, null, ...row.slice(2)]);
});

test('LibreOffice reads back any text', async (context) => {
  requireLibreOffice(context);
  const texts = ['=1+1', '007', ' a ', '<&">', 'a\nb', 'a\u0001b', '日本語 😀', '_x0041_'];
  const path = await written(texts.map((text) => [text]));
  expect((await readWithLibreOffice(path)).Data.slice(1).flat()).toEqual(texts);
});

test('what Excel cannot hold is refused', async () => {
  await expect(written([['x'.repeat(40_000)]])).rejects.toThrow('too long for an Excel cell');
  const columns = new Array(16_385).fill({ header: 'A' });
  await expect(written([], { columns })).rejects.toThrow('needs 16385 columns');
});

test('each filtered sheet has its hidden name, by its place among the tabs', async () => {
  const path = join(scratchFolder(), 'book.xlsx');
  const sheet = (name, more) => ({ name, columns: [{ header: 'A' }], rows: [[1], [2]], ...more });
  await writeWorkbook(path, [sheet("Ann's", { filter: true, lastTab: true }), sheet('Plain')]);
  const xml = strFromU8(unzipSync(readFileSync(path))['xl/workbook.xml']);
  expect(xml.match(/<definedName name="_xlnm._Filter.*?<\/definedName>/g)).toEqual([
    `<definedName name="_xlnm._FilterDatabase" localSheetId="1" hidden="1">'Ann''s'!$A$1:$A$3</definedName>`,
  ]);
});
