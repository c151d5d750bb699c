import { expect, it } from 'vitest';
import { ruleSentence } from '../../solver-worker/model/rule-sentence';

const where = (criteria) =>
  Object.entries(criteria).map(([attribute, criterion]) => ({ attribute, criterion }));
const mail = where({ Channel: 'mail' });

it.each([
  [
    { per: ['Client'], max: 2, withinDays: 30, where: where({ Channel: 'email; SMS' }) },
    'Each client gets at most 2 offers by email or SMS within 30 days.',
  ],
  [{ measure: 'spend', max: 50000 }, 'The campaign spends at most 50,000.'],
  [{ measure: 'spend', max: 584.14780396 }, 'The campaign spends at most 584.15.'],
  [{ form: 'average', measure: 'Risk', max: 0.00123456 }, 'The average Risk is at most 0.001235.'],
  [{ per: ['Household'], min: 1, max: 1 }, 'Each household gets exactly 1 offer.'],
  [
    { max: 0, where: where({ Age: '< 18; >= 80', Region: 'not North; East', Tier: 'ALL' }) },
    'The campaign makes no offers with Age below 18 or at least 80 and Region not North or East.',
  ],
  [
    { measure: 'responses', min: 120, penalty: 40, where: where({ Age: '>= 9; < 65' }) },
    'The campaign has at least 120 responses from offers with Age at least 9 and below 65, or each unit missed costs 40.',
  ],
  [
    { measure: 'Minutes', per: ['CRM unit'], max: 'Capacity', where: mail },
    'For each CRM unit, the total Minutes of offers by mail is at most its Capacity.',
  ],
  [{ form: 'share', max: 0.07, where: mail }, 'Offers by mail make up at most 7% of all offers.'],
  [
    { form: 'average', measure: 'Risk', per: ['Product'], max: 0.04 },
    'For each product, the average Risk is at most 0.04.',
  ],
  [{ from: 3, to: 9, penalty: 1 }, 'Report the number of offers from day 3 until day 9.'],
  [
    { kind: 'conflict', first: where({ Channel: 'call' }), then: mail, daysApart: 14 },
    'No client gets an offer by mail less than 14 days after an offer by call.',
  ],
  [
    { kind: 'only-with', first: where({ Product: 'Card' }), then: where({ Product: 'Cover' }) },
    'A client gets an offer of Cover only with an offer of Card.',
  ],
  [
    { per: ['client', 'month'], max: 2 },
    'Each client gets at most 2 offers in each calendar month.',
  ],
  [
    { per: ['day'], max: 500, where: mail },
    'The campaign makes at most 500 offers by mail on each day.',
  ],
  [{ per: ['household_id'], max: 2 }, 'Each household gets at most 2 offers.'],
  [{ per: ['HouseholdID'], max: 2 }, 'Each household gets at most 2 offers.'],
  [
    { form: 'ratio', measure: 'spend', over: 'responses', max: 40 },
    'The campaign spends at most 40 for each expected sale.',
  ],
  [
    { form: 'ratio', measure: 'return', over: 'Minutes', per: ['Branch'], min: 3, where: mail },
    'For each branch, the ratio of return to Minutes among offers by mail is at least 3.',
  ],
  [
    { form: 'group-share', per: ['Region'], max: 0.3, where: mail },
    'In each region, offers by mail make up at most 30% of its offers.',
  ],
  [
    { measure: 'clients', min: 5000, where: where({ Segment: 'senior' }) },
    'The campaign reaches at least 5,000 different clients with Segment senior.',
  ],
  [
    { measure: 'clients', per: ['Household'], max: 1, where: where({ Product: 'Card' }) },
    'In each household, the campaign reaches at most 1 client with offers of Card.',
  ],
  [
    { kind: 'conflict', first: where({ Channel: 'call' }), then: mail, per: ['Household', 'week'] },
    'No household gets both an offer by call and an offer by mail in the same calendar week.',
  ],
  [
    { kind: 'only-with', first: where({ Product: 'Card' }), then: mail, per: ['Household'] },
    'A client gets an offer by mail only if someone in the same household gets an offer of Card.',
  ],
  [{ builtIn: 'contact-limit', range: [2, 2] }, 'Each client gets at most 2 offers.'],
  [
    { builtIn: 'contact-limit', range: [1, 3] },
    'Each client gets at most its own limit of 1 to 3 offers.',
  ],
])('says %j', (rule, sentence) => {
  expect(ruleSentence({ kind: 'limit', name: 'Rule', measure: 'offers', ...rule })).toBe(sentence);
});
