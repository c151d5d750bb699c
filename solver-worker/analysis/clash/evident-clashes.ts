// The clashes that show in the data, without solving. A campaign without any can still be impossible.
import { productLabel, type Instance } from '../../model/instance';
import { obstacleTo } from '../closed-products';
import { exact, listed } from '../words';
import type { Constraint } from './constraints';

export interface EvidentClash {
  readonly sentence: string;
  /** The products whose own constraints take part, beside the contact limits and the pairs. */
  readonly products: readonly number[];
}

export function evidentClashes(instance: Instance): EvidentClash[] {
  const forcedIn = instance.forced.flatMap((forcing, product) =>
    forcing === 'open' ? [product] : [],
  );
  return [
    ...forcedIn.flatMap((product) => unreachableMinimum(instance, product)),
    ...forcedPairs(instance),
    ...tooFewContacts(instance, forcedIn),
  ];
}

export function takesPartIn({ products }: EvidentClash, constraint: Constraint): boolean {
  if (constraint.kind !== 'rule') return products.includes(constraint.product);
  const { rule } = constraint;
  if (rule.kind !== 'pair') return rule.builtIn === 'contact-limit';
  return rule.products.every((product) => products.includes(product));
}

function unreachableMinimum(instance: Instance, product: number): EvidentClash[] {
  const obstacle = obstacleTo(instance, product);
  if (!obstacle) return [];
  const cause =
    obstacle.kind === 'unaffordable'
      ? `costs at least ${exact(obstacle.cheapestCost)}, and its budget is ` +
        exact(instance.budget[product])
      : 'is more than the number of clients who may get it';
  const minimum = `its minimum of ${exact(instance.minOffers[product])} offers`;
  const sentence = `${productLabel(instance, product)} is forced in, but ${minimum} ${cause}.`;
  return [{ sentence, products: [product] }];
}

function forcedPairs(instance: Instance): EvidentClash[] {
  const pairs = instance.pairs
    .filter((pair) => pair.every((product) => instance.forced[product] === 'open'))
    .map((pair) => [...pair].sort((a, b) => a - b));
  return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()].map((products) => {
    const names = listed(products.map((product) => productLabel(instance, product)));
    const sentence = `${names} are both forced in, but they are a cannibal pair: only one may run.`;
    return { sentence, products };
  });
}

function tooFewContacts({ minOffers, contactLimit }: Instance, products: number[]): EvidentClash[] {
  if (products.length < 2) return [];
  const needed = products.reduce((total, product) => total + minOffers[product], 0);
  const allowed = contactLimit.reduce(
    (total, limit) => total + Math.min(limit, products.length),
    0,
  );
  if (needed <= allowed) return [];
  const sentence =
    `The products forced in need at least ${exact(needed)} offers, but the clients’ contact ` +
    `limits allow only ${exact(allowed)}.`;
  return [{ sentence, products }];
}
