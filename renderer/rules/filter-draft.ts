// A filter as it is being picked: a test and its values, in the user's number format.
import type { Column } from '../../solver-worker/analysis/rule-choices';
import type { Filter } from '../../solver-worker/model/rule';
import { formatForEditing, parseNumber } from '../shared/format';

export const TESTS = {
  is: 'is',
  not: 'is not',
  '>=': 'is at least',
  '<=': 'is at most',
  '>': 'is above',
  '<': 'is below',
  between: 'is between',
  criterion: 'meets',
};

export type Test = keyof typeof TESTS;

export interface FilterDraft {
  readonly attribute: string;
  readonly test: Test;
  readonly values: readonly string[];
}

export const columnNamed = (columns: readonly Column[], name: string) =>
  columns.find((column) => column.name === name) ??
  columns.find((column) => column.name.toLowerCase() === name.toLowerCase());

/** A number as criteria write it, as the user would. */
export const localValue = (value: string) =>
  /^-?\d*\.\d+%?$/.test(value) ? value.replace('.', formatForEditing(0.5)[1]) : value;

export function filterDraftOf({ attribute, criterion }: Filter, columns: readonly Column[]) {
  const { name = attribute, kind = 'text' } = columnNamed(columns, attribute) ?? {};
  const draft = (test: Test, values: string[]): FilterDraft => ({
    attribute: name,
    test,
    values: kind === 'number' && test !== 'criterion' ? values.map(localValue) : values,
  });
  const parts = criterion.split(';').flatMap((part) => part.trim() || []);
  const compared = parts.map((part) => /^(>=|<=|>|<)\s*([^=>].*)$/.exec(part) ?? []);
  const signs = compared.map(([, sign = '']) => sign).join(' ');
  const bounds = compared.map(([, , bound]) => bound);
  if (kind !== 'text' && Object.hasOwn(TESTS, signs)) return draft(signs as Test, bounds);
  if (kind !== 'text' && signs === '>= <=' && isRising(bounds)) return draft('between', bounds);

  const isNegated = /^not\s/i.test(criterion.trim());
  const values = isNegated ? [parts[0].slice(4).trim(), ...parts.slice(1)] : parts;
  const isPlain =
    values.length > 0 && values.every((value) => !/^(not\s|[<>!≠≤≥=]|all$)/i.test(value));
  return isPlain ? draft(isNegated ? 'not' : 'is', values) : draft('criterion', [criterion]);
}

/** Of two numbers, or of two dates. */
function isRising([low, high]: readonly string[]): boolean {
  const [first, second] = [low, high].map((it) => Number(it.replace(/%$/, 'e-2')));
  return Number.isNaN(first) ? low < high : first < second;
}

/** The filter, or what it still lacks. */
export function filterOf(draft: FilterDraft, columns: readonly Column[]): Filter | string {
  const { attribute, test } = draft;
  const values = draft.values.map((value) => value.trim()).filter(Boolean);
  if (values.length < (test === 'between' ? 2 : 1)) return 'Choose a value, or remove this filter.';
  if (test === 'criterion') return { attribute, criterion: values[0] };

  const plain =
    columnNamed(columns, attribute)?.kind === 'number' ? values.map(plainNumber) : values;
  if (plain.includes('')) return 'Enter a number.';
  if (test === 'between' && !isRising(plain)) return 'The second value must be above the first.';
  const list = plain.join('; ');
  const criteria: Partial<Record<Test, string>> = {
    // Alone, "All" would match everything, and not the value of that name.
    is: /^all$/i.test(list) ? `=${list}` : list,
    between: `>= ${plain[0]}; <= ${plain[1]}`,
  };
  return { attribute, criterion: criteria[test] ?? `${test} ${list}` };
}

/** Empty if it is no number. */
function plainNumber(text: string): string {
  const number = parseNumber(text.replace(/%$/, ''));
  return number === null ? '' : `${number}${text.endsWith('%') ? '%' : ''}`;
}
