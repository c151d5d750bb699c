// The EST family as its authors describe it.
import type { Random } from '../../model/random';
import type { Watch } from '../../model/watch';
import { type ClientSource, type Draft, type ProductRules } from '../draft';
import { wholeIn, type Range } from '../draws';
import type { StratifiedSpec } from '../spec';
import { planRepair } from './hurdle-repair';
import { groupOffers } from './offer-groups';
import {
  BUDGETED_SHARE,
  drawProfiles,
  Strata,
  streamFor,
  type ProductProfile,
  type TypeRanges,
} from './strata';

const TYPE_RANGES: readonly TypeRanges[] = [
  { lowCost: [2, 4], highestReturn: [16, 24], minOffers: [0.01, 0.04] },
  { lowCost: [1, 2], highestReturn: [8, 12], minOffers: [0.05, 0.15] },
  { lowCost: [1.5, 2], highestReturn: [3, 6], minOffers: [0.15, 0.35] },
  { lowCost: [0.5, 1], highestReturn: [2, 3], minOffers: [0.15, 0.55] },
];
// prettier-ignore
const CONTACT_LIMITS: readonly Range[] = [[4, 6], [2, 4], [1, 2]];

/** One product in one stratum. */
interface Segment {
  readonly cost: number;
  readonly responders: number;
  readonly returns: Range;
}

export function draftDescribed(spec: StratifiedSpec, watch?: Watch): Draft {
  const random = streamFor(spec, 'products');
  const strata = new Strata(spec.clients, random.between(0.06, 0.15), random.between(0.15, 0.3));
  const profiles = drawProfiles(spec, TYPE_RANGES, random);
  const segments = profiles.map((profile) => segmentsOf(profile, strata));
  const rules = profiles.map((profile, product) => drawRules(profile, segments[product], random));
  const source = clientSource(spec, strata, segments);
  const repairs = groupOffers(source, watch).map((groups, product) =>
    planRepair(groups, rules[product], spec.hurdle, Math.floor(profiles[product].highestReturn)),
  );
  return { ...repaired(source, repairs), hurdle: spec.hurdle, rules };
}

function segmentsOf(profile: ProductProfile, strata: Strata): Segment[] {
  const { topCost, lowCost, lowestReturn, highestReturn } = profile;
  const costs = [topCost, lowCost, (topCost + lowCost) / 2];
  return profile.penetration.map((share, stratum) => ({
    cost: Math.round(costs[stratum]),
    responders: Math.round(share * strata.sizes[stratum]),
    returns: [Math.min(Math.max(1, share * lowestReturn), highestReturn), highestReturn],
  }));
}

function drawRules(profile: ProductProfile, segments: Segment[], random: Random): ProductRules {
  const fullCost = segments.reduce((total, { cost, responders }) => total + cost * responders, 0);
  const budget = Math.round(BUDGETED_SHARE * fullCost);
  const fixedCost = Math.round(budget * random.between(1.6, 3));
  return { minOffers: profile.minOffers, budget, fixedCost };
}

function clientSource(spec: StratifiedSpec, strata: Strata, segments: Segment[][]): ClientSource {
  const startPass: ClientSource['startPass'] = () => {
    const random = streamFor(spec, 'clients');
    const unplaced = segments.map((product) => product.map(({ responders }) => responders));
    return (row, client) => {
      const stratum = strata.of(client);
      const remaining = strata.remainingAt(client);
      for (let product = 0; product < spec.products; product++) {
        const { cost, returns } = segments[product][stratum];
        // Selection sampling, which gives each stratum its exact number of responders.
        const responds = random.fraction() * remaining < unplaced[product][stratum];
        if (responds) unplaced[product][stratum]--;
        row.cost[product] = cost;
        row.returns[product] = responds ? wholeIn(random, returns) : 0;
      }
      row.contactLimit = wholeIn(random, CONTACT_LIMITS[stratum]);
    };
  };
  return { clients: spec.clients, products: spec.products, startPass };
}

function repaired(source: ClientSource, repairs: ReturnType<typeof planRepair>[]): ClientSource {
  const startPass: ClientSource['startPass'] = () => {
    const draw = source.startPass();
    const raises = repairs.map((startRepair) => startRepair());
    return (row, client) => {
      draw(row, client);
      raises.forEach((raise, product) => {
        row.returns[product] = raise(row.cost[product], row.returns[product]);
      });
    };
  };
  return { ...source, startPass };
}
