// Calendar periods, which `Per` takes as if they were attributes of the offers' dates.

const MS_PER_DAY = 86_400_000;

export const dateText = (day: number) => new Date(day * MS_PER_DAY).toISOString().slice(0, 10);

/** NaN unless the text is a real date of the form `2027-03-04`. */
export function dayOfDate(text: string): number {
  const day = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / MS_PER_DAY : NaN;
  return !Number.isNaN(day) && dateText(day) === text ? day : NaN;
}

export const PERIODS = ['day', 'week', 'month', 'quarter'] as const;
export type Period = (typeof PERIODS)[number];

export const MOST_DAYS: Record<Period, number> = { day: 1, week: 7, month: 31, quarter: 92 };

export const WEEKDAYS = [
  'Monday',
  'Tuesday',
  'Wednesday',
  'Thursday',
  'Friday',
  'Saturday',
  'Sunday',
] as const;
export type Weekday = (typeof WEEKDAYS)[number];

/** Day 0, 1 January 1970, was a Thursday. */
const WEEKDAY_OF_DAY_0 = WEEKDAYS.indexOf('Thursday');

/** "month", "Months", "monthly" or "calendar month". An attribute of that name goes first. */
export function periodNamed(name: string): Period | undefined {
  const word = name
    .trim()
    .toLowerCase()
    .replace(/^calendar[\s_-]*/, '')
    .replace(/^daily$/, 'day')
    .replace(/(s|ly)$/, '');
  return PERIODS.find((period) => period === word);
}

/** "Sunday", "sun" or "Su". */
export function weekdayNamed(name: string): Weekday | undefined {
  const start = name.trim().toLowerCase().replace(/\.$/, '');
  return start.length < 2 ? undefined : WEEKDAYS.find((day) => day.toLowerCase().startsWith(start));
}

/** Names the period that a date falls in: `2027-03-04`, `week of 2027-03-01`, `2027-03`, `2027 Q1`. */
export function periodLabel(period: Period, day: number, weekStart: Weekday = 'Monday'): string {
  const date = dateText(day);
  if (period === 'day') return date;
  if (period === 'month') return date.slice(0, 7);
  if (period === 'quarter')
    return `${date.slice(0, 4)} Q${Math.ceil(Number(date.slice(5, 7)) / 3)}`;
  const sinceStart = (((day + WEEKDAY_OF_DAY_0 - WEEKDAYS.indexOf(weekStart)) % 7) + 7) % 7;
  return `week of ${dateText(day - sinceStart)}`;
}
