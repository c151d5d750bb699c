import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import type { Sensitivities } from '../model/solution';
import { bindingLimits, type BindingLimit } from './binding-limits';
import { whyClosed, type ClosedReason } from './closed-products';
import { summarisePlan, type PlanSummary } from './plan-summary';

export interface ClosedProduct {
  readonly product: number;
  readonly reason: ClosedReason;
}

/** A plan's figures, and the reasons behind them. */
export interface PlanExplanation extends PlanSummary {
  readonly binding: readonly BindingLimit[];
  /** Clients who get as many offers as their contact limit allows, and at least one. */
  readonly clientsAtLimit: number;
  readonly closed: readonly ClosedProduct[];
}

export function explainPlan(
  instance: Instance,
  plan: Plan,
  prices: Sensitivities | null,
): PlanExplanation {
  const summary = summarisePlan(instance, plan);
  return {
    ...summary,
    binding: bindingLimits(instance, summary, prices),
    clientsAtLimit: countClientsAtLimit(instance, plan),
    closed: summary.products.flatMap(({ open }, product) =>
      open ? [] : [{ product, reason: whyClosed(instance, summary.products, product) }],
    ),
  };
}

function countClientsAtLimit({ clients, products, contactLimit }: Instance, plan: Plan): number {
  let count = 0;
  for (let client = 0, cell = 0; client < clients; client++) {
    let received = 0;
    for (let product = 0; product < products; product++) received += plan.offers[cell++];
    if (received > 0 && received === contactLimit[client]) count++;
  }
  return count;
}
