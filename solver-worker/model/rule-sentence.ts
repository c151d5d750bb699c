// Says a rule in the analyst's words, for the window, the terminal and the workbook alike.
import type { Filter, LimitRule, SequenceRule } from './rule';
import type { RuleRecord } from './rule-records';

const show = (value: number) => value.toLocaleString('en', { maximumSignificantDigits: 10 });
const percent = (fraction: number) => `${show(fraction * 100)}%`;
const list = (items: readonly string[], last: string) =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${last} ${items.at(-1)}`;

/** "Each client gets at most 2 offers by email or sms within 30 days." */
export function ruleSentence(rule: RuleRecord): string {
  if (rule.kind === 'hurdle') return `All spending returns at least ${percent(rule.rate)} on top.`;
  if (rule.kind === 'pair') return `Only one is open: ${rule.name}.`;
  if (rule.builtIn === 'budget') return 'Each product spends at most its budget.';
  if (rule.builtIn === 'minimum') return 'Each open product makes at least its minimum of offers.';
  if (rule.builtIn === 'contact-limit') return 'Each client gets at most its limit of offers.';
  return rule.kind === 'limit' ? limitSentence(rule) : sequenceSentence(rule);
}

function filterWords({ attribute, criterion }: Filter): string {
  const parts = criterion.split(';').map((part) => part.trim());
  if (/^(all)?$/i.test(criterion.trim())) return '';
  if (/^[<>≤≥!≠]/.test(parts[0])) return ` with ${attribute} ${parts.join(', ')}`;
  const isNegated = /^not\s/i.test(parts[0]);
  const values = list(
    parts.map((part) => part.replace(/^not\s+/i, '')),
    'or',
  );
  const lead = { channel: 'by', product: 'of' }[attribute.toLowerCase()];
  if (lead) return ` ${isNegated ? 'not ' : ''}${lead} ${values}`;
  return ` with ${attribute} ${isNegated ? 'not ' : ''}${values}`;
}

const matching = (filters: readonly Filter[] = []) => filters.map(filterWords).join('');

function boundWords({ min, max, form }: LimitRule): string | null {
  const one = (limit: number | string) =>
    typeof limit === 'string' ? `its ${limit} in` : form === 'share' ? percent(limit) : show(limit);
  if (min === undefined) return max === undefined ? null : `at most ${one(max)}`;
  if (max === undefined) return `at least ${one(min)}`;
  return min === max
    ? `exactly ${one(min)}`
    : `from ${one(min).replace(/ in$/, '')} to ${one(max)}`;
}

function limitSentence(rule: LimitRule): string {
  const { measure, form, per = [], withinDays, penalty } = rule;
  const day = (end: number | string) => (typeof end === 'number' ? `day ${end}` : end);
  const scope =
    matching(rule.where) +
    (rule.from === undefined ? '' : ` from ${day(rule.from)}`) +
    (rule.to === undefined ? '' : ` until ${day(rule.to)}`) +
    (withinDays === undefined ? '' : ` within ${withinDays} day${withinDays === 1 ? '' : 's'}`);
  const groups = list(
    per.map((name) => name.toLowerCase()),
    'and',
  );
  const each = groups && ` for each ${groups}`;
  const bound = boundWords(rule);
  const figure = `${form ? `${form === 'share' ? 'share of' : form} ` : ''}${measure}`;
  if (bound === null) return `Report the ${figure}${scope}${each}.`;

  const unless = penalty === undefined ? '' : `, or each unit missed costs ${show(penalty)}`;
  if (form) return `The ${figure}${scope}${each} is ${bound.replace(/ in$/, '')}${unless}.`;
  const subject = groups ? `Each ${groups}` : 'The campaign';
  if (measure === 'spend')
    return `${subject} spends ${bound.replace(/ in$/, '')}${scope}${unless}.`;
  const verb = /^(client|household)$/.test(groups) ? 'gets' : 'has';
  const noun =
    / 1$/.test(bound) && /^(offers|responses|products)$/.test(measure)
      ? measure.slice(0, -1)
      : measure;
  const link = /^(return|profit)$/.test(measure) && !bound.endsWith(' in') ? ' in' : '';
  return `${subject} ${verb} ${bound}${link} ${noun}${scope}${unless}.`;
}

function sequenceSentence({ kind, first, then, daysApart }: SequenceRule): string {
  const [one, other] = [`an offer${matching(first)}`, `an offer${matching(then)}`];
  if (kind === 'only-with') {
    const when = daysApart === undefined ? '' : ` less than ${daysApart} days before`;
    return `A client gets ${other} only with ${one}${when}.`;
  }
  return daysApart === undefined
    ? `No client gets both ${one} and ${other}.`
    : `No client gets ${other} less than ${daysApart} days after ${one}.`;
}
