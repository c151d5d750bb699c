import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readScenarioFile, writeScenarioFile } from '../../solver-worker/formats/scenario-file';
import {
  readScenarioWorkbook,
  writeScenarioWorkbook,
} from '../../solver-worker/formats/scenario-workbook';
import { numberAttribute } from '../../solver-worker/model/attribute';
import { applyScenario } from '../../solver-worker/model/scenario';
import { bankRun } from '../exports/bank-run';
import { scratchFolder } from '../support/scratch-folder';

const SCENARIO = {
  name: 'Dearer',
  products: [
    { product: 'Loan', valuePerSale: 100 },
    { product: 'Card', valueScale: 0.5 },
  ],
  channels: [{ channel: 'Mail', cost: 2 }],
};

test('a what-if changes values per sale and the cost of a channel, and not the original', () => {
  const bank = bankRun().instance;
  const chances = numberAttribute('Probability', 'offer', [0.5, 0.25, 0.1, 0.1, 0.125]);
  const perSale = numberAttribute('Cost per sale', 'product', [NaN, 10]);
  const instance = { ...bank, attributes: [...bank.attributes, chances, perSale] };
  const { cost, returns } = applyScenario(instance, SCENARIO);
  expect([...returns]).toEqual([50, 25, 3.5, 3, 12.5]);
  expect([...cost]).toEqual([4, 2, 3, 3, 0.5]);
  expect([instance.returns[0], instance.cost[1]]).toEqual([20, 1]);
});

test('it refuses a value per sale without probabilities, and an unknown channel', () => {
  const { instance } = bankRun();
  expect(() => applyScenario(instance, SCENARIO)).toThrow('the offers have no probabilities');
  const channels = [{ channel: 'cal', cost: 1 }];
  expect(() => applyScenario(instance, { name: 'A', channels })).toThrow('Did you mean "call"?');
});

test('those changes survive a file and a workbook', async () => {
  const [file, book] = ['a.json', 'a.xlsx'].map((name) => join(scratchFolder(), name));
  await writeScenarioFile(file, SCENARIO);
  await writeScenarioWorkbook(book, { scenario: SCENARIO, builtIn: [] });
  expect(await readScenarioFile(file)).toEqual(SCENARIO);
  expect((await readScenarioWorkbook(book)).settings).toEqual(SCENARIO);
});
