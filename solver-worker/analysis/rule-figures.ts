// Each rule's standing as the window shows it: whether it binds, and what easing it a step is worth.
import { roomOf } from '../model/check-report';
import type { Instance } from '../model/instance';
import { forEachOffer } from '../model/offers';
import type { Plan } from '../model/plan';
import type { RuleRecord } from '../model/rule-records';
import { measureOf } from '../model/measure';
import { limitScope } from '../model/scope';
import type { Sensitivities } from '../model/solution';
import { PERCENTAGE_POINT, type BindingLimit } from './binding-limits';
import type { PlanSummary } from './plan-summary';
import {
  groupStandings,
  NEGLIGIBLE_PRICE,
  ruleStandings,
  type GroupStanding,
  type RuleStanding,
} from './rule-standings';

interface Worth {
  /** What moving the limit by `step` adds to the objective. */
  readonly worth: number | null;
}

export interface RuleFigures extends RuleStanding, Worth {
  /** A conflict is `kept`; a figure without a limit is `reported`. */
  readonly state: 'missed' | 'binding' | 'slack' | 'kept' | 'reported';
  /** One unit of a sum, a percentage point of a share or a rate, or a little of an average. */
  readonly step: number;
  /** The bound that `worth` is of. */
  readonly priceSide: 'min' | 'max';
}

export type GroupFigures = GroupStanding & Worth;

/** Whole offers seldom fill a limit exactly. */
const NEARLY_FULL = 0.005;
const MOST_GROUPS_SORTED = 2_000_000;
const MOST_GROUPS_SHOWN = 500;

export function ruleFigures(
  instance: Instance,
  plan: Plan,
  summary: PlanSummary,
  prices: Sensitivities | null,
  binding: readonly BindingLimit[],
): RuleFigures[] {
  return ruleStandings(instance, summary, prices).map((standing) => {
    const { rule, price, priceGroup, limit } = standing;
    const step = stepOf(rule, limit);
    const base = () =>
      rule.kind === 'hurdle' ? summary.cost : baseOf(instance, plan, rule)(priceGroup);
    const binds = binding.some(({ kind }) => kind === rule.builtIn);
    const priced = prices?.rules?.find(
      (it) =>
        !rule.builtIn &&
        it.rule === rule.name &&
        it.group === priceGroup &&
        it.price > NEGLIGIBLE_PRICE,
    );
    return {
      ...standing,
      priceSide:
        priced?.side ??
        (rule.kind === 'limit' && (rule.min === undefined || limit === standing.max)
          ? 'max'
          : 'min'),
      state: stateOf(standing, binds),
      step,
      worth: price && price * step * base(),
    };
  });
}

/** The groups of a limit that matter most: those that miss it, then the dearest, then the tightest. */
export function groupFigures(
  instance: Instance,
  plan: Plan,
  prices: Sensitivities | null,
  { rule, step }: Pick<RuleFigures, 'rule' | 'step'>,
): { groups: GroupFigures[]; count: number } {
  const { groups, count } = groupStandings(instance, plan, prices, rule, MOST_GROUPS_SORTED);
  const rooms = Float64Array.from(groups, roomIn);
  const base = baseOf(instance, plan, rule);
  const shown = [...groups.keys()]
    .sort(
      (a, b) =>
        groups[b].shortfall - groups[a].shortfall ||
        (groups[b].price ?? 0) - (groups[a].price ?? 0) ||
        rooms[a] - rooms[b],
    )
    .slice(0, MOST_GROUPS_SHOWN)
    .map((at) => groups[at])
    .map((group) => ({ ...group, worth: group.price && group.price * step * base(group.group) }));
  return { groups: shown, count };
}

const roomIn = ({ min, max, use }: GroupStanding) => roomOf(min ?? NaN, max ?? NaN, use ?? NaN);

function stateOf(standing: RuleStanding, binds: boolean): RuleFigures['state'] {
  const { rule, price, groupsMissed, groupsAtLimit } = standing;
  if (groupsMissed > 0) return 'missed';
  if (rule.kind === 'hurdle') return binds ? 'binding' : 'slack';
  if (rule.kind !== 'limit') return 'kept';
  if (rule.min === undefined && rule.max === undefined) return 'reported';
  if (rule.builtIn && rule.builtIn !== 'contact-limit') return binds ? 'binding' : 'slack';
  return price || groupsAtLimit > 0 || roomIn(standing) < NEARLY_FULL ? 'binding' : 'slack';
}

function stepOf(rule: RuleRecord, limit: number | null): number {
  if (rule.kind !== 'limit') return rule.kind === 'hurdle' ? PERCENTAGE_POINT : 1;
  if (rule.form !== 'average') return rule.form ? PERCENTAGE_POINT : 1;
  return 10 ** (Math.floor(Math.log10(Math.abs(limit ?? 0) || 1)) - 1);
}

/** A price is per unit multiplied out: by the whole plan for a share, by the offers for an average. */
function baseOf(
  instance: Instance,
  plan: Plan,
  rule: RuleRecord,
): (group: string | null) => number {
  if (rule.kind !== 'limit' || !rule.form) return () => 1;
  const { selection, grouping, measure } = limitScope(instance, rule);
  const counts = new Map<number, number>();
  let whole = 0;
  forEachOffer(instance, plan.offers, (offer, client, product) => {
    whole += measureOf(measure, offer, client, product);
    if (rule.form === 'share' || !selection.has(offer, client, product)) return;
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--) {
      counts.set(grouping.found[at], (counts.get(grouping.found[at]) ?? 0) + 1);
    }
  });
  const byLabel = new Map([...counts].map(([group, count]) => [grouping.label(group), count]));
  return (group) => (rule.form === 'share' ? Math.abs(whole) : (byLabel.get(group) ?? 0));
}
