// The judge of every plan. It recounts from the raw instance and shares no logic with any method.
import { UserError } from './errors';
import { clientLabel, productLabel, type Instance } from './instance';
import type { Plan } from './plan';

/** Forgives binary rounding alone: 1.1 × 100 must not exceed 110. */
const RELATIVE_TOLERANCE = 1e-12;
/** A bad plan can break a rule at each of a million clients. */
const MOST_VIOLATIONS_LISTED = 1000;

export type Rule =
  'hurdle' | 'budget' | 'contact-limit' | 'minimum' | 'cannibal-pair' | 'ineligible' | 'closed';

export interface Violation {
  readonly rule: Rule;
  /** By how much the rule is missed, in money or in offers. */
  readonly amount: number;
  readonly message: string;
}

export interface ProductTotals {
  readonly open: boolean;
  readonly offers: number;
  readonly spend: number;
  readonly revenue: number;
  /** Revenue less spend and, if open, the fixed cost. */
  readonly contribution: number;
}

export interface CheckReport {
  readonly feasible: boolean;
  readonly violations: readonly Violation[];
  /** Counts those left off the list too. */
  readonly violationCount: number;
  readonly profit: number;
  readonly revenue: number;
  readonly offerCost: number;
  readonly fixedCost: number;
  readonly offers: number;
  readonly clientsReached: number;
  readonly products: readonly ProductTotals[];
}

/** Kahan's summation, so that a million decimals add up within the tolerance. */
class ExactSum {
  total = 0;
  private excess = 0;

  add(value: number): void {
    const corrected = value - this.excess;
    const total = this.total + corrected;
    this.excess = total - this.total - corrected;
    this.total = total;
  }
}

class Violations {
  readonly listed: Violation[] = [];
  count = 0;

  add(rule: Rule, amount: number, message: () => string): void {
    if (++this.count <= MOST_VIOLATIONS_LISTED) {
      this.listed.push({ rule, amount, message: message() });
    }
  }
}

const show = (value: number) => String(Number(value.toPrecision(12)));
const exceeds = (value: number, limit: number) =>
  value - limit > RELATIVE_TOLERANCE * Math.abs(limit);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export function checkPlan(instance: Instance, plan: Plan): CheckReport {
  if (plan.offers.length !== instance.clients * instance.products) {
    throw new UserError('The plan was made for an instance of another size.');
  }
  const violations = new Violations();
  const { products, clientsReached } = recount(instance, plan, violations);
  checkProducts(instance, products, violations);

  const revenue = sum(products.map((totals) => totals.revenue));
  const offerCost = sum(products.map((totals) => totals.spend));
  const fixedCost = sum(products.map(({ open }, j) => (open ? instance.fixedCost[j] : 0)));
  const required = (1 + instance.hurdle) * (offerCost + fixedCost);
  if (exceeds(required, revenue)) {
    const amount = required - revenue;
    violations.add(
      'hurdle',
      amount,
      () => `Revenue of ${show(revenue)} is ${show(amount)} short of the hurdle rate.`,
    );
  }

  return {
    feasible: violations.count === 0,
    violations: violations.listed,
    violationCount: violations.count,
    profit: revenue - offerCost - fixedCost,
    revenue,
    offerCost,
    fixedCost,
    offers: sum(products.map((totals) => totals.offers)),
    clientsReached,
    products,
  };
}

function recount(instance: Instance, { offers }: Plan, violations: Violations) {
  const { clients, products, cost, returns, eligible, contactLimit } = instance;
  const tallies = Array.from({ length: products }, () => ({
    offers: 0,
    spend: new ExactSum(),
    revenue: new ExactSum(),
  }));
  const reportIneligible = (client: number, product: number) =>
    violations.add(
      'ineligible',
      1,
      () =>
        `Client ${clientLabel(instance, client)} is not eligible for ${productLabel(instance, product)}.`,
    );
  const reportOverLimit = (client: number, amount: number) =>
    violations.add(
      'contact-limit',
      amount,
      () =>
        `Client ${clientLabel(instance, client)} is ${amount} over its contact limit of ${contactLimit[client]}.`,
    );

  let clientsReached = 0;
  for (let client = 0; client < clients; client++) {
    let received = 0;
    for (let product = 0, cell = client * products; product < products; product++, cell++) {
      if (offers[cell] === 0) continue;
      received++;
      const tally = tallies[product];
      tally.offers++;
      if (eligible[cell] === 0) {
        reportIneligible(client, product);
      } else {
        tally.spend.add(cost[cell]);
        tally.revenue.add(returns[cell]);
      }
    }
    if (received > 0) clientsReached++;
    if (received > contactLimit[client]) reportOverLimit(client, received - contactLimit[client]);
  }

  const totals = tallies.map((tally, product): ProductTotals => {
    const open = tally.offers > 0 || instance.forced[product] === 'open';
    const spend = tally.spend.total;
    const revenue = tally.revenue.total;
    const contribution = open ? revenue - spend - instance.fixedCost[product] : 0;
    return { open, offers: tally.offers, spend, revenue, contribution };
  });
  return { products: totals, clientsReached };
}

function checkProducts(instance: Instance, totals: ProductTotals[], violations: Violations): void {
  totals.forEach(({ open, offers, spend }, product) => {
    if (!open) return;
    const name = productLabel(instance, product);
    const budget = instance.budget[product];
    const missing = instance.minOffers[product] - offers;
    if (instance.forced[product] === 'closed') {
      violations.add('closed', offers, () => `${name} is forced closed but has ${offers} offers.`);
    }
    if (exceeds(spend, budget)) {
      const amount = spend - budget;
      violations.add(
        'budget',
        amount,
        () => `${name} spends ${show(amount)} over its budget of ${show(budget)}.`,
      );
    }
    if (missing > 0) {
      violations.add(
        'minimum',
        missing,
        () => `${name} is ${missing} short of its minimum of ${offers + missing} offers.`,
      );
    }
  });
  for (const pair of instance.pairs) {
    if (!pair.every((product) => totals[product].open)) continue;
    const names = pair.map((product) => productLabel(instance, product)).join(' and ');
    violations.add('cannibal-pair', 1, () => `${names} are a cannibal pair, but both are open.`);
  }
}
