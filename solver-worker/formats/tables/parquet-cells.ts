// Parquet's typed values as the cells that a sheet would hold.
import type { ParquetParsers, SchemaElement } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import type { Cell } from '../input/cell';
import { MS_PER_DAY } from '../input/date-text';

/** A double keeps this many digits. */
const SAFE_DIGITS = 15;

/** A column of ten million dates has a few hundred distinct ones, which share their cells. */
export function dateParsers(): ParquetParsers {
  const cells = new Map<number, Cell>();
  const dateFromDays = (day: number) => {
    let cell = cells.get(day);
    if (!cell) {
      const text = new Date(day * MS_PER_DAY).toJSON()?.slice(0, 10) ?? String(day);
      cells.set(day, (cell = { kind: 'date', text }));
    }
    return cell;
  };
  const from = (perMillisecond: number) => (time: bigint) =>
    dateFromDays(Math.floor(Math.round(Number(time) / perMillisecond) / MS_PER_DAY));
  return {
    ...DEFAULT_PARSERS,
    dateFromDays,
    timestampFromMilliseconds: from(1),
    timestampFromMicroseconds: from(1e3),
    timestampFromNanoseconds: from(1e6),
  };
}

const isLongInteger = ({ scale, precision = 0 }: SchemaElement) =>
  !scale && precision > SAFE_DIGITS;

/** Has hyparquet leave long whole decimals as they are, since it would round IDs of that type. */
export const withLongIntegersRaw = (element: SchemaElement): SchemaElement =>
  isLongInteger(element) ? { ...element, converted_type: undefined } : element;

export function cellMakerFor(element: SchemaElement): (value: unknown) => Cell {
  if (isLongInteger(element)) {
    return (value) => cellOf(value instanceof Uint8Array ? bigEndian(value) : value);
  }
  if (element.type !== 'FLOAT') return cellOf;
  return (value) => cellOf(typeof value === 'number' ? asWritten(value) : value);
}

function bigEndian(bytes: Uint8Array): bigint {
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
}

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A 32-bit 0.1 is 0.10000000149, and ten of those would break a budget of 1. */
function asWritten(value: number): number {
  const scale = POWERS_OF_TEN[6 - Math.floor(Math.log10(Math.abs(value)))] ?? NaN;
  const short = Math.round(value * scale) / scale;
  return Math.fround(short) === value ? short : value;
}

function cellOf(value: unknown): Cell {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') {
    const number = Number(value);
    return Number.isSafeInteger(number)
      ? number
      : { kind: 'padded', text: String(value), value: number };
  }
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (isDateCell(value)) return value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  return JSON.stringify(value);
}

const isDateCell = (value: object): value is { kind: 'date'; text: string } =>
  'kind' in value && value.kind === 'date' && 'text' in value;
