// Tables that are large enough to be loaded by column, and to be read on a second thread.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openInstance } from '../../../solver-worker/formats/open-instance';
import { readRuns } from '../../../solver-worker/formats/tables/parquet-runs';
import { cellText, rowOf } from '../../../solver-worker/model/attribute';
import { CancelledError } from '../../../solver-worker/model/errors';
import { clientLabel, productLabel } from '../../../solver-worker/model/instance';
import { forEachOffer } from '../../../solver-worker/model/offers';
import { Random } from '../../../solver-worker/model/random';
import { folderWith, refusal } from '../support';
import { parquet } from './support';

const HEADER = ['Client ID', 'Product', 'Cost', 'Return', 'Channel'];

/** Some returns are blank, which forbids the offer, and some have all the digits of a double. */
function drawOffers(clients) {
  const random = new Random(clients);
  const gain = () => [null, random.between(-9, 99)][random.integer(0, 40)];
  return Array.from({ length: 3 * clients }, (_, row) => {
    const rare = gain();
    return [
      `Künde-${Math.floor(row / 3) + 100_000}`,
      `Product ${10 * (row % 3) + random.integer(0, 9)}`,
      random.integer(0, 400) / 4,
      rare === undefined ? random.integer(1, 40_000) / 100 : rare,
      ['email', 'direct, mail'][random.integer(0, 1)],
    ];
  });
}
const ROWS = drawOffers(15_000);

function csvOf(rows, delimiter = ',', end = '\n') {
  const mark = delimiter === ',' ? '.' : ',';
  const field = (cell) =>
    typeof cell === 'number'
      ? String(cell).replace('.', mark)
      : cell?.includes(',')
        ? `"${cell}"`
        : cell;
  return [HEADER, ...rows].map((row) => row.map(field).join(delimiter) + end).join('');
}

const openWith = (files, options = {}) =>
  openInstance(folderWith({ 'settings.csv': 'Contact limit,2', ...files }), options);

async function expectOffers(files, rows) {
  const instance = await openWith(files);
  const channel = instance.attributes.find(({ name }) => name === 'Channel');
  const found = [];
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const names = [clientLabel(instance, client), productLabel(instance, product)];
    const by = cellText(channel, rowOf(channel, offer, client, product));
    found.push([...names, instance.cost[offer], instance.returns[offer], by].join());
  });
  const wanted = new Set(rows.filter((row) => row[3] !== null).map((row) => row.join()));
  expect(found.filter((offer) => !wanted.delete(offer)).slice(0, 3)).toEqual([]);
  expect(wanted.size).toBe(0);
}

test.each(
  Object.entries({
    'CSV with a total': () => ({ 'offers.csv': `${csvOf(ROWS)}\nTotal,Product 1,1,2,email\n` }),
    'decimal commas in Windows-1252': () => ({
      'offers.csv': Buffer.from(csvOf(ROWS, ';', '\r\n'), 'latin1'),
    }),
    'joined files in another order': () => ({
      'offers.csv':
        csvOf(ROWS.filter((_, at) => at % 2)) + csvOf(ROWS.filter((_, at) => !(at % 2))),
    }),
    shards: () => ({
      'offers/part-0.csv': csvOf(ROWS.slice(0, 20_000)),
      'offers/part-1.csv.gz': gzipSync(csvOf(ROWS.slice(20_000))),
    }),
    Parquet: () => ({
      'offers.parquet': parquet(
        Object.fromEntries(HEADER.map((name, at) => [name, ROWS.map((row) => row[at])])),
        { rowGroupSize: 17_000, pageSize: 30_000 },
      ),
    }),
  }),
)('every offer is as written: %s', (_, files) => expectOffers(files(), ROWS));

test('a second thread gives the same offers, names the line of a fault, and stops', async () => {
  const rows = drawOffers(55_000);
  const text = csvOf(rows);
  await expectOffers({ 'offers.csv': text }, rows);
  const last = `line ${rows.length + 2}`;
  const endingIn = (line) => refusal(openWith({ 'offers.csv': text + line }));
  expect(await endingIn('Z1,Product 1,-1,2,email')).toContain(
    `${last}, column C: expected a number`,
  );
  expect(await endingIn('Z1,"Product 1')).toContain(`${last}: a quotation mark is never closed`);
  let done = 0;
  const watch = { onProgress: (share) => (done = share), stopRequested: () => done > 0.2 };
  await expect(openWith({ 'offers.csv': text }, watch)).rejects.toThrow(CancelledError);
});

test('a duplicate offer far down is named with both its lines', async () => {
  const at = ROWS.findIndex((row, index) => index > 30_000 && row[3] !== null);
  expect(await refusal(openWith({ 'offers.csv': csvOf([...ROWS, ROWS[at]]) }))).toMatch(
    new RegExp(`line ${ROWS.length + 2}.*duplicate offer.*row ${at + 2}`),
  );
});

test.each([1, 3, 8, 13, 27, 31])("Parquet's packed runs of %i bits", (width) => {
  const random = new Random(width);
  const values = Array.from({ length: 16 }, () => random.integer(0, 2 ** width - 1));
  const bits = values.reduce((all, value, at) => all | (BigInt(value) << BigInt(at * width)), 0n);
  const bytes = Array.from({ length: 2 * width }, (_, at) =>
    Number((bits >> BigInt(8 * at)) & 255n),
  );
  const repeated = [3 << 1, 1, ...new Array(Math.ceil(width / 8) - 1).fill(0)];
  const read = new Int32Array(19);
  readRuns(Uint8Array.of((2 << 1) | 1, ...bytes, ...repeated), width, read);
  expect([...read]).toEqual([...values, 1, 1, 1]);
});
