import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import ExcelJS from 'exceljs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { blanksAmong, isBlank, isFormulaError } from '../../../solver-worker/formats/input/cell';
import { textField } from '../../../solver-worker/formats/input/fields';
import { openParts } from '../../../solver-worker/formats/tables/parts';
import { withWorkbook } from '../../../solver-worker/formats/xlsx/read';
import { Random } from '../../../solver-worker/model/random';
import { fileWith, folderWith, opened, refusal } from '../support';
import { cellsOf, open, parquet, read, textsOf } from './support';

test('the marks of a missing value are blanks, but for NA among codes', () => {
  expect(['NA', ' NaN', 'NULL', '\\N', '.', ''].every(isBlank)).toBe(true);
  expect(['Na', 'None', '0', '.5', 'NAB'].some(isBlank)).toBe(false);
  expect([...blanksAmong(['EU', 'NA', 'APAC', 'NULL'])]).toEqual(['NULL']);
  expect([...blanksAmong(['EMEA', 'NA', 'Other'], 'Sales region')]).toEqual([]);
  expect([...blanksAmong(['young', 'NA', 'senior'], 'Segment')]).toEqual(['NA']);
});

describe('delimited text', () => {
  const CELLS = [
    ['id', 'cost', 'return'],
    ['a', '1', '2'],
    ['b', '3', 'NA'],
  ];

  test.each([
    ['spaces', 'id cost return\na 1 2\nb 3 NA\n'],
    [
      'aligned columns',
      'Scores for May\n id   cost  return\n--- ------ ------\n  a      1       2\n  b      3      NA\n',
    ],
    ['sqlcmd', 'id,cost,return\n--,----,------\na,1,2\nb,3,NA\n\n(2 rows affected)\n'],
    ['psql', ' id | cost | return\n----+------+-------\n a | 1 | 2\n b | 3 | NA\n(2 rows)\n'],
    ['gzip', gzipSync('id;cost;return\na;1;2\nb;3;NA')],
    ['gzip of UTF-16', gzipSync(Buffer.from('\uFEFFid,cost,return\na,1,2\nb,3,NA', 'utf16le'))],
  ])('%s', async (_, content) => {
    expect((await read(content)).slice(-3)).toEqual(CELLS);
  });

  test("R's row names get an empty header", async () => {
    expect(await read('"id" "unit cost"\n"1" "a b" 1,5\n"2" "c" 2\n')).toEqual([
      ['', 'id', 'unit cost'],
      ['1', 'a b', '1,5'],
      ['2', 'c', '2'],
    ]);
    expect((await read('id,return\n1,1,200\n2,2,300\n'))[0]).toEqual(['id', 'return']);
  });

  test('one column stays one, though its cells hold spaces', async () => {
    expect(await read('Client ID\nAB 123\nAB 124\n')).toEqual([
      ['Client ID'],
      ['AB 123'],
      ['AB 124'],
    ]);
  });

  test.each(['\n', '\r\n', '\r'])('any cells come back from a long file with %j', async (end) => {
    const random = new Random(end.length);
    const pieces = ['a', 'é', '😀', ',', '"', '\n', ' x', '12', 'a long text of many letters', ''];
    const cell = () =>
      [0, 1].map(() => pieces[random.integer(0, 3) ? random.integer(0, 9) : 7]).join('');
    const rows = Array.from({ length: 8000 }, (_, row) => [
      `C${row >> 2}`,
      cell(),
      cell(),
      ...(row % 99 ? [] : ['more']),
    ]);
    const field = (text, column) =>
      column === 0 && text.endsWith('7') ? `"${text}"` : textField(text);
    const table = await open(rows.map((row) => row.map(field).join()).join(end));
    expect(await cellsOf(table)).toEqual(rows);
  });

  test('plain numbers arrive as numbers where they are asked for', async () => {
    const table = await open(`a;b;c;d;e\n${'7;1,25;-3;050;1.000\n'.repeat(60)}`);
    const numeric = { columns: [1, 2, 3, 4], numbers: { markCode: ','.charCodeAt(0) } };
    expect((await cellsOf(table, { numeric })).at(-1)).toEqual(['7', 1.25, -3, '050', '1.000']);
  });

  test('gzip that is cut off, or that unpacks too far, is refused', async () => {
    const packed = gzipSync('a,b\n1,2\n'.repeat(9000));
    expect(await refusal(read(packed.subarray(0, -9)))).toMatch(
      /table.csv: the gzip file is damaged/,
    );
    const bomb = Buffer.concat(new Array(60).fill(gzipSync(`${'x'.repeat(2 ** 20)},1\n`)));
    expect(await refusal(read(bomb))).toMatch(/unpacks to more than \d+ MB/);
  });

  test.each([
    ['x'.repeat(2 ** 20), 'the limit of 4 MB'],
    ['x', 'the limit of 200 lines'],
  ])('a quoted cell that is too long names its limit', async (line, limit) => {
    const cell = `${line}\n`.repeat(line.length > 1 ? 5 : 300);
    expect(await refusal(read(`id,text\na,b\nc,"${cell}"\n`))).toContain(limit);
  });

  test('a benchmark file opens from gzip too', async () => {
    const path = join(import.meta.dirname, '../../../samples/tight-budgets.txt');
    expect(await opened(fileWith(gzipSync(readFileSync(path)), 'a.txt.gz'))).toEqual(
      await opened(path),
    );
  });
});

describe('Parquet', () => {
  test.each([
    ['SNAPPY', undefined],
    ['GZIP', { GZIP: gzipSync }],
    ['BROTLI', { BROTLI: brotliCompressSync }],
  ])('typed values in %s become cells', async (codec, compressors) => {
    const columns = {
      id: [9007199254740993n, 2n, 3n],
      cost: { data: [0.1, null, NaN], type: 'FLOAT' },
      sent: [new Date('2027-03-04T23:00:00Z'), null, new Date('1969-12-31T12:00:00Z')],
      ok: [true, false, null],
      name: ['Café', 'Café', null],
    };
    expect(await read(parquet(columns, { codec, compressors, rowGroupSize: 2 }))).toEqual([
      ['id', 'cost', 'sent', 'ok', 'name'],
      ['9007199254740993', '0.1', '2027-03-04', 'TRUE', 'Café'],
      ['2', '', '', 'FALSE', 'Café'],
      ['3', 'NaN', '1969-12-31', '', ''],
    ]);
  });

  test('decimals keep their digits, long IDs included', async () => {
    const decimal = (name, scale) => ({
      name,
      type: 'FIXED_LEN_BYTE_ARRAY',
      type_length: 16,
      converted_type: 'DECIMAL',
      scale,
      precision: 38,
      repetition_type: 'REQUIRED',
    });
    const schema = [{ name: 'root', num_children: 2 }, decimal('id', 0), decimal('cost', 2)];
    const file = parquet({ id: [12345678901234567891n, -5n], cost: [1999n, -7n] }, { schema });
    expect((await read(file)).slice(1)).toEqual([
      ['12345678901234567891', '19.99'],
      ['-5', '-0.07'],
    ]);
  });

  const typed = (element, data, options = {}) => {
    const schema = [
      { name: 'root', num_children: 1 },
      { name: 'it', repetition_type: 'REQUIRED', ...element },
    ];
    return open(parquet({ it: data }, { schema }), 'a.parquet', options);
  };
  const valuesOf = async (...column) => (await textsOf(await typed(...column))).slice(1).flat();

  test('a decimal of a large scale keeps whole IDs whole', async () => {
    const type = { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, converted_type: 'DECIMAL' };
    const data = [
      4100111n * 10n ** 18n,
      -(15n * 10n ** 17n),
      12345678901234567891n * 10n ** 18n,
      0n,
    ];
    expect(await valuesOf({ ...type, scale: 18, precision: 38 }, data)).toEqual([
      '4100111',
      '-1.5',
      '12345678901234567891',
      '0',
    ]);
  });

  test('an instant is dated in the chosen zone, and a local time as it stands', async () => {
    const micros = (text) => BigInt(Date.parse(text)) * 1000n;
    const data = [micros('2027-03-09T00:00Z') - 1n, micros('2027-07-07T22:00Z'), -1n];
    const timestamp = (isAdjustedToUTC) => ({
      type: 'INT64',
      logical_type: { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC },
    });
    const inUtc = ['2027-03-08', '2027-07-07', '1969-12-31'];
    const berlin = { timeZone: 'Europe/Berlin' };
    expect(await valuesOf(timestamp(true), data)).toEqual(inUtc);
    expect(await valuesOf(timestamp(false), data, berlin)).toEqual(inUtc);
    expect(await valuesOf(timestamp(true), data, berlin)).toEqual([
      '2027-03-09',
      '2027-07-08',
      '1970-01-01',
    ]);
    expect(await refusal(typed(timestamp(true), data, { timeZone: 'Berlin' }))).toMatch(
      /"Berlin" is not a known time zone/,
    );
  });

  test('times of day, far years and binary IDs are legible', async () => {
    const time = { type: 'INT64', converted_type: 'TIME_MICROS' };
    expect(await valuesOf(time, [34_200_000_000n])).toEqual(['09:30:00']);
    expect(await valuesOf({ type: 'INT32', converted_type: 'DATE' }, [3_000_000])).toEqual([
      '+010183-09-21',
    ]);
    const binary = [Uint8Array.of(0xff, 0, 0x1a), Buffer.from('Café')];
    expect(await valuesOf({ type: 'BYTE_ARRAY' }, binary)).toEqual(['ff001a', 'Café']);
  });

  test('each field of a record is a column, and an interval is left out', async () => {
    const node = (name, more) => ({ name, repetition_type: 'OPTIONAL', ...more });
    const schema = [
      { name: 'root', num_children: 2 },
      node('gap', { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 12, converted_type: 'INTERVAL' }),
      node('wishes', { num_children: 2 }),
      node('opt_out', { type: 'BOOLEAN' }),
      node('language', { type: 'BYTE_ARRAY', converted_type: 'UTF8' }),
    ];
    const wishes = [{ opt_out: true, language: 'en' }, { language: 'de' }];
    const table = await open(parquet({ gap: [null, null], wishes }, { schema }));
    expect(await textsOf(table)).toEqual([
      ['wishes.opt_out', 'wishes.language'],
      ['TRUE', 'en'],
      ['', 'de'],
    ]);
    expect(table.notes.join()).toMatch(/Left out "gap"/);
  });

  test('each key of a map is a column', async () => {
    const node = (name, repetition_type, more) => ({ name, repetition_type, ...more });
    const text = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };
    const schema = [
      { name: 'root', num_children: 2 },
      node('wishes', 'OPTIONAL', { num_children: 1, converted_type: 'MAP' }),
      node('key_value', 'REPEATED', { num_children: 2 }),
      node('key', 'REQUIRED', text),
      node('value', 'OPTIONAL', text),
      node('id', 'REQUIRED', { type: 'INT32' }),
    ];
    const wishes = [{ sms: null, opt_out: 'yes' }, null, { sms: 'no' }];
    expect(await read(parquet({ wishes, id: [1, 2, 3] }, { schema, rowGroupSize: 2 }))).toEqual([
      ['wishes.opt_out', 'wishes.sms', 'id'],
      ['yes', '', '1'],
      ['', '', '2'],
      ['', 'no', '3'],
    ]);
  });

  test('a page is held against its checksum', async () => {
    // Written by pyarrow with write_page_checksum, which our own writer lacks.
    const file = readFileSync(join(import.meta.dirname, '../../fixtures/with-checksums.parquet'));
    expect((await read(file)).flat()).toEqual(['id', 'C100', 'C200']);
    file[file.indexOf('C200') + 1]++;
    expect(await refusal(read(file))).toMatch(/a page does not match its checksum/);
  });

  test('a cell that is too long names the limit', async () => {
    const file = parquet({ text: ['x'.repeat(5 * 2 ** 20)] }, { statistics: false });
    expect(await refusal(read(file))).toMatch(/longer than the limit of 4 MB/);
  });

  test('plain texts that nearly repeat stay apart', async () => {
    const data = [
      '',
      'C0000001',
      'C0000001',
      'D0000001',
      'D0000002',
      null,
      'D0000002',
      'é',
      'è',
      '',
    ];
    const file = parquet({ row: data.map((_, row) => row), id: { data, encoding: 'PLAIN' } });
    expect((await read(file)).slice(1).map(([, id]) => id)).toEqual(data.map((id) => id ?? ''));
  });

  test('a list is a cell of several values', async () => {
    const node = (name, repetition_type, more) => ({ name, repetition_type, ...more });
    const schema = [
      { name: 'root', num_children: 2 },
      node('id', 'REQUIRED', { type: 'INT32' }),
      node('lines', 'OPTIONAL', { num_children: 1, converted_type: 'LIST' }),
      node('list', 'REPEATED', { num_children: 1 }),
      node('element', 'OPTIONAL', { type: 'BYTE_ARRAY', converted_type: 'UTF8' }),
    ];
    const file = parquet(
      { id: [1, 2, 3, 4], lines: [['loans', 'cards'], [], null, ['funds']] },
      { schema },
    );
    expect((await read(file)).map(([, lines]) => lines)).toEqual([
      'lines',
      'loans; cards',
      '',
      '',
      'funds',
    ]);
  });

  test('all rows come in order, and a place names the row and the column', async () => {
    const ids = Array.from({ length: 20_000 }, (_, row) => row);
    const table = await open(
      parquet({ id: ids, twice: ids.map((id) => 2 * id) }, { rowGroupSize: 9000, pageSize: 4096 }),
    );
    expect((await cellsOf(table)).slice(1)).toEqual(ids.map((id) => [id, 2 * id]));
    expect(table.place(table.head[1].line, 1)).toMatch(/table.csv, row 1, column "twice"$/);
  });

  test('a file that is cut off, or that unpacks too far, is refused', async () => {
    expect(await refusal(read(parquet({ id: [1, 2] }).subarray(0, -20)))).toMatch(
      /Parquet file is damaged/,
    );
    const long = { data: new Array(50).fill('x'.repeat(2 ** 20)), encoding: 'PLAIN' };
    const bomb = parquet(
      { long },
      { codec: 'GZIP', compressors: { GZIP: gzipSync }, statistics: false },
    );
    expect(await refusal(read(bomb))).toMatch(/would unpack to 50 MB, but the limit/);
  });

  test('a header that starts like its signature is text', async () => {
    expect(await read('PARENT,ID\nx,2')).toEqual([
      ['PARENT', 'ID'],
      ['x', '2'],
    ]);
  });
});

describe('part files', () => {
  const parts = (files) => openParts(folderWith(files));

  test('are one table, whose places name the part', async () => {
    const table = await parts({
      'part-00000-x.csv': '',
      'part-00001-x.csv': 'id,cost\na,1\n',
      'part-00002-x.csv.gz': gzipSync('id,cost\nb,2\n'),
      '.part-00001-x.csv.crc': 'crc',
      _SUCCESS: '',
      'products.csv': 'product\nLoan',
    });
    expect(await textsOf(table)).toEqual([
      ['id', 'cost'],
      ['a', '1'],
      ['b', '2'],
    ]);
    expect(table.place(table.head[2].line, 1)).toMatch(/part-00002-x.csv.gz, line 2, column B$/);
    expect(await parts({ 'partners.csv': 'a,b' })).toBeNull();
  });

  test('partitions become columns', async () => {
    const table = await parts({
      'channel=direct%20mail/part-0.parquet': parquet({ id: ['a'] }),
      'channel=sms/9f3c-0.parquet': parquet({ id: ['b'] }),
    });
    expect(await textsOf(table)).toEqual([
      ['channel', 'id'],
      ['direct mail', 'a'],
      ['sms', 'b'],
    ]);
  });

  test('parts with other columns, and Delta tables, are refused', async () => {
    const swapped = parts({ 'part-0.csv': 'id,cost\na,1', 'part-1.csv': 'cost,id\n2,b' });
    expect(await refusal(swapped)).toMatch(
      /part-1.csv, line 1: expected the columns of the first part/,
    );
    expect(await refusal(parts({ 'part-0.csv': 'id\na', '_delta_log/0.json': '{}' }))).toMatch(
      /Delta/,
    );
  });
});

describe('sheets', () => {
  async function sheetWith(fill) {
    const workbook = new ExcelJS.Workbook();
    fill(workbook.addWorksheet('Data'), workbook);
    const path = join(folderWith(), 'book.xlsx');
    await workbook.xlsx.writeFile(path);
    return path;
  }
  const readSheet = (path) =>
    withWorkbook(path, async (workbook) => {
      const [table] = await workbook.openTables();
      return { ...table, cells: await cellsOf(table) };
    });

  test('what is hidden is read, and noted', async () => {
    const path = await sheetWith((sheet) => {
      sheet.addRows([
        ['id', 'cost'],
        ['a', 1],
        ['b', 2],
      ]);
      sheet.getRow(3).hidden = sheet.getColumn(2).hidden = true;
      sheet.state = 'hidden';
    });
    const { cells, notes, hidden } = await readSheet(path);
    expect([hidden, cells[2]]).toEqual([true, ['b', 2]]);
    expect(notes.join()).toMatch(/1 row hidden, from row 3.*hidden columns \(B\)/);
  });

  test('a merged cell holds in all its rows, and in no others', async () => {
    const path = await sheetWith((sheet) => {
      sheet.addRows([
        ['id', 'product'],
        ['a', 'Loan'],
        [null, 'Card'],
        [null, 'Fund'],
      ]);
      sheet.mergeCells('A2:A3');
    });
    const { cells, notes } = await readSheet(path);
    expect(cells.map(([id]) => id)).toEqual(['id', 'a', 'a', '']);
    expect(notes.join()).toMatch(/merged/);
  });

  test.each([false, true])('dates are the same where date1904 is %s', async (date1904) => {
    const path = await sheetWith((sheet, workbook) => {
      workbook.properties.date1904 = date1904;
      sheet.getCell('A1').value = (date1904 ? 44988 : 46450) + 0.9;
      sheet.getCell('A1').numFmt = 'dd.mm.yyyy hh:mm';
    });
    expect((await readSheet(path)).cells).toEqual([[{ kind: 'date', text: '2027-03-04' }]]);
  });

  test.each([
    [[0, 0, 0], true, 3, ''],
    [[0, 0, 0], false, 0, 'never calculated'],
    [[0, 5, 0], true, 0, 'never calculated'],
    [[0, 5, 0], false, 0, '^$'],
  ])('formulas that show %j, pending: %s', async (results, isPending, errors, note) => {
    const path = await sheetWith((sheet, workbook) => {
      workbook.calcProperties.fullCalcOnLoad = isPending;
      sheet.addRow(results.map((result) => ({ formula: '1+1', result: result || 9 })));
    });
    // ExcelJS drops a result of 0.
    const parts = unzipSync(readFileSync(path));
    const name = 'xl/worksheets/sheet1.xml';
    parts[name] = strToU8(strFromU8(parts[name]).replaceAll('<v>9<', '<v>0<'));
    writeFileSync(path, zipSync(parts));
    const { cells, notes } = await readSheet(path);
    expect(cells[0].filter(isFormulaError)).toHaveLength(errors);
    expect(notes.join()).toMatch(new RegExp(note));
  });
});
