import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readScenarioFile, writeScenarioFile } from '../../solver-worker/formats/scenario-file';
import { fileWith, refusal } from './support';

const read = (json) => readScenarioFile(fileWith(JSON.stringify(json), 'tight.json'));
const filter = (attribute, criterion) => ({ attribute, criterion });

test('names, rules and moved limits come back as they were written', async () => {
  const scenario = {
    name: 'All',
    hurdle: 'none',
    goal: 'responses',
    products: [{ product: '7', budget: 'none' }, { product: 7 }],
    pairs: [['Card', 'Loan']],
    switchOff: ['Total budget'],
    limits: [{ rule: 'Desks', side: 'max', scale: 1.2, plus: -3 }],
    rules: [
      { kind: 'limit', name: 'A', measure: 'Average balance', max: 'Cap', per: ['Branch'] },
      { kind: 'limit', name: 'B', measure: 'offers', form: 'share', from: '2027-03-04', off: true },
      { kind: 'limit', name: 'C', measure: 'spend', where: [filter('X', '> 1'), filter('X', '2')] },
      { kind: 'only-with', name: 'D', first: [filter('Channel', 'call')], then: [], daysApart: 3 },
    ],
  };
  const path = fileWith('', 'all.json');
  await writeScenarioFile(path, scenario);
  expect(JSON.parse(readFileSync(path, 'utf8')).version).toBe(2);
  expect(await readScenarioFile(path)).toEqual(scenario);
});

test.each([
  { goal: 'least spend' },
  { channels: [{ channel: 'call', cost: 3 }] },
  { rules: [{ kind: 'limit', name: 'A', measure: 'spend', form: 'ratio', over: 'responses' }] },
  { rules: [{ kind: 'limit', name: 'A', measure: 'offers', form: 'group-share', max: 0.3 }] },
  { rules: [{ kind: 'conflict', name: 'A', first: [], then: [], per: ['Household', 'week'] }] },
])('%j, which version 2 lacks, is written as version 3', async (fields) => {
  const path = fileWith('', 'new.json');
  await writeScenarioFile(path, { name: 'New', ...fields });
  expect(JSON.parse(readFileSync(path, 'utf8')).version).toBe(3);
  expect(await readScenarioFile(path)).toEqual({ name: 'New', ...fields });
});

test('a rule may be typed as a row of the Rules table', async () => {
  const { rules } = await read({
    rules: [
      { Rule: 'Calm', Per: 'client', Max: '2', 'Within days': 30, Channel: ['email', 'sms'] },
      { name: 'Mail', measure: 'share of offers', max: '30%', where: { Channel: 'mail' } },
      { name: 'Rest', first: { Channel: 'call' }, days_apart: 14 },
    ],
  });
  const offers = { kind: 'limit', measure: 'offers' };
  const where = [filter('Channel', 'email; sms')];
  expect(rules).toEqual([
    { ...offers, name: 'Calm', per: ['client'], max: 2, withinDays: 30, where },
    { ...offers, name: 'Mail', form: 'share', max: 0.3, where: [filter('Channel', 'mail')] },
    { kind: 'conflict', name: 'Rest', first: [filter('Channel', 'call')], then: [], daysApart: 14 },
  ]);
});

test('a number in quotes is a position in version 1 alone', async () => {
  const pairs = [['2', 'Loan']];
  expect((await read({ version: 1, pairs })).pairs).toEqual([[2, 'Loan']]);
  expect((await read({ version: 2, pairs })).pairs).toEqual(pairs);
});

test.each([
  [{ rules: [{ max: 3 }] }, /"rules", entry 1, "name"/],
  [{ rules: [{ name: 'A', penalty: 'high' }] }, /a number for "penalty"/],
  [{ rules: [{ name: 'A', first: {}, lag: 3 }] }, /"lag"/],
])('%j is refused', async (json, message) => expect(await refusal(read(json))).toMatch(message));
