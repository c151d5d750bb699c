import type { Reach } from '../../solver-worker/analysis/rule-reach';
import type { RuleRecord } from '../../solver-worker/model/rule-records';
import { ruleSentenceWith, sentenceDigits } from '../../solver-worker/model/rule-sentence';
import type { Scenario } from '../../solver-worker/model/scenario';
import { countOf, formatCount, formatNumber, formatPercent } from '../shared/format';

/** NaN is a limit that is yet to be typed. */
const show = (value: number) =>
  Number.isNaN(value) ? '…' : formatNumber(value, sentenceDigits(value));

export const sentenceOf = (rule: RuleRecord) => ruleSentenceWith(show, rule);

/** Stored what-ifs refer to the clients' limits by their first name, so only the window changes it. */
export const nameOf = ({ builtIn, name }: RuleRecord) =>
  builtIn === 'contact-limit' ? 'Offers per client' : name;

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export function reachWords({ offers, allOffers, clients, groups }: Reach): string {
  if (offers === 0) return 'Touches no offer';
  const part = offers === allOffers && offers > 1 ? 'all' : `${formatCount(offers)} of`;
  const inGroups = groups === null ? '' : `, in ${countOf(groups, 'group')}`;
  return `Touches ${part} ${countOf(allOffers, 'offer')} and ${countOf(clients, 'client')}${inGroups}`;
}

/** "limit at 120%", "minimum set to 40". */
export function moveWords({ side, to, scale, plus }: NonNullable<Scenario['limits']>[number]) {
  const steps = [
    to !== undefined && `set to ${show(to)}`,
    scale !== undefined && `at ${formatPercent(scale, 4)}`,
    plus !== undefined && `${plus < 0 ? 'lowered' : 'raised'} by ${show(Math.abs(plus))}`,
  ];
  const which = side ? { min: 'minimum', max: 'maximum' }[side] : 'limit';
  return `${which} ${steps.filter(Boolean).join(', ') || 'as it is'}`;
}
