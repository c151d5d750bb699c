// How people and programs write one date. Whether 03/04 is in March is decided in dates.ts.

/** Days since 1970-01-01 under each order of day and month; NaN where there is no such date. */
export interface DateSpelling {
  readonly dmy: number;
  readonly mdy: number;
  /** As in 03.04.2027, which only those write who put the day first. */
  readonly isDotted?: boolean;
  readonly hasShortYear?: boolean;
}

export const MS_PER_DAY = 86_400_000;
const YEARS = { first: 1900, last: 2200 };
/** A year of two digits from here up is in the last century. */
const CENTURY_PIVOT = 70;
const LANGUAGES = ['en', 'de', 'de-AT', 'fr', 'es', 'it', 'nl', 'pt', 'sv', 'da', 'pl'];

/** A time of day, with any zone. The date counts as written, wherever it was written. */
const TIME =
  /(?:(?<=\d)t|[\s,:_]+|^)(?:at |um )?(?:\d{1,2}:\d\d(?::\d\d(?:[.,:]\d+)?)?(?: ?[ap]\.?m\.?)?|\d{1,2} ?[ap]m|(?<=t)\d{6})(?: ?(?:z|utc|gmt|uhr|[a-z]{1,3}[sd]?t)\b)?(?: ?[-+]\d\d(?::?\d\d)?)?(?: ?\([^)]*\)| utc|\[[^\]]*\])?/;
const YEAR_FIRST = /^(\d{4}) ?[-/.年년 ] ?(\d\d?) ?[-/.月월 ] ?(\d\d?)[.日일z]?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?) ?([-/. ]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)\.?$/;
const FILLERS = /^(st|nd|rd|th|er|of|the|de|del|den|le|o|r)$/;

function dayOf(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const isReal = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return isReal && year >= YEARS.first && year <= YEARS.last ? date.getTime() / MS_PER_DAY : NaN;
}

const yearOf = (digits: string) =>
  Number(digits) + (digits.length > 2 ? 0 : Number(digits) < CENTURY_PIVOT ? 2000 : 1900);

const plain = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]|\p{Cf}/gu, '')
    .normalize('NFC')
    .toLowerCase()
    .replace(/[‐-―−]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();

/** Null if the text is no real date in either order. */
export function spellDate(written: string): DateSpelling | null {
  if (written.length > 80) return null;
  const text = plain(written).replace(/^'/, '').replace(TIME, '').trim();
  const spelling = inDigits(text) ?? inWords(text);
  return spelling && !(Number.isNaN(spelling.dmy) && Number.isNaN(spelling.mdy)) ? spelling : null;
}

const certain = (day: number, hasShortYear = false) => ({ dmy: day, mdy: day, hasShortYear });

function inDigits(text: string): DateSpelling | null {
  const [, year, month, day] = YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? [];
  if (year) return certain(dayOf(Number(year), Number(month), Number(day)));
  const [, first, mark, second, last] = YEAR_LAST.exec(text) ?? [];
  if (!last) return null;
  return {
    dmy: dayOf(yearOf(last), Number(second), Number(first)),
    mdy: dayOf(yearOf(last), Number(first), Number(second)),
    isDotted: mark === '.',
    hasShortYear: last.length === 2,
  };
}

/** "4 March 2027", "Thursday, Mar 4th, 2027", "04MAR27", or a weekday before digits. */
function inWords(text: string): DateSpelling | null {
  const numbers = text.match(/\d+/g) ?? [];
  const words = (text.match(/\p{L}+/gu) ?? []).filter((word) => !FILLERS.test(word));
  if (words.length === 0 || numbers.length < 2 || numbers.length > 3) return null;
  const { months, weekdays } = calendarWords();
  if (!words.every((word) => months.has(word) || weekdays.has(word))) return null;
  if (numbers.length === 3) {
    const isNamed = words.every((word) => weekdays.has(word));
    return isNamed ? inDigits(text.replace(/^\D+|\D+$/g, '')) : null;
  }
  // "Mar" is also a Tuesday, and a weekday comes first.
  const month = months.get(words.findLast((word) => months.has(word)) ?? '');
  if (month === undefined) return null;
  const [day, year] = numbers[0]?.length === 4 ? [numbers[1], numbers[0]] : numbers;
  if (year.length !== 2 && year.length !== 4) return null;
  return certain(dayOf(yearOf(year), month, Number(day)), year.length === 2);
}

let known: { months: Map<string, number>; weekdays: Set<string> } | undefined;

function calendarWords() {
  if (known) return known;
  const months = new Map([
    ['sept', 9],
    ['mrz', 3],
    ['maerz', 3],
  ]);
  const weekdays = new Set(['tues', 'thur', 'thurs']);
  for (const language of LANGUAGES) {
    for (const length of ['long', 'short'] as const) {
      const options = { timeZone: 'UTC', day: 'numeric', month: length, weekday: length } as const;
      const format = new Intl.DateTimeFormat(language, options);
      // The first of each month, which between them fall on every weekday.
      for (let month = 1; month <= 12; month++) {
        for (const { type, value } of format.formatToParts(Date.UTC(2027, month - 1, 1))) {
          for (const word of plain(value).match(/\p{L}+/gu) ?? []) {
            if (type === 'weekday') weekdays.add(word);
            if (type === 'month' && !months.has(word)) months.set(word, month);
          }
        }
      }
    }
  }
  return (known = { months, weekdays });
}
