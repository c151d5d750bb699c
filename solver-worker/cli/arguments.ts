// Parsers for the values of options, shared by all commands.
import { InvalidArgumentError } from 'commander';

function numberParser(expected: string, accepts: (value: number) => boolean) {
  return (text: string): number => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (Number.isFinite(value) && accepts(value)) return value;
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export const parseInteger = numberParser('a whole number', Number.isSafeInteger);

export const parsePositiveInteger = numberParser(
  'a whole number of 1 or more',
  (value) => Number.isSafeInteger(value) && value > 0,
);

export const parsePositiveNumber = numberParser('a number above 0', (value) => value > 0);

export const parseAmount = numberParser('an amount of 0 or more', (value) => value >= 0);

export const parseFraction = numberParser(
  'a fraction from 0 to below 1, such as 0.0001 for 0.01%',
  (value) => value >= 0 && value < 1,
);

/** As a percentage with its sign, or as a fraction. */
export function parseShare(text: string): number {
  const [, digits, percent] = /^(\d+|\d*[.,]\d+)\s*(%?)$/.exec(text.trim()) ?? [];
  const share = Number(digits?.replace(',', '.')) / (percent ? 100 : 1);
  if (share > 0 && share < 1) return share;
  throw new InvalidArgumentError('Expected a share above 0 and below 100%, such as 10% or 0.1.');
}

/** For an option that takes a comma list of the user's own names, and may be repeated. */
export function parseNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.includes(''))
    throw new InvalidArgumentError('Expected names with commas between them.');
  return [...earlier, ...names];
}

/** For an option that takes a comma list of `choices`, and may be repeated. */
export function listParser<Choice extends string>(choices: readonly Choice[]) {
  const choose = (word: string): Choice => {
    const choice = choices.find((name) => name.toLowerCase() === word.trim().toLowerCase());
    if (choice) return choice;
    throw new InvalidArgumentError(`Expected one or more of ${choices.join(', ')}.`);
  };
  return (text: string, earlier: Choice[] = []): Choice[] => [
    ...new Set([...earlier, ...text.split(',').map(choose)]),
  ];
}

/** The text for `addHelpText('after', …)`. */
export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  offerplan ${command}`).join('\n')}`;
}
