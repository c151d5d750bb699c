// The rules of a campaign under a scenario that is being edited, and the edits that change them.
import type { RuleChoices } from '../../solver-worker/analysis/rule-choices';
import type { Rule } from '../../solver-worker/model/rule';
import type { RuleRecord } from '../../solver-worker/model/rule-records';
import type { Scenario } from '../../solver-worker/model/scenario';

export type RuleChanges = Pick<Scenario, 'goal' | 'rules' | 'switchOff' | 'limits'>;

type Own = Pick<RuleChoices, 'rules' | 'builtIn'>;

export interface ListedRule {
  readonly rule: RuleRecord;
  readonly origin: 'added' | 'changed' | 'file' | 'built-in';
  readonly isOn: boolean;
}

export const sameName = (one: string, other: string) =>
  one.trim().toLowerCase() === other.trim().toLowerCase();

const named = <Item extends { name: string }>(rules: readonly Item[], name: string) =>
  rules.find((rule) => sameName(rule.name, name));

/** The scenario's own come first. Cannibal pairs have a panel of their own. */
export function listRules({ rules = [], switchOff = [] }: RuleChanges, own: Own): ListedRule[] {
  const listed = (rule: RuleRecord, origin: ListedRule['origin']) => ({
    rule,
    origin,
    isOn: !('off' in rule && rule.off) && !switchOff.some((name) => sameName(name, rule.name)),
  });
  return [
    ...rules.filter(({ name }) => !named(own.rules, name)).map((rule) => listed(rule, 'added')),
    ...own.rules.map((rule) => {
      const changed = named(rules, rule.name);
      return listed(changed ?? rule, changed ? 'changed' : 'file');
    }),
    ...own.builtIn.filter(({ kind }) => kind !== 'pair').map((rule) => listed(rule, 'built-in')),
  ];
}

/** The scenario says nothing more of that rule. */
export function forgetRule(changes: RuleChanges, name: string): RuleChanges {
  return {
    ...changes,
    rules: changes.rules?.filter((rule) => !sameName(rule.name, name)),
    switchOff: changes.switchOff?.filter((each) => !sameName(each, name)),
    limits: changes.limits?.filter((move) => !sameName(move.rule, name)),
  };
}

/** Adds the rule, or puts it in the place of `replacing`. One that the file has is not repeated. */
export function putRule(changes: RuleChanges, own: Own, rule: Rule, replacing = rule.name) {
  const at = changes.rules?.findIndex(({ name }) => sameName(name, replacing)) ?? -1;
  const { rules = [], ...rest } = forgetRule(changes, replacing);
  const inFile = named(own.rules, rule.name);
  if (!inFile || !saysTheSame(inFile, rule)) rules.splice(at < 0 ? rules.length : at, 0, rule);
  return { ...rest, rules };
}

export function switchRule(changes: RuleChanges, own: Own, listed: ListedRule, isOn: boolean) {
  const { rule, origin } = listed;
  const others = changes.switchOff?.filter((name) => !sameName(name, rule.name)) ?? [];
  if (rule.builtIn || (origin === 'file' && !rule.off)) {
    return { ...changes, switchOff: isOn ? others : [...others, rule.name] };
  }
  const switched = { ...rule, off: isOn ? undefined : true };
  return { ...putRule(changes, own, switched), limits: changes.limits };
}

/** Whatever the order of their fields and filters, and however they spell an absent one. */
export function saysTheSame(one: Rule, other: Rule): boolean {
  const textOf = (value: unknown) =>
    Array.isArray(value)
      ? value
          .map((item) => JSON.stringify(item))
          .sort()
          .join()
      : String(value ?? '');
  const keyOf = (rule: Rule) =>
    Object.entries(rule)
      .flatMap(([field, value]) =>
        value === false || !textOf(value) ? [] : `${field} ${textOf(value)}`,
      )
      .sort()
      .join('\n')
      .toLowerCase();
  return keyOf(one) === keyOf(other);
}

export function unusedName(wanted: string, taken: readonly string[]): string {
  let name = wanted;
  for (let copy = 2; taken.some((it) => sameName(it, name)); copy++) name = `${wanted} ${copy}`;
  return name;
}
