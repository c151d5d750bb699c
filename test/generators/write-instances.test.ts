import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { drawCampaign } from '../../solver-worker/generators/campaign/campaign';
import { generateInstance } from '../../solver-worker/generators/generate';
import { completeSpec } from '../../solver-worker/generators/spec';
import { writeInstances } from '../../solver-worker/generators/write-instances';
import { rowOf } from '../../solver-worker/model/attribute';
import { checkPlan } from '../../solver-worker/model/checker';
import { datesOf } from '../../solver-worker/model/lookup';
import { forEachOffer } from '../../solver-worker/model/offers';
import { emptyPlan } from '../../solver-worker/model/plan';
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
    schema: null,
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
    expect({ ...variant, pairs: [], schema: plain.schema }).toEqual(plain);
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

test.each([['telecom'], ['households', 'products', 'policies']])(
  'a campaign with the rules of %s reads back as it was drawn',
  async (...rules) => {
    const spec = completeSpec({ family: 'campaign', clients: 300, products: 20, rules });
    const { written } = await writeInstances({ specs: [spec], folder: scratchFolder() });
    const read = await openInstance(written[0]);
    const { instance, reference } = drawCampaign(spec);

    const offersOf = (campaign) => {
      const dates = datesOf(campaign);
      const offers = new Map();
      forEachOffer(campaign, campaign.eligible, (offer, client, product) => {
        const day = dates.numbers[rowOf(dates, offer, client, product)];
        offers.set(`${client} ${product} ${day}`, offer);
      });
      return offers;
    };
    const [drawnOffers, readOffers] = [instance, read].map(offersOf);
    expect([...readOffers.keys()].sort()).toEqual([...drawnOffers.keys()].sort());
    const plan = emptyPlan(read);
    for (const [key, offer] of drawnOffers)
      plan.offers[readOffers.get(key)] = reference.offers[offer];
    const standing = ({ objective, rules: uses }) => ({
      objective: objective.toFixed(4),
      ...Object.fromEntries(
        uses.map(({ name, limit, use }) => [name, [limit?.toFixed(4), use?.toFixed(4)]]),
      ),
    });
    expect(standing(checkPlan(read, plan))).toEqual(standing(checkPlan(instance, reference)));
  },
);
