// Says a rule in the analyst's words, for the window, the terminal and the workbook alike.
import { MEASURES, type Filter, type LimitRule, type SequenceRule } from './rule';
import type { RuleRecord } from './rule-records';

type Show = (value: number) => string;

/** How a sentence shows a figure: to the cent or, if that would leave fewer, to four digits. */
export const sentenceDigits = (value: number): Intl.NumberFormatOptions =>
  Math.abs(value) < 10 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 2 };

const inEnglish: Show = (value) => value.toLocaleString('en', sentenceDigits(value));

/** "Each client gets at most 2 offers by email or sms within 30 days." */
export const ruleSentence = (rule: RuleRecord) => ruleSentenceWith(inEnglish, rule);

/** The same, with its numbers in the reader's regional format. */
export function ruleSentenceWith(show: Show, rule: RuleRecord): string {
  if (rule.kind === 'hurdle') {
    return `All spending returns at least ${show(rule.rate * 100)}% on top.`;
  }
  if (rule.kind === 'pair') return `Only one is open: ${rule.name}.`;
  if (rule.builtIn === 'budget') return 'Each product spends at most its budget.';
  if (rule.builtIn === 'minimum') return 'Each open product makes at least its minimum of offers.';
  if (rule.builtIn === 'contact-limit') return 'Each client gets at most its limit of offers.';
  if (rule.kind !== 'limit') return sequenceSentence(rule);
  const claim = limitClaim(rule, show);
  const isSoft = rule.penalty !== undefined && (rule.min ?? rule.max) !== undefined;
  const unless = isSoft ? `, or each unit missed costs ${show(rule.penalty ?? 0)}` : '';
  return `${claim[0].toUpperCase()}${claim.slice(1)}${unless}.`;
}

const MOST_VALUES_NAMED = 8;
const NEGATION = /^(?:not\s+|<>|!=|≠)\s*/i;
const COMPARISON = /^(>=|<=|≥|≤|>|<)\s*(.+)$/;
const COMPARED: Record<string, string> = {
  '>=': 'at least',
  '≥': 'at least',
  '<=': 'at most',
  '≤': 'at most',
  '>': 'above',
  '<': 'below',
};
const LEADS = new Map([
  ['channel', 'by'],
  ['product', 'of'],
]);

function list(items: readonly string[], last: string): string {
  const named = items.length > MOST_VALUES_NAMED + 1 ? items.slice(0, MOST_VALUES_NAMED) : items;
  const all = named === items ? items : [...named, `${items.length - named.length} others`];
  return all.length < 2 ? all.join('') : `${all.slice(0, -1).join(', ')} ${last} ${all.at(-1)}`;
}

const days = (count: number) => `${count} day${count === 1 ? '' : 's'}`;

/** "Branch" reads as a word in a sentence, and "CRM unit" keeps its capitals. */
const asNoun = (name: string) => (/^.\P{Lu}+$/u.test(name) ? name.toLowerCase() : name);

/** "email or sms", "not call", "at least 18 and below 65". */
function criterionWords(criterion: string): { words: string; isNegated: boolean } {
  const parts = criterion.split(';').flatMap((part) => part.trim() || []);
  const isNegated = NEGATION.test(parts[0]);
  const [wanted, unwanted]: string[][] = [[], []];
  const bounds: { isLower: boolean; value: string }[] = [];
  for (const part of parts) {
    const [, sign, value] = (NEGATION.test(part) ? null : COMPARISON.exec(part)) ?? [];
    if (sign) bounds.push({ isLower: /[>≥]/.test(sign), value });
    const words = sign ? `${COMPARED[sign]} ${value}` : part.replace(NEGATION, '');
    (!sign && (isNegated || NEGATION.test(part)) ? unwanted : wanted).push(
      words.replace(/^=\s*/, ''),
    );
  }
  if (wanted.length === 0) return { words: list(unwanted, 'or'), isNegated: true };
  const [lower, upper] = [true, false].map((side) => bounds.find((it) => it.isLower === side));
  const isRange =
    wanted.length === 2 &&
    lower &&
    upper &&
    (Number(lower.value) < Number(upper.value) ||
      (Number.isNaN(Number(lower.value)) && lower.value < upper.value));
  const except = unwanted.length > 0 ? ` but not ${list(unwanted, 'or')}` : '';
  return { words: list(wanted, isRange ? 'and' : 'or') + except, isNegated: false };
}

/** " of Gold card by mail with Age at least 65 and Region not North" */
function matching(filters: readonly Filter[] = []): string {
  const [led, others]: string[][] = [[], []];
  for (const { attribute, criterion } of filters) {
    if (/^(all|\*|[\s;]*)$/i.test(criterion.trim())) continue;
    const { words, isNegated } = criterionWords(criterion);
    const not = isNegated ? 'not ' : '';
    const lead = LEADS.get(attribute.toLowerCase());
    if (lead) led.push(` ${not}${lead} ${words}`);
    else others.push(`${attribute} ${not}${words}`);
  }
  return led.join('') + (others.length > 0 ? ` with ${others.join(' and ')}` : '');
}

function boundWords({ min, max, form }: LimitRule, show: Show): string | null {
  const one = (limit: number | string) =>
    typeof limit === 'string'
      ? `its ${limit}`
      : form === 'share'
        ? `${show(limit * 100)}%`
        : show(limit);
  if (min === undefined) return max === undefined ? null : `at most ${one(max)}`;
  if (max === undefined) return `at least ${one(min)}`;
  return min === max ? `exactly ${one(min)}` : `from ${one(min)} to ${one(max)}`;
}

function limitClaim(rule: LimitRule, show: Show): string {
  const { form, per = [], from, to, withinDays } = rule;
  const day = (end: number | string) => (typeof end === 'number' ? `day ${end}` : end);
  const which =
    matching(rule.where) +
    (from === undefined ? '' : ` from ${day(from)}`) +
    (to === undefined ? '' : ` until ${day(to)}`);
  const window = withinDays === undefined ? '' : ` within ${days(withinDays)}`;
  const offers = (link: string) => (which && ` ${link} offers${which}`) + window;
  const group = (rule.ifOpen ? 'open ' : '') + list(per.map(asNoun), 'and');
  const forEach = group && `for each ${group}, `;
  const standard = MEASURES.find((name) => name === rule.measure.toLowerCase());
  const measure: string = standard ?? rule.measure;
  const isCounted = standard?.endsWith('s') === true;

  const lead = form === 'share' ? 'share of all' : (form ?? (isCounted ? 'number of' : 'total'));
  const figure =
    form === 'share'
      ? `the ${lead} ${measure}${which && ` that falls to offers${which}`}${window}`
      : `the ${lead} ${measure}${measure === 'offers' ? which + window : offers('of')}`;
  const bound = boundWords(rule, show);
  if (bound === null) return `${forEach}report ${figure}`;
  const byColumn = typeof rule.min === 'string' || typeof rule.max === 'string';
  if (byColumn || form === 'average' || !(standard || form)) {
    return `${forEach}${figure} is ${bound}`;
  }

  const subject = group ? `each ${group}` : 'the campaign';
  if (form === 'share') {
    const part = which ? `${forEach}offers${which} make` : `${subject} makes`;
    return `${part} up ${bound} of all ${measure}${window}`;
  }
  if (measure === 'spend') return `${subject} spends ${bound}${offers('on')}`;
  if (!isCounted) return `${subject} brings ${bound} in ${measure}${offers('from')}`;
  const noun = (rule.max ?? rule.min) === 1 ? measure.slice(0, -1) : measure;
  const count = `${rule.max === 0 ? 'no' : bound} ${noun}`;
  if (measure !== 'offers') return `${subject} has ${count}${offers('from')}`;
  const verb = /\b(client|customer|household)\b/.test(group) ? 'gets' : 'makes';
  return `${subject} ${verb} ${count}${which}${window}`;
}

function sequenceSentence({ kind, first, then, daysApart }: SequenceRule): string {
  const one = `an offer${matching(first)}`;
  const other = matching(then) === matching(first) ? 'another' : `an offer${matching(then)}`;
  if (kind === 'only-with') {
    const when = daysApart === undefined ? '' : ` less than ${days(daysApart)} before`;
    return `A client gets an offer${matching(then)} only with ${one}${when}.`;
  }
  if (daysApart === undefined) return `No client gets both ${one} and ${other}.`;
  const later = `an offer${matching(then)}`;
  return daysApart === 1
    ? `No client gets ${later} on the same day as ${matching(first) ? one : 'another'}.`
    : `No client gets ${later} less than ${days(daysApart)} after ${matching(first) ? one : 'another'}.`;
}
