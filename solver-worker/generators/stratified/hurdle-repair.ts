import type { ProductRules } from '../draft';
import { keyOf, type OfferGroup } from './offer-groups';

/** Gives the return of each offer in turn, raised if the repair calls for it. */
type Raise = (cost: number, returns: number) => number;

/**
 * Where a product's best `minOffers` offers miss the hurdle, raises their returns, the best first
 * and up to the highest return, until they meet it. Gives the function that starts a pass.
 */
export function planRepair(
  groups: OfferGroup[],
  { minOffers, fixedCost }: ProductRules,
  hurdle: number,
  highestReturn: number,
): () => Raise {
  const surplusOf = ({ cost, returns }: OfferGroup) => returns - (1 + hurdle) * cost;
  const responders = groups.filter(({ returns }) => returns > 0);
  const best = firstOffers(
    responders.sort((a, b) => surplusOf(b) - surplusOf(a)),
    minOffers,
  );
  const surplus = best.reduce((total, group) => total + group.count * surplusOf(group), 0);
  let shortfall = Math.max(0, Math.ceil((1 + hurdle) * fixedCost - surplus));
  const raises = best.map(({ cost, returns, count }) => {
    const raise = Math.min(shortfall, count * (highestReturn - returns));
    shortfall -= raise;
    return [keyOf(cost, returns), raise] as const;
  });

  return () => {
    const owed = new Map(raises);
    return (cost, returns) => {
      const left = owed.get(keyOf(cost, returns));
      if (!left) return returns;
      const raise = Math.min(left, highestReturn - returns);
      owed.set(keyOf(cost, returns), left - raise);
      return returns + raise;
    };
  };
}

function firstOffers(groups: OfferGroup[], wanted: number): OfferGroup[] {
  return groups.map((group) => {
    const count = Math.min(group.count, wanted);
    wanted -= count;
    return { ...group, count };
  });
}
