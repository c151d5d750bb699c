// The heuristics and the SIMD kernel know the benchmark's problem alone. This states a campaign in
// its terms where that is possible, and names what stands in the way where it is not.
import { UserError } from '../model/errors';
import { allocateInstance, type GridInstance, type Instance } from '../model/instance';
import { forEachOffer, hasAlternativeOffers } from '../model/offers';
import { emptyPlan, type Plan } from '../model/plan';
import { isBinding } from '../model/rule';
import { goalIsProfit } from '../model/goal';
import type { Method } from './method';
import type { MethodName } from './names';
import { Progress } from './progress';

const MOST_CELLS = 200_000_000;

/** What the benchmark's problem cannot express, or null. */
export function beyondGrid(instance: Instance): string | null {
  const rule = instance.rules.find(isBinding);
  if (rule) return `the rule "${rule.name}"`;
  if (!goalIsProfit(instance)) return `the goal "${instance.goal}"`;
  if (hasAlternativeOffers(instance)) return 'a choice of channels or dates for one product';
  if (instance.hurdle === null && instance.forced.includes('open')) {
    return 'a product that is forced open without a hurdle rate';
  }
  if (instance.clients * instance.products > MOST_CELLS) return 'this many clients and products';
  return null;
}

/** Lets a method of the benchmark's problem take any campaign that it can honour. */
export function onGrid(name: MethodName, method: Method<GridInstance>): Method {
  return async (instance, options, progress) => {
    const obstacle = beyondGrid(instance);
    if (obstacle) {
      throw new UserError(
        `The ${name} method cannot honour ${obstacle}. Use decomposition or milp.`,
      );
    }
    const grid = withPlainLimits(instance.index ? spreadOut(instance) : instance);
    if (!instance.index) return method(grid, options, progress);

    const { plan } = progress.findings;
    const startingPlan = options.startingPlan && plan && planOnGrid(instance, plan);
    const gridOptions = { ...options, startingPlan };
    let shown: Plan | null = null;
    const relay = new Progress(grid, gridOptions, {
      stopRequested: () => progress.shouldStop(),
      onImprovement(findings) {
        if (findings.plan && findings.plan !== shown) {
          progress.submit(planOffGrid(instance, (shown = findings.plan)));
        }
        progress.tighten(findings.bound);
        if (findings.sensitivities) progress.price(findings.sensitivities);
      },
    });
    await method(grid, gridOptions, relay);
    return progress.conclude();
  };
}

function spreadOut(instance: Instance): Instance {
  const { clients, products } = instance;
  const { cost, returns, eligible } = allocateInstance(clients, products, 0);
  eligible.fill(0);
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const cell = client * products + product;
    cost[cell] = instance.cost[offer];
    returns[cell] = instance.returns[offer];
    eligible[cell] = 1;
  });
  return { ...instance, index: null, cost, returns, eligible };
}

/**
 * Puts limits that cannot bind in place of absent ones. With no product forced open, the best plan
 * loses no money, so a hurdle of 0 is one.
 */
function withPlainLimits(instance: Instance): GridInstance {
  const { products, cost, contactLimit } = instance;
  let { budget } = instance;
  if (budget.includes(Infinity)) {
    const ample = new Float64Array(products).fill(1);
    forEachOffer(instance, instance.eligible, (offer, _, j) => (ample[j] += 2 * cost[offer]));
    budget = budget.map((stated, j) => (stated < Infinity ? stated : ample[j]));
  }
  return {
    ...instance,
    index: null,
    hurdle: instance.hurdle ?? 0,
    budget,
    contactLimit: contactLimit.some((limit) => limit > products)
      ? contactLimit.map((limit) => Math.min(limit, products))
      : contactLimit,
    attributes: [],
    rules: [],
    history: null,
    goal: 'profit',
  };
}

function planOnGrid(instance: Instance, plan: Plan): Plan {
  const { clients, products } = instance;
  const { offers } = emptyPlan({ clients, products });
  forEachOffer(instance, plan.offers, (_, i, j) => (offers[i * products + j] = 1));
  return { offers };
}

function planOffGrid(instance: Instance, onGrid: Plan): Plan {
  const offers = new Uint8Array(instance.eligible.length);
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    offers[offer] = onGrid.offers[client * instance.products + product];
  });
  return { offers };
}
