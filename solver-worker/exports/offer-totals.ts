import { PROBABILITY, rowOf } from '../model/attribute';
import type { Instance } from '../model/instance';
import { findAmong } from '../model/lookup';
import { forEachOffer } from '../model/offers';
import type { Plan } from '../model/plan';
import { tidy } from './offers';

export interface OfferTotals {
  readonly clients: number;
  readonly offers: number;
  readonly spend: number;
  readonly expectedReturn: number;
  /** How many offers should be taken up. Null where the scores give no probabilities. */
  readonly expectedSales: number | null;
  readonly profit: number;
}

/** Of some of a plan's offers, which need not keep the rules by themselves. */
export function totalsOfOffers(instance: Instance, { offers }: Plan, fixedCost = 0): OfferTotals {
  const found = findAmong(instance.attributes, PROBABILITY);
  const chances = found?.kind === 'number' ? found : null;
  let [clients, count, spend, expectedReturn, sales, lastClient] = [0, 0, fixedCost, 0, 0, -1];
  forEachOffer(instance, offers, (offer, client, product) => {
    if (client !== lastClient) clients++;
    lastClient = client;
    count++;
    spend += instance.cost[offer];
    expectedReturn += instance.returns[offer];
    if (chances) sales += chances.numbers[rowOf(chances, offer, client, product)] || 0;
  });
  return {
    clients,
    offers: count,
    spend: tidy(spend),
    expectedReturn: tidy(expectedReturn),
    expectedSales: chances && tidy(sales),
    profit: tidy(expectedReturn - spend),
  };
}
