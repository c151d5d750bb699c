import { LARGEST_AMOUNT } from '../../model/rule';
import { describeCell, textOf, type Cell } from './cell';
import { markShownBy, parseBare, spell, type DecimalMark, type Spelling } from './number-text';
import { mismatchAt, problemAt, quote } from './problems';

const LARGEST_COUNT = 2 ** 31 - 1;

const KINDS = {
  signed: { least: -LARGEST_AMOUNT, most: LARGEST_AMOUNT, expected: 'a number' },
  amount: { least: 0, most: LARGEST_AMOUNT, expected: 'a number of 0 or more' },
  count: { least: 0, most: LARGEST_COUNT, expected: 'a whole number of 0 or more' },
  /** A count that the caller holds against a limit of its own. */
  size: { least: 1, most: Infinity, expected: 'a whole number of 1 or more' },
  rate: { least: 0, most: LARGEST_AMOUNT, expected: 'a rate such as 0.10 or 10%' },
  percentage: { least: 0, most: 100, expected: 'a percentage from 0 to 100' },
  probability: { least: 0, most: 1, expected: 'a value from 0 to 1, or from 0% to 100%' },
  /** The difference of two probabilities. */
  uplift: { least: -1, most: 1, expected: 'a value from -1 to 1, or from -100% to 100%' },
  /** Any number or percentage. */
  figure: { least: -LARGEST_AMOUNT, most: LARGEST_AMOUNT, expected: 'a number' },
};

export type NumberKind = keyof typeof KINDS;

const isWhole = (kind: NumberKind) => kind === 'count' || kind === 'size';
const isShare = (kind: NumberKind) =>
  ['rate', 'percentage', 'probability', 'uplift'].includes(kind);
const takesPercent = (kind: NumberKind) => kind === 'figure' || isShare(kind);

/** Where a value stands and what it is. It is asked for only when there is something to say. */
export interface Origin {
  place(): string;
  meaning(): string;
}

export const originAt = (place: string, meaning: string): Origin => ({
  place: () => place,
  meaning: () => meaning,
});

/** Abandons a reading that has guessed at a number, now that the decimal mark is known. */
class MarkFound extends Error {}

/** Reads the numbers of one file or sheet, which must agree on their decimal mark. */
export class NumberReader {
  /** The decimal mark's character, or -1 while the file has not shown it. */
  markCode = -1;
  private mark: DecimalMark | null = null;
  private proof = '';
  /** The first number, such as 3.000, that was read before the mark was known. */
  private doubt: { place: string; text: string; spelling: Spelling } | null = null;

  constructor(mark?: DecimalMark) {
    if (mark) this.learn(mark, 'as you chose');
  }

  /** Reads one file's numbers, twice if need be. `delimiter` is what separates its values. */
  static run<T>(
    mark: DecimalMark | undefined,
    read: (numbers: NumberReader) => Promise<T> | T,
    delimiter: () => string | null = () => null,
  ): Promise<T> {
    const numbers = new NumberReader(mark);
    const settle = () => numbers.settle((text) => markSuggestedBy(delimiter(), text));
    return untilMarksSettle(() => read(numbers), settle);
  }

  /** After the last number: a doubt that is left must be resolved by `outside`, or is refused. */
  settle(outside: (doubtful: string) => DecimalMark | null): void {
    if (this.doubt) this.learn(outside(this.doubt.text) ?? refuseDoubt(this.doubt), 'as elsewhere');
  }

  read(cell: Cell | undefined, kind: NumberKind, origin: Origin): number {
    let value = typeof cell === 'string' ? parseBare(cell, this.markCode) : cell;
    if (typeof value !== 'number' || Number.isNaN(value)) value = this.valueOf(cell, kind, origin);
    const { least, most, expected } = KINDS[kind];
    if (value >= least && value <= most && (!isWhole(kind) || Number.isInteger(value))) {
      return value + 0; // Turns -0 into 0.
    }
    const tooLarge = most > 100 && Math.abs(value) > most;
    const advice = tooLarge ? `The limit is ${most.toLocaleString('en-US')}.` : '';
    throw mismatchAt(
      origin.place(),
      `${expected} for ${origin.meaning()}`,
      describeCell(cell),
      advice,
    );
  }

  private valueOf(cell: Cell | undefined, kind: NumberKind, origin: Origin): number {
    if (typeof cell === 'object') {
      return 'value' in cell && (cell.kind !== 'percent' || takesPercent(kind)) ? cell.value : NaN;
    }
    const text = textOf(cell);
    const spelling = spell(text);
    if (!spelling || (spelling.percent && !takesPercent(kind))) return NaN;
    if (spelling.point === spelling.comma) return spelling.point;
    if (this.mark) return this.underKnownMark(this.mark, spelling, text, origin);

    const mark = markShownBy(spelling) ?? markImpliedBy(kind, spelling);
    if (!mark) {
      this.doubt ??= { place: origin.place(), text, spelling };
      return Math.max(spelling.point, spelling.comma);
    }
    this.learn(mark, `as in ${quote(text)}`);
    return spelling[mark];
  }

  private underKnownMark(mark: DecimalMark, spelling: Spelling, text: string, origin: Origin) {
    if (!Number.isNaN(spelling[mark])) return spelling[mark];
    const expected = `a decimal ${mark} (${this.proof}) for ${origin.meaning()}`;
    throw mismatchAt(origin.place(), expected, quote(text), 'Use one decimal mark throughout.');
  }

  private learn(mark: DecimalMark, proof: string): void {
    this.mark = mark;
    this.markCode = (mark === 'point' ? '.' : ',').charCodeAt(0);
    this.proof = proof;
    if (!this.doubt) return;
    this.doubt = null;
    throw new MarkFound();
  }
}

/** Starts `read` again whenever a reader learns its decimal mark after guessing at a number. */
export async function untilMarksSettle<T>(
  read: () => Promise<T> | T,
  settle: () => void,
): Promise<T> {
  try {
    const result = await read();
    settle();
    return result;
  } catch (error) {
    if (error instanceof MarkFound) return untilMarksSettle(read, settle);
    throw error;
  }
}

/** Programs that separate values with commas write decimal points, so their "3,000" is thousands. */
export function markSuggestedBy(delimiter: string | null, doubtful: string): DecimalMark | null {
  return delimiter === ',' && doubtful.includes(',') ? 'point' : null;
}

/** Of the two readings of 1.500, only one is a whole number or a size, and the other is a rate. */
function markImpliedBy(kind: NumberKind, { point, comma }: Spelling): DecimalMark | null {
  if (isShare(kind)) return Math.abs(point) < Math.abs(comma) ? 'point' : 'comma';
  if (kind === 'size') return point > comma ? 'point' : 'comma';
  if (!isWhole(kind) || Number.isInteger(point) === Number.isInteger(comma)) return null;
  return Number.isInteger(point) ? 'point' : 'comma';
}

function refuseDoubt(doubt: { place: string; text: string; spelling: Spelling }): never {
  const { point, comma } = doubt.spelling;
  throw problemAt(
    doubt.place,
    `${quote(doubt.text)} is ambiguous: it is ${point} with a decimal point and ${comma} with a ` +
      'decimal comma, and no other number tells which. Write it without a thousands separator or ' +
      'with fewer decimals.',
    { kind: 'decimal' },
  );
}
