import { beforeEach, describe, expect, it } from 'vitest';
import { BLANK_RULE, readRuleDraft, ruleDraftOf } from '../../renderer/rules/rule-draft';
import { forgetRule, listRules, putRule, switchRule } from '../../renderer/rules/rule-set';
import { templatesFor } from '../../renderer/rules/templates';
import { alignProducts, draftOf, scenarioOf } from '../../renderer/scenarios/draft';
import { setLocale } from '../../renderer/shared/format';
import { describeRuleChoices, findValues } from '../../solver-worker/analysis/rule-choices';
import { ruleReach } from '../../solver-worker/analysis/rule-reach';
import { numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { applyScenario } from '../../solver-worker/model/scenario';
import { instanceOf } from '../support/instances';

const where = (criteria) =>
  Object.entries(criteria).map(([attribute, criterion]) => ({ attribute, criterion }));
const limit = (name, fields) => ({ kind: 'limit', name, measure: 'offers', ...fields });

const instance = instanceOf({
  cost: [
    [1, 1],
    [1, 1],
    [1, 1],
  ],
  returns: [
    [5, 5],
    [5, null],
    [5, 5],
  ],
  productNames: ['Card', 'Loan'],
  attributes: [
    textAttribute('Channel', 'product', ['mail', 'call']),
    numberAttribute('Date', 'product', [20880, 20890], 'date'),
    textAttribute('Household', 'client', ['H1', 'H1', '']),
    textAttribute('Segment', 'client', ['All', 'young; city', 'senior']),
    numberAttribute('Risk', 'client', [0.125, 1.5, 70]),
  ],
  rules: [limit('Total', { max: 4 })],
});
const campaign = describeRuleChoices(instance);

beforeEach(() => setLocale('en-US'));

describe('a rule being typed', () => {
  const rules = [
    limit('A', { per: ['Client'], min: 1, max: 'Risk', withinDays: 30, penalty: 0.5 }),
    limit('B', {
      form: 'share',
      max: 0.07,
      from: '2027-03-04',
      where: where({ Channel: 'not a; b' }),
    }),
    limit('C', { measure: 'Risk', form: 'average', where: where({ Risk: '>= 0.125; <= 70' }) }),
    limit('D', {
      max: 1,
      where: where({ Risk: '< 1.5; > 9', Segment: '=All', Date: '> 2027-01-01' }),
    }),
    { kind: 'conflict', name: 'E', first: where({ Risk: '0.125; 1.5' }), then: [], daysApart: 3 },
    limit('F', { form: 'ratio', measure: 'spend', over: 'clients', per: ['month'], min: 0.5 }),
    limit('G', { form: 'group-share', per: ['Segment'], max: 0.3 }),
    { kind: 'only-with', name: 'H', first: [], then: [], per: ['Household', 'week'] },
  ];

  it.each(['en-US', 'de-DE', 'fr-FR'])('is saved as it was opened, in %s', (locale) => {
    setLocale(locale);
    for (const rule of rules) {
      expect(readRuleDraft(ruleDraftOf(rule, campaign), campaign)).toEqual({ rule, faults: {} });
    }
  });

  it.each([
    [{ max: '' }, 'max'],
    [{ min: '1,5' }, 'min'],
    [{ form: 'share', max: '120' }, 'max'],
    [{ measure: 'spend', max: '-5' }, 'max'],
    [{ withinDays: '0' }, 'withinDays'],
    [{ isSoft: true }, 'penalty'],
    [{ where: [{ attribute: 'Channel', test: 'is', values: [] }] }, 'where 0'],
    [{ where: [{ attribute: 'Risk', test: 'between', values: ['9', '2'] }] }, 'where 0'],
  ])('finds the fault in %j', (part, field) => {
    const { faults } = readRuleDraft({ ...BLANK_RULE, name: 'A', max: '1', ...part }, campaign);
    expect(Object.keys(faults)).toEqual([field]);
  });

  it('starts only from templates that fit the campaign', () => {
    for (const { draft, lacks } of templatesFor(campaign)) {
      const { misfit } = ruleReach(instance, readRuleDraft(draft, campaign).rule);
      expect([draft.name, misfit !== null]).toEqual([draft.name, lacks !== undefined]);
    }
  });
});

it('keeps in the scenario only what differs from the file', () => {
  const rulesUnder = (changes) => applyScenario(instance, { name: 'Try', ...changes }).rules;
  const changed = putRule({}, campaign, limit('Total', { max: 2 }));
  expect(rulesUnder(changed)).toEqual([limit('Total', { max: 2 })]);
  expect(putRule(changed, campaign, limit('Total', { max: 4, per: [] })).rules).toEqual([]);

  for (const changes of [{}, changed]) {
    const off = switchRule(changes, campaign, listRules(changes, campaign)[0], false);
    expect(rulesUnder(off)[0].off).toBe(true);
    const on = switchRule(off, campaign, listRules(off, campaign)[0], true);
    expect(rulesUnder(on)).toEqual(rulesUnder(changes));
    expect(rulesUnder(forgetRule(off, 'Total'))).toEqual(instance.rules);
  }
});

it('saves products by name, and keeps those that the campaign lacks', () => {
  const products = [
    { product: 2, budget: 'none' },
    { product: '2', fixedCost: 1 },
  ];
  const draft = alignProducts(draftOf({ name: 'A', products, pairs: [['card', 2]] }), campaign);
  expect(scenarioOf(draft)).toEqual({
    name: 'A',
    products: [{ product: 'Loan', budget: 'none' }, products[1]],
    pairs: [['Card', 'Loan']],
  });
});

it.each([
  [limit('A', { per: ['Household'] }), { offers: 3, clients: 2, groups: 1 }],
  [limit('A', { per: ['Segment'], where: where({ Channel: 'mail' }) }), { offers: 3, groups: 4 }],
  [limit('A', { from: '2027-03-10' }), { offers: 2, allOffers: 5, groups: null }],
  [
    { kind: 'conflict', first: [], then: [] },
    { offers: 5, clients: 2 },
  ],
  [
    { kind: 'only-with', first: where({ Product: 'Loan' }), then: where({ Product: 'Card' }) },
    { clients: 3 },
  ],
])('counts what %j touches', (rule, reach) => {
  expect(ruleReach(instance, rule).reach).toMatchObject(reach);
});

it('lists an attribute’s values, and finds one among very many', () => {
  expect(findValues(instance, 'Segment', '').values).toEqual(['All', 'city', 'senior', 'young']);
  expect(findValues(instance, 'Date', '').range).toEqual(['2027-03-03', '2027-03-13']);
  const ids = Array.from({ length: 20_000 }, (_, at) => `H${20_000 - at}`);
  const many = { ...instance, attributes: [textAttribute('Home', 'client', ids)] };
  const { values, hasMore } = findValues(many, 'Home', 'h1');
  expect([values[0], values.length, hasMore]).toEqual(['H1', 60, true]);
});
