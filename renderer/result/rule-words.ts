// How the screens put a rule's figures, and name what the plan maximises.
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import type { RuleFigures } from '../../solver-worker/analysis/rule-figures';
import type { GroupUse } from '../../solver-worker/model/checker';
import { goalMeasure, isLeastGoal, penaltyWords } from '../../solver-worker/model/objective';
import { isShare } from '../../solver-worker/model/rule';
import type { RuleRecord } from '../../solver-worker/model/rule-records';
import { asNoun } from '../../solver-worker/model/rule-sentence';
import type { Scenario } from '../../solver-worker/model/scenario';
import { withLimit } from '../../solver-worker/model/scenario-edits';
import { capitalised, nameOf } from '../rules/wording';
import { countOf, formatMoney, formatNumber, formatPercent, NO_VALUE } from '../shared/format';

type Aim = Pick<PlanSummary, 'goal' | 'records'>;

export const isSoft = (rule: RuleRecord) => rule.kind === 'limit' && rule.penalty !== undefined;

/** "profit", "responses". */
export const goalName = ({ goal }: Pick<Aim, 'goal'>) => goalMeasure(goal);

/** "Profit", "Responses less penalties". */
export const objectiveLabel = (aim: Aim) =>
  capitalised(goalName(aim)) + (aim.records.some(isSoft) ? ` ${penaltyWords(aim.goal)}` : '');

/** "+12 profit" or, under a least goal, "−12 spend". `figure` is of a gain in the objective. */
export const gainWords = (figure: string, aim: Pick<Aim, 'goal'>) =>
  `${isLeastGoal(aim.goal) ? '−' : '+'}${figure} ${goalName(aim)}`;

export const aimsAtProfitAlone = (aim: Aim) => aim.goal === null && !aim.records.some(isSoft);

export const formatExactly = (value: number) =>
  formatNumber(value, { maximumSignificantDigits: 12 });

export { capitalised, nameOf, sentenceOf } from '../rules/wording';

/** A use or a limit of the rule. */
export function formatFigure(rule: RuleRecord, value: number | null): string {
  const form = rule.kind === 'limit' ? rule.form : undefined;
  if (isShare({ form }) || rule.kind === 'hurdle') return formatPercent(value, 2);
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
  const per = rule.kind === 'limit' ? (rule.per?.map(asNoun).join() ?? '') : '';
  return countOf(
    count,
    /^(client|household|product|segment|channel|region|day|week|month|quarter)$/.test(per)
      ? per
      : 'group',
  );
}

/** A bare number or ID would not say whose it is. */
export const groupName = (rule: RuleRecord, group: string) =>
  rule.kind === 'limit' && rule.per?.length === 1 && /\d/.test(group) && !/\s/.test(group)
    ? `${asNoun(rule.per[0])} ${group}`
    : group;

/** Two digits are all that an estimate deserves. */
export const formatWorth = (worth: number) => formatNumber(worth, { maximumSignificantDigits: 2 });

/** " for each household", or nothing for a limit on the whole campaign. */
function forEachGroup(rule: RuleRecord): string {
  const per = rule.kind === 'limit' ? (rule.per ?? []) : [];
  return per.length === 0 ? '' : ` for each ${per.length > 1 ? 'group' : asNoun(per[0])}`;
}

/** "per 1 more allowed for each household", "per point lower". */
export function stepWords({ rule, step, priceSide }: RuleFigures): string {
  const form = rule.kind === 'limit' ? rule.form : undefined;
  const amount = rule.kind === 'hurdle' || isShare({ form }) ? 'point' : formatExactly(step);
  const ways =
    form || rule.kind === 'hurdle' ? ['lower', 'higher'] : ['fewer required', 'more allowed'];
  return `per ${amount} ${ways[priceSide === 'min' ? 0 : 1]}${forEachGroup(rule)}`;
}

/** One unit more of a large limit gains less than two runs may differ by, so a trial moves it by 1%. */
const LARGE_LIMIT = 200;

/** The trial behind "Work it out": `base` with the limit that binds eased a little, and its words. */
export function easedByStep(base: Scenario | null, { rule, limit, max, step }: RuleFigures) {
  const isTop = limit === max;
  const form = rule.kind === 'limit' ? rule.form : undefined;
  const size = Math.abs(limit ?? 0);
  const move = !form && size >= LARGE_LIMIT ? Number((size / 100).toPrecision(1)) : step;
  const amount = isShare({ form }) ? '1 point' : formatExactly(move);
  const subject = `${nameOf(rule)} ${isTop ? 'raised' : 'lowered'} by ${amount}`;
  const change = { side: isTop ? 'max' : 'min', plus: isTop ? move : -move } as const;
  const ways = form ? ['higher', 'lower'] : ['more allowed', 'fewer required'];
  return {
    subject,
    isOneStep: move === step,
    caption: `${amount} ${ways[isTop ? 0 : 1]}${forEachGroup(rule)}`,
    scenario: withLimit(base, base ? `${base.name}, ${subject}` : subject, rule, change),
  };
}
