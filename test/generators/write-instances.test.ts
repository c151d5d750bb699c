import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { generateInstance } from '../../solver-worker/generators/generate';
import { completeSpec } from '../../solver-worker/generators/spec';
import { writeInstances } from '../../solver-worker/generators/write-instances';
import { CancelledError } from '../../solver-worker/model/errors';
import { scratchFolder } from '../support/scratch-folder';

const SMALL = { family: 'uniform', clients: 100, products: 5 };
const SPARSE = { family: 'realistic', clients: 200, products: 6, eligibleShare: 0.1 };

const write = (folder, specs, options, watch) =>
  writeInstances({ folder, specs: specs.map(completeSpec), ...options }, watch);

/** Without names and IDs, or the money of offers that are not allowed. */
function numbersOf({ cost, returns, ...rest }) {
  const allowed = (values) => values.filter((_, cell) => rest.eligible[cell]);
  return {
    ...rest,
    cost: allowed(cost),
    returns: allowed(returns),
    clientIds: null,
    productNames: null,
  };
}

test.each([
  SMALL,
  { ...SMALL, family: 'stratified', hurdle: 0.125 },
  { ...SMALL, family: 'stratified', asReleased: true, hurdle: 1 },
  { ...SMALL, family: 'realistic', heavyTails: true, bindingHurdle: true },
  { ...SMALL, family: 'realistic', bindingHurdle: true },
  SPARSE,
  { ...SPARSE, heavyTails: true, costPerProduct: true, bindingHurdle: true },
])('what is streamed reads back as the instance in memory, for %j', async (spec) => {
  const folder = scratchFolder();
  const { written } = await write(folder, [spec]);
  expect((await findInstances([folder])).instances).toEqual(written);
  expect(numbersOf(await openInstance(written[0]))).toEqual(numbersOf(generateInstance(spec)));
});

test.each([
  [{ ...SMALL, products: 10, offers: 'l' }, 'S1-10-10-2-l', '.txt', 2],
  [SPARSE, 'REAL-200-10-6-eligible10', '', 1],
])('variants differ from %j by their pairs alone', async (spec, stem, extension, pairs) => {
  const { written, unproven } = await write(scratchFolder(), [spec], { variants: true });
  const suffixes = ['', '-CAN', '-SIMILARITY', '-DISSIMILARITY'];
  expect(written.map((path) => basename(path))).toEqual(
    suffixes.map((it) => stem + it + extension),
  );
  const [plain, ...variants] = await Promise.all(written.map((path) => openInstance(path)));
  for (const variant of variants) {
    expect(variant.pairs).toHaveLength(pairs);
    expect({ ...variant, pairs: [] }).toEqual(plain);
  }
  expect(unproven).toEqual([]);
});

test('nothing is written if any name is taken, unless replacing is allowed', async () => {
  const folder = scratchFolder({ 'S2-10-5-2-s.txt': 'mine' });
  const specs = [SMALL, { ...SMALL, clients: 200 }];
  await expect(write(folder, specs)).rejects.toThrow(/S2-10-5-2-s.txt already exists/);
  expect(readdirSync(folder)).toEqual(['S2-10-5-2-s.txt']);
  const { written } = await write(folder, specs, { overwrite: true });
  expect(readFileSync(written[1], 'utf8')).toMatch(/^200 5 /);
});

test.each([SMALL, SPARSE])('a stop keeps what is finished, and nothing of %j', async (spec) => {
  const folder = scratchFolder();
  const fractions = [];
  const watch = {
    onProgress: (fraction) => fractions.push(fraction),
    stopRequested: () => fractions.at(-1) > 0.6,
  };
  const stopped = write(folder, [SMALL, { ...spec, clients: 100_000 }], {}, watch);
  await expect(stopped).rejects.toThrow(CancelledError);
  expect(readdirSync(folder)).toEqual(['S1-10-5-2-s.txt']);
  expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
});
