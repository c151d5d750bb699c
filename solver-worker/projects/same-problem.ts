import { isDeepStrictEqual } from 'node:util';
import type { Instance } from '../model/instance';
import { snapshotId } from './snapshot';

/** Whether the two allow the same plans and value them alike. Further columns only describe. */
export function isSameProblem(one: Instance, other: Instance): boolean {
  const { eligible } = one;
  const agree = (field: 'cost' | 'returns') =>
    one[field].every((amount, offer) => !eligible[offer] || amount === other[field][offer]);
  const offersOf = ({ index, eligible, clientIds, contactLimit, history }: Instance) =>
    snapshotId({
      index,
      eligible,
      clientIds,
      contactLimit,
      past: [history?.client, history?.product, history?.day],
    });
  const termsOf = (it: Instance) =>
    JSON.parse(
      JSON.stringify([
        it.productNames,
        it.hurdle,
        it.goal,
        it.weekStart,
        it.pairs,
        it.rules,
        [...it.budget],
        [...it.minOffers],
        [...it.fixedCost],
      ]),
    ) as unknown;
  return (
    isDeepStrictEqual(termsOf(one), termsOf(other)) &&
    offersOf(one) === offersOf(other) &&
    agree('cost') &&
    agree('returns')
  );
}
