// What a scenario does to a campaign's rules: adds, replaces, switches off, and moves limits.
import { numberAttribute } from './attribute';
import type { UserError } from './errors';
import { NO_CONTACT_LIMIT, type Instance } from './instance';
import { attributeNamed, standardMeasure, suggestion } from './lookup';
import { parseMeasure } from './measure-text';
import { isShare, type LimitRule, type Rule } from './rule';
import { builtInRules, type BuiltInRule } from './rule-records';
import { sharedInt32 } from './shared-array';

export interface LimitMove {
  readonly rule: string;
  readonly side?: 'min' | 'max';
  readonly to?: number;
  readonly scale?: number;
  readonly plus?: number;
}

interface RuleChanges {
  readonly rules?: readonly Rule[];
  readonly switchOff?: readonly string[];
  readonly limits?: readonly LimitMove[];
}

type Refuse = (cause: string) => UserError;

const folded = (name: string) => name.trim().toLowerCase();
const namesOf = (rules: readonly { name: string }[]) => rules.map(({ name }) => name);

/** Forgives letter case alone, since "Card" and "Card+" are two. -1 unless exactly one fits. */
export function positionOfName(names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  const fitting = names.filter((each) => folded(each) === folded(name));
  return fitting.length === 1 ? names.indexOf(fitting[0]) : -1;
}

/** `instance` is the `original` under the scenario's other changes, which may have removed a rule. */
export function changeRules(
  original: Instance,
  instance: Instance,
  changes: RuleChanges,
  refuse: Refuse,
): Instance {
  let changed = changes.rules ? withRules(instance, changes.rules, refuse) : instance;
  const { switchOff = [], limits = [] } = changes;
  if (switchOff.length + limits.length === 0) return changed;

  const inForce = builtInRules(changed);
  const removed = builtInRules(original).filter(({ name }) => !namesOf(inForce).includes(name));
  const builtIn = [...inForce, ...removed];
  const names = [...namesOf(changed.rules), ...namesOf(builtIn)];
  const find = (name: string, action: string) => {
    const at = positionOfName(names, name);
    if (at >= 0)
      return { at, record: builtIn[at - changed.rules.length] as BuiltInRule | undefined };
    throw refuse(
      `${action} "${name}", but the campaign has no such rule.${suggestion(name, names)}`,
    );
  };
  for (const name of switchOff) {
    const { at, record } = find(name, 'switches off');
    changed = record
      ? withoutBuiltIn(changed, record)
      : withRuleAt(changed, at, { ...changed.rules[at], off: true });
  }
  for (const move of limits) {
    const { at, record } = find(move.rule, 'moves the limit of');
    const rule = record ?? changed.rules[at];
    if (rule.kind === 'limit' && !record) changed = moveOwnLimit(changed, at, rule, move, refuse);
    else if (record && record.kind !== 'pair') changed = moveBuiltInLimit(changed, record, move);
    else throw refuse(`moves the limit of "${move.rule}", which has none.`);
  }
  return changed;
}

function withRules(instance: Instance, brought: readonly Rule[], refuse: Refuse): Instance {
  const rules = [...instance.rules];
  const own = namesOf(instance.rules);
  const reserved = new Set(namesOf(builtInRules(instance)).map(folded));
  const seen = new Set<string>();
  for (const rule of brought) {
    const key = folded(rule.name);
    if (seen.has(key)) throw refuse(`has two rules called "${rule.name}". Rename one.`);
    seen.add(key);
    const at = positionOfName(own, rule.name);
    if (at < 0 && reserved.has(key)) {
      throw refuse(`has a rule called "${rule.name}", as a built-in rule is. Rename it.`);
    }
    rules[at < 0 ? rules.length : at] = withMeasureRead(instance, rule);
  }
  return { ...instance, rules };
}

/** A hand-written `spend / responses` can be told from a column's name only beside the campaign. */
function withMeasureRead(instance: Instance, rule: Rule): Rule {
  if (rule.kind !== 'limit' || rule.form) return rule;
  const isKnown = standardMeasure(instance, rule.measure) ?? attributeNamed(instance, rule.measure);
  return isKnown ? rule : { ...rule, ...parseMeasure(rule.measure, instance) };
}

function withRuleAt(instance: Instance, at: number, rule: Rule): Instance {
  return { ...instance, rules: instance.rules.map((each, index) => (index === at ? rule : each)) };
}

export function withContactLimits(instance: Instance, change: (limit: number) => number): Instance {
  const contactLimit = sharedInt32(instance.clients);
  instance.contactLimit.forEach((limit, client) => (contactLimit[client] = change(limit)));
  return { ...instance, contactLimit };
}

function withoutBuiltIn(instance: Instance, rule: BuiltInRule): Instance {
  switch (rule.builtIn) {
    case 'budget':
      return { ...instance, budget: instance.budget.map(() => Infinity) };
    case 'minimum':
      return { ...instance, minOffers: instance.minOffers.map(() => 0) };
    case 'contact-limit':
      return withContactLimits(instance, () => NO_CONTACT_LIMIT);
    case 'hurdle':
      return { ...instance, hurdle: null };
    case 'cannibal-pair': {
      const others = instance.pairs.filter((pair) => !pair.every((j) => rule.products.includes(j)));
      return { ...instance, pairs: others };
    }
  }
}

/** A limit that is absent (NaN or infinite) stays so, unless it is set. */
function moved(limit: number, { to = limit, scale = 1, plus = 0 }: LimitMove): number {
  if (!Number.isFinite(to) || (scale === 1 && plus === 0)) return to;
  const value = to * scale + plus;
  // 100 × 1.1 must be 110, or a minimum would ask for 111 offers.
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

function moveBuiltInLimit(instance: Instance, rule: BuiltInRule, move: LimitMove): Instance {
  const amount = (limit: number) => Math.max(moved(limit, move), 0);
  const count = (limit: number) => Math.min(amount(limit), NO_CONTACT_LIMIT);
  switch (rule.builtIn) {
    case 'budget':
      return { ...instance, budget: instance.budget.map(amount) };
    case 'minimum':
      return { ...instance, minOffers: instance.minOffers.map((least) => Math.ceil(count(least))) };
    case 'contact-limit':
      return withContactLimits(instance, (most) =>
        Math.floor(count(most === NO_CONTACT_LIMIT ? Infinity : most)),
      );
    default:
      return instance.hurdle === null ? instance : { ...instance, hurdle: amount(instance.hurdle) };
  }
}

function moveOwnLimit(
  instance: Instance,
  at: number,
  rule: LimitRule,
  move: LimitMove,
  refuse: Refuse,
): Instance {
  const bounded = (['min', 'max'] as const).filter((side) => rule[side] !== undefined);
  const sides = move.side ? [move.side] : bounded.length > 0 ? bounded : (['max'] as const);
  const next = (limit: number) => Math.min(moved(limit, move), isShare(rule) ? 1 : Infinity);
  const attributes = [...instance.attributes];
  for (const side of sides) {
    const limit = move.to ?? rule[side];
    if (limit === undefined) throw refuse(`moves the ${side} of "${rule.name}", which has none.`);
    if (typeof limit === 'number') {
      rule = { ...rule, [side]: next(limit) };
      continue;
    }
    const column = attributeNamed(instance, limit);
    if (column?.kind !== 'number') {
      throw refuse(`moves the limit of "${rule.name}", but "${limit}" is no column of numbers.`);
    }
    // Other rules may use the column too, so this one gets a copy.
    const { scale = 1, plus = 0 } = move;
    const shift = plus === 0 ? '' : ` ${plus < 0 ? '−' : '+'} ${Math.abs(plus)}`;
    const name = `${column.name}${scale === 1 ? '' : ` × ${scale}`}${shift}`;
    if (!attributes.some((each) => each.name === name)) {
      attributes.push(numberAttribute(name, column.of, column.numbers.map(next)));
    }
    rule = { ...rule, [side]: name };
  }
  return withRuleAt({ ...instance, attributes }, at, rule);
}
