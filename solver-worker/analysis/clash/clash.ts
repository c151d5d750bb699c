// Why a campaign has no plan, as plain data.
import type { RuleRecord } from '../../model/rule-records';
import type { LimitChange } from '../../model/scenario-edits';

export interface ClashingRule {
  readonly name: string;
  readonly sentence: string;
  /** The groups at fault. Empty where it takes them all, or where they were not worked out. */
  readonly groups: readonly string[];
}

/** How a plan falls short of one rule. The figures are its worst group's. */
export interface Miss {
  readonly name: string;
  readonly group: string | null;
  readonly limit: number | null;
  readonly use: number | null;
  /** Of all its groups together. */
  readonly shortfall: number;
  readonly sentence: string;
}

export type Change =
  | { readonly kind: 'limit'; readonly rule: RuleRecord; readonly move: LimitChange }
  | { readonly kind: 'off'; readonly rule: RuleRecord }
  | { readonly kind: 'budget' | 'minimum'; readonly product: number; readonly to: number }
  | { readonly kind: 'unforce'; readonly product: number };

/** Changes under which the whole campaign has a plan that passed the checker. */
export interface Mend {
  readonly sentence: string;
  readonly changes: readonly Change[];
  /** Of the nearest plan that keeps every other rule. */
  readonly misses: readonly Miss[];
  /** False if the time ran out while a smaller change might still do. */
  readonly smallest: boolean;
}

export interface Clash {
  /** The cause. */
  readonly sentences: readonly string[];
  /** No plan meets them all. */
  readonly rules: readonly ClashingRule[];
  /** Without any one of them, the rest of them can be met. False if the time ran out before that was shown. */
  readonly irreducible: boolean;
  /** Whether lifting one of them is enough, given all the campaign's other rules. */
  readonly advice: string;
  /** Each is enough by itself, and the smallest comes first. Empty if the time ran out. */
  readonly mends: readonly Mend[];
}

const MOST_RULES_LISTED = 20;

/** All of it in words, for a terminal or a sheet. */
export function clashLines({ sentences, rules, advice, mends }: Clash): string[] {
  const [first, ...others] = mends;
  const unlisted = rules.length - MOST_RULES_LISTED;
  const lines = [
    ...sentences,
    ...rules.slice(0, MOST_RULES_LISTED).map(({ name, sentence, groups }) => {
      return `- ${name}: ${sentence}${groups.length > 0 ? ` At fault: ${groups.join('; ')}.` : ''}`;
    }),
    ...(unlisted > 0 ? [`- and ${unlisted} more`] : []),
    advice,
  ];
  if (!first) return [...lines, 'The search ended before it found a change that mends this.'];
  return [
    ...lines,
    ...first.misses.map(({ sentence }) => sentence),
    `${first.smallest ? 'The smallest change' : 'The smallest change found in the time'}: ${first.sentence}`,
    ...others.map(({ sentence }) => `Or: ${sentence}`),
  ];
}
