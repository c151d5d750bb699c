// The Min and Max of each group under a rule, from a number or from a column.
import { PRODUCT, rowOf } from './attribute';
import type { Grouping } from './grouping';
import type { Instance } from './instance';
import { fieldNamed, requireAttribute } from './lookup';
import { forEachOffer } from './offers';
import { isShare, LARGEST_AMOUNT, RuleError, type LimitRule } from './rule';
import type { Selection } from './selection';

/** A bound for each group; NaN where it has none. */
export type GroupLimits = number | Float64Array;

export const limitAt = (limits: GroupLimits, group: number) =>
  typeof limits === 'number' ? limits : limits[group];

export function groupLimits(
  instance: Instance,
  rule: LimitRule,
  side: 'min' | 'max',
  selection: Selection,
  grouping: Grouping,
): GroupLimits {
  const given = rule[side];
  if (typeof given !== 'string') return given ?? NaN;
  const column =
    ('builtIn' in rule && fieldNamed(instance, given)) || requireAttribute(instance, given, side);
  if (column.kind !== 'number')
    throw new RuleError(`"${column.name}" is not a column of numbers.`, side);
  const [only, ...more] = grouping.attributes;
  const isOwnTable = more.length === 0 && only === fieldNamed(instance, column.of);
  if (column.of !== 'offer' && isOwnTable) return column.numbers;

  const limits = new Float64Array(grouping.count).fill(NaN);
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const limit = column.numbers[rowOf(column, offer, client, product)];
    if (Number.isNaN(limit) || !selection.has(offer, client, product)) return;
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--) {
      const group = grouping.found[at];
      if (!Number.isNaN(limits[group]) && limits[group] !== limit) {
        const whose = grouping.label(group) ?? 'the campaign';
        throw new RuleError(
          `"${column.name}" gives ${whose} two limits, ${limits[group]} and ${limit}.`,
          side,
        );
      }
      limits[group] = limit;
    }
  });
  return limits;
}

export function requireSoundLimits(
  rule: LimitRule,
  grouping: Grouping,
  min: GroupLimits,
  max: GroupLimits,
) {
  for (const field of ['min', 'max', 'penalty'] as const) {
    if (Math.abs(Number(rule[field])) > LARGEST_AMOUNT)
      throw new RuleError(`no figure may be above ${LARGEST_AMOUNT.toLocaleString('en')}.`, field);
  }
  if ((rule.penalty ?? 0) < 0) throw new RuleError('a penalty cannot be negative.', 'penalty');
  const isPerProduct = grouping.attributes.length === 1 && grouping.attributes[0].name === PRODUCT;
  if (rule.ifOpen && (!isPerProduct || rule.form || rule.withinDays !== undefined)) {
    throw new RuleError('only a plain sum per product can depend on its being open.', 'ifOpen');
  }
  const isUniform = typeof min === 'number' && typeof max === 'number';
  for (let group = 0; group < (isUniform ? 1 : grouping.count); group++) {
    const [least, most] = [limitAt(min, group), limitAt(max, group)];
    if (least > most) {
      const whose = isUniform ? '' : ` for ${grouping.label(group) ?? 'the campaign'}`;
      throw new RuleError(`its Min of ${least} is above its Max of ${most}${whose}.`, 'min');
    }
    if (isShare(rule) && (least > 1 || most > 1)) {
      const [side, share] = least > 1 ? (['min', least] as const) : (['max', most] as const);
      throw new RuleError(
        `a share of ${share} is more than the whole. Write ${share}% if that is meant.`,
        side,
      );
    }
  }
}
