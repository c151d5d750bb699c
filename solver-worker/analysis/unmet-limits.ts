// Words for a run that ended with no plan, and with no proof that there is none.
import type { RuleUse } from '../model/checker';
import type { Instance } from '../model/instance';
import { isShare } from '../model/rule';
import { rulesOf, type RuleRecord } from '../model/rule-records';
import { counted, percent, rounded } from './words';

const MOST_LISTED = 10;

/** A line for each hard rule that the nearest plan misses. `uses` are the checker's, of that plan. */
export function unmetLimitLines(instance: Instance, uses: readonly RuleUse[]): string[] {
  const rules = new Map(rulesOf(instance).map((rule) => [rule.name, rule]));
  const lines = uses.flatMap((use) => {
    const rule = rules.get(use.name);
    const isSoft = rule?.kind === 'limit' && rule.penalty !== undefined;
    return rule && !isSoft && use.groupsMissed > 0 ? `${use.name}: ${missWords(rule, use)}.` : [];
  });
  const unlisted = lines.length - MOST_LISTED;
  return unlisted > 0
    ? [...lines.slice(0, MOST_LISTED), `And ${counted(unlisted, 'more rule')}.`]
    : lines;
}

/** How `subject`, which names a plan, misses a rule. */
export function missWords(
  rule: RuleRecord,
  { group, use, limit, min, shortfall, groupsMissed }: RuleUse,
  subject = 'the nearest plan',
): string {
  if (rule.kind === 'hurdle') return `${subject}’s return is ${rounded(shortfall)} short`;
  if (rule.kind === 'pair') return `${subject} opens both`;
  if (rule.kind !== 'limit') return `${subject} breaks it for ${counted(groupsMissed, 'client')}`;
  if (use === null || limit === null) return `${subject} misses it by ${rounded(shortfall)}`;
  const show = isShare(rule) ? percent : rounded;
  const others =
    groupsMissed > 1 ? `, and misses it in ${counted(groupsMissed, 'group')} in all` : '';
  const side = limit === min && use < limit ? 'minimum' : 'maximum';
  return `${subject} has ${show(use)}${group === null ? '' : ` for ${group}`} against a ${side} of ${show(limit)}${others}`;
}
