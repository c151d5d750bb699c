// The EST family as measured on the released files.
import type { Watch } from '../../model/watch';
import type { ClientSource, Draft } from '../draft';
import { wholeIn, type Range } from '../draws';
import type { StratifiedSpec } from '../spec';
import { groupOffers, type OfferGroup } from './offer-groups';
import {
  BUDGETED_SHARE,
  drawProfiles,
  Strata,
  streamFor,
  type ProductProfile,
  type TypeRanges,
} from './strata';

const TYPE_RANGES: readonly TypeRanges[] = [
  { lowCost: [2, 4], highestReturn: [16, 24], minOffers: [0.03, 0.04] },
  { lowCost: [1, 2], highestReturn: [8, 12], minOffers: [0.1, 0.15] },
  { lowCost: [0.5, 2], highestReturn: [3, 6], minOffers: [0.2, 0.35] },
  { lowCost: [1, 5], highestReturn: [3, 5], minOffers: [0.4, 0.55] },
];
// prettier-ignore
const CONTACT_LIMITS: readonly Range[] = [[4, 5], [2, 3], [1, 1]];
/** Per stratum: the share of the base cost by which a client's cost can fall below it. */
const COST_SPREADS = [0.15, 0.25, 0.4];

export function draftReleased(spec: StratifiedSpec, watch?: Watch): Draft {
  const random = streamFor(spec, 'products');
  const profiles = drawProfiles(spec, TYPE_RANGES, random);
  const source = clientSource(spec, profiles);
  const rules = groupOffers(source, watch)
    .map(budgetFor)
    .map((budget, product) => ({
      minOffers: profiles[product].minOffers,
      budget,
      fixedCost: Math.floor(budget * random.between(1.4, 3)),
    }));
  return { ...source, hurdle: spec.hurdle, rules };
}

function offerRanges(profile: ProductProfile, stratum: number): { cost: Range; returns: Range } {
  const { topCost, lowCost, penetration, lowestReturn, highestReturn } = profile;
  const base = [topCost, Math.floor((topCost + lowCost) / 2), lowCost][stratum];
  const spread = COST_SPREADS[stratum];
  const cheapest = Math.max(1, Math.floor((1 - spread) * base));
  return {
    cost: [cheapest, cheapest + Math.floor(spread * base) - 1],
    returns: [penetration[stratum] * lowestReturn, penetration[stratum] * highestReturn],
  };
}

function clientSource(spec: StratifiedSpec, profiles: ProductProfile[]): ClientSource {
  const { clients, products } = spec;
  const strata = new Strata(clients, 0.06, 0.15);
  const ranges = strata.sizes.map((_, stratum) => profiles.map((p) => offerRanges(p, stratum)));
  const startPass: ClientSource['startPass'] = () => {
    const random = streamFor(spec, 'clients');
    return (row, client) => {
      const stratum = strata.of(client);
      ranges[stratum].forEach(({ cost, returns }, product) => {
        row.cost[product] = wholeIn(random, cost);
        row.returns[product] = wholeIn(random, returns);
      });
      row.contactLimit = wholeIn(random, CONTACT_LIMITS[stratum]);
    };
  };
  return { clients, products, startPass };
}

/** Pays for a share of the profitable offers, at their mean cost rounded down. */
function budgetFor(groups: OfferGroup[]): number {
  const profitable = groups.filter(({ cost, returns }) => returns > cost);
  const offers = profitable.reduce((total, { count }) => total + count, 0);
  const spend = profitable.reduce((total, { cost, count }) => total + cost * count, 0);
  return offers === 0 ? 0 : Math.floor(BUDGETED_SHARE * offers * Math.floor(spend / offers));
}
