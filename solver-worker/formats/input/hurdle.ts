import { textOf, type Cell } from './cell';
import { originAt, type NumberReader } from './number-reader';
import { problemAt, quote } from './problems';

export interface HurdleContext {
  readonly place: string;
  /** A bare number from here up is too likely to be a percentage to be taken as a fraction. */
  readonly doubtfulFrom: number;
  /** The label says "%", so a bare 10 is 10%, and it is a bare 0.1 that is doubtful. */
  readonly labelledPercent?: boolean;
  /** False where no option can replace the rate. */
  readonly hasOption?: boolean;
}

/** The hurdle rate as a fraction. */
export function readHurdle(cell: Cell, numbers: NumberReader, context: HurdleContext): number {
  const { place, doubtfulFrom, labelledPercent = false, hasOption = true } = context;
  const value = numbers.read(cell, 'rate', originAt(place, 'the hurdle rate'));
  const text = textOf(cell);
  if (value === 0 || /[%％]/.test(text)) return value;
  if (labelledPercent && value >= 1) return fromPercent(value);
  if (!labelledPercent && value < doubtfulFrom) return value;
  const [low, high] = [value, Number((value * 100).toPrecision(12))];
  throw problemAt(
    place,
    `a hurdle rate of ${quote(text)} is ambiguous: it could be ${low}% or ${high}%. ` +
      'Write it with a percent sign.',
    ...(hasOption ? [{ kind: 'hurdle' } as const] : []),
  );
}

/** Moves the point in the text, since dividing by 100 may round differently than a clean file. */
export function fromPercent(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) - 2}`);
}
