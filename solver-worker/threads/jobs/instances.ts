import { hashOf, stampOf } from '../../formats/fingerprint';
import { openInstance } from '../../formats/open-instance';
import type { ReadOptions } from '../../formats/read-options';
import { findInstances, peekInstance } from '../../formats/scan';
import { cheapestMinimumCost, isAffordable } from '../../model/affordability';
import { checkPlan } from '../../model/checker';
import { messageOf } from '../../model/errors';
import { productLabel, type Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import type { JobContext } from '../job';

export interface InstanceSource {
  readonly file: string;
  readonly readOptions: ReadOptions;
}

export type InstanceFacts = Awaited<ReturnType<typeof peekInstance>>;

/** An instance's size, or why it cannot be read. */
export type Peek = { facts: InstanceFacts; problem: null } | { facts: null; problem: string };

async function scanFolder(folder: string) {
  const { instances, problems } = await findInstances([folder]);
  return { found: instances.map((file) => ({ file, stamp: stampOf(file) })), problems };
}

async function peek({ file, readOptions }: InstanceSource): Promise<Peek> {
  try {
    return { facts: await peekInstance(file, readOptions), problem: null };
  } catch (error) {
    return { facts: null, problem: messageOf(error) };
  }
}

/** Reports each as it is read, so that one large workbook does not hold up a list. */
async function peekInstances(
  sources: InstanceSource[],
  { report }: JobContext<{ index: number; peek: Peek }>,
): Promise<void> {
  for (const [index, source] of sources.entries()) report({ index, peek: await peek(source) });
}

async function loadInstance(
  { file, readOptions }: InstanceSource,
  { report, stopRequested }: JobContext<number>,
) {
  const instance = await openInstance(file, { ...readOptions, onProgress: report, stopRequested });
  return { instance, hash: await hashOf(file, readOptions) };
}

function describeProduct(instance: Instance, product: number) {
  const { clients, products, eligible, contactLimit, cost, returns } = instance;
  let [reachable, profitable, totalCost, totalReturn] = [0, 0, 0, 0];
  for (let client = 0, cell = product; client < clients; client++, cell += products) {
    if (!eligible[cell] || contactLimit[client] === 0) continue;
    reachable++;
    if (returns[cell] > cost[cell]) profitable++;
    totalCost += cost[cell];
    totalReturn += returns[cell];
  }
  const rivals = instance.pairs.filter((pair) => pair.includes(product)).flat();
  return {
    name: productLabel(instance, product),
    minOffers: instance.minOffers[product],
    budget: instance.budget[product],
    fixedCost: instance.fixedCost[product],
    /** The clients who may get it. */
    reachable,
    /** Those of them whose expected return is above the cost. */
    profitable,
    meanCost: reachable > 0 ? totalCost / reachable : null,
    meanReturn: reachable > 0 ? totalReturn / reachable : null,
    cannibals: [...new Set(rivals)]
      .filter((rival) => rival !== product)
      .map((rival) => productLabel(instance, rival)),
    /** Null if it can open; otherwise the least that its minimum quantity would cost. */
    unaffordableCost: isAffordable(instance, product)
      ? null
      : cheapestMinimumCost(instance, product),
  };
}

function describeInstance(instance: Instance) {
  const { clients, hurdle, pairs, contactLimit } = instance;
  return {
    clients,
    hurdle,
    pairs,
    meanContactLimit: contactLimit.reduce((total, limit) => total + limit, 0) / clients,
    products: instance.forced.map((_, product) => describeProduct(instance, product)),
  };
}

export type InstanceDescription = ReturnType<typeof describeInstance>;

/** Jobs behind a project's instance list and pages. */
export const INSTANCE_JOBS = {
  scanFolder,
  peekInstances,
  loadInstance,
  hashInstance: ({ file, readOptions }: InstanceSource) => hashOf(file, readOptions),
  describeInstance,
  checkStoredPlan: ({ instance, plan }: { instance: Instance; plan: Plan }) =>
    checkPlan(instance, plan),
};
