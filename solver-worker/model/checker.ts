// The judge of every plan. It recounts from the raw instance and shares no logic with any method.
import { ChosenByPlan, type Chosen } from './checks/chosen';
import { checkLimit, totalOf } from './checks/limits';
import {
  ExactSums,
  excessOver,
  RuleTally,
  show,
  Violations,
  type CheckReport,
  type ProductTotals,
  type RuleUse,
} from './check-report';
import { checkSequence } from './checks/sequences';
import { UserError } from './errors';
import { goalOf } from './goal';
import { clientLabel, NO_CONTACT_LIMIT, productLabel, type Instance } from './instance';
import { measureNamed } from './lookup';
import { firstOfferOf, offerCount } from './offers';
import type { Plan } from './plan';
import type { Rule } from './rule';
import { builtInRules, type BuiltInRule } from './rule-records';
import { limitScope } from './scope';

export type { CheckReport, GroupUse, ProductTotals, RuleUse, Violation } from './check-report';

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export function checkPlan(instance: Instance, plan: Plan): CheckReport {
  if (plan.offers.length !== offerCount(instance)) {
    throw new UserError('The plan was made for a campaign of another size.');
  }
  const violations = new Violations();
  const { products, clientsReached, contacts } = recount(instance, plan, violations);
  const revenue = sum(products.map((totals) => totals.revenue));
  const offerCost = sum(products.map((totals) => totals.spend));
  const fixedCost = sum(products.map(({ open }, j) => (open ? instance.fixedCost[j] : 0)));
  const offers = sum(products.map((totals) => totals.offers));
  const profit = revenue - offerCost - fixedCost;

  const counted = { products, contacts, revenue, spend: offerCost + fixedCost };
  const builtIn = builtInRules(instance).map((rule) =>
    checkBuiltIn(instance, rule, counted, violations),
  );
  const chosen = new ChosenByPlan(instance, plan);
  const own = instance.rules.flatMap((rule) =>
    rule.off ? [] : checkOwn(instance, chosen, rule, violations),
  );
  const { measure, isLeast } = goalOf(instance);
  const achieved =
    measure === 'profit'
      ? profit
      : totalOf(instance, chosen, measureNamed(instance, measure)).total(0);

  return {
    feasible: violations.count === 0,
    violations: violations.listed,
    violationCount: violations.count,
    profit,
    objective: (isLeast ? 0 - achieved : achieved) - sum(own.map(({ penalty }) => penalty)),
    revenue,
    offerCost,
    fixedCost,
    offers,
    clientsReached,
    products,
    rules: [...own, ...builtIn],
  };
}

function recount(instance: Instance, { offers }: Plan, violations: Violations) {
  const { clients, products, index, cost, returns, eligible, contactLimit } = instance;
  const counts = new Int32Array(products);
  const [spends, revenues] = [new ExactSums(products), new ExactSums(products)];
  const contacts = new RuleTally();
  const who = (client: number) => `Client ${clientLabel(instance, client)}`;
  const reportIneligible = (client: number, product: number) =>
    violations.add(
      'ineligible',
      1,
      () => `${who(client)} is not eligible for ${productLabel(instance, product)}.`,
    );
  const reportRepeat = (client: number, product: number) =>
    violations.add(
      'repeated-product',
      1,
      () => `${who(client)} gets ${productLabel(instance, product)} more than once.`,
    );
  const reportOverLimit = (client: number, amount: number) =>
    violations.add(
      'contact-limit',
      amount,
      () => `${who(client)} is ${amount} over its contact limit of ${contactLimit[client]}.`,
    );

  let clientsReached = 0;
  for (let client = 0, offer = 0; client < clients; client++) {
    const first = offer;
    let received = 0;
    let previous = -1;
    for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
      if (offers[offer] === 0) continue;
      const product = index ? index.product[offer] : offer - first;
      if (product === previous) reportRepeat(client, product);
      previous = product;
      received++;
      counts[product]++;
      if (eligible[offer] === 0) {
        reportIneligible(client, product);
      } else {
        spends.add(product, cost[offer]);
        revenues.add(product, returns[offer]);
      }
    }
    if (received === 0) continue;
    clientsReached++;
    const limit = contactLimit[client];
    if (received > limit) reportOverLimit(client, received - limit);
    if (limit !== NO_CONTACT_LIMIT)
      contacts.add(client, NaN, limit, received, Math.max(received - limit, 0));
  }

  const totals = instance.forced.map((forcing, product): ProductTotals => {
    const offers = counts[product];
    const open = offers > 0 || forcing === 'open';
    const [spend, revenue] = [spends.total(product), revenues.total(product)];
    if (open && forcing === 'closed') {
      const name = productLabel(instance, product);
      violations.add('closed', offers, () => `${name} is forced closed but has ${offers} offers.`);
    }
    const contribution = open ? revenue - spend - instance.fixedCost[product] : 0;
    return { open, offers, spend, revenue, contribution };
  });
  return { products: totals, clientsReached, contacts };
}

interface Counted {
  readonly products: readonly ProductTotals[];
  readonly contacts: RuleTally;
  readonly revenue: number;
  /** Fixed costs included. */
  readonly spend: number;
}

function checkBuiltIn(
  instance: Instance,
  rule: BuiltInRule,
  { products, contacts, revenue, spend }: Counted,
  violations: Violations,
): RuleUse {
  const tally = new RuleTally();
  const nameOf = (product: number) => productLabel(instance, product);
  const judge = (
    group: number,
    min: number,
    max: number,
    use: number,
    words: (amount: string) => string,
  ) => {
    const amount = excessOver(min, use) + excessOver(use, max);
    tally.add(group, min, max, use, amount);
    if (amount > 0) violations.add(rule.builtIn, amount, () => words(show(amount)));
  };

  if (rule.kind === 'hurdle') {
    const required = (1 + rule.rate) * spend;
    judge(
      -1,
      required,
      NaN,
      revenue,
      (by) => `Revenue of ${show(revenue)} is ${by} short of the hurdle rate.`,
    );
  } else if (rule.kind === 'pair') {
    const open = rule.products.filter((product) => products[product].open).length;
    const names = rule.products.map(nameOf).join(' and ');
    judge(-1, NaN, 1, open, () => `${names} are a cannibal pair, but both are open.`);
  } else if (rule.builtIn === 'contact-limit') {
    return contacts.report(rule.name, (client) => clientLabel(instance, client));
  } else {
    products.forEach(({ open, offers, spend }, j) => {
      const [budget, least] = [instance.budget[j], instance.minOffers[j]];
      if (open && rule.builtIn === 'budget' && budget < Infinity) {
        judge(
          j,
          NaN,
          budget,
          spend,
          (by) => `${nameOf(j)} spends ${by} over its budget of ${show(budget)}.`,
        );
      } else if (open && rule.builtIn === 'minimum' && least > 0) {
        judge(
          j,
          least,
          NaN,
          offers,
          (by) => `${nameOf(j)} is ${by} short of its minimum of ${least} offers.`,
        );
      }
    });
  }
  return tally.report(rule.name, nameOf);
}

function checkOwn(instance: Instance, chosen: Chosen, rule: Rule, violations: Violations): RuleUse {
  const tally = new RuleTally();
  const { name, kind } = rule;
  if (kind !== 'limit') {
    const fault =
      kind === 'conflict' ? 'offers that conflict' : 'an offer without the one that it needs';
    checkSequence(instance, chosen, rule, (client, times) => {
      tally.add(client, NaN, 0, times, times);
      violations.add(
        kind,
        times,
        () => `${name}: client ${clientLabel(instance, client)} gets ${fault}.`,
        name,
      );
    });
    return tally.report(name, (client) => clientLabel(instance, client));
  }

  const { grouping, min: least, max: most } = limitScope(instance, rule);
  const report = (group: number, min: number, max: number, use: number, amount: number) =>
    violations.add(
      kind,
      amount,
      () => {
        const whose = grouping.label(group) === null ? '' : ` for ${grouping.label(group)}`;
        const [side, limit] =
          use < min || Number.isNaN(max) ? ['below its Min', min] : ['above its Max', max];
        const figure = Number.isFinite(use) ? show(use) : 'its ratio, which divides by 0,';
        return `${name}${whose}: ${figure} is ${side} of ${show(limit)}, and misses by ${show(amount)}.`;
      },
      name,
    );
  let isEmpty = true;
  checkLimit(instance, chosen, rule, (group, min, max, use, shortfall) => {
    isEmpty = false;
    tally.add(group, min, max, use, shortfall);
    if (shortfall > 0 && rule.penalty === undefined) report(group, min, max, use, shortfall);
  });
  if (isEmpty) {
    const [min, max] = [least, most].map((limit) => (typeof limit === 'number' ? limit : NaN));
    tally.add(-1, min, max, rule.form || rule.min !== undefined ? NaN : 0, 0);
  }
  return tally.report(name, (group) => grouping.label(group), rule.penalty);
}
