// The checker's part for limits: sums, averages, shares and ratios, by group.
import type { Chosen } from './chosen';
import { Figure, type LimitCheck } from './figure';
import { ExactSums, type GroupVisitor } from '../check-report';
import { checkWindows } from './windows';
import { limitAt } from '../group-limits';
import { Grouping } from '../grouping';
import type { Instance } from '../instance';
import type { Measure } from '../lookup';
import { countsClients, measureOf, pastMeasure } from '../measure';
import { forEachOffer } from '../offers';
import type { LimitRule } from '../rule';
import { limitScope, type LimitScope } from '../scope';
import { select, type Selection } from '../selection';

/** Visits each group that has a chosen offer, or could miss a bound without one; or every group. */
export function checkLimit(
  instance: Instance,
  chosen: Chosen,
  rule: LimitRule,
  visit: GroupVisitor,
  everyGroup = false,
): void {
  const scope = limitScope(instance, rule);
  const divisors = divisorsOf(instance, chosen, scope);
  const figure = new Figure(rule);
  const figureOf = (group: number) => {
    const own = scope.divisor?.among === 'plan' ? 0 : group;
    figure.divisor = divisors?.total(own) ?? 1;
    figure.divisorSize = divisors?.size(own) ?? 0;
    return figure;
  };
  const { max } = scope;
  const hasNegativeMax = typeof max === 'number' ? max < 0 : max.some((most) => most < 0);
  const emptyCanMiss = rule.min !== undefined || hasNegativeMax || !!divisors?.hasNegative();
  const check = scope.window ? checkWindows : checkTotals;
  check({ instance, chosen, rule, scope, figureOf, visit, withEmpty: everyGroup || emptyCanMiss });
}

/** What a plan's offers come to in all. */
export function totalOf(instance: Instance, chosen: Chosen, measure: Measure): ExactSums {
  return sumByGroup(instance, chosen, measure, select(instance), new Grouping(instance)).sums;
}

function divisorsOf(instance: Instance, chosen: Chosen, scope: LimitScope): ExactSums | null {
  const { divisor, selection, grouping, window } = scope;
  if (!divisor || (window && divisor.among === 'matching')) return null;
  if (divisor.among === 'plan') return totalOf(instance, chosen, divisor.measure);
  const counted = divisor.among === 'group' ? select(instance) : selection;
  return sumByGroup(instance, chosen, divisor.measure, counted, grouping).sums;
}

/** `reached` holds `group × clients + client` for the clients whom the history has counted. */
function sumByGroup(
  { clients }: Instance,
  chosen: Chosen,
  measure: Measure,
  selection: Selection,
  grouping: Grouping,
  reached?: ReadonlySet<number>,
) {
  const sums = new ExactSums(grouping.count);
  const hasOffer = new Uint8Array(grouping.count);
  const latestClient = countsClients(measure) ? new Int32Array(grouping.count).fill(-1) : null;
  chosen.forEach((offer, client, product) => {
    if (!selection.has(offer, client, product)) return;
    const value = measureOf(measure, offer, client, product);
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--) {
      const group = grouping.found[at];
      hasOffer[group] = 1;
      if (latestClient) {
        if (latestClient[group] === client || reached?.has(group * clients + client)) continue;
        latestClient[group] = client;
      }
      sums.add(group, value);
    }
  }, selection);
  return { sums, hasOffer };
}

/** Remembers what follows from the campaign alone, as plan after plan is checked. */
function oncePerScope<Fact>(find: (instance: Instance, scope: LimitScope) => Fact) {
  const known = new WeakMap<LimitScope, Fact>();
  return (instance: Instance, scope: LimitScope) => {
    if (!known.has(scope)) known.set(scope, find(instance, scope));
    return known.get(scope) as Fact;
  };
}

const groupsWithOffers = oncePerScope((instance, { selection, grouping }) => {
  const flags = new Uint8Array(grouping.count);
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    if (!selection.has(offer, client, product)) return;
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--)
      flags[grouping.found[at]] = 1;
  });
  return flags;
});

const historyByGroup = oncePerScope((instance, { selection, grouping, measure, countsHistory }) => {
  if (!countsHistory || !instance.history) return null;
  const sums = new ExactSums(grouping.count);
  const reached = new Set<number>();
  const valueOf = pastMeasure(instance, measure);
  instance.history.client.forEach((client, contact) => {
    if (!selection.hasPast(contact)) return;
    for (let at = grouping.findPast(contact) - 1; at >= 0; at--) {
      const group = grouping.found[at];
      if (reached.has(group * instance.clients + client)) continue;
      if (countsClients(measure)) reached.add(group * instance.clients + client);
      sums.add(group, valueOf(contact));
    }
  });
  return { sums, reached };
});

function checkTotals(check: LimitCheck): void {
  const { instance, chosen, rule, scope, figureOf, visit, withEmpty } = check;
  const { selection, grouping, measure } = scope;
  const past = historyByGroup(instance, scope);
  const { sums, hasOffer } = sumByGroup(
    instance,
    chosen,
    measure,
    selection,
    grouping,
    past?.reached,
  );
  for (const product of scope.products ?? []) sums.add(0, +chosen.isOpen(product));

  const isWhole = grouping.attributes.length === 0;
  const possible = withEmpty && !isWhole ? groupsWithOffers(instance, scope) : null;
  for (let group = 0; group < grouping.count; group++) {
    if (!hasOffer[group] && !isWhole && !possible?.[group]) continue;
    const figure = figureOf(group);
    figure.sum = sums.total(group);
    figure.size = sums.size(group);
    figure.past = past?.sums.total(group) ?? 0;
    const min = rule.ifOpen && !chosen.isOpen(group) ? NaN : limitAt(scope.min, group);
    const max = limitAt(scope.max, group);
    visit(group, min, max, figure.use, figure.below(min) + figure.above(max), figure.divisor);
  }
}
