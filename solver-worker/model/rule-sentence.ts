// Says a rule in the analyst's words, for the window, the terminal and the workbook alike.
import { periodNamed } from './calendar';
import { counted } from './counted';
import { list, matching } from './filter-words';
import { isShare, MEASURES, type LimitRule, type SequenceRule } from './rule';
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
  if (rule.builtIn === 'contact-limit') return contactSentence(rule.range, show);
  if (rule.kind !== 'limit') return sequenceSentence(rule);
  const claim = limitClaim(rule, show);
  const isSoft = rule.penalty !== undefined && (rule.min ?? rule.max) !== undefined;
  const unless = isSoft ? `, or each unit missed costs ${show(rule.penalty ?? 0)}` : '';
  return `${claim[0].toUpperCase()}${claim.slice(1)}${unless}.`;
}

const days = (count: number) => counted(count, 'day');

/** "Branch" and "household_id" read as words in a sentence, and "CRM unit" keeps its capitals. */
export function asNoun(name: string): string {
  const words = name.replace(/(?<=\p{Ll})(?=I[Dd]$)/u, ' ').replace(/_/g, ' ');
  const noun = words.replace(/(?<=\S)[\s.-]+(id|no|nr|number|key|code)$/i, '');
  return /^.\P{Lu}+$/u.test(noun) || /^\p{Lu}{5,}$/u.test(noun) ? noun.toLowerCase() : noun;
}

/** A rule's `Per` as nouns: whose limit it is, and in which calendar period. */
function perWords(per: readonly string[] = []) {
  const periods = per.flatMap((name) => periodNamed(name) ?? []);
  return {
    group: list(per.filter((name) => !periodNamed(name)).map(asNoun), 'and'),
    period: list(
      periods.map((period) => (period === 'day' ? period : `calendar ${period}`)),
      'and',
    ),
  };
}

const during = (period: string, which: string) =>
  period && ` ${period === 'day' ? 'on' : 'in'} ${which} ${period}`;

function contactSentence([least, most]: readonly [number, number | null], show: Show): string {
  if (least === most) return `Each client gets at most ${counted(most, 'offer', show)}.`;
  return most === null
    ? `Some clients have a limit of offers of their own, the lowest being ${show(least)}.`
    : `Each client gets at most its own limit of ${show(least)} to ${show(most)} offers.`;
}

function boundWords({ min, max, form }: LimitRule, show: Show): string | null {
  const one = (limit: number | string) =>
    typeof limit === 'string'
      ? `its ${limit}`
      : isShare({ form })
        ? `${show(limit * 100)}%`
        : show(limit);
  if (min === undefined) return max === undefined ? null : `at most ${one(max)}`;
  if (max === undefined) return `at least ${one(min)}`;
  return min === max ? `exactly ${one(min)}` : `from ${one(min)} to ${one(max)}`;
}

const standardName = (measure = '') => MEASURES.find((name) => name === measure.toLowerCase());

/** What "spends at most 40 for each …" can end in. */
const UNITS: Record<string, string> = {
  offers: 'offer',
  responses: 'expected sale',
  clients: 'client reached',
};

function limitClaim(rule: LimitRule, show: Show): string {
  const { form, from, to, withinDays } = rule;
  const day = (end: number | string) => (typeof end === 'number' ? `day ${end}` : end);
  const which =
    matching(rule.where) +
    (from === undefined ? '' : ` from ${day(from)}`) +
    (to === undefined ? '' : ` until ${day(to)}`);
  const { group: owner, period } = perWords(rule.per);
  const window = withinDays === undefined ? '' : ` within ${days(withinDays)}`;
  const when = window + during(period, 'each');
  const offers = (link: string) => (which && ` ${link} offers${which}`) + when;
  const group = (rule.ifOpen ? 'open ' : '') + owner;
  const forEach = group && `for each ${group}, `;
  const standard = standardName(rule.measure);
  const measure: string = standard ?? rule.measure;
  const over: string = standardName(rule.over) ?? rule.over ?? '';
  const isCounted = standard?.endsWith('s') === true;
  const whole = form === 'group-share' && (owner || period) ? `its ${measure}` : `all ${measure}`;
  const within = list([owner, period].filter(Boolean), 'and');
  const inEach = within && `${within === 'day' ? 'on' : 'in'} each ${within}, `;

  const figure = () => {
    const falling = which && ` that falls to offers${which}`;
    if (form === 'group-share') return `the share of ${whole}${falling}${window}`;
    if (form === 'share') return `the share of ${whole}${falling}${when}`;
    if (form === 'ratio') return `the ratio of ${measure} to ${over}${offers('among')}`;
    if (measure === 'clients') return `the number of different clients${offers('who get')}`;
    const lead = form ?? (isCounted ? 'number of' : 'total');
    return `the ${lead} ${measure}${measure === 'offers' ? which + when : offers('of')}`;
  };
  const opening = form === 'group-share' ? inEach : forEach;
  const bound = boundWords(rule, show);
  if (bound === null) return `${opening}report ${figure()}`;
  const byColumn = typeof rule.min === 'string' || typeof rule.max === 'string';
  const isUnitCost = form === 'ratio' && measure === 'spend' && Object.hasOwn(UNITS, over);
  const hasOwnWords = form ? isShare(rule) || isUnitCost : standard !== undefined;
  if (byColumn || !hasOwnWords) return `${opening}${figure()} is ${bound}`;

  const subject = group ? `each ${group}` : 'the campaign';
  if (isShare(rule) && measure === 'clients') return `${opening}${figure()} is ${bound}`;
  if (form === 'group-share')
    return `${inEach}offers${which}${window} make up ${bound} of ${whole}`;
  if (form === 'share') {
    if (!which && !group && !period) return `${subject} makes up ${bound} of ${whole}${window}`;
    const part =
      which || period
        ? `${forEach}offers${which}${during(period, 'each')} make`
        : `${subject} makes`;
    return `${part} up ${bound} of ${whole}${window}`;
  }
  if (isUnitCost) return `${subject} spends ${bound} for each ${UNITS[over]}${offers('of')}`;
  if (measure === 'spend') return `${subject} spends ${bound}${offers('on')}`;
  if (!isCounted) return `${subject} brings ${bound} in ${measure}${offers('from')}`;
  const isOne = (rule.max ?? rule.min) === 1;
  const count = `${rule.max === 0 ? 'no' : bound} ${isOne ? measure.slice(0, -1) : measure}`;
  const isPerson = /\b(client|customer|household|family|member|account)\b/i.test(group);
  if (measure === 'clients') {
    const different = isOne || rule.max === 0 ? count : `${bound} different clients`;
    const how = /^ (not )?of /.test(which) ? offers('with') : which + when;
    return `${group && `in each ${group}, `}the campaign reaches ${different}${how}`;
  }
  if (measure !== 'offers') return `${subject} has ${count}${offers('from')}`;
  return `${subject} ${isPerson ? 'gets' : 'makes'} ${count}${which}${when}`;
}

function sequenceSentence({ kind, first, then, daysApart, per }: SequenceRule): string {
  const { group, period } = perWords(per);
  const [party, inOne] = [group || 'client', during(period, 'the same')];
  const [one, later] = [`an offer${matching(first)}`, `an offer${matching(then)}`];
  if (kind === 'only-with') {
    const when = daysApart === undefined ? '' : ` less than ${days(daysApart)} before`;
    const link = party === 'client' ? 'with' : `if someone in the same ${party} gets`;
    return `A client gets ${later} only ${link} ${one}${when}${inOne}.`;
  }
  if (daysApart === undefined)
    return `No ${party} gets both ${one} and ${later === one ? 'another' : later}${inOne}.`;
  const gap = daysApart === 1 ? 'on the same day as' : `less than ${days(daysApart)} after`;
  return `No ${party} gets ${later} ${gap} ${matching(first) ? one : 'another'}${inOne}.`;
}
