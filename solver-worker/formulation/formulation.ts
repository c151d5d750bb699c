// The one place where rule records become rows. The whole MILP, the default method and the LP and
// MPS files all take theirs from here; the checker does not.
import { rowOf } from '../model/attribute';
import { goalOf } from '../model/goal';
import type { Instance } from '../model/instance';
import { isBinding } from '../model/rule';
import { rulesOf, type RuleRecord } from '../model/rule-records';
import { findBlocks, MOST_GROUPS_ALWAYS_PRICED, type Blocks } from './blocks';
import { classOf } from './classes';
import { GOAL, linkingRows, ONE, rowOfTotal, type Linking } from './linking-rows';

/**
 * A binary makes each eligible offer, and another opens each product. An offer needs its product
 * open, and `instance.forced` fixes openings; all else is rows. `BlockRows` writes those of blocks.
 */
export interface Formulation extends Linking {
  readonly instance: Instance;
  /** The records that can rule out or penalise a plan. Rows refer to them by position. */
  readonly rules: readonly RuleRecord[];
  readonly blocks: Blocks;
}

function bindingRules(instance: Instance): RuleRecord[] {
  return rulesOf(instance).filter((rule) => rule.builtIn !== undefined || isBinding(rule));
}

/** Under `least profit` a fixed cost is a gain, which a product must not collect without an offer. */
function withEarnedOpenings(instance: Instance): Instance {
  const { measure, isLeast } = goalOf(instance);
  if (measure !== 'profit' || !isLeast) return instance;
  const { forced, minOffers } = instance;
  return {
    ...instance,
    minOffers: minOffers.map((least, j) => (forced[j] === 'open' ? least : Math.max(least, 1))),
  };
}

export interface FormulationOptions {
  /** A rule with no more groups than this is priced, however small they are. */
  readonly groupsAlwaysPriced?: number;
  /** States shares by `LinkingRow.share`. Whoever reads `terms` itself must then know of totals. */
  readonly carriesTotals?: boolean;
}

export function formulate(
  campaign: Instance,
  {
    groupsAlwaysPriced = MOST_GROUPS_ALWAYS_PRICED,
    carriesTotals = false,
  }: FormulationOptions = {},
): Formulation {
  const instance = withEarnedOpenings(campaign);
  const rules = bindingRules(instance);
  const blocks = findBlocks(instance, rules, groupsAlwaysPriced);
  return { instance, rules, blocks, ...linkingRows(instance, rules, blocks, carriesTotals) };
}

type Visitor = (row: number, coefficient: number) => void;

/** Hands each total's coefficient on to the rows that hold a share of it. */
function withoutTotals(
  { rows, totalCount }: Linking,
  visit: Visitor,
  walk: (visit: Visitor) => void,
): void {
  if (totalCount === 0) return walk(visit);
  const sums = new Map<number, number>();
  walk((row, coefficient) => sums.set(row, coefficient));
  rows.forEach(({ share }, row) => {
    const part = share ? share[1] * (sums.get(rowOfTotal(share[0])) ?? 0) : 0;
    const sum = (sums.get(row) ?? 0) + part;
    if (part !== 0) sums.set(row, Math.abs(sum) < 1e-15 * Math.abs(part) ? 0 : sum);
  });
  sums.forEach((coefficient, row) => row >= GOAL && visit(row, coefficient));
}

/** Visits an offer's coefficient in the goal (row `GOAL`), and then in each of its linking rows. */
export function forEachCoefficient(
  linking: Linking,
  offer: number,
  client: number,
  product: number,
  visit: Visitor,
): void {
  withoutTotals(linking, visit, (own) => forEachTerm(linking, offer, client, product, own));
}

function forEachTerm(
  { classes, terms, columns }: Linking,
  offer: number,
  client: number,
  product: number,
  visit: Visitor,
): void {
  const offerClass = classOf(classes, offer, client, product);
  const end = terms.starts[offerClass + 1];
  let [total, size] = [0, 0];
  for (let term = terms.starts[offerClass]; term < end; term++) {
    const column = columns[terms.column[term]];
    const isOne = terms.column[term] === ONE;
    const part =
      terms.factor[term] * (isOne ? 1 : column.numbers[rowOf(column, offer, client, product)] || 0);
    total += part;
    size += Math.abs(part);
    if (term + 1 < end && terms.row[term + 1] === terms.row[term]) continue;
    // What is left of 1.1 × 100 − 110 is rounding.
    visit(terms.row[term], Math.abs(total) < 1e-15 * size ? 0 : total);
    total = size = 0;
  }
}

/** The same for a reach flag of that class. */
export function forEachFlagCoefficient(linking: Linking, flagClass: number, visit: Visitor): void {
  const { starts, row, factor } = linking.terms;
  withoutTotals(linking, visit, (own) => {
    for (let term = starts[flagClass]; term < starts[flagClass + 1]; term++)
      own(row[term], factor[term]);
  });
}
