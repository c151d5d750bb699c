// Joins what the checker counted for each rule with what the run says that its room is worth.
import type { CheckReport, RuleUse } from '../model/checker';
import { productLabel, type Instance } from '../model/instance';
import { rulesOf, type RuleRecord } from '../model/rule-records';
import { ruleSentence } from '../model/rule-sentence';
import type { Sensitivities } from '../model/solution';

interface Priced {
  /**
   * What one more unit of room adds to the objective, in the units of `shortfall`. Null where the
   * run has no prices, or the rule has none, as one within a client.
   */
  readonly price: number | null;
}

/** Of a rule with groups, the figures are its tightest group's, and the price is its highest. */
export interface RuleStanding extends RuleUse, Priced {
  readonly rule: RuleRecord;
  readonly sentence: string;
  /** The group that has that price. */
  readonly priceGroup: string | null;
}

type GroupPrices = ReadonlyMap<string | null, number>;

/** Smaller prices are what an iterative method leaves on rules that do not bind. */
export const NEGLIGIBLE_PRICE = 1e-6;

/** Every rule of the campaign, own and built-in, in the order of `rulesOf`. */
export function ruleStandings(
  instance: Instance,
  report: Pick<CheckReport, 'rules'>,
  prices: Sensitivities | null,
): RuleStanding[] {
  const pricesOf = priceList(instance, prices);
  return rulesOf(instance).map((rule, position) => {
    const use = report.rules[position];
    const byGroup = pricesOf(rule);
    const isSlack = use.groupsAtLimit + use.groupsMissed === 0 && use.limit !== null;
    let price = byGroup || (prices && isSlack && rule.kind === 'limit') ? 0 : null;
    let priceGroup: string | null = null;
    for (const [group, own] of byGroup ?? []) {
      if (own > (price ?? 0)) [priceGroup, price] = [group, own];
    }
    return { ...use, rule, sentence: ruleSentence(rule), price, priceGroup };
  });
}

/** Finds a rule's prices by the labels of its groups. A group's windows count together. */
export function priceList(instance: Instance, prices: Sensitivities | null) {
  const real = (price: number) => (price > NEGLIGIBLE_PRICE ? price : 0);
  const own = new Map<string, Map<string | null, number>>();
  for (const { rule, group, price } of prices?.rules ?? []) {
    const groups = own.get(rule) ?? new Map<string | null, number>();
    own.set(rule, groups.set(group, (groups.get(group) ?? 0) + real(price)));
  }
  return (rule: RuleRecord): GroupPrices | null => {
    if (!prices) return null;
    if (!rule.builtIn) return own.get(rule.name) ?? null;
    if (rule.builtIn === 'hurdle') return new Map([[null, real(prices.hurdle)]]);
    if (rule.builtIn !== 'budget' && rule.builtIn !== 'minimum') return null;
    return new Map(
      prices[rule.builtIn].map((price, j) => [productLabel(instance, j), real(price)]),
    );
  };
}
