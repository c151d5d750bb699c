// The columns and settings that are short for rules, as rule records.
import { CLIENT, PRODUCT } from '../../../model/attribute';
import type { Instance } from '../../../model/instance';
import { nameKey } from '../../../model/lookup';
import { RuleError, type LimitRule, type Rule } from '../../../model/rule';
import { requireValidRule } from '../../../model/scope';
import { leaveUnused, problemAt, quote } from '../../input/problems';
import { placeOfSetting } from '../layout';
import type { Column, MappedTable } from '../mapped-table';
import { LIMIT_ROLES, type ColumnRole, type LimitRole, type SettingName } from '../schema';
import type { Reading } from './reading';
import { disagreement, readSetting } from './settings';

type Shape = Pick<LimitRule, 'name' | 'measure' | 'form' | 'per'> & {
  readonly sides: readonly ('min' | 'max')[];
};

const OF_COLUMNS: Record<LimitRole, Shape> = {
  budget: { name: 'Budget', measure: 'spend', sides: ['max'] },
  minSpend: { name: 'Min spend', measure: 'spend', sides: ['min'] },
  minOffers: { name: 'Min offers', measure: 'offers', sides: ['min'] },
  maxOffers: { name: 'Max offers', measure: 'offers', sides: ['max'] },
  minSales: { name: 'Min sales', measure: 'responses', sides: ['min'] },
  maxSales: { name: 'Max sales', measure: 'responses', sides: ['max'] },
  minShare: { name: 'Min share', measure: 'offers', form: 'share', sides: ['min'] },
  maxShare: { name: 'Max share', measure: 'offers', form: 'share', sides: ['max'] },
};

const OF_SETTINGS: [SettingName, Shape][] = [
  ['totalBudget', { name: 'Total budget', measure: 'spend', sides: ['max'] }],
  ['budget', { name: 'Total budget', measure: 'spend', sides: ['max'] }],
  ['totalContacts', { name: 'Total contacts', measure: 'offers', sides: ['max'] }],
  ['maxProducts', { name: 'Max products', measure: 'open products', sides: ['max'] }],
  ['minContacts', { name: 'Min total contacts', measure: 'offers', sides: ['min'] }],
  ['minSpend', { name: 'Min total spend', measure: 'spend', sides: ['min'] }],
  ['minSales', { name: 'Min total sales', measure: 'responses', sides: ['min'] }],
  ['minOffers', { name: 'Min offers for all', measure: 'offers', per: [CLIENT], sides: ['min'] }],
  [
    'exactOffers',
    { name: 'Offers per client', measure: 'offers', per: [CLIENT], sides: ['min', 'max'] },
  ],
];

/** A rule with where it came from, for a message. */
export interface EverydayRule {
  readonly rule: LimitRule;
  readonly place: string;
  readonly label: string;
}

export const isLimitRole = (role: ColumnRole): role is LimitRole =>
  LIMIT_ROLES.some((it) => it === role);

function ruleOf({ sides, ...shape }: Shape, limit: number | string): LimitRule {
  return { kind: 'limit', ...shape, ...Object.fromEntries(sides.map((side) => [side, limit])) };
}

/** `limit` is the attribute that the column has become, or one group's number. */
export function ruleOfColumn(
  { table, header }: MappedTable,
  column: Column & { readonly role: LimitRole },
  per: string,
  limit: number | string,
  onlyFor?: string,
  over: Pick<LimitRule, 'per' | 'withinDays'> = {},
): EverydayRule {
  const shape = OF_COLUMNS[column.role];
  const rule: LimitRule =
    onlyFor === undefined
      ? ruleOf({ ...shape, name: `${shape.name} per ${per.toLowerCase()}`, per: [per] }, limit)
      : {
          ...ruleOf({ ...shape, name: `${shape.name}: ${onlyFor}` }, limit),
          ...over,
          where: [{ attribute: per, criterion: onlyFor }],
        };
  // Like its minimum quantity, a product's least spend does not make it run.
  const ifOpen = column.role === 'minSpend' && per === PRODUCT;
  const place = table.place(header?.line, header ? column.position : undefined);
  return { rule: ifOpen ? { ...rule, ifOpen } : rule, place, label: column.header };
}

export function rulesOfSettings({ layout, numbersOf, notes }: Reading): EverydayRule[] {
  const found = OF_SETTINGS.flatMap(([name, shape]) => {
    const given = readSetting(name, shape.per ? 'count' : 'amount', layout, numbersOf);
    if (given && name === 'budget') {
      notes.add(
        `The setting ${quote(given.setting.label)} was read as the total budget, for all offers together.`,
      );
    }
    return given ? { ...given, shape } : [];
  });
  return found.flatMap(({ setting, number, shape }, at) => {
    const twin = found.slice(0, at).find((it) => it.shape.name === shape.name);
    if (twin && twin.number !== number) throw disagreement(twin.setting, setting);
    return twin
      ? []
      : { rule: ruleOf(shape, number), place: placeOfSetting(setting), label: setting.label };
  });
}

/**
 * Puts them before the campaign's own rules. A column that one of those names as its Min or Max
 * means what that rule says: a branch's "Capacity" may be minutes, and not offers.
 */
export function withEverydayRules(instance: Instance, everyday: readonly EverydayRule[]): Instance {
  const columnsOf = (rule: Rule) =>
    rule.kind === 'limit'
      ? [rule.min, rule.max].filter((it) => typeof it === 'string').map(nameKey)
      : [];
  const claimed = new Set(instance.rules.flatMap(columnsOf));
  const names = new Set(instance.rules.map(({ name }) => name));
  const kept = everyday.filter(({ rule }) => !columnsOf(rule).some((it) => claimed.has(it)));
  const rules = kept.map(({ rule }) => {
    let { name } = rule;
    for (let count = 2; names.has(name); count++) name = `${rule.name} ${count}`;
    names.add(name);
    return { ...rule, name };
  });
  const whole = { ...instance, rules: [...rules, ...instance.rules] };
  kept.forEach(({ place, label }, at) => {
    try {
      requireValidRule(whole, rules[at]);
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      throw problemAt(
        place,
        `${quote(label)} cannot be kept: ${error.fault.cause}`,
        leaveUnused(label),
      );
    }
  });
  return whole;
}
