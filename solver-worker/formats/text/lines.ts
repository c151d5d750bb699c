// How the lines of an instance text file fall into values, and which line is its header.
import { isNumeric } from '../input/cell';
import { splitFields } from '../input/fields';
import { isCurrency } from '../input/number-text';

/** A space stands for any run of spaces and tabs. */
export type Separator = ' ' | '\t' | ';' | ',' | '|';

const SEPARATORS: readonly Separator[] = [';', '|', '\t', ',', ' '];
/** Titles, comments and column names that may stand above the header. */
export const MOST_TITLE_LINES = 20;
export const HEADER_VALUES = 3;
/** In bytes: a digit and a separator for the cost, and again for the return. */
export const LEAST_TEXT_PER_CELL = 4;

export const isBlankLine = (line: string) => /^[\s;,|"]*$/.test(line);
export const clientLineWidth = (products: number) => 2 * products + 1;

/** The line's values, without empty cells at either end. */
export function valuesOf(line: string, separator: Separator): string[] {
  if (separator === ' ') return spacedValues(line);
  if (!line.includes(separator)) return isNumeric(line) ? [line.trim()] : spacedValues(line);
  const fields = (splitFields(line, separator) ?? [line]).map((field) => field.trim());
  while (fields.at(-1) === '') fields.pop();
  while (fields[0] === '') fields.shift();
  // Tabs may be mere white space, doubled or mixed with spaces.
  return separator === '\t' && !fields.every(isNumeric) ? spacedValues(line) : fields;
}

function spacedValues(line: string): string[] {
  // A spreadsheet that took each line for one cell saves it in quotes, or before empty cells.
  const cell = line.replace(/(?<![;,\s])[;,\s]+$/, '').replace(/^"([^"]*)"$/, '$1');
  const words = cell.replace(/\s%/g, '%').match(/"[^"]*"|[^ \t\f\v]+/g) ?? [];
  return words
    .map((word) => word.replace(/^"(.*)"$/, '$1').trim())
    .filter((word) => word !== '' && !isCurrency(word));
}

/** The separator under which the line holds the most numbers. */
export function separatorOf(line: string): Separator {
  const used = SEPARATORS.filter((separator) => separator === ' ' || line.includes(separator));
  const scores = used.map((separator) => {
    const values = valuesOf(line, separator);
    return values.filter(isNumeric).length + Number(values.every(isNumeric));
  });
  return used[scores.indexOf(Math.max(...scores))];
}

/** True for a header, even a damaged one, and false for a title. */
export function startsTheNumbers(line: string): boolean {
  const values = valuesOf(line, separatorOf(line));
  const numbers = values.filter(isNumeric).length;
  const isTitle = /^\s*(#|\/\/)/.test(line) || (numbers < values.length && !isNumeric(values[0]));
  return !isTitle && numbers >= 2 && numbers >= values.length - 1;
}
