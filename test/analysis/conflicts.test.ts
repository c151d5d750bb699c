import { describe, expect, it } from 'vitest';
import { RESULT_JOBS } from '../../solver-worker/threads/jobs/results';
import { solve } from '../../solver-worker/methods/solve';
import { instanceOf, tinyInstance } from '../support/instances';

const conflictsOf = (instance) =>
  RESULT_JOBS.explainConflicts(instance, { stopRequested: () => false });

const threeProducts = (rules) =>
  instanceOf({
    cost: [
      [1, 1, 1],
      [5, 5, 1],
      [5, 5, 1],
    ],
    returns: [
      [9, 9, 2],
      [9, 9, 2],
      [9, 9, 2],
    ],
    productNames: ['Card', 'Loan', 'Fund'],
    forced: ['open', 'open', 'open'],
    ...rules,
  });

describe('an impossible scenario', () => {
  it.each([
    [
      { minOffers: [2, 0, 0], budget: [5, 9, 9] },
      'Card is forced in, but its minimum of 2 offers costs at least 6, and its budget is 5.',
    ],
    [
      { minOffers: [0, 4, 0] },
      'Loan is forced in, but its minimum of 4 offers is more than the number of clients who may get it.',
    ],
    [
      {
        pairs: [
          [2, 0],
          [0, 2],
        ],
      },
      'Card and Fund are both forced in, but they are a cannibal pair: only one may run.',
    ],
    [
      { minOffers: [2, 2, 0], contactLimit: [1, 1, 1] },
      'The products forced in need at least 4 offers, but the clients’ contact limits allow only 3.',
    ],
  ])('names a cause that shows in the data: %j', async (rules, sentence) => {
    expect(await conflictsOf(threeProducts(rules))).toEqual([sentence]);
  });

  it('narrows down to the products that compete for one cheap client', async () => {
    const rules = { minOffers: [1, 1, 1], budget: [1, 1, 9], contactLimit: [1, 3, 3] };
    expect((await conflictsOf(threeProducts(rules)))[0]).toContain(
      'Forcing in Card and Loan conflicts with the budget of Card, the budget of Loan and the clients’ contact limits.',
    );
  });

  it('narrows down to the product that cannot meet the hurdle', async () => {
    const [sentence] = await conflictsOf(threeProducts({ fixedCost: [0, 500, 0], hurdle: 0.1 }));
    expect(sentence).toContain('Forcing in Loan conflicts with the hurdle rate of 10%.');
  });

  it('always gets a whole explanation', async () => {
    let impossible = 0;
    for (let seed = 1; seed <= 200; seed++) {
      const instance = tinyInstance(seed);
      if ((await solve(instance, 'milp')).status !== 'infeasible') continue;
      impossible++;
      const [sentence] = await conflictsOf(instance);
      expect(sentence).toMatch(/forced in, but|need at least|^Forcing in Product .* with the /);
    }
    expect(impossible).toBeGreaterThan(5);
  });
});
