// Reads a filter's criterion, as in Excel's criteria ranges: `a; b`, `not a`, `>= 65`, `Gold*`.
import { BLANK, dayOfDate, PRODUCT, type Attribute } from './attribute';
import { categoriesOf } from './categories';
import { suggestion } from './lookup';
import { RuleError, type Filter } from './rule';

/** Whether a row of an attribute meets the criterion. A row of -1 stands for a blank. */
export type RowTest = (row: number) => boolean;

interface Comparison {
  readonly above: boolean;
  readonly strict: boolean;
  readonly bound: number;
}

interface Criterion {
  readonly wanted: string[];
  readonly unwanted: string[];
  readonly comparisons: Comparison[];
}

const NEGATION = /^(?:not\s+|<>|!=|≠)\s*/i;
const COMPARISON = /^(>=|<=|≥|≤|>|<)\s*(.*)$/;

export const matchesEverything = (criterion: string) => /^(all|\*)?$/i.test(criterion.trim());

/** A plain number, a percentage, or a date's day; else NaN. */
function numberIn(text: string): number {
  const [, digits, percent] = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(%?)$/i.exec(text) ?? [];
  if (digits === undefined) return dayOfDate(text);
  return percent ? Number((Number(digits) / 100).toPrecision(15)) : Number(digits);
}

/**
 * A test for each of `columns`: the campaign's attribute, and its history's where that has one. A
 * value must occur in one of them.
 */
export function compileCriterion(filter: Filter, columns: readonly Attribute[]): RowTest[] {
  const [main] = columns;
  const labels = columns.flatMap((each) => (each.kind === 'text' ? categoriesOf(each).labels : []));
  const known = new Set(labels.map((label) => label.toLowerCase()));
  const criterion = parse(filter, (text) => known.has(text));
  if (main.name === PRODUCT) {
    // Products without names go by their numbers.
    for (const values of [criterion.wanted, criterion.unwanted]) {
      values.forEach((value, at) => {
        if (!known.has(value) && known.has(`product ${value}`)) values[at] = `product ${value}`;
      });
    }
  }

  const refuse = (value: string, advice: string) =>
    new RuleError(`no offer has the ${main.name} "${asWritten(filter, value)}".${advice}`, filter);
  for (const value of [...criterion.wanted, ...criterion.unwanted]) {
    if (main.kind !== 'text') {
      const number = numberIn(value);
      const occurs = columns.some((each) => each.kind !== 'text' && each.numbers.includes(number));
      if (Number.isNaN(number) || !occurs) throw refuse(value, ` ${rangeOf(main)}`);
    } else if (!known.has(value) && ![...known].some(matcher([value]))) {
      throw refuse(value, suggestion(value, labels));
    }
  }
  const hasNumbers = main.kind !== 'text' || labels.some((label) => !Number.isNaN(numberIn(label)));
  if (criterion.comparisons.length > 0 && !hasNumbers) {
    throw new RuleError(`"${main.name}" holds no numbers to compare.`, filter);
  }
  return columns.map((column) => testOf(criterion, column));
}

function asWritten({ criterion }: Filter, value: string): string {
  const at = criterion.toLowerCase().indexOf(value);
  return at < 0 ? value : criterion.slice(at, at + value.length);
}

function rangeOf(attribute: Attribute): string {
  return attribute.kind === 'date'
    ? 'Write a date or a comparison, such as ">= 2027-03-04".'
    : 'Write one of its numbers or a comparison, such as ">= 65".';
}

/** A value that really reads "not interested" or "<25" is taken as it stands. */
function parse(filter: Filter, isValue: (text: string) => boolean): Criterion {
  const criterion: Criterion = { wanted: [], unwanted: [], comparisons: [] };
  const whole = filter.criterion.trim().toLowerCase();
  const parts = isValue(whole) ? [whole] : whole.split(';').map((part) => part.trim());
  // A leading "not" covers the whole list.
  const isNegated = !isValue(parts[0]) && NEGATION.test(parts[0]);
  for (const part of parts.filter(Boolean)) {
    const [, sign, operand] = COMPARISON.exec(part) ?? [];
    if (isValue(part)) {
      (isNegated ? criterion.unwanted : criterion.wanted).push(part);
    } else if (NEGATION.test(part)) {
      criterion.unwanted.push(part.replace(NEGATION, ''));
    } else if (sign) {
      const bound = numberIn(operand);
      if (Number.isNaN(bound)) {
        throw new RuleError(
          `expected a number or a date after "${sign}", but found "${operand}".`,
          filter,
        );
      }
      criterion.comparisons.push({ above: /[>≥]/.test(sign), strict: /^[<>]$/.test(sign), bound });
    } else {
      (isNegated ? criterion.unwanted : criterion.wanted).push(part.replace(/^=\s*/, ''));
    }
  }
  return criterion;
}

/** Matches lower-case values, where `*` stands for any text. */
function matcher(values: string[]): (value: string) => boolean {
  const exact = new Set(values);
  const patterns = values.filter((value) => value.includes('*')).map((value) => value.split('*'));
  return (value) => exact.has(value) || patterns.some((pieces) => fits(value, pieces));
}

function fits(value: string, pieces: string[]): boolean {
  let at = pieces[0].length;
  for (const piece of pieces.slice(1, -1)) {
    const found = value.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return value.startsWith(pieces[0]) && value.slice(at).endsWith(pieces[pieces.length - 1]);
}

/** `>= 18; < 65` is a range, and `< 18; >= 65` is what lies outside one. */
function comparer(comparisons: Comparison[]): (number: number) => boolean {
  const holds = (number: number, { above, strict, bound }: Comparison) =>
    number === bound ? !strict : above ? number > bound : number < bound;
  const lower = comparisons.find(({ above }) => above);
  const upper = comparisons.find(({ above }) => !above);
  if (comparisons.length === 2 && lower && upper && lower.bound < upper.bound) {
    return (number) => holds(number, lower) && holds(number, upper);
  }
  if (comparisons.length === 1) return (number) => holds(number, comparisons[0]);
  return (number) => comparisons.some((comparison) => holds(number, comparison));
}

function testOf({ wanted, unwanted, comparisons }: Criterion, attribute: Attribute): RowTest {
  const wantsAll = wanted.length + comparisons.length === 0;
  const compares = comparer(comparisons);
  if (attribute.kind !== 'text') {
    const [yes, no] = [wanted.map(numberIn), unwanted.map(numberIn)];
    return (row) => {
      const number = row < 0 ? NaN : attribute.numbers[row];
      if (Number.isNaN(number)) return wantsAll;
      return (wantsAll || yes.includes(number) || compares(number)) && !no.includes(number);
    };
  }
  const { codes, starts, values, labels } = categoriesOf(attribute);
  const [isWanted, isUnwanted] = [matcher(wanted), matcher(unwanted)];
  const lowered = labels.map((label) => label.toLowerCase());
  const passes = Uint8Array.from({ length: starts.length - 1 }, (_, code) => {
    const own = Array.from(values.subarray(starts[code], starts[code + 1]), (at) => lowered[at]);
    const isIn = wantsAll || own.some((value) => isWanted(value) || compares(numberIn(value)));
    return +(isIn && !own.some(isUnwanted));
  });
  return (row) => (row < 0 || codes[row] === BLANK ? wantsAll : passes[codes[row]] === 1);
}
