// How the screens put a rule's figures, and name what the plan maximises.
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import type { RuleFigures } from '../../solver-worker/analysis/rule-figures';
import type { GroupUse } from '../../solver-worker/model/checker';
import type { RuleRecord } from '../../solver-worker/model/rule-records';
import type { Scenario } from '../../solver-worker/model/scenario';
import { withLimit } from '../../solver-worker/model/scenario-edits';
import { capitalised } from '../rules/wording';
import { countOf, formatMoney, formatNumber, formatPercent, NO_VALUE } from '../shared/format';

type Aim = Pick<PlanSummary, 'goal' | 'records'>;

export const isSoft = (rule: RuleRecord) => rule.kind === 'limit' && rule.penalty !== undefined;

/** "profit", "responses". */
export const goalName = ({ goal }: Pick<Aim, 'goal'>) => goal ?? 'profit';

/** "Profit", "Responses less penalties". */
export const objectiveLabel = (aim: Aim) =>
  capitalised(goalName(aim)) + (aim.records.some(isSoft) ? ' less penalties' : '');

export const aimsAtProfitAlone = (aim: Aim) => aim.goal === null && !aim.records.some(isSoft);

export const formatExactly = (value: number) =>
  formatNumber(value, { maximumSignificantDigits: 12 });

export { capitalised, sentenceOf } from '../rules/wording';

/** A use or a limit of the rule. */
export function formatFigure(rule: RuleRecord, value: number | null): string {
  const form = rule.kind === 'limit' ? rule.form : undefined;
  if (form === 'share' || rule.kind === 'hurdle') return formatPercent(value, 2);
  return form ? formatNumber(value, { maximumSignificantDigits: 4 }) : formatMoney(value);
}

/** The checker counts the hurdle in revenue, but an analyst knows it as a rate. */
export function asShown<Use extends GroupUse>(rule: RuleRecord, use: Use, plan: PlanSummary): Use {
  if (rule.kind !== 'hurdle') return use;
  return { ...use, use: plan.rateOfReturn, min: rule.rate, limit: rule.rate };
}

export function limitWords(rule: RuleRecord, { min, max }: GroupUse): string {
  const [least, most] = [min, max].map((limit) => formatFigure(rule, limit));
  if (min === null) return max === null ? NO_VALUE : `at most ${most}`;
  if (max === null) return `at least ${least}`;
  return min === max ? `exactly ${least}` : `${least} to ${most}`;
}

/** What follows a use: "of at most 1,200", "against at least 6". */
export const againstLimit = (rule: RuleRecord, use: GroupUse) =>
  `${use.min === null ? 'of' : 'against'} ${limitWords(rule, use)}`;

/** "124 households", or plain groups where the attribute's plural is not known. */
export function countOfGroups(rule: RuleRecord, count: number): string {
  const per = rule.kind === 'limit' ? (rule.per?.join().toLowerCase() ?? '') : '';
  return countOf(count, /^(client|household|product|segment|channel)$/.test(per) ? per : 'group');
}

/** A bare number or ID would not say whose it is. */
export const groupName = (rule: RuleRecord, group: string) =>
  rule.kind === 'limit' && rule.per?.length === 1 && /\d/.test(group) && !/\s/.test(group)
    ? `${rule.per[0].toLowerCase()} ${group}`
    : group;

/** Two digits are all that an estimate deserves. */
export const formatWorth = (worth: number) =>
  `+${formatNumber(worth, { maximumSignificantDigits: 2 })}`;

/** "per 1 more", "per point lower". */
export function stepWords({ rule, step, priceSide }: RuleFigures): string {
  const isRate = rule.kind === 'hurdle' || (rule.kind === 'limit' && rule.form === 'share');
  if (step === 1) return `per 1 ${priceSide === 'min' ? 'fewer required' : 'more allowed'}`;
  return `per ${isRate ? 'point' : formatExactly(step)} ${priceSide === 'min' ? 'lower' : 'higher'}`;
}

/** The trial behind "Work it out": `base` with the limit that binds eased by one step, and its words. */
export function easedByStep(base: Scenario | null, { rule, name, limit, max, step }: RuleFigures) {
  const isTop = limit === max;
  const form = rule.kind === 'limit' ? rule.form : undefined;
  const amount = form === 'share' ? '1 point' : formatExactly(step);
  const subject = `${name} ${isTop ? 'raised' : 'lowered'} by ${amount}`;
  const move = { side: isTop ? 'max' : 'min', plus: isTop ? step : -step } as const;
  const ways = form ? ['higher', 'lower'] : ['more allowed', 'fewer required'];
  return {
    subject,
    caption: `${amount} ${ways[isTop ? 0 : 1]}`,
    scenario: withLimit(base, base ? `${base.name}, ${subject}` : subject, rule, move),
  };
}
