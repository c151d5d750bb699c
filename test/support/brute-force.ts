import { checkPlan } from '../../solver-worker/model/checker';

/** The best profit over every possible plan, or null if none is feasible. */
export function bruteForceProfit(instance) {
  const { clients, products, eligible, contactLimit } = instance;
  const plan = { offers: new Uint8Array(clients * products) };
  let best = null;

  function visit(cell, received) {
    if (cell === plan.offers.length) {
      const { feasible, profit } = checkPlan(instance, plan);
      if (feasible && (best === null || profit > best)) best = profit;
      return;
    }
    const held = cell % products === 0 ? 0 : received;
    visit(cell + 1, held);
    if (!eligible[cell] || held >= contactLimit[Math.floor(cell / products)]) return;
    plan.offers[cell] = 1;
    visit(cell + 1, held + 1);
    plan.offers[cell] = 0;
  }

  visit(0, 0);
  return best;
}
