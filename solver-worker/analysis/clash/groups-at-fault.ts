// Narrows the clashing limits to the groups that clash, where a few solves can show that.
import { numberAttribute, rowOf } from '../../model/attribute';
import type { Instance } from '../../model/instance';
import { forEachOffer, offerCount } from '../../model/offers';
import type { LimitRule } from '../../model/rule';
import { limitAt } from '../../model/group-limits';
import { limitScope } from '../../model/scope';
import { restated, under, type Constraint } from './constraints';
import { dropNeedless } from './irreducible-set';
import type { Trials } from './trials';

/** With more groups, only those that the nearest plan misses are tried. */
const MOST_GROUPS_SIFTED = 16;
const MOST_GROUPS_NAMED = 12;

export async function groupsAtFault(
  instance: Instance,
  clashing: readonly Constraint[],
  groupsMissed: ReadonlyMap<Constraint, readonly number[]>,
  trials: Trials,
): Promise<Map<Constraint, string[]>> {
  const atFault = new Map<Constraint, string[]>();
  const grouped = clashing.filter(
    (each) => each.kind === 'rule' && each.rule.kind === 'limit' && each.rule.per?.length,
  );
  if (grouped.length === 0 || trials.isOver) return atFault;

  let campaign = under(
    instance,
    clashing.filter((each) => !grouped.includes(each)),
  );
  const limits = grouped.flatMap((constraint) => {
    const limit = restated(instance, constraint, campaign);
    if (limit) campaign = { ...limit.campaign, rules: [...campaign.rules, limit.rule] };
    return limit ? [{ constraint, rule: limit.rule }] : [];
  });
  for (const { constraint, rule } of limits) {
    const { grouping } = limitScope(campaign, rule);
    const judge = async (groups: readonly number[]) =>
      trials.isOver ? 'unknown' : (await trials.anyPlan(keptTo(campaign, rule, groups))).verdict;
    let groups = groupsMissed.get(constraint) ?? [];
    const isFew = () =>
      groups.length > 0 && groups.length <= MOST_GROUPS_NAMED && groups.length < grouping.count;
    if (!isFew() || (await judge(groups)) !== 'impossible') {
      if (grouping.count > MOST_GROUPS_SIFTED) continue;
      groups = (await dropNeedless([...Array(grouping.count).keys()], judge)).kept;
      if (!isFew()) continue;
    }
    atFault.set(
      constraint,
      groups.map((group) => grouping.label(group) ?? ''),
    );
    campaign = keptTo(campaign, rule, groups);
  }
  return atFault;
}

/** The campaign with a limit on some of its groups only: a column leaves the others blank. */
function keptTo(campaign: Instance, rule: LimitRule, groups: readonly number[]): Instance {
  const scope = limitScope(campaign, rule);
  const { grouping, selection } = scope;
  const tables = new Set(grouping.attributes.map(({ of }) => of));
  const of = tables.size === 1 ? grouping.attributes[0].of : 'offer';
  const rows = {
    client: campaign.clients,
    product: campaign.products,
    offer: offerCount(campaign),
  };
  const kept = new Set(groups);
  const attributes = [...campaign.attributes];
  let narrowed = rule;
  for (const side of ['min', 'max'] as const) {
    if (rule[side] === undefined) continue;
    const name = `${rule.name}, ${side} at fault`;
    const column = numberAttribute(name, of, new Float64Array(rows[of]).fill(NaN));
    forEachOffer(campaign, campaign.eligible, (offer, client, product) => {
      // An offer in several groups would give its limit to them all.
      if (!selection.has(offer, client, product) || grouping.find(offer, client, product) !== 1)
        return;
      const [group] = grouping.found;
      if (kept.has(group))
        column.numbers[rowOf(column, offer, client, product)] = limitAt(scope[side], group);
    });
    attributes.push(column);
    narrowed = { ...narrowed, [side]: name };
  }
  const rules = campaign.rules.map((each) => (each === rule ? narrowed : each));
  return { ...campaign, attributes, rules };
}
