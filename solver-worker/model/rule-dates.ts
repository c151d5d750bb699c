// What a rule asks of the offers' dates: a span, a rolling window or calendar periods.
import { dayOfDate, isBlank, rowOf, type NumberAttribute } from './attribute';
import { clientLabel, productLabel, type Instance } from './instance';
import { datesOf } from './lookup';
import { forEachOffer } from './offers';
import { RuleError, type LimitRule } from './rule';
import type { Selection, Test } from './selection';

export interface Window {
  readonly days: number;
  readonly dates: NumberAttribute;
  /** The campaign's first and last day, within the rule's own span. */
  readonly first: number;
  readonly last: number;
}

interface Span {
  readonly from: number;
  readonly to: number;
}

export function spanOf(instance: Instance, rule: LimitRule): Span {
  const span = { from: dayIn(instance, rule, 'from'), to: dayIn(instance, rule, 'to') };
  if (span.from > span.to) throw new RuleError('its From comes after its To.', 'from');
  return span;
}

function dayIn(instance: Instance, rule: LimitRule, end: 'from' | 'to'): number {
  const given = rule[end];
  if (given === undefined) return end === 'from' ? -Infinity : Infinity;
  const dates = requireDates(instance, [], end);
  if ((typeof given === 'string') !== (dates.kind === 'date')) {
    const own = dates.kind === 'date' ? 'a date' : 'a day number';
    throw new RuleError(`expected ${own}, as the offers have, but found ${given}.`, end);
  }
  const day = typeof given === 'string' ? dayOfDate(given) : given;
  if (Number.isNaN(day))
    throw new RuleError(`expected a date such as 2027-03-04, but found "${given}".`, end);
  return day;
}

/** Keeps what is dated inside the span. None where that is open at both ends. */
export function spanTests(instance: Instance, { from, to }: Span): Test[] {
  const dates = datesOf(instance);
  if (!dates || (from === -Infinity && to === Infinity)) return [];
  const isInside = (day = NaN) => day >= from && day <= to;
  return [
    {
      attribute: dates,
      passes: (row) => isInside(dates.numbers[row]),
      passesPast: (contact) => isInside(instance.history?.day[contact]),
    },
  ];
}

/** The offers' dates. Every offer of the selections must have one. */
export function requireDates(
  instance: Instance,
  selections: Selection[],
  field: RuleError['field'],
) {
  const dates = datesOf(instance);
  if (!dates) {
    throw new RuleError(
      'it needs dates, but neither the products nor the offers have a Date column. Add one to either table.',
      field,
    );
  }
  if (selections.length === 0 || !dates.numbers.includes(NaN)) return dates;
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    if (!isBlank(dates, rowOf(dates, offer, client, product))) return;
    if (!selections.some((selection) => selection.has(offer, client, product))) return;
    const which = `${productLabel(instance, product)} to client ${clientLabel(instance, client)}`;
    throw new RuleError(
      `it needs dates, but the offer of ${which} has none. Give it one, or filter it out.`,
      field,
    );
  });
  return dates;
}

export function windowOf(
  instance: Instance,
  rule: LimitRule,
  selection: Selection,
  span: Span,
): Window | null {
  const days = rule.withinDays;
  if (days === undefined) return null;
  if (!Number.isInteger(days) || days < 1) {
    throw new RuleError(`a window is a whole number of days from 1, not ${days}.`, 'withinDays');
  }
  const dates = requireDates(instance, [selection], 'withinDays');
  let [first, last] = [Infinity, -Infinity];
  // Only a minimum asks where the campaign begins and ends.
  if (rule.min !== undefined) {
    forEachOffer(instance, instance.eligible, (offer, client, product) => {
      const day = dates.numbers[rowOf(dates, offer, client, product)];
      if (day < first) first = day;
      if (day > last) last = day;
    });
  }
  return { days, dates, first: Math.max(first, span.from), last: Math.min(last, span.to) };
}
