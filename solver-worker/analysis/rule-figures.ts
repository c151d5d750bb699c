// Each rule's standing as the window shows it: whether it binds, and what easing it a step is worth.
import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import { isShare, type LimitRule } from '../model/rule';
import type { RuleRecord } from '../model/rule-records';
import type { Sensitivities } from '../model/solution';
import { PERCENTAGE_POINT, type BindingLimit } from './binding-limits';
import { everyGroup, roomIn } from './group-figures';
import type { PlanSummary } from './plan-summary';
import { NEGLIGIBLE_PRICE, ruleStandings, type RuleStanding } from './rule-standings';
import { SmallChanges } from './small-changes';

interface Worth {
  /** What moving the limit by `step`, in all its groups, adds to the objective. Null if unknown. */
  readonly worth: number | null;
  /** The same for a move of 1% of the limit, by which rules of different measures compare. */
  readonly worthPerPercent: number | null;
}

export interface RuleFigures extends RuleStanding, Worth {
  /** A conflict is `kept`; a figure without a limit is `reported`. */
  readonly state: 'missed' | 'binding' | 'slack' | 'kept' | 'reported';
  /** One unit of a sum, a percentage point of a share or a rate, or a little of an average or a ratio. */
  readonly step: number;
  /** The bound that `worth` is of. */
  readonly priceSide: 'min' | 'max';
}

/** Whole offers seldom fill a limit exactly. */
const NEARLY_FULL = 0.005;
/** Beyond this, booking the plan in every row would hold up its page. */
const MOST_OFFERS_FOR_SMALL_CHANGES = 600_000;
/** A sample misses the very best change, so a price gives way only to an estimate well below it. */
const WELL_BELOW = 0.8;

const UNKNOWN: Worth = { worth: null, worthPerPercent: null };
const NOTHING: Worth = { worth: 0, worthPerPercent: 0 };

export function ruleFigures(
  instance: Instance,
  plan: Plan,
  summary: PlanSummary,
  prices: Sensitivities | null,
  binding: readonly BindingLimit[],
): RuleFigures[] {
  const valuer = prices && new LimitValuer(instance, plan, prices);
  return ruleStandings(instance, summary, prices).map((standing): RuleFigures => {
    const { rule } = standing;
    const [step, priceSide] = [stepOf(rule, standing.limit), sideOf(standing, prices)];
    const worth =
      rule.kind === 'hurdle'
        ? hurdleWorth(standing.price, rule.rate, summary.cost)
        : (rule.kind === 'limit' && valuer?.worthOf(rule, standing, step, priceSide)) || UNKNOWN;
    const state = stateOf(
      standing,
      worth,
      binding.some(({ kind }) => kind === rule.builtIn),
    );
    return {
      ...standing,
      priceSide,
      state,
      step,
      ...(state === 'slack' && prices ? NOTHING : worth),
    };
  });
}

function hurdleWorth(price: number | null, rate: number, spending: number): Worth {
  const worth = price && price * PERCENTAGE_POINT * spending;
  return { worth, worthPerPercent: worth && worth * rate };
}

class LimitValuer {
  private changes: SmallChanges | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly plan: Plan,
    private readonly prices: Sensitivities,
  ) {}

  worthOf(
    rule: LimitRule & RuleRecord,
    standing: RuleStanding,
    step: number,
    side: 'min' | 'max',
  ): Worth {
    const { instance, plan, prices } = this;
    const perPercent = (worth: number, limit: number | null) =>
      (worth / step) * 0.01 * Math.abs(limit ?? 0);
    let [worth, worthPerPercent] = [0, 0];
    const priced = standing.price ? everyGroup(instance, plan, prices, { rule, step }).groups : [];
    for (const group of priced) {
      worth += group.worth ?? 0;
      worthPerPercent += perPercent(group.worth ?? 0, group[side]);
    }

    // Groups as small as a client or a household are met by search, and have no prices.
    const pricedGroups = new Set(
      prices.rules?.flatMap((it) => (it.rule === rule.name ? [it.group] : [])),
    );
    const isOfProducts = rule.builtIn === 'budget' || rule.builtIn === 'minimum';
    if (!isOfProducts && standing.groupsAtLimit + standing.groupsMissed > pricedGroups.size) {
      const isPlainMax =
        !rule.form && rule.min === undefined && rule.penalty === undefined && !!rule.per?.length;
      const inside = isPlainMax
        ? (this.smallChanges()?.gainOfRaising(rule.name, step) ?? null)
        : null;
      if (inside === null) return UNKNOWN;
      return {
        worth: worth + inside,
        worthPerPercent: worthPerPercent + perPercent(inside, standing.max),
      };
    }

    // At the highest Min that any plan can meet, every price above the true one fits the plan too.
    const isOneMin =
      side === 'min' && !rule.form && !rule.per?.length && rule.withinDays === undefined;
    const gain =
      worth > 0 && isOneMin && standing.groupsMissed === 0
        ? this.smallChanges()?.gainOfLowering(rule.name)
        : 0;
    if (gain && gain < WELL_BELOW * worth)
      return { worth: gain, worthPerPercent: perPercent(gain, standing.min) };
    return standing.price === null ? UNKNOWN : { worth, worthPerPercent };
  }

  private smallChanges(): SmallChanges | undefined {
    if (this.instance.eligible.length > MOST_OFFERS_FOR_SMALL_CHANGES) return undefined;
    return (this.changes ??= new SmallChanges(this.instance, this.plan, this.prices));
  }
}

function sideOf({ rule, priceGroup, limit, max }: RuleStanding, prices: Sensitivities | null) {
  const priced = prices?.rules?.find(
    (it) =>
      !rule.builtIn &&
      it.rule === rule.name &&
      it.group === priceGroup &&
      it.price > NEGLIGIBLE_PRICE,
  );
  return (
    priced?.side ??
    (rule.kind === 'limit' && (rule.min === undefined || limit === max) ? 'max' : 'min')
  );
}

function stateOf(standing: RuleStanding, { worth }: Worth, binds: boolean): RuleFigures['state'] {
  const { rule, groupsMissed, groupsAtLimit } = standing;
  if (groupsMissed > 0) return 'missed';
  if (rule.kind === 'hurdle') return binds ? 'binding' : 'slack';
  if (rule.kind !== 'limit') return 'kept';
  if (rule.min === undefined && rule.max === undefined) return 'reported';
  if (rule.builtIn && rule.builtIn !== 'contact-limit') return binds ? 'binding' : 'slack';
  return worth || groupsAtLimit > 0 || roomIn(standing) < NEARLY_FULL ? 'binding' : 'slack';
}

function stepOf(rule: RuleRecord, limit: number | null): number {
  if (rule.kind !== 'limit') return rule.kind === 'hurdle' ? PERCENTAGE_POINT : 1;
  if (!rule.form) return 1;
  if (isShare(rule)) return PERCENTAGE_POINT;
  return 10 ** (Math.floor(Math.log10(Math.abs(limit ?? 0) || 1)) - 1);
}
