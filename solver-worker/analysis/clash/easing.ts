// How far a constraint must give way for a plan to meet it, and how to say so.
import { checkLimit } from '../../model/checks/limits';
import type { CheckReport } from '../../model/checker';
import { productLabel, type Instance } from '../../model/instance';
import { standardMeasure } from '../../model/lookup';
import { forEachOffer } from '../../model/offers';
import type { Plan } from '../../model/plan';
import { isShare, type LimitRule } from '../../model/rule';
import { rulesOf } from '../../model/rule-records';
import { limitScope } from '../../model/scope';
import { counted, exact, percent, rounded, stated } from '../words';
import type { Change, Miss } from './clash';
import { describe, type Constraint } from './constraints';

export interface Move {
  readonly side: 'min' | 'max';
  /** Each group has a limit of its own: `from` is then 0, and `to` is added to them all. */
  readonly isShift: boolean;
  readonly from: number;
  readonly to: number;
  /** `to` is a multiple of it. */
  readonly step: number;
  /** The size of the limit, against which a move is large or small. */
  readonly scale: number;
}

export interface Easing {
  readonly constraint: Constraint;
  /** Null switches it off. */
  readonly move: Move | null;
}

export interface Breach {
  readonly easings: readonly Easing[];
  readonly miss: Miss | null;
  /** The groups of a limit that the plan misses. */
  readonly groups: readonly number[];
}

/** Rounded away from `from`, so that the plan that asked for it still fits. */
export function movedTo(move: Omit<Move, 'to'>, to: number): Move {
  const steps = Number((to / move.step).toPrecision(14));
  const whole = move.side === 'max' ? Math.ceil(steps) : Math.floor(steps);
  return { ...move, to: Number((whole * move.step).toPrecision(14)) + 0 };
}

/** Cents, or three digits of a smaller figure. */
const stepFor = (size: number) => 10 ** Math.min(-2, Math.floor(Math.log10(size || 1)) - 2);

/** `report` is the checker's, of `plan` on `instance`, and the plan breaks the constraint. */
export function breachOf(
  instance: Instance,
  constraint: Constraint,
  plan: Plan,
  report: CheckReport,
): Breach {
  const { name, phrase } = describe(instance, constraint);
  const single = (side: Move['side'], limit: number, use: number, step: number, show = rounded) => {
    const shortfall = Math.abs(use - limit);
    const move = movedTo({ side, isShift: false, from: limit, step, scale: limit }, use);
    const sentence = missSentence(phrase, show(shortfall), show(use), side, show(limit));
    const miss = { name, group: null, limit, use, shortfall, sentence };
    return { easings: [{ constraint, move }], miss, groups: [] };
  };
  const switchedOff = { easings: [{ constraint, move: null }], miss: null, groups: [] };

  if (constraint.kind !== 'rule') {
    const { kind, product } = constraint;
    const { spend, offers } = report.products[product];
    if (kind === 'budget') return single('max', instance.budget[product], spend, stepFor(spend));
    return kind === 'minimum' ? single('min', instance.minOffers[product], offers, 1) : switchedOff;
  }
  const { rule } = constraint;
  if (rule.kind === 'limit') return limitBreach(instance, constraint, rule, plan, report);
  if (rule.kind === 'hurdle') {
    const rate = report.profit / (report.offerCost + report.fixedCost);
    return Number.isFinite(rate) ? single('min', rule.rate, rate, 0.0001, percent) : switchedOff;
  }
  if (rule.kind === 'pair') return switchedOff;
  const { group, shortfall, groupsMissed } = report.rules[rulesOf(instance).indexOf(rule)];
  const sentence = `A plan that keeps the other rules breaks ${phrase} for ${counted(groupsMissed, 'client')}.`;
  return { ...switchedOff, miss: { name, group, limit: null, use: null, shortfall, sentence } };
}

const missSentence = (phrase: string, by: string, use: string, side: Move['side'], limit: string) =>
  `The nearest plan misses ${phrase} by ${by}: it has ${use} against a ${side}imum of ${limit}.`;

function limitBreach(
  instance: Instance,
  constraint: Constraint,
  rule: LimitRule,
  plan: Plan,
  report: CheckReport,
) {
  const worst = new Map<Move['side'], { group: number; limit: number; use: number; by: number }>();
  const groups: number[] = [];
  let total = 0;
  const forEach = forEachOffer.bind(null, instance, plan.offers);
  const isOpen = (product: number) => report.products[product].open;
  checkLimit(
    instance,
    { flags: plan.offers, forEach, isOpen },
    rule,
    (group, min, max, use, shortfall) => {
      if (shortfall === 0) return;
      const [side, limit] = use < min ? (['min', min] as const) : (['max', max] as const);
      const by = Math.abs(use - limit);
      if (!(by <= (worst.get(side)?.by ?? -1))) worst.set(side, { group, limit, use, by });
      groups.push(group);
      total += shortfall;
    },
  );

  // No limit admits a ratio that divides by 0.
  if ([...worst.values()].some(({ use }) => !Number.isFinite(use)))
    return { easings: [{ constraint, move: null }], miss: null, groups };

  const isCount =
    !rule.form && /^(offers|clients)$/.test(standardMeasure(instance, rule.measure) ?? '');
  const easings = [...worst].map(([side, { limit, use }]): Easing => {
    const isShift = typeof rule[side] === 'string';
    const scale = Math.abs(limit);
    const step = isCount ? 1 : stepFor(Math.max(scale, Math.abs(use)));
    const move = { side, isShift, from: isShift ? 0 : limit, step, scale };
    return { constraint, move: movedTo(move, isShift ? use - limit : use) };
  });

  const [[side, { group, limit, use, by }]] = worst;
  const { name, phrase } = describe(instance, constraint);
  const label = limitScope(instance, rule).grouping.label(group);
  const show = isShare(rule) ? percent : rounded;
  const subject = label === null ? phrase : `${phrase} for ${label}`;
  const others =
    groups.length > 1 ? ` It misses it in ${counted(groups.length, 'group')} in all.` : '';
  const sentence = missSentence(subject, show(by), show(use), side, show(limit)) + others;
  return { easings, miss: { name, group: label, limit, use, shortfall: total, sentence }, groups };
}

/** As a share of the limit. Giving up a whole rule counts for more than doubling one. */
export function sizeOf({ constraint, move }: Easing): number {
  if (!move) return constraint.kind === 'rule' ? 2 : 1;
  return Math.abs(move.to - move.from) / (move.scale || move.step);
}

export function changeFor({ constraint, move }: Easing): Change {
  if (constraint.kind !== 'rule') {
    const { kind, product } = constraint;
    const hasLimit = kind === 'budget' || kind === 'minimum';
    return hasLimit && move ? { kind, product, to: move.to } : { kind: 'unforce', product };
  }
  const { rule } = constraint;
  if (!move || (rule.kind === 'hurdle' && move.to < 0)) return { kind: 'off', rule };
  const { side, isShift, to } = move;
  return { kind: 'limit', rule, move: isShift ? { side, plus: to } : { side, to } };
}

/** "raise the budget of Card from 5 to 6". */
export function easingWords(instance: Instance, easing: Easing): string {
  const { constraint, move } = easing;
  const change = changeFor(easing);
  const { phrase } = describe(instance, constraint);
  if (change.kind === 'unforce') {
    const way = constraint.kind === 'forced-in' ? 'in' : 'out';
    return `stop forcing ${productLabel(instance, change.product)} ${way}`;
  }
  if (change.kind === 'off' || !move) return `switch off ${phrase}`;

  const rule = constraint.kind === 'rule' ? constraint.rule : null;
  const verb = move.side === 'max' ? 'raise' : 'lower';
  if (rule?.kind === 'hurdle') return `${verb} ${phrase} to ${percent(move.to)}`;
  const show = rule?.kind === 'limit' && isShare(rule) ? percent : exact;
  const subject = rule && !rule.builtIn ? `the ${move.side}imum of “${rule.name}”` : phrase;
  return move.isShift
    ? `${verb} ${subject} by ${show(Math.abs(move.to))} each`
    : `${verb} ${subject} from ${(show === exact ? stated : show)(move.from)} to ${show(move.to)}`;
}
