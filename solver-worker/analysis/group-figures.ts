// Each group of a limit: whether the plan presses against it, and what easing it is worth.
import { ChosenByPlan } from '../model/checks/chosen';
import { checkLimit } from '../model/checks/limits';
import { groupUse, roomOf, type GroupUse } from '../model/check-report';
import type { Instance } from '../model/instance';
import { measureOf } from '../model/measure';
import type { Plan } from '../model/plan';
import type { LimitRule } from '../model/rule';
import type { RuleRecord } from '../model/rule-records';
import { limitScope } from '../model/scope';
import type { Sensitivities } from '../model/solution';
import { priceList } from './rule-standings';

export interface GroupFigures extends GroupUse {
  /** As in `RuleStanding`, but 0 for a group that has room. */
  readonly price: number | null;
  /** What moving its limit by the rule's step adds to the objective. */
  readonly worth: number | null;
}

/** Whole offers seldom fill a limit exactly, so one that has a price binds from this close. */
const NEAR_SHARE = 0.01;
const MOST_GROUPS_SORTED = 2_000_000;
const MOST_GROUPS_SHOWN = 500;

export const roomIn = ({ min, max, use }: GroupUse) => roomOf(min ?? NaN, max ?? NaN, use ?? NaN);

interface Stepped<Rule> {
  readonly rule: Rule;
  readonly step: number;
}

/** The first `most` groups that have a possible offer, and how many there are. */
export function everyGroup(
  instance: Instance,
  plan: Plan,
  prices: Sensitivities | null,
  { rule, step }: Stepped<LimitRule & RuleRecord>,
  most = MOST_GROUPS_SORTED,
): { groups: GroupFigures[]; count: number } {
  const { selection, grouping, measure } = limitScope(instance, rule);
  const chosen = new ChosenByPlan(instance, plan);
  let [total, offers] = [0, 0];
  chosen.forEach((offer, client, product) => {
    if (!selection.has(offer, client, product)) return;
    total += Math.abs(measureOf(measure, offer, client, product));
    offers++;
  }, selection);
  const usualOffer = offers > 0 ? total / offers : Infinity;

  const byGroup = priceList(instance, prices)(rule);
  const groups: GroupFigures[] = [];
  let count = 0;
  checkLimit(
    instance,
    chosen,
    rule,
    (group, min, max, use, shortfall, divisor = 1) => {
      if (count++ >= most) return;
      const figures = groupUse(grouping.label(group), min, max, use, shortfall);
      // A price is per unit multiplied out, and an iterative method leaves some on limits with room.
      const spare = Math.abs((use - (figures.limit ?? NaN)) * divisor);
      const hasRoom =
        shortfall === 0 && roomIn(figures) >= NEAR_SHARE && spare >= usualOffer * (1 - 1e-9);
      const price = byGroup && (hasRoom ? 0 : (byGroup.get(figures.group) ?? 0));
      groups.push({ ...figures, price, worth: price && price * step * Math.abs(divisor) });
    },
    true,
  );
  return { groups, count };
}

/** The groups of a limit that matter most: those that miss it, then the dearest, then the tightest. */
export function groupFigures(
  instance: Instance,
  plan: Plan,
  prices: Sensitivities | null,
  { rule, step }: Stepped<RuleRecord>,
): { groups: GroupFigures[]; count: number } {
  if (rule.kind !== 'limit') return { groups: [], count: 0 };
  const { groups, count } = everyGroup(instance, plan, prices, { rule, step });
  const rooms = Float64Array.from(groups, roomIn);
  const shown = [...groups.keys()]
    .sort(
      (a, b) =>
        groups[b].shortfall - groups[a].shortfall ||
        (groups[b].price ?? 0) - (groups[a].price ?? 0) ||
        rooms[a] - rooms[b],
    )
    .slice(0, MOST_GROUPS_SHOWN);
  return { groups: shown.map((at) => groups[at]), count };
}
