import { expect, it } from 'vitest';
import { numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { attributeNamed, datesOf, measureNamed } from '../../solver-worker/model/lookup';
import { measureOf } from '../../solver-worker/model/measure';
import { plainCampaign } from '../support/plain-campaigns';

const campaignWith = (...attributes) =>
  plainCampaign(2, 1, { costOf: () => 3, returnOf: () => 10, attributes });
const number = (name, value) => numberAttribute(name, 'product', [value]);

it('finds a column by its exact name, then by a loose one, then by an alias', () => {
  const campaign = campaignWith(
    { ...number('Area', 1), aliases: ['Région', 'Zone'] },
    number('Région', 2),
    number('region', 3),
  );
  const names = ['region', 'RE-GION', ' zone', 'Zones'];
  expect(names.map((name) => attributeNamed(campaign, name)?.name)).toEqual([
    'region',
    'Région',
    'Area',
    undefined,
  ]);
});

it('tells apart names that have no letters', () => {
  expect(attributeNamed(campaignWith(number('%', 1)), '€')).toBeUndefined();
});

it('shows the campaign’s own fields as columns, blank where they set no limit', () => {
  const campaign = campaignWith();
  campaign.contactLimit[0] = 2;
  const cells = (name) => [...attributeNamed(campaign, name).numbers];
  expect(cells('expected profit')).toEqual([7, 7]);
  expect(cells('Budget')).toEqual([NaN]);
  expect(cells('Contact limit')).toEqual([2, NaN]);
  expect(cells('Customer ID')).toEqual([1, 2]);
});

it.each([
  ['Contacts', 1],
  ['cost', 3],
  ['Revenue', 10],
  ['net profit', 7],
  ['sales', 0.25],
  ['minutes', 0],
  // A column of the user's wins over a synonym, but not over a measure's own name.
  ['Volume', 40],
  ['Spend', 3],
])('the measure %j of an offer is %d', (name, expected) => {
  const columns = { Probability: 0.25, Minutes: NaN, Volume: 40, Spend: 99 };
  const campaign = campaignWith(...Object.entries(columns).map((entry) => number(...entry)));
  expect(measureOf(measureNamed(campaign, name), 1, 1, 0)).toBe(expected);
});

it('takes no column of texts for the dates', () => {
  expect(datesOf(campaignWith(textAttribute('Date', 'product', ['spring'])))).toBeUndefined();
  expect(datesOf(campaignWith(number('date', 4))).numbers[0]).toBe(4);
});
