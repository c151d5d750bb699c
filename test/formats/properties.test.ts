import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { templateInstance } from '../../solver-worker/formats/campaign/write/template';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { readPlanCsv, writePlanCsv } from '../../solver-worker/formats/plan-csv';
import { readScenarioFile, writeScenarioFile } from '../../solver-worker/formats/scenario-file';
import { findInstances, peekInstance } from '../../solver-worker/formats/scan';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { UserError } from '../../solver-worker/model/errors';
import { packTexts } from '../../solver-worker/model/text-column';
import { instanceOf, planOf } from '../support/instances';
import {
  CAMPAIGN_FILES,
  campaignWith,
  fileWith,
  folderWith,
  opened,
  plain,
  refusal,
} from './support';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 40);
const holds = (...arbitrariesAndClaim) =>
  fc.assert(fc.asyncProperty(...arbitrariesAndClaim), { seed: 20, numRuns: RUNS });

const exactly = (length, item) => fc.array(item, { minLength: length, maxLength: length });
const amount = fc.oneof(
  fc.nat(50),
  fc.integer({ min: 1000, max: 99_999 }).map((thousandths) => thousandths / 1000),
  fc.double({ min: 0, max: 1e12, noNaN: true }),
);
const AWKWARD = [
  '00700',
  '=SUM(A1)',
  '<b>',
  'a,b',
  'a;b',
  'say "x"',
  'two\nlines',
  '2',
  '1',
  'Card',
  'Card+',
  'card',
  'Cost',
  'Return',
  'Hurdle',
  '_x0041_',
  '日本',
  '10%',
  '="a"',
];
const label = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ minLength: 1 }).filter((text) => text.trim() === text),
);
const labels = (length) => fc.uniqueArray(label, { minLength: length, maxLength: length });

const instances = ({ named }) =>
  fc
    .tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 4 }))
    .chain(([clients, products]) => {
      const gain = fc.oneof(
        amount,
        amount.map((value) => 0 - value),
      );
      const product = fc.nat(products - 1);
      const names = {
        clientIds: fc.option(labels(clients).map(packTexts)),
        productNames: fc.option(labels(products)),
      };
      return fc.record({
        hurdle: fc.oneof(
          fc.constantFrom(0, 0.07, 1, 1.125, 10),
          fc.double({ min: 0, max: 20, noNaN: true }),
        ),
        cost: exactly(clients, exactly(products, amount)),
        returns: exactly(clients, exactly(products, named ? fc.option(gain) : gain)),
        contactLimit: exactly(clients, fc.nat(5)),
        minOffers: exactly(products, fc.nat(2000)),
        budget: exactly(products, amount),
        fixedCost: exactly(products, amount),
        pairs: fc
          .array(fc.tuple(product, product), { maxLength: 4 })
          .map((all) => all.filter(([a, b]) => a !== b)),
        ...(named ? names : {}),
      });
    });

async function written(instance, format, layout = 'wide') {
  const path = join(folderWith(), { text: 'a.txt', xlsx: 'a.xlsx', csv: 'a' }[format]);
  await writeInstance(path, instance, format, { layout });
  return path;
}

test.each([
  ['text', 'wide'],
  ['csv', 'wide'],
  ['csv', 'long'],
  ['xlsx', 'wide'],
  ['xlsx', 'long'],
])('%s (%s) gives back exactly what was written, and a scan finds it', (format, layout) =>
  holds(instances({ named: format !== 'text' }), async (fields) => {
    const instance = instanceOf(fields);
    // A long table without any row is refused, as a failed export.
    fc.pre(instance.eligible.includes(1));
    const path = await written(instance, format, layout);
    const { clients, products, hurdle, pairs } = instance;
    expect(await opened(path)).toEqual(plain(instance));
    expect(await peekInstance(path)).toEqual({ clients, products, hurdle, pairs: pairs.length });
    expect((await findInstances([join(path, '..')])).instances).toEqual([path]);
  }),
);

test('a plan gives back exactly what was written, whatever the IDs and names', () =>
  holds(instances({ named: true }), async (fields) => {
    const instance = instanceOf(fields);
    const plan = planOf(fields.returns.map((row) => row.map((gain) => Number(gain > 0))));
    const path = join(folderWith(), 'plan.csv');
    await writePlanCsv(path, instance, plan);
    expect([...(await readPlanCsv(path, instance)).offers]).toEqual([...plan.offers]);
  }));

test('a scenario gives back exactly what was written', () => {
  const change = fc.record(
    { product: fc.integer({ min: 1, max: 9 }), budget: amount, force: fc.constant('open') },
    { requiredKeys: ['product'] },
  );
  const fields = {
    name: label,
    hurdle: amount,
    budgetScale: amount,
    contactCap: fc.nat(9),
    products: fc.array(change),
  };
  return holds(fc.record(fields, { requiredKeys: ['name'] }), async (scenario) => {
    const path = join(folderWith(), 'scenario.json');
    await writeScenarioFile(path, scenario);
    expect(await readScenarioFile(path)).toEqual(scenario);
  });
});

const mutations = fc.record({
  at: fc.nat(),
  removed: fc.oneof(fc.nat(3), fc.constant(Infinity)),
  inserted: fc.oneof(
    fc.constantFrom(...',;."\n -x%\0', '', '1e999'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  ),
});

function mutate(content, { at, removed, inserted }) {
  const bytes = Buffer.from(content);
  const from = at % bytes.length;
  return Buffer.concat([
    bytes.subarray(0, from),
    Buffer.from(inserted),
    bytes.subarray(from + removed),
  ]);
}

async function expectSoundOrRefused(path) {
  const outcome = await opened(path).catch((error) => error);
  if (outcome instanceof Error) {
    expect(outcome).toBeInstanceOf(UserError);
    expect(outcome.message).toContain(path);
    return;
  }
  const { hurdle, cost, contactLimit, minOffers, budget, fixedCost, returns, pairs, products } =
    outcome;
  const amounts = [hurdle, cost, contactLimit, minOffers, fixedCost].flat();
  expect(budget.every((value) => value >= 0)).toBe(true);
  expect(amounts.every((value) => value >= 0 && value < Infinity)).toBe(true);
  expect(returns.every((value) => Number.isFinite(value ?? 0))).toBe(true);
  expect(pairs.flat().every((product) => product < products.length)).toBe(true);
}

test.each(['text', 'xlsx'])('a mutated %s file is sound, or is refused by name', async (format) => {
  const content = readFileSync(await written(templateInstance(), format));
  await holds(mutations, (mutation) => expectSoundOrRefused(fileWith(mutate(content, mutation))));
});

test.each(Object.keys(CAMPAIGN_FILES))('a mutated %s is sound, or is refused by name', (name) =>
  holds(mutations, (mutation) =>
    expectSoundOrRefused(campaignWith({ [name]: mutate(CAMPAIGN_FILES[name], mutation) })),
  ),
);

test('a value that is lost or becomes a word below the header is always caught, at its line', () =>
  holds(
    instances({ named: false }),
    fc.nat(),
    fc.nat(),
    fc.boolean(),
    async (fields, row, column, lost) => {
      const lines = readFileSync(await written(instanceOf(fields), 'text'), 'utf8').split('\n');
      const at = 1 + (row % fields.cost.length);
      const values = lines[at].split(' ');
      values.splice(column % values.length, 1, ...(lost ? [] : ['abc']));
      lines[at] = values.join(' ');
      expect(await refusal(openInstance(fileWith(lines.join('\n'))))).toContain(`line ${at + 1}`);
    },
  ));
