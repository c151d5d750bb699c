import { expect, test } from 'vitest';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { solve } from '../../solver-worker/methods/solve';
import { checkPlan } from '../../solver-worker/model/checker';

test('the sample bank opens with all its tables, and its budget binds', async () => {
  const instance = await openInstance('samples/retail-bank');
  expect(instance).toMatchObject({ clients: 300, products: 6, hurdle: null });
  expect(instance.rules).toHaveLength(9);
  expect(instance.history.client).toHaveLength(155);

  const { plan } = await solve(instance, 'decomposition', { gap: 0.01, threads: 1 });
  const { feasible, offerCost } = checkPlan(instance, plan);
  expect(feasible).toBe(true);
  expect(offerCost / 1200).toBeCloseTo(1, 1);
});
