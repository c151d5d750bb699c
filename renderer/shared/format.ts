// Numbers and dates, read and written in the user's regional format.
import { counted } from '../../solver-worker/model/counted';

/** Stands in for a figure that does not exist. */
export const NO_VALUE = '–';

export const MS_PER_DAY = 86_400_000;

type Figure = number | null | undefined;

let locale: string | undefined;
const formats = new Map<string, Intl.NumberFormat>();

export function setLocale(tag: string): void {
  try {
    [locale] = Intl.getCanonicalLocales(tag);
  } catch {
    // Linux may report `C` or `de-DE@euro`. The browser's own locale then applies.
    locale = undefined;
  }
  formats.clear();
}

export function formatNumber(value: Figure, options: Intl.NumberFormatOptions = {}): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return NO_VALUE;
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat(locale, options);
  formats.set(key, format);
  return format.format(value === 0 ? 0 : value);
}

export const formatCount = (value: Figure) => formatNumber(value, { maximumFractionDigits: 0 });

/** For chart axes: 1.2M. */
export const formatCompact = (value: Figure) =>
  formatNumber(value, { notation: 'compact', maximumSignificantDigits: 4 });

/** For tables, so without the currency. Whole amounts have no decimals; tiny ones have more. */
export function formatMoney(value: Figure): string {
  const size = Math.abs(value ?? 0);
  if (size > 1e-9 && size < 0.01) return formatNumber(value, { maximumSignificantDigits: 3 });
  const decimals = Math.round(size * 100) % 100 === 0 ? 0 : 2;
  return formatNumber(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

let currency = '';

/** The open project's: a sign such as `€`, a code such as `EUR`, or nothing. */
export function setCurrency(text: string): void {
  currency = text.trim();
}

/** For headline figures and sentences: with the project's currency, where the region puts it. */
export function formatAmount(value: Figure): string {
  const figure = formatMoney(value);
  if (currency === '' || figure === NO_VALUE) return figure;
  const signLeads = formatNumber(1, { style: 'currency', currency: 'EUR' }).startsWith('€');
  if (!signLeads) return `${figure}\u00a0${currency}`;
  const space = /\p{L}$/u.test(currency) ? '\u00a0' : '';
  return figure.replace(/^[-−]?/, (minus) => `${minus}${currency}${space}`);
}

export const formatPercent = (fraction: Figure, maximumFractionDigits = 1) =>
  formatNumber(fraction, { style: 'percent', maximumFractionDigits });

/** A small gap keeps its digits, so that it never reads as none. */
export const formatGap = (fraction: Figure) =>
  formatNumber(fraction, { style: 'percent', maximumSignificantDigits: 2 });

export function formatDuration(seconds: Figure): string {
  if (typeof seconds !== 'number') return NO_VALUE;
  const whole = Math.round(seconds);
  if (whole < 60) {
    const maximumFractionDigits = seconds < 1 ? 2 : seconds < 10 ? 1 : 0;
    return `${formatNumber(seconds, { maximumFractionDigits })} s`;
  }
  const minutes = Math.floor(whole / 60);
  if (minutes < 60) return `${minutes} min ${whole % 60} s`;
  return `${formatCount(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

export const formatDateTime = (time: number) =>
  new Date(time).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' });

/** `day` counts from 1970-01-01, and is the same date in every time zone. */
export const formatDay = (
  day: number,
  options: Intl.DateTimeFormatOptions = { dateStyle: 'medium' },
) => new Date(day * MS_PER_DAY).toLocaleDateString(locale, { ...options, timeZone: 'UTC' });

/** A stored date such as `2027-03-04`. */
export const formatDate = (date: string) => formatDay(Date.parse(date) / MS_PER_DAY);

/** "A, B and C". */
export const formatList = (parts: readonly string[]) => new Intl.ListFormat('en-GB').format(parts);

/** "1 run", "1,432 runs". */
export const countOf = (count: number, noun: string) => counted(count, noun, formatCount);

/** For a text field: every digit and no grouping, so that `parseNumber` reads it back. */
export const formatForEditing = (value: number) =>
  formatNumber(value, {
    useGrouping: false,
    maximumSignificantDigits: 15,
    numberingSystem: 'latn',
  } as Intl.NumberFormatOptions);

/** Reads what the user typed, with or without a currency sign. Null for anything that is not plainly a number in their format. */
export function parseNumber(text: string): number | null {
  const decimalMark = formatForEditing(0.5).includes(',') ? ',' : '.';
  const groupMarks = decimalMark === ',' ? /[.\s'’]/ : /[,\s'’]/;
  const bare = text.replace(/^(\s*[-−]?)\p{Sc}|\p{Sc}\s*$/u, '$1').trim();
  const [signed, fraction = '', ...excess] = bare.replace('−', '-').split(decimalMark);
  const [first, ...groups] = signed.split(groupMarks);
  // `0,5` typed where the mark is a point must not pass for 5, nor `0,001` for 1.
  const grouped = /^-?[1-9]\d{0,2}$/.test(first) && /^(\d{2,3} )*\d{3}$/.test(groups.join(' '));
  const plain = `${first}${groups.join('')}.${fraction}`;
  const valid = excess.length === 0 && (groups.length === 0 || grouped);
  return valid && /^-?(\d+\.\d*|\.\d+)$/.test(plain) ? Number(plain) : null;
}
