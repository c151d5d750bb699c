import { CHANNEL } from '../model/attribute';
import type { Instance } from '../model/instance';
import { datesOf, findAmong } from '../model/lookup';
import { firstOfferOf } from '../model/offers';
import type { Plan } from '../model/plan';
import type { Sensitivities } from '../model/solution';
import { bindingLimits, type BindingLimit } from './binding-limits';
import { breakdownChoices } from './breakdown';
import { whyClosed, type ClosedReason } from './closed-products';
import { costliestLimits, type CostlyLimit } from './costliest-limits';
import { expectedSales, optedOut } from './plan-reach';
import { summarisePlan, type PlanSummary } from './plan-summary';
import { ruleFigures, type RuleFigures } from './rule-figures';

export interface ClosedProduct {
  readonly product: number;
  readonly reason: ClosedReason;
}

/** A plan's figures, and the reasons behind them. */
export interface PlanExplanation extends PlanSummary {
  /** Of the products' own limits and the hurdle. `standings` has every rule. */
  readonly binding: readonly BindingLimit[];
  readonly standings: readonly RuleFigures[];
  /** The limits that the plan presses against, the costliest first. */
  readonly costliest: readonly CostlyLimit[];
  /** Clients who get as many offers as their contact limit allows, and at least one. */
  readonly clientsAtLimit: number;
  readonly mostOffersToOne: number;
  readonly closed: readonly ClosedProduct[];
  readonly notes: readonly string[];
  readonly responses: number | null;
  readonly optedOut: ReturnType<typeof optedOut>;
  readonly breakdowns: readonly string[];
  readonly hasDates: boolean;
  readonly hasChannels: boolean;
  /** The offers, as a share of all pairs of client and product. */
  readonly density: number;
}

export function explainPlan(
  instance: Instance,
  plan: Plan,
  prices: Sensitivities | null,
): PlanExplanation {
  const summary = summarisePlan(instance, plan);
  const binding = bindingLimits(instance, summary, prices);
  const standings = ruleFigures(instance, plan, summary, prices, binding);
  return {
    ...summary,
    binding,
    standings,
    costliest: costliestLimits(summary, standings, binding),
    ...countContacts(instance, plan),
    closed: summary.products.flatMap(({ open }, product) =>
      open ? [] : [{ product, reason: whyClosed(instance, summary.products, product) }],
    ),
    notes: instance.notes,
    responses: expectedSales(instance, plan),
    optedOut: optedOut(instance),
    breakdowns: breakdownChoices(instance),
    hasDates: datesOf(instance) !== undefined,
    hasChannels: findAmong(instance.attributes, CHANNEL) !== undefined,
    density: plan.offers.length / (instance.clients * instance.products),
  };
}

function countContacts(instance: Instance, { offers }: Plan) {
  let [clientsAtLimit, mostOffersToOne] = [0, 0];
  for (let client = 0, offer = 0; client < instance.clients; client++) {
    let received = 0;
    for (const end = firstOfferOf(instance, client + 1); offer < end;) received += offers[offer++];
    if (received > 0 && received === instance.contactLimit[client]) clientsAtLimit++;
    if (received > mostOffersToOne) mostOffersToOne = received;
  }
  return { clientsAtLimit, mostOffersToOne };
}
