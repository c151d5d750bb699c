import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { generateInstance } from '../../solver-worker/generators/generate';
import { CancelledError } from '../../solver-worker/model/errors';
import { CAMPAIGN, campaignWith, folderWith, opened } from '../formats/support';
import { easyInstance, jsonLines, offerplan } from '../support/command-line';

test('a campaign goes from CSV to a workbook and back without loss', async () => {
  const folder = campaignWith();
  const there = await offerplan(folder, 'convert clients.csv out/a.xlsx --layout long');
  expect(there).toMatchObject({
    status: 0,
    stdout: 'Wrote 3 clients and 2 products to out/a.xlsx.\n',
  });
  await offerplan(folder, 'convert out/a.xlsx out/back');
  expect(await opened(join(folder, 'out/back'))).toEqual(CAMPAIGN);
  // A spreadsheet must not run the ID.
  expect(readFileSync(join(folder, 'out/back/clients.csv'), 'utf8')).toContain('"=""=SUM(A1)"""');
});

test('converting to text says what is lost, and keeps the best profit', async () => {
  const folder = folderWith();
  await offerplan(folder, 'template own.xlsx');
  const { stdout } = await offerplan(folder, 'convert own.xlsx own.txt');
  expect(stdout).toMatch(/cannot hold client IDs[^]*product names[^]*not allowed: 4 offers/);
  const [text, workbook] = jsonLines((await offerplan(folder, 'solve . --json --gap 0')).stdout);
  expect(workbook.profit).toBeGreaterThan(0);
  expect(text.profit).toBeCloseTo(workbook.profit, 9);
});

test.each([
  ['convert clients.csv .', /would replace the source/],
  ['convert . all.csv', /several CSV files, a folder/],
  ['template .', /is there already/],
])('"%s" is refused, and changes nothing', async (args, message) => {
  const folder = campaignWith();
  const { status, stderr } = await offerplan(folder, args);
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
  expect(await opened(folder)).toEqual(CAMPAIGN);
});

test('tables in the target folder are replaced only with --force', async () => {
  const folder = folderWith({ 'a.txt': easyInstance(), 'mine/products.csv': 'My own list\n' });
  for (const args of ['convert a.txt mine', 'template mine']) {
    const stderr = expect.stringMatching(/products.csv .*already/);
    expect(await offerplan(folder, args)).toMatchObject({ status: 1, stderr });
  }
  expect(readFileSync(join(folder, 'mine/products.csv'), 'utf8')).toBe('My own list\n');
  await offerplan(folder, 'convert a.txt mine --force');
  expect(await opened(join(folder, 'mine'))).toEqual(await opened(join(folder, 'a.txt')));
});

test.each(['text', 'csv'] as const)(
  'writing %s lets a stop from the event loop in',
  async (format) => {
    const folder = folderWith();
    const instance = generateInstance({ family: 'uniform', clients: 30_000, products: 5 });
    let stopped = false;
    const watch = {
      onProgress: () => void setImmediate(() => (stopped = true)),
      stopRequested: () => stopped,
    };
    await expect(writeInstance(join(folder, 'out'), instance, format, watch)).rejects.toThrow(
      CancelledError,
    );
    expect(readdirSync(folder, { recursive: true })).toEqual(format === 'csv' ? ['out'] : []);
  },
);

test('a correction for a table that is not there is noted', async () => {
  const folder = campaignWith({ 'fix.json': '{ "client.csv": { "headerLine": 2 } }' });
  const { stderr } = await offerplan(folder, 'convert . a.xlsx --mapping fix.json');
  expect(stderr).toContain('Entries of the mapping not used: "client.csv".');
});
