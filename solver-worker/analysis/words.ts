// What the sentences of the analysis have in common.
import { counted as countedWith } from '../model/counted';
import { sentenceDigits } from '../model/rule-sentence';

const format = (value: number, options: Intl.NumberFormatOptions) =>
  (value === 0 ? 0 : value).toLocaleString(undefined, options);

/** A limit, with every digit that was stated. */
export const exact = (value: number) => format(value, { maximumSignificantDigits: 10 });

/** A limit as a rule's sentence shows it. */
export const stated = (value: number) => format(value, sentenceDigits(value));

/** A sum, to the cent; a small one keeps three digits. */
export function rounded(value: number): string {
  if (Math.abs(value) < 1) return format(value, { maximumSignificantDigits: 3 });
  const decimals = Math.round(value * 100) % 100 === 0 ? 0 : 2;
  return format(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export const percent = (fraction: number) =>
  format(fraction, { style: 'percent', maximumSignificantDigits: 4 });

export const counted = (count: number, noun: string) => countedWith(count, noun, exact);

/** "a, b and c", or "a, b and 7 more". */
export function listed(parts: readonly string[], most = 8): string {
  const shown =
    parts.length > most
      ? [...parts.slice(0, most - 1), `${exact(parts.length - most + 1)} more`]
      : parts;
  return new Intl.ListFormat('en-GB').format(shown);
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
