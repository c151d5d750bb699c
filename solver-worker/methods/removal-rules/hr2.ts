import type { GridInstance } from '../../model/instance';
import type { Method } from '../method';
import { moneyUnit } from '../money-unit';
import { removeThenAssign } from './removal';

/** Cetin and Alabas-Uslu's second rule: remove the products whose fixed cost dwarfs their budget. */
export const solveHr2: Method<GridInstance> = async (instance, options, progress) => {
  const scores = Array.from(instance.fixedCost, (fixedCost, product) =>
    fixedCost === 0 ? 0 : fixedCost / instance.budget[product],
  );
  await removeThenAssign(instance, scores, { unit: moneyUnit(instance), options, progress });
  return progress.conclude();
};
