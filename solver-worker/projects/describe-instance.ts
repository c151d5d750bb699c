// What a campaign's page says of it.
import { cheapestMinimumCost, isAffordable } from '../model/affordability';
import { NO_CONTACT_LIMIT, productLabel, type Instance } from '../model/instance';
import { forEachOffer } from '../model/offers';
import { datingOf } from './sent-contacts';

function tallyOffers(instance: Instance) {
  const { cost, returns, contactLimit } = instance;
  const tallies = instance.forced.map(() => ({
    ...{ offers: 0, cost: 0, returns: 0, reachable: 0, profitable: 0 },
    // A client with several offers of a product counts once.
    ...{ lastReached: -1, lastProfitable: -1 },
  }));
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    if (contactLimit[client] === 0) return;
    const tally = tallies[product];
    tally.offers++;
    tally.cost += cost[offer];
    tally.returns += returns[offer];
    if (tally.lastReached !== client) tally.reachable++;
    tally.lastReached = client;
    if (returns[offer] <= cost[offer] || tally.lastProfitable === client) return;
    tally.profitable++;
    tally.lastProfitable = client;
  });
  return tallies;
}

function describeProduct(
  instance: Instance,
  product: number,
  tally: ReturnType<typeof tallyOffers>[number],
) {
  const rivals = instance.pairs.filter((pair) => pair.includes(product)).flat();
  return {
    name: productLabel(instance, product),
    minOffers: instance.minOffers[product],
    budget: instance.budget[product],
    fixedCost: instance.fixedCost[product],
    /** The clients who may get it. */
    reachable: tally.reachable,
    /** Those of them whose expected return is above the cost. */
    profitable: tally.profitable,
    meanCost: tally.offers > 0 ? tally.cost / tally.offers : null,
    meanReturn: tally.offers > 0 ? tally.returns / tally.offers : null,
    cannibals: [...new Set(rivals)]
      .filter((rival) => rival !== product)
      .map((rival) => productLabel(instance, rival)),
    /** Null if it can open; otherwise the least that its minimum quantity would cost. */
    unaffordableCost: isAffordable(instance, product)
      ? null
      : cheapestMinimumCost(instance, product),
  };
}

export function describeInstance(instance: Instance) {
  const { clients, hurdle, pairs, goal, notes } = instance;
  const tallies = tallyOffers(instance);
  const limits = instance.contactLimit.filter((limit) => limit !== NO_CONTACT_LIMIT);
  return {
    ...{ clients, hurdle, pairs, goal, notes },
    /** Those that may be made. */
    offers: tallies.reduce((total, { offers }) => total + offers, 0),
    /** Of the clients who have one; null if none has. */
    meanContactLimit:
      limits.length > 0 ? limits.reduce((total, limit) => total + limit, 0) / limits.length : null,
    /** In its own History table. */
    pastContacts: instance.history?.client.length ?? 0,
    dating: datingOf(instance),
    products: tallies.map((tally, product) => describeProduct(instance, product, tally)),
  };
}

export type InstanceDescription = ReturnType<typeof describeInstance>;
