// Whom a plan may not reach, and the sales that it expects of those it does.
import { PROBABILITY, rowOf } from '../model/attribute';
import type { Instance } from '../model/instance';
import { findAmong } from '../model/lookup';
import { clientOf, forEachOffer } from '../model/offers';
import type { Plan } from '../model/plan';
import { suppressedBySource } from '../model/suppression';

/** The probabilities of the plan's offers, added up. Null where the scores give none. */
export function expectedSales(instance: Instance, plan: Plan): number | null {
  const probability = findAmong(instance.attributes, PROBABILITY);
  if (probability?.kind !== 'number') return null;
  let sales = 0;
  forEachOffer(instance, plan.offers, (offer, client, product) => {
    sales += probability.numbers[rowOf(probability, offer, client, product)] || 0;
  });
  return sales;
}

/** The clients who lost an offer to an opt-out: in all, and by list or column. */
export function optedOut(instance: Instance) {
  let [clients, last] = [0, -1];
  for (const offer of instance.suppression?.offers ?? []) {
    const client = clientOf(instance, offer);
    if (client !== last) clients++;
    last = client;
  }
  const sources = suppressedBySource(instance).map((it) => ({
    name: it.source,
    clients: it.clients,
  }));
  return { clients, sources };
}
