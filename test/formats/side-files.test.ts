import { describe, expect, test } from 'vitest';
import { templateInstance } from '../../solver-worker/formats/campaign/write/template';
import { readPlanCsv } from '../../solver-worker/formats/plan-csv';
import { findReference, readReferenceResults } from '../../solver-worker/formats/reference-csv';
import { readScenarioFile } from '../../solver-worker/formats/scenario-file';
import { packTexts } from '../../solver-worker/model/text-column';
import { fileWith, refusal, SAVINGS } from './support';

const AS_CSV = Object.entries({
  ...SAVINGS,
  semicolons: (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  'a title and capitals': (text) => `My list\n${text.replace(/.*/, (line) => line.toUpperCase())}`,
  'quotes and empty cells': (text) => text.replace(/[^,\n]+/g, '"$&"').replaceAll('\n', ',,\n'),
});

describe('a plan', () => {
  const cellsOf = async (text, instance = templateInstance()) => {
    const { offers } = await readPlanCsv(fileWith(text, 'plan.csv'), instance);
    return [...offers.keys()].filter((cell) => offers[cell]);
  };

  test.each(AS_CSV)('means the same with %s', async (_, save) => {
    expect(await cellsOf(save('client,product\n1,3\n2,1\n'))).toEqual([2, 3]);
  });

  test.each([
    ['no header', '1,3\n2,1\n'],
    ['swapped columns', 'product,client\n3,1\n1,2\n'],
    ['IDs and names', 'Client,Product,Cost\n="00701",Personal loan,5\n00702,savings account,2\n'],
  ])('may have %s', async (_, text) => {
    expect(await cellsOf(text)).toEqual([2, 3]);
  });

  test('holds numbers under "client", and IDs under "Client ID" or beside product names', async () => {
    const instance = { ...templateInstance(), clientIds: packTexts([...'87654321']) };
    expect(await cellsOf('client,product\n1,1\n', instance)).toEqual([0]);
    expect(await cellsOf('Client ID,product\n1,1\n', instance)).toEqual([21]);
    expect(await cellsOf('Client,Product\n1,Savings account\n', instance)).toEqual([21]);
  });

  test.each([
    [
      'client,product\n9,1\n',
      /line 2, column A: expected a client number from 1 to 8, but found "9"/,
    ],
    ['client,product\n1,0\n', /line 2, column B: expected a product number from 1 to 3/],
    ['client,product\n1\n', /line 2, column B: .* found nothing/],
    ['client,product\n1,1,1\n', /line 2: expected 2 values/],
    ['client,product\n1,1\n1,1\n', /line 3: this offer is listed twice/],
    ['', /line 1: expected the header "client,product"/],
  ])('%j is refused', async (text, message) => {
    expect(await refusal(cellsOf(text))).toMatch(message);
  });
});

describe('reference results', () => {
  const CLEAN =
    'instance,clients,exact,exact_seconds,hr1,hr1_seconds,note\nXL-15K,9,1200,0.5,,,café\n';
  const read = (text) => readReferenceResults(fileWith(text, 'reference.csv'));

  test.each(AS_CSV)('mean the same with %s', async (_, save) => {
    expect(findReference(await read(save(CLEAN)), 'data/xl-15k.txt')).toEqual({
      instance: 'XL-15K',
      methods: { exact: { profit: 1200, seconds: 0.5 } },
      note: 'café',
    });
  });

  test('are refused for a word among the numbers, or without their columns', async () => {
    expect(await refusal(read(CLEAN.replace('1200', 'lots')))).toMatch(
      /line 2, column C: .*"lots"/,
    );
    expect(await refusal(read('a,b\n1,2\n'))).toMatch(/expected a header such as/);
  });
});

describe('a scenario', () => {
  const read = (text) => readScenarioFile(fileWith(text, 'tight.json'));

  test.each(Object.entries(SAVINGS))('means the same with %s', async (_, save) => {
    const text = '{\n"version": 1,\n"name": "Café // €",\n"hurdle": 0.07\n}\n';
    expect(await read(save(text))).toEqual({ name: 'Café // €', hurdle: 0.07 });
  });

  test('may be typed loosely', async () => {
    const text = `{ // no name or version
      "Hurdle": "7%", "contact_cap": null,
      "products": [{ "product": 1, "budget": "€1.200,50", "force": "OPEN" },], }`;
    const products = [{ product: 1, budget: 1200.5, force: 'open' }];
    expect(await read(text)).toEqual({ name: 'tight', hurdle: 0.07, products });
  });

  test.each([
    ['{ "version": 4, "hurdle": "new" }', /format version 4/],
    ['{ "hurdle": 10 }', /ambiguous.*percent sign\.$/],
    ['{ "hurdel": 0.1 }', /"hurdel"/],
    ['{ "products": [{ "product": 0 }] }', /"products", entry 1, "product"/],
    ['{\n"name": "a"\n"hurdle": 0.1 }', /line 3: this is not valid JSON/],
  ])('%j is refused', async (text, message) => {
    expect(await refusal(read(text))).toMatch(message);
  });
});
