// Words for a rule that a plan misses.
import type { RuleUse } from '../model/checker';
import { isShare } from '../model/rule';
import type { RuleRecord } from '../model/rule-records';
import { counted, percent, rounded } from './words';

/** How `subject`, which names a plan, misses a rule. */
export function missWords(
  rule: RuleRecord,
  { group, use, limit, min, shortfall, groupsMissed }: RuleUse,
  subject: string,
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
