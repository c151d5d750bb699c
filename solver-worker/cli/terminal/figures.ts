// Numbers as the terminal shows them. They ignore the locale, so that output compares across machines.
import { counted } from '../../model/counted';

const NONE = '-';

function formatter(options: Intl.NumberFormatOptions) {
  const { format } = new Intl.NumberFormat('en', options);
  return (value: number | null | undefined) =>
    typeof value === 'number' && Number.isFinite(value) ? format(value) : NONE;
}

const decimals = (digits: number) => ({
  minimumFractionDigits: digits,
  maximumFractionDigits: digits,
});

const twoDecimals = formatter(decimals(2));
const threeDigits = formatter({ maximumSignificantDigits: 3 });
const fourDigits = formatter({ maximumSignificantDigits: 4 });

export const showCount = formatter(decimals(0));
export const showSeconds = twoDecimals;
export const showPercent = formatter({ style: 'percent', ...decimals(4) });

export function showMoney(value: number | null | undefined): string {
  return value && Math.abs(value) < 1 ? threeDigits(value) : twoDecimals(value);
}

/** In a rule's own measure, which may be a count, money or a mean. */
export function showAmount(value: number | null | undefined): string {
  if (Number.isInteger(value)) return showCount(value);
  return value && Math.abs(value) < 1 ? fourDigits(value) : twoDecimals(value);
}

export function plural(count: number, noun: string): string {
  return counted(count, noun, showCount);
}
