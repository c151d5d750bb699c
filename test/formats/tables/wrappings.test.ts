import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { listEntries } from '../../../solver-worker/formats/tables/entries';
import { shardOf } from '../../../solver-worker/formats/tables/file-names';
import { openTables } from '../../../solver-worker/formats/tables/open-table';
import { groupShards, joinParts, openParts } from '../../../solver-worker/formats/tables/parts';
import { fileWith, folderWith, refusal, utf16, workbookWith } from '../support';
import { parquet, read, textsOf } from './support';

const CSV = Buffer.from('id,email\na,a@example.org\n');
const CELLS = [
  ['id', 'email'],
  ['a', 'a@example.org'],
];

async function everyTable(folder) {
  const found = {};
  for (const { name, path, isFolder } of await listEntries(folder)) {
    found[name] = isFolder ? await everyTable(path) : await textsOf((await openTables(path))[0]);
  }
  return found;
}

describe('a zip archive', () => {
  test.each([0, 6] as const)('is a folder of any tables, at level %i', async (level) => {
    const zip = zipSync(
      {
        'march/list': CSV,
        'list.gz': gzipSync(CSV),
        'list.parquet': parquet({ id: ['a'], email: ['a@example.org'] }),
        'list.xlsx': readFileSync(await workbookWith({ List: CELLS })),
        'inner.zip': zipSync({ 'list.dat': CSV }),
        '__MACOSX/._list': CSV,
      },
      { level },
    );
    const folder = folderWith({ lists: zip });
    expect(await everyTable(folder)).toEqual({
      lists: {
        march: { list: CELLS },
        'list.gz': CELLS,
        'list.parquet': CELLS,
        'list.xlsx': CELLS,
        'inner.zip': { 'list.dat': CELLS },
      },
    });
    const [table] = await openTables(join(folder, 'lists', 'inner.zip', 'list.dat'));
    expect(table.files).toEqual([join(folder, 'lists')]);
  });

  test('is refused if it is cut off, or if a byte has changed', async () => {
    const zip = Buffer.from(zipSync({ 'list.csv': CSV }, { level: 0 }));
    const cut = folderWith({ 'a.zip': zip.subarray(0, -30) });
    expect(await refusal(everyTable(cut))).toMatch(/a.zip: the zip archive is damaged/);
    zip[zip.indexOf('a@')]++;
    expect(await refusal(everyTable(folderWith({ 'a.zip': zip })))).toMatch(/is damaged/);
  });
});

describe('JSON', () => {
  const RECORD = '{"id": "a", "email": "a@example.org"}';

  test.each([
    ['a.json', `[${RECORD}]`],
    ['a.json', utf16(`\uFEFF[\r\n${RECORD}\r\n]`)],
    ['a.json', `{"total": 1, "members": [${RECORD}]}`],
    ['a.json', JSON.stringify(CELLS)],
    ['a.json', '{"id": {"0": "a"}, "email": {"0": "a@example.org"}}'],
    ['a.json', `// Of March\n[${RECORD},]`],
    ['a.jsonl', RECORD],
    ['a.jsonl', `# Of March\n${RECORD}\n{}`],
    ['a', gzipSync(`${RECORD}\n\n{}\n`)],
  ])('%s, case %#', async (name, content) => {
    expect(await read(content, name)).toEqual(CELLS);
  });

  test('nested and late fields are columns, and long IDs keep their digits', async () => {
    const late = '{"id": 12345678901234567891, "wish": {"out": true}, "tags": ["a", "b"]}';
    const cells = await read(`${'{"id": 1}\n'.repeat(100)}${late}`, 'a.json');
    expect([cells[0], cells[1], cells.at(-1)]).toEqual([
      ['id', 'wish.out', 'tags'],
      ['1', '', ''],
      ['12345678901234567891', 'TRUE', 'a; b'],
    ]);
  });

  test('each list of a document is a table, and no text is lost', async () => {
    const json = '{"emails": ["a@example.org"], "phones": ["+4420"], "owner": "Ann"}';
    const tables = await openTables(fileWith(json, 'blocked.json'));
    expect(tables.map(({ name }) => name)).toEqual([
      'blocked emails',
      'blocked phones',
      'blocked fields',
    ]);
    expect(await Promise.all(tables.map(textsOf))).toEqual([
      [['emails'], ['a@example.org']],
      [['phones'], ['+4420']],
      [['owner', 'Ann']],
    ]);
  });

  test('is refused if it is cut off, and is told from headers in brackets', async () => {
    expect(await refusal(read(`[${RECORD}, {"id`))).toMatch(/JSON is damaged or cut off/);
    expect(await refusal(read(`${RECORD}\n{"id`))).toMatch(/line 2: the JSON is damaged/);
    expect((await read('[id],[cost]\na,1'))[0]).toEqual(['[id]', '[cost]']);
  });
});

describe('shards', () => {
  test.each([
    ['offers_0_1_0.snappy.parquet', 'offers', true],
    ['offers.csv_0_3_12.csv.gz', 'offers', true],
    ['offers-000000000001.csv.gz', 'offers', true],
    ['offers0000_part_00', 'offers', true],
    ['scores-00001-of-00003.jsonl', 'scores', true],
    ['scores part 2.csv', 'scores', true],
    ['000000000000.parquet', '', true],
    ['0123456789abcdef0123456789abcdef-0.parquet', '', true],
    ['20270304_101500_00007_abcde_bucket-00000.gz', '', true],
    ['data_0.parquet', '', false],
    ['scores 2.csv', 'scores', false],
  ])('%s is of %j', (name, stem, isCertain) => {
    expect(shardOf(name)).toEqual({ stem, isCertain });
  });

  test.each([
    'offers.csv',
    'offers_2027_03_04.csv',
    'offers-2027-03.csv',
    'offers 2027.csv',
    'a_1.xlsx',
  ])('%s is none', (name) => expect(shardOf(name)).toBeNull());

  test('are grouped, and numbered files only if they share their header', async () => {
    const folder = folderWith({
      'offers_0_0_0.json': '{"id": "a"}',
      'offers_0_1_0.json': '{"out": true, "id": "b"}',
      'list 1.csv': CSV,
      'list 2.csv': CSV,
      'table1.csv': CSV,
      'table2.csv': 'product\nLoan',
    });
    const { shards, others } = await groupShards(await listEntries(folder));
    expect(shards.map(({ name }) => name)).toEqual(['list', 'offers']);
    expect(others.map(({ name }) => name)).toEqual(['table1.csv', 'table2.csv']);
    expect(await textsOf(await joinParts('offers', shards[1].paths))).toEqual([
      ['id', 'out'],
      ['a', ''],
      ['b', 'TRUE'],
    ]);
  });

  test('in a folder that is one table, every file is a part', async () => {
    const folder = folderWith({ 'north.csv': CSV, 'x/south': CSV, manifest: '{}', _SUCCESS: '' });
    expect(await textsOf(await openParts(folder, {}, 'all'))).toEqual([...CELLS, CELLS[1]]);
  });
});
