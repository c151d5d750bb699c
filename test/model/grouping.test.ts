import { expect, it } from 'vitest';
import { numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { Grouping } from '../../solver-worker/model/grouping';
import { plainCampaign } from '../support/plain-campaigns';

const CAMPAIGN = plainCampaign(3, 2, {
  productNames: ['Card; gold', 'Loan'],
  attributes: [
    textAttribute('Segment', 'client', ['young; Student; young', 'STUDENT', '']),
    textAttribute('Household', 'client', ['a7X', 'A7x', 'a7X']),
    numberAttribute('Branch', 'client', [12, NaN, 12]),
    textAttribute('Family', 'product', ['cards; loans', 'loans']),
    textAttribute('Channel', 'offer', ['mail', 'call', 'mail', 'mail', '', 'call']),
  ],
  history: {
    client: Int32Array.of(1, 1, 2),
    product: Int32Array.of(1, -1, 0),
    day: Float64Array.of(1, 2, 3),
    attributes: [textAttribute('Channel', 'offer', ['Call', 'fax', ''])],
  },
});

const labels = (grouping, count) =>
  grouping.found
    .slice(0, count)
    .map((group) => grouping.label(group))
    .sort();

it.each([
  [[], 0, 0, [null]],
  [['customer'], 2, 1, ['3']],
  [['Product'], 0, 0, ['Card; gold']],
  [['Segment'], 0, 0, ['Student', 'young']],
  [['Segment', 'segment'], 1, 0, ['Student']],
  [['Segment'], 2, 0, []],
  [['Household'], 1, 0, ['A7x']],
  [['Branch', 'Channel'], 2, 1, ['12, call']],
  [['Branch', 'Channel'], 2, 0, []],
  [['Branch', 'Channel'], 1, 0, []],
  [['Family', 'Client'], 1, 0, ['cards, 2', 'loans, 2']],
  [
    ['Segment', 'Family'],
    0,
    0,
    ['Student, cards', 'Student, loans', 'young, cards', 'young, loans'],
  ],
])('per %j, client %i and product %i are in %j', (per, client, product, expected) => {
  const grouping = new Grouping(CAMPAIGN, per);
  expect(labels(grouping, grouping.find(2 * client + product, client, product))).toEqual(expected);
});

it.each([
  [['Client'], [['2'], ['2'], ['3']]],
  [['Channel'], [['call'], [], []]],
  [
    ['Segment', 'Family'],
    [['Student, loans'], [], []],
  ],
])('per %j, puts past contacts in the groups that offers have', (per, expected) => {
  const grouping = new Grouping(CAMPAIGN, per);
  expect([0, 1, 2].map((past) => labels(grouping, grouping.findPast(past)))).toEqual(expected);
});

it('numbers only the combinations that occur, where there could be too many', () => {
  const agents = Array.from({ length: 400 }, (_, client) => 1000 + client);
  const campaign = plainCampaign(400, 1, {
    attributes: [numberAttribute('Agent', 'offer', agents)],
    history: {
      client: Int32Array.of(0, 0),
      product: Int32Array.of(0, 0),
      day: Float64Array.of(1, 1),
      attributes: [numberAttribute('Agent', 'offer', [1000, 1001])],
    },
  });
  const grouping = new Grouping(campaign, ['Client', 'Agent']);
  expect(grouping.count).toBe(400);
  expect(agents.map((_, client) => labels(grouping, grouping.find(client, client, 0)))).toEqual(
    agents.map((agent, client) => [`${client + 1}, ${agent}`]),
  );
  expect([0, 1].map((past) => labels(grouping, grouping.findPast(past)))).toEqual([
    ['1, 1000'],
    [],
  ]);
});
