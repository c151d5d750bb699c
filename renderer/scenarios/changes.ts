// What a scenario says, and how two differ, in a few words for each change.
import { goalWords } from '../../solver-worker/model/objective';
import type { Rule } from '../../solver-worker/model/rule';
import type { ProductRef, Scenario } from '../../solver-worker/model/scenario';
import { saysTheSame } from '../rules/rule-set';
import { moveWords, sentenceOf } from '../rules/wording';
import { countOf, formatCount, formatMoney, formatPercent } from '../shared/format';
import { productTitle } from './draft';

const FORCING = { open: 'forced in', closed: 'forced out', free: 'opens if it pays' };
const MOST_IN_A_NAME = 2;

interface Statement {
  /** What it is about. No two statements of a scenario share one. */
  readonly subject: string;
  readonly words: string;
  /** For taking it back. */
  readonly without: string;
  readonly rule?: Rule;
}

/** All that a scenario says. */
export function statementsOf(
  scenario: Scenario | null,
  nameOf: (ref: ProductRef) => string = productTitle,
): Statement[] {
  const about = <Value>(
    subject: string,
    value: Value | undefined,
    words: (value: Value) => string,
  ) =>
    value === undefined
      ? []
      : [{ subject, words: words(value), without: `${subject} as in the file` }];
  const describePairs = (pairs: [ProductRef, ProductRef][]) =>
    pairs.length === 0
      ? 'No products exclude each other'
      : `Never together: ${pairs.map((pair) => pair.map(nameOf).join(' and ')).join('; ')}`;
  if (!scenario) return [];
  return [
    ...about('Goal', scenario.goal, (goal) => `Goal: ${goalWords(goal)}`),
    ...(scenario.rules ?? []).map((rule) => ({
      subject: `Rule ${rule.name}`,
      words: rule.off ? `Without ${rule.name}` : sentenceOf(rule),
      without: `Without ${rule.name}`,
      rule,
    })),
    ...(scenario.switchOff ?? []).map((name) => ({
      subject: `Switch ${name}`,
      words: `Without ${name}`,
      without: `With ${name}`,
    })),
    ...(scenario.limits ?? []).flatMap((move, at) =>
      about(move.rule, move, () => `${move.rule}: ${moveWords(move)}`).map((it) => ({
        ...it,
        subject: `Move ${at}`,
      })),
    ),
    ...about('Hurdle rate', scenario.hurdle, (rate) =>
      rate === 'none' ? 'No hurdle rate' : `Hurdle rate ${formatPercent(rate, 4)}`,
    ),
    ...about('Budgets', scenario.budgetScale, (scale) => `Budgets at ${formatPercent(scale, 4)}`),
    ...about(
      'Offers per client',
      scenario.contactCap,
      (cap) => `At most ${countOf(cap, 'offer')} per client`,
    ),
    ...about('Products that exclude each other', scenario.pairs, describePairs),
    ...(scenario.channels ?? []).flatMap(({ channel, cost }) =>
      about(`Cost by ${channel}`, cost, () => `${channel}: cost per offer ${formatMoney(cost)}`),
    ),
    ...(scenario.products ?? []).flatMap((change) => {
      const name = nameOf(change.product);
      return [
        ...about(`Opening of ${name}`, change.force, (force) => `${name}: ${FORCING[force]}`),
        ...about(
          `Budget of ${name}`,
          change.budget,
          (budget) =>
            `${name}: ${budget === 'none' ? 'no budget' : `budget ${formatMoney(budget)}`}`,
        ),
        ...about(
          `Value of ${name}`,
          change.valuePerSale,
          (value) => `${name}: value per sale ${formatMoney(value)}`,
        ),
        ...about(
          `Returns of ${name}`,
          change.valueScale,
          (scale) => `${name}: returns at ${formatPercent(scale, 2)}`,
        ),
        ...about(
          `Minimum of ${name}`,
          change.minOffers,
          (offers) => `${name}: minimum ${formatCount(offers)}`,
        ),
        ...about(
          `Fixed cost of ${name}`,
          change.fixedCost,
          (cost) => `${name}: fixed cost ${formatMoney(cost)}`,
        ),
      ];
    }),
  ];
}

/** "Total budget 14,000" for a limit that is new or has moved, and else the rule's name. */
function ruleChange(rule: Rule, before?: Rule): string {
  if (rule.off) return `Without ${rule.name}`;
  if (before?.off) return `With ${rule.name}`;
  const limit = rule.kind === 'limit' ? [rule.min, rule.max].filter((it) => it !== undefined) : [];
  const hasOnlyMoved =
    !before ||
    (rule.kind === 'limit' &&
      before.kind === 'limit' &&
      saysTheSame(rule, { ...before, min: rule.min, max: rule.max }));
  if (limit.length !== 1 || typeof limit[0] !== 'number' || !hasOnlyMoved) {
    return before ? `${rule.name} changed` : `With ${rule.name}`;
  }
  const isShare = rule.kind === 'limit' && rule.form?.includes('share');
  return `${rule.name} ${isShare ? formatPercent(limit[0], 2) : formatMoney(limit[0])}`;
}

export function changesBetween(before: Scenario | null, after: Scenario | null): string[] {
  const [were, are] = [before, after].map(
    (it) => new Map(statementsOf(it).map((each) => [each.subject, each])),
  );
  const made = [...are.values()].flatMap(({ subject, words, rule }) => {
    const was = were.get(subject);
    if (!rule) return was?.words === words ? [] : words;
    return was?.rule && saysTheSame(was.rule, rule) ? [] : ruleChange(rule, was?.rule);
  });
  const takenBack = [...were.values()].filter(({ subject }) => !are.has(subject));
  return [...made, ...takenBack.map(({ without }) => without)];
}

/** A what-if is named after what it changes. */
export function nameAfter(changes: readonly string[]): string {
  const named = changes.slice(0, MOST_IN_A_NAME).join(', ');
  const more = changes.length - MOST_IN_A_NAME;
  return more > 0 ? `${named} and ${countOf(more, 'more change')}` : named;
}
