import { productLabel, type Instance } from '../model/instance';
import { obstacleTo } from './closed-products';
import { narrowConflict, type PossibilityTest } from './narrow-conflict';

const figure = (value: number) => value.toLocaleString(undefined, { maximumSignificantDigits: 10 });
const listed = (parts: string[]) => new Intl.ListFormat('en-GB').format(parts);

/**
 * Says why an impossible instance has no plan, one sentence for each conflict. Causes that show in
 * the data come at once; only without one does it re-solve.
 */
export async function explainConflicts(
  instance: Instance,
  isPossible: PossibilityTest,
): Promise<string[]> {
  const direct = directConflicts(instance);
  if (direct.length > 0) return direct;

  const rules = await narrowConflict(instance, isPossible);
  const names = (products: readonly number[]) =>
    listed(products.map((product) => productLabel(instance, product)));
  const limits = [
    ...rules.budgets.map((product) => `the budget of ${names([product])}`),
    ...(rules.contactLimits ? ['the clients’ contact limits'] : []),
    ...(rules.hurdle ? [`the hurdle rate of ${figure((instance.hurdle ?? 0) * 100)}%`] : []),
  ];
  return [
    `Forcing in ${names(rules.forcedIn)} conflicts with ${listed(limits)}. A product that is ` +
      'forced in must make its minimum of offers and pay its fixed cost.',
  ];
}

/** The conflicts that need no solving. An instance without any can still be impossible. */
function directConflicts(instance: Instance): string[] {
  const forcedIn = instance.forced.flatMap((forcing, product) =>
    forcing === 'open' ? [product] : [],
  );
  return [
    ...forcedIn.flatMap((product) => unreachableMinimum(instance, product)),
    ...forcedPairs(instance),
    ...tooFewContacts(instance, forcedIn),
  ];
}

function unreachableMinimum(instance: Instance, product: number): string[] {
  const obstacle = obstacleTo(instance, product);
  if (!obstacle) return [];
  const cause =
    obstacle.kind === 'unaffordable'
      ? `costs at least ${figure(obstacle.cheapestCost)}, and its budget is ` +
        figure(instance.budget[product])
      : 'is more than the number of clients who may get it';
  const minimum = `its minimum of ${figure(instance.minOffers[product])} offers`;
  return [`${productLabel(instance, product)} is forced in, but ${minimum} ${cause}.`];
}

function forcedPairs(instance: Instance): string[] {
  const sentences = instance.pairs
    .filter((pair) => pair.every((product) => instance.forced[product] === 'open'))
    .map((pair) => [...pair].sort((a, b) => a - b).map((j) => productLabel(instance, j)))
    .map(
      (names) =>
        `${listed(names)} are both forced in, but they are a cannibal pair: only one may run.`,
    );
  return [...new Set(sentences)];
}

function tooFewContacts({ minOffers, contactLimit }: Instance, forcedIn: number[]): string[] {
  if (forcedIn.length < 2) return [];
  const needed = forcedIn.reduce((total, product) => total + minOffers[product], 0);
  const allowed = contactLimit.reduce(
    (total, limit) => total + Math.min(limit, forcedIn.length),
    0,
  );
  if (needed <= allowed) return [];
  return [
    `The products forced in need at least ${figure(needed)} offers, but the clients’ contact ` +
      `limits allow only ${figure(allowed)}.`,
  ];
}
