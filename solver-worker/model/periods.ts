// A calendar period as an attribute of the offers, derived from their dates.
import { BLANK, type NumberAttribute, type TextAttribute } from './attribute';
import { periodLabel, periodNamed, type Period } from './calendar';
import type { Instance } from './instance';
import { attributeNamed } from './lookup';
import { RuleError } from './rule';
import { requireDates } from './rule-dates';
import { sharedInt32 } from './shared-array';
import { packTexts } from './text-column';

export interface PeriodAttribute extends TextAttribute {
  /** Of any day, such as that of a past contact. Empty for NaN. */
  readonly labelOfDay: (day: number) => string;
}

/** The period that a name in `Per` stands for, unless an attribute has that name. */
export const periodIn = (instance: Instance, name: string): Period | undefined =>
  attributeNamed(instance, name) ? undefined : periodNamed(name);

const derived = new WeakMap<NumberAttribute, Map<string, PeriodAttribute>>();

export function periodAttribute(instance: Instance, period: Period): PeriodAttribute {
  const dates = requireDates(instance, [], 'per');
  if (dates.kind !== 'date' && period !== 'day') {
    throw new RuleError(
      `a ${period} needs calendar dates, but the offers have day numbers. Give dates such as ` +
        '2027-03-04, or limit a number of days in a row.',
      'per',
    );
  }
  const known = derived.get(dates) ?? new Map<string, PeriodAttribute>();
  const key = `${period} ${instance.weekStart}`;
  if (!known.has(key)) derived.set(dates, known.set(key, derive(instance, dates, period)));
  return known.get(key) as PeriodAttribute;
}

function derive({ weekStart }: Instance, dates: NumberAttribute, period: Period): PeriodAttribute {
  const labels = new Map<number, string>([[NaN, '']]);
  const labelOfDay = (day: number) => {
    if (!labels.has(day))
      labels.set(day, dates.kind === 'date' ? periodLabel(period, day, weekStart) : `day ${day}`);
    return labels.get(day) as string;
  };
  const days = [...new Set(dates.numbers)]
    .filter((day) => !Number.isNaN(day))
    .sort((a, b) => a - b);
  const inOrder = [...new Set(days.map(labelOfDay))];
  const codeOfDay = new Map(days.map((day) => [day, inOrder.indexOf(labelOfDay(day))]));
  const codes = sharedInt32(dates.numbers.length);
  dates.numbers.forEach((day, row) => (codes[row] = codeOfDay.get(day) ?? BLANK));
  return { name: period, of: dates.of, kind: 'text', codes, texts: packTexts(inOrder), labelOfDay };
}
