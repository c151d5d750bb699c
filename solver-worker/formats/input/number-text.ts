// How people write one number. Which mark is a file's decimal mark is decided in number-reader.ts.
import { exactDecimal, ROOM_FOR_A_DIGIT } from './exact-decimal';

export type DecimalMark = 'point' | 'comma';

export interface Spelling {
  /** The value under each decimal mark; NaN where that mark makes no sense of the text. */
  readonly point: number;
  readonly comma: number;
  /** The values are already divided by 100. */
  readonly percent: boolean;
}

const CODES = 'EUR|USD|GBP|CHF|CAD|AUD|NZD|JPY|CNY|INR|BRL|MXN|ZAR|SEK|NOK|DKK|PLN|CZK|HUF|TRY';
const CURRENCY = `(?:[A-Z]{0,2}\\p{Sc}|${CODES}|kr\\.?|zł|Kč|Ft|Fr\\.|Rs\\.?)`;
const ONLY_CURRENCY = new RegExp(`^${CURRENCY}$`, 'iu');
const ACCOUNTING_ZERO = new RegExp(`^(?:${CURRENCY} *-|- *${CURRENCY})$`, 'iu');
const NUMBER = new RegExp(
  `^([-+(]?) *(?:${CURRENCY} *)?([-+(]?) *([.,]?\\d(?:[\\d.,' ]*[\\d.,])?)(?:e([-+]?\\d{1,3}))?` +
    ` *(\\)?) *(?:(%)|${CURRENCY})? *([-)]?)$`,
  'iu',
);
/** The signs that may surround a number: none, a leading one, a trailing minus or brackets. */
const SIGNS: Record<string, number> = { '|': 1, '+|': 1, '-|': -1, '|-': -1, '(|)': -1 };

/** Groups of three, or India's twos before a last three. */
const digitsWith = (mark: string, group: string) =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}([${group}' ])(?:(?:\\d{3}\\2)*|(?:\\d\\d\\2)+)\\d{3})(?:[${mark}](\\d*))?$`,
  );
const DIGITS = { point: digitsWith('.', ','), comma: digitsWith(',', '.') };

export const isCurrency = (text: string) => ONLY_CURRENCY.test(text);

/** Null if the text is not a number under either decimal mark. */
export function spell(text: string): Spelling | null {
  const match = NUMBER.exec(plainCharacters(text));
  if (!match) {
    return ACCOUNTING_ZERO.test(plainCharacters(text))
      ? { point: 0, comma: 0, percent: false }
      : null;
  }
  const [, before, inner, digits, exponent = '0', bracket, percent, after] = match;
  const sign = SIGNS[`${before}${inner}|${bracket}${after}`];
  const valueUnder = (mark: DecimalMark) => {
    const parts = DIGITS[mark].exec(digits);
    if (!parts) return NaN;
    const whole = parts[2] ? parts[1].replaceAll(parts[2], '') : parts[1];
    // Moving the point in the text keeps 7% equal to 0.07, which 7 / 100 need not be.
    return sign * Number(`${whole}.${parts[3] ?? ''}e${Number(exponent) - (percent ? 2 : 0)}`);
  };
  const [point, comma] = [valueUnder('point'), valueUnder('comma')];
  if (!Number.isFinite(point) && !Number.isFinite(comma)) return null;
  return { point, comma, percent: percent !== undefined };
}

function plainCharacters(text: string): string {
  const trimmed = text.trim();
  if (/^[ -&(-~]*$/.test(trimmed)) return trimmed;
  return trimmed
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/^'/, '');
}

export const isAtMostOne = ({ point, comma }: Spelling) => point <= 1 || comma <= 1;

/** The decimal mark that the text alone proves, if any. */
export function markShownBy({ point, comma }: Spelling): DecimalMark | null {
  if (Number.isNaN(comma)) return 'point';
  return Number.isNaN(point) ? 'comma' : null;
}

const MINUS = 45;

/** The fast way for bare digits, after any minus and with `markCode` at most once. Otherwise NaN. */
export function parseBare(text: string, markCode: number, start = 0, end = text.length): number {
  const isNegative = start < end && text.charCodeAt(start) === MINUS;
  const first = isNegative ? start + 1 : start;
  let digits = 0;
  let decimals = -1;
  let rest = 0;
  let restScale = 1;
  for (let at = first; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < 48 || code > 57) {
      if (code !== markCode || decimals >= 0 || at === first) return NaN;
      decimals = 0;
    } else if (digits < ROOM_FOR_A_DIGIT) {
      digits = digits * 10 + (code - 48);
      if (decimals >= 0) decimals++;
    } else if (decimals >= 0) {
      rest = rest * 10 + (code - 48);
      restScale *= 10;
    } else return NaN;
  }
  if (first === end) return NaN;
  const size = decimals < 0 ? digits : exactDecimal(digits, rest / restScale, decimals);
  return isNegative ? 0 - size : size;
}

/** A fraction as a percentage that reads back exactly. */
export function percentText(fraction: number): string {
  const [digits, exponent] = fraction.toExponential().split('e');
  const shifted = `${digits}e${Number(exponent) + 2}`;
  const short = `${Number(shifted)}%`;
  return spell(short)?.point === fraction ? short : `${shifted}%`;
}

/** The shortest text that reads back exactly and cannot be taken for thousands, as 1.234 could. */
export function numberText(value: number): string {
  const text = String(value);
  return text[text.length - 4] === '.' && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text;
}
