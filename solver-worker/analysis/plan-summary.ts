import { checkPlan, type CheckReport, type ProductTotals } from '../model/checker';
import { UserError } from '../model/errors';
import { productLabel, type Forcing, type Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import { rulesOf, type RuleRecord } from '../model/rule-records';
import { goalIsProfit } from '../model/goal';

export interface ProductFigures extends ProductTotals {
  readonly name: string;
  readonly minOffers: number;
  /** `Infinity` where it has none. */
  readonly budget: number;
  readonly fixedCost: number;
  readonly forced: Forcing;
}

/** A plan's totals beside the limits that they answer to. */
export interface PlanSummary extends Omit<CheckReport, 'products'> {
  /** Offer costs and fixed costs together. */
  readonly cost: number;
  /** Profit over cost, as a fraction; null when nothing is spent. */
  readonly rateOfReturn: number | null;
  readonly hurdle: number | null;
  readonly clients: number;
  /** The measure that is maximised; null for the profit. */
  readonly goal: string | null;
  /** What the soft rules take from the objective. */
  readonly penalties: number;
  /** One for each of `rules`. */
  readonly records: readonly RuleRecord[];
  readonly products: readonly ProductFigures[];
}

/** Recounts the plan, and refuses one that breaks a rule of this instance. */
export function summarisePlan(instance: Instance, plan: Plan): PlanSummary {
  const report = checkPlan(instance, plan);
  if (!report.feasible) {
    throw new UserError(`This plan does not fit its data. ${report.violations[0].message}`);
  }
  return summaryOf(instance, report);
}

export function summaryOf(instance: Instance, report: CheckReport): PlanSummary {
  const cost = report.offerCost + report.fixedCost;
  return {
    ...report,
    cost,
    rateOfReturn: cost > 0 ? report.profit / cost : null,
    hurdle: instance.hurdle,
    clients: instance.clients,
    goal: goalIsProfit(instance) ? null : instance.goal,
    penalties: report.rules.reduce((total, { penalty }) => total + penalty, 0),
    records: rulesOf(instance),
    products: report.products.map((totals, product) => ({
      ...totals,
      name: productLabel(instance, product),
      minOffers: instance.minOffers[product],
      budget: instance.budget[product],
      fixedCost: instance.fixedCost[product],
      forced: instance.forced[product],
    })),
  };
}
