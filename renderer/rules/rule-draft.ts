// A rule as it is being typed: every number is text in the user's format.
import type { RuleChoices } from '../../solver-worker/analysis/rule-choices';
import { isShare, type Filter, type LimitRule, type Rule } from '../../solver-worker/model/rule';
import { parsePercent } from '../shared/fields';
import { formatForEditing, parseNumber } from '../shared/format';
import { columnNamed, filterDraftOf, filterOf, type FilterDraft } from './filter-draft';

export type TextField = 'min' | 'max' | 'withinDays' | 'penalty' | 'from' | 'to' | 'daysApart';
export type FilterList = 'where' | 'first' | 'then';

export interface RuleDraft
  extends Record<TextField, string>, Record<FilterList, readonly FilterDraft[]> {
  readonly kind: Rule['kind'];
  readonly name: string;
  readonly measure: string;
  readonly form: LimitRule['form'];
  /** What a ratio divides by. */
  readonly over: string;
  readonly per: readonly string[];
  /** The bound to ask for while it has neither. */
  readonly asksFor: 'min' | 'max';
  readonly ifOpen: boolean;
  readonly isSoft: boolean;
  /** Without a limit, a rule only reports its figure. That is chosen, so that none is forgotten. */
  readonly onlyReports: boolean;
}

/** By field, and for a filter by its list and position: `where 0`. */
export type Faults = Partial<Record<string, string>>;

type Choices = Pick<RuleChoices, 'attributes' | 'limitColumns' | 'measures' | 'periods'>;

export const BLANK_RULE: RuleDraft = {
  ...{ kind: 'limit', name: '', measure: 'offers', form: undefined, over: 'offers', per: [] },
  ...{ min: '', max: '', withinDays: '', penalty: '', from: '', to: '', daysApart: '' },
  ...{
    where: [],
    first: [],
    then: [],
    asksFor: 'max',
    ifOpen: false,
    isSoft: false,
    onlyReports: false,
  },
};

const spelt = (names: readonly string[], name: string) =>
  names.includes(name) ? name : names.find((it) => it.toLowerCase() === name.toLowerCase());

export function ruleDraftOf(rule: Rule, { attributes, measures, periods }: Choices): RuleDraft {
  const text = (value?: number | string, factor = 1) =>
    typeof value === 'number' ? formatForEditing(value * factor) : (value ?? '');
  const drafts = (filters: readonly Filter[] = []) =>
    filters.map((filter) => filterDraftOf(filter, attributes));
  const { kind, name } = rule;
  const per = (rule.per ?? []).map(
    (it) => columnNamed(attributes, it)?.name ?? spelt(periods, it) ?? it,
  );
  if (rule.kind !== 'limit') {
    const [first, then] = [drafts(rule.first), drafts(rule.then)];
    return { ...BLANK_RULE, kind, name, per, first, then, daysApart: text(rule.daysApart) };
  }
  const factor = isShare(rule) ? 100 : 1;
  return {
    ...BLANK_RULE,
    name,
    measure: spelt(measures, rule.measure) ?? rule.measure,
    form: rule.form,
    over: spelt(measures, rule.over ?? BLANK_RULE.over) ?? rule.over ?? BLANK_RULE.over,
    per,
    min: text(rule.min, factor),
    max: text(rule.max, factor),
    asksFor: rule.max === undefined && rule.min !== undefined ? 'min' : 'max',
    withinDays: text(rule.withinDays),
    penalty: text(rule.penalty),
    from: text(rule.from),
    to: text(rule.to),
    where: drafts(rule.where),
    ifOpen: rule.ifOpen ?? false,
    isSoft: rule.penalty !== undefined,
    onlyReports: rule.min === undefined && rule.max === undefined,
  };
}

/** Whether it is a plain minimum for each product, which a closed product could be let off. */
export const mayExemptClosed = ({ per, form, min, withinDays, onlyReports }: RuleDraft) =>
  per.join() === 'Product' && min.trim() !== '' && !form && !withinDays.trim() && !onlyReports;

/** Whether one number says it all, as with a total budget. */
export const isOneNumber = (draft: RuleDraft) =>
  draft.kind === 'limit' &&
  draft.name !== '' &&
  (!draft.form || draft.form === 'ratio') &&
  draft.per.length + draft.where.length === 0 &&
  !(draft.isSoft || draft.onlyReports || (draft.min && draft.max)) &&
  draft.withinDays + draft.from + draft.to === '';

const NEVER_NEGATIVE = ['offers', 'spend', 'responses', 'clients', 'open products'];

/** The rule as far as it can be read, and what is wrong or missing in the rest. */
export function readRuleDraft(draft: RuleDraft, choices: Choices): { rule: Rule; faults: Faults } {
  const faults: Faults = {};
  const refuse = (field: string, fault: string) => void (faults[field] = fault);
  const filters = (list: FilterList) =>
    draft[list].flatMap((each, at) => {
      const filter = filterOf(each, choices.attributes);
      return typeof filter === 'string' ? (refuse(`${list} ${at}`, filter) ?? []) : filter;
    });
  const typed = <Value>(field: TextField, read: (text: string) => Value | null, fault: string) => {
    const text = draft[field].trim();
    return text === '' ? undefined : (read(text) ?? refuse(field, fault));
  };
  const days = (field: TextField) =>
    typed(field, (text) => wholeFrom(1, text), 'Enter a whole number of days, 1 or more.');

  const name = draft.name.trim();
  if (name === '') refuse('name', 'Give the rule a name.');
  const per = draft.per.length > 0 ? draft.per : undefined;
  if (draft.kind !== 'limit') {
    const sides = { first: filters('first'), then: filters('then') };
    return {
      rule: defined({ kind: draft.kind, name, ...sides, daysApart: days('daysApart'), per }),
      faults,
    };
  }

  const { measure, form, onlyReports } = draft;
  const readBound = (text: string) => {
    const number = isShare(draft) || text.endsWith('%') ? parsePercent(text) : parseNumber(text);
    if (number !== null && !Number.isNaN(number)) return number;
    // A name that is not listed may still be a column's; the campaign will say.
    return spelt(choices.limitColumns, text) ?? (/^\p{L}/u.test(text) ? text : null);
  };
  const [min, max] = (['min', 'max'] as const).map((side) => {
    const bound = onlyReports
      ? undefined
      : typed(side, readBound, per ? 'Enter a number, or choose a column.' : 'Enter a number.');
    if (typeof bound !== 'number') return bound;
    if (bound < 0 && NEVER_NEGATIVE.includes(measure)) return refuse(side, 'Enter 0 or more.');
    return bound > 1 && isShare(draft) ? refuse(side, 'A share is 100% at most.') : bound;
  });
  if (!onlyReports && (draft.min + draft.max).trim() === '')
    refuse(draft.asksFor, 'Enter a limit.');
  const isSoft = draft.isSoft && !onlyReports;
  const penalty = isSoft ? (parseNumber(draft.penalty) ?? -1) : undefined;
  if (penalty !== undefined && penalty < 0) refuse('penalty', 'Enter a cost, 0 or more.');
  const [from, to] = (['from', 'to'] as const).map((end) =>
    typed(end, (text) => (ISO_DATE.test(text) ? text : wholeFrom(-Infinity, text)), 'Enter a day.'),
  );
  const where = filters('where');
  const rule: LimitRule = {
    ...{ kind: 'limit', name, measure, form, min, max, from, to },
    over: form === 'ratio' ? draft.over : undefined,
    per,
    withinDays: days('withinDays'),
    ifOpen: (draft.ifOpen && mayExemptClosed(draft)) || undefined,
    penalty: faults.penalty ? undefined : penalty,
    where: where.length > 0 ? where : undefined,
  };
  return { rule: defined(rule), faults };
}

const ISO_DATE = /^\d{4}-\d\d-\d\d$/;

function wholeFrom(least: number, text: string): number | null {
  const number = parseNumber(text);
  return number !== null && Number.isSafeInteger(number) && number >= least ? number : null;
}

const defined = (rule: Rule) =>
  Object.fromEntries(Object.entries(rule).filter(([, value]) => value !== undefined)) as Rule;
