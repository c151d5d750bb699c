import { allocateInstance, type Instance } from '../model/instance';
import type { Watch } from '../model/watch';
import { drawCampaign } from './campaign/campaign';
import { forEachClient, stageOf, type Draft } from './draft';
import { draftRealistic } from './realistic';
import { completeSpec, type GridSpec, type SpecInput } from './spec';
import { draftStratified } from './stratified/stratified';
import { draftUniform } from './uniform';

/** Goes through the clients to settle the products' rules. */
export function draftOf(spec: GridSpec, watch?: Watch): Draft {
  if (spec.family === 'uniform') return draftUniform(spec, watch);
  if (spec.family === 'realistic') return draftRealistic(spec, watch);
  return draftStratified(spec, watch);
}

/** A new instance in memory. The same spec gives the same instance on every machine. */
export function generateInstance(input: SpecInput, watch?: Watch): Instance {
  const spec = completeSpec(input);
  if (spec.family === 'campaign') return drawCampaign(spec, watch).instance;
  return instanceOf(draftOf(spec, stageOf(watch, 0, 2)), stageOf(watch, 1, 2));
}

export function instanceOf(draft: Draft, watch?: Watch): Instance {
  const instance = allocateInstance(draft.clients, draft.products, draft.hurdle);
  forEachClient(draft, watch, (row, client) => {
    const firstCell = client * draft.products;
    instance.cost.set(row.cost, firstCell);
    instance.returns.set(row.returns, firstCell);
    instance.eligible.set(row.eligible, firstCell);
    instance.contactLimit[client] = row.contactLimit;
  });
  draft.rules.forEach(({ minOffers, budget, fixedCost }, product) => {
    instance.minOffers[product] = minOffers;
    instance.budget[product] = budget;
    instance.fixedCost[product] = fixedCost;
  });
  return instance;
}
