// The whole way from a user's tables to a plan, for each example of docs/rules.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { solve } from '../../solver-worker/methods/solve';
import { writeEveryRule } from '../bench/businesses/every-rule';
import { scratchFolder } from '../support/scratch-folder';

const PRODUCTS = [
  'Gold card,call,2027-03-09,10',
  'Basic card,mail,2027-03-11,0',
  'Loan,email,2027-03-18,0',
  'Insurance,sms,2027-03-25,0',
];
/** Every offer costs 1 and returns 10, so 12 of them earn 108. */
const BANK = {
  'clients.csv': [
    'Client,Segment,Region,Branch,Household,Capacity,Risk,Age',
    '00700,senior,East,North,H1,10,0.01,70',
    'C2,young,West,South,H1,90,0.05,22',
    'C3,young,West,North,H2,10,0.03,30',
  ].join('\n'),
  'offers.csv': [
    'Client,Product,Channel,Date,Minutes,Cost,Probability,Value',
    ...['00700', 'C2', 'C3'].flatMap((client) =>
      PRODUCTS.map((offer) => `${client},${offer},1,0.1,100`),
    ),
  ].join('\n'),
};

const page = readFileSync(join(import.meta.dirname, '../../docs/rules.md'), 'utf8');
const EXAMPLES = [...page.matchAll(/^\*\*([^*]+)\*\*[^*]*?```csv (\S+)\r?\n([^`]*)```/gm)];

/** By how an example begins. Null where it leaves no plan. */
const OBJECTIVES = {
  'Spend at most 50,000': 108,
  'Spend at most 40': 108,
  'The voucher': 106.5,
  'Each branch': 99,
  'Nobody gets': 108,
  'At most 2 offers in each': 54,
  'One letter': 99,
  'Everyone under 30': 81,
  'Aim for': 108 - 119.6 * 40,
  'Reach at least': null,
  'Reach these': 0,
  'At most 30% of': 108,
  'In each region': 108,
  'At most 500 calls': 108,
  'Run at most two': 54,
  'No letter within': 81,
  'No call and letter': 81,
  'Insurance goes': 108,
  'Count last': 108,
  'One client has': 63,
  'Pause this': 72,
};

test.each(EXAMPLES.map((match) => match.slice(1)))('%s', async (sentence, file, table) => {
  const instance = await openInstance(scratchFolder({ ...BANK, [file]: table }));
  const rows = table.trim().split('\n').length - 1;
  if (/rules|conflicts|only-with/.test(file)) expect(instance.rules).toHaveLength(rows);
  if (file === 'history.csv') expect(instance.history.day).toHaveLength(rows);
  const [, best] = Object.entries(OBJECTIVES).find(([start]) => sentence.startsWith(start));
  const { objective } = await solve(instance, 'decomposition', { threads: 1, gap: 0 });
  expect(objective).toEqual(best === null ? null : expect.closeTo(best, 6));
});

test('the cookbook has all its examples', () => {
  expect(EXAMPLES).toHaveLength(Object.keys(OBJECTIVES).length);
});

test.each(['profit', 'least spend'])(
  'both exact methods agree on all the rules at once, for %s',
  async (goal) => {
    const folder = scratchFolder();
    writeEveryRule(folder, 40, 1, goal);
    const instance = await openInstance(folder);
    expect([instance.goal, instance.weekStart]).toEqual([goal, 'Sunday']);
    const [ours, whole] = [
      await solve(instance, 'decomposition', { threads: 1 }),
      await solve(instance, 'milp'),
    ];
    expect([ours.status, whole.status]).toEqual(['optimal', 'optimal']);
    expect(ours.objective / whole.objective).toBeCloseTo(1, 3);
    await expect(solve(instance, 'tabu')).rejects.toThrow(
      /cannot honour the rule "No letter after a call"/,
    );
  },
);
