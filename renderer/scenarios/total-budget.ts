// The total budget is an ordinary rule, which the window also shows as one field.
import type { RuleChoices } from '../../solver-worker/analysis/rule-choices';
import type { LimitRule } from '../../solver-worker/model/rule';
import type { RuleRecord } from '../../solver-worker/model/rule-records';
import {
  forgetRule,
  listRules,
  putRule,
  sameName,
  saysTheSame,
  unusedName,
  type RuleChanges,
} from '../rules/rule-set';

export type OwnRules = Pick<RuleChoices, 'rules' | 'builtIn'>;

const budgetRule = (name: string, max: number): LimitRule => ({
  kind: 'limit',
  name,
  measure: 'spend',
  max,
});

/** A hard maximum on all spend, with no filter, group or period. */
const isTotalBudget = (rule: RuleRecord): rule is LimitRule & { max: number } =>
  rule.kind === 'limit' &&
  !rule.builtIn &&
  typeof rule.max === 'number' &&
  saysTheSame({ ...rule, off: undefined }, budgetRule(rule.name, rule.max));

function find(changes: RuleChanges, own: OwnRules) {
  const all = listRules(changes, own).flatMap(({ rule, isOn }) =>
    isTotalBudget(rule) ? [{ rule, isOn }] : [],
  );
  return all.find(({ isOn }) => isOn) ?? all.at(0);
}

/** Null where there is none. */
export function totalBudgetOf(changes: RuleChanges, own: OwnRules) {
  const amountUnder = (under: RuleChanges) => {
    const found = find(under, own);
    if (!found?.isOn) return null;
    return (under.limits ?? [])
      .filter(({ rule, side }) => sameName(rule, found.rule.name) && side !== 'min')
      .reduce((limit, { to, scale = 1, plus = 0 }) => (to ?? limit) * scale + plus, found.rule.max);
  };
  return { inForce: amountUnder(changes), inFile: amountUnder({}) };
}

/** Null goes back to the campaign's own budget, or to none. */
export function withTotalBudget<Changes extends RuleChanges>(
  changes: Changes,
  own: OwnRules,
  amount: number | null,
): Changes {
  const taken = listRules(changes, own).map(({ rule }) => rule.name);
  const name = find(changes, own)?.rule.name ?? unusedName('Total budget', taken);
  const next =
    amount === null ? forgetRule(changes, name) : putRule(changes, own, budgetRule(name, amount));
  return { ...changes, ...next };
}
