import { offersPerClientOf } from './spec';
import type { CampaignSpec, RealisticSpec, Spec, UniformSpec } from './spec';

export const GROUP_1_SIZES = { S1: 100, S2: 200, S3: 300, M1: 1000, M2: 2000, L: 10_000 };

const percent = (fraction: number) => Number((fraction * 100).toPrecision(10));
const thousands = (clients: number) => (clients % 1000 === 0 ? `${clients / 1000}K` : clients);

export const isExtraLarge = ({ clients }: UniformSpec) => clients > GROUP_1_SIZES.L;

/** The conventional name, without an extension. */
export function conventionalName(spec: Spec): string {
  return partsOfName(spec).join('-');
}

function partsOfName(spec: Spec): (string | number)[] {
  if (spec.family === 'uniform') return uniformParts(spec);
  if (spec.family === 'realistic') return realisticParts(spec);
  if (spec.family === 'campaign') return campaignParts(spec);
  const { clients, hurdle, products, returnSeed, costSeed, typeShares } = spec;
  return [
    'EST',
    thousands(clients),
    percent(hurdle),
    products,
    returnSeed,
    costSeed,
    ...typeShares,
  ];
}

function uniformParts(spec: UniformSpec): (string | number)[] {
  const { clients, hurdle, products, budget, offers } = spec;
  if (isExtraLarge(spec)) {
    // XL names imply the average budget.
    const otherBudget = budget === 2 ? [] : [budget];
    return ['XL', thousands(clients), percent(hurdle), products, ...otherBudget, offers];
  }
  const size = Object.entries(GROUP_1_SIZES).find(([, count]) => count === clients)?.[0];
  return [size ?? `N${thousands(clients)}`, percent(hurdle), products, budget, offers];
}

function campaignParts(spec: CampaignSpec): (string | number)[] {
  const sets = spec.rules.map((set) => (set === 'households' ? `${set}${spec.branches}` : set));
  const offers = Number(offersPerClientOf(spec).toPrecision(4));
  return ['RULES', thousands(spec.clients), spec.products, offers, ...sets];
}

function realisticParts(spec: RealisticSpec): (string | number)[] {
  return [
    'REAL',
    thousands(spec.clients),
    spec.bindingHurdle ? 'binding' : percent(spec.hurdle),
    spec.products,
    ...(spec.heavyTails ? ['tails'] : []),
    ...(spec.costPerProduct ? ['flat'] : []),
    ...(spec.eligibleShare < 1 ? [`eligible${percent(spec.eligibleShare)}`] : []),
  ];
}
