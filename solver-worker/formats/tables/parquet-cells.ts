// Parquet's typed values as the cells that a sheet would hold.
import { isUtf8 } from 'node:buffer';
import type { SchemaElement } from 'hyparquet';
import type { Cell } from '../input/cell';
import { MS_PER_DAY } from '../input/date-text';
import { POWERS_OF_TEN } from '../input/exact-decimal';
import { calendarOf } from '../input/time-zone';
import { LIMITS } from '../limits';

export type CellMaker = (value: unknown) => Cell;

export class CellTooLong extends Error {}

const PER_MILLISECOND = { MILLIS: 1n, MICROS: 1_000n, NANOS: 1_000_000n };
const JULIAN_DAY_OF_1970 = 2_440_588n;
/** A double keeps every whole number of fifteen digits. */
const SAFE_DIGITS = 1e15;

/** The types that hyparquet would round, or leave as bare counts. */
function ownTypeOf({ type, converted_type: converted, logical_type: logical }: SchemaElement) {
  if (type === 'INT96') return 'TIMESTAMP';
  const name = logical?.type ?? converted?.split('_')[0];
  return (['DECIMAL', 'DATE', 'TIME', 'TIMESTAMP'] as const).find((own) => own === name);
}

/** Has hyparquet leave those values as they are stored. */
export const withRawValues = (element: SchemaElement): SchemaElement =>
  ownTypeOf(element)
    ? { name: element.name, type_length: element.type_length, repetition_type: 'REQUIRED' }
    : element;

/** A point in time, which has no date until a time zone is chosen. */
export const isInstant = (element: SchemaElement) =>
  ownTypeOf(element) === 'TIMESTAMP' &&
  (element.logical_type?.type !== 'TIMESTAMP' || element.logical_type.isAdjustedToUTC);

export function cellMakerFor(element: SchemaElement, timeZone?: string): CellMaker {
  const { logical_type: logical } = element;
  switch (ownTypeOf(element)) {
    case 'DECIMAL': {
      const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0;
      return (value) => decimalCell(value as number | bigint | Uint8Array, scale);
    }
    case 'DATE':
      return dateCells() as CellMaker;
    case 'TIME':
      return (value) => clockText(millisecondsOf(element, value));
    case 'TIMESTAMP': {
      const [dayOf, cellOfDay] = [calendarOf(isInstant(element) ? timeZone : ''), dateCells()];
      return (value) => cellOfDay(dayOf(millisecondsOf(element, value)));
    }
    default:
      return element.type === 'FLOAT' ? (value) => cellOf(asWritten(value as number)) : cellOf;
  }
}

/** A column of ten million dates has a few hundred distinct ones, which share their cells. */
function dateCells(): (day: number) => Cell {
  const cells = new Map<number, Cell>();
  return (day) => {
    let cell = cells.get(day);
    if (!cell) {
      const text = new Date(day * MS_PER_DAY).toJSON()?.split('T')[0] ?? String(day);
      cells.set(day, (cell = { kind: 'date', text }));
    }
    return cell;
  };
}

/** Rounded down, so that the last microsecond of a day stays in it. */
function millisecondsOf(element: SchemaElement, value: unknown): number {
  const { type, converted_type: converted, logical_type: logical } = element;
  const count = BigInt(value as number | bigint);
  if (type === 'INT96') {
    const day = Number((count >> 64n) - JULIAN_DAY_OF_1970);
    return day * MS_PER_DAY + Number(BigInt.asIntN(64, count) / PER_MILLISECOND.NANOS);
  }
  const legacyUnit = converted?.endsWith('MICROS') ? 'MICROS' : 'MILLIS';
  const per = PER_MILLISECOND[logical && 'unit' in logical ? logical.unit : legacyUnit];
  return Number(count / per) - (count % per < 0n ? 1 : 0);
}

const clockText = (milliseconds: number) =>
  new Date(milliseconds).toJSON()?.slice(11, 19) ?? String(milliseconds);

/** One with more digits than a double keeps, as an ID may have, also keeps its text. */
function decimalCell(stored: number | bigint | Uint8Array, scale: number): Cell {
  const unscaled = stored instanceof Uint8Array ? bigEndian(stored) : stored;
  const small = Number(unscaled);
  if (Math.abs(small) < SAFE_DIGITS && scale < POWERS_OF_TEN.length) {
    return small / POWERS_OF_TEN[scale];
  }
  const digits = String(unscaled)
    .replace('-', '')
    .padStart(scale + 1, '0');
  const point = digits.length - scale;
  const decimals = digits.slice(point).replace(/0+$/, '');
  const text = `${small < 0 ? '-' : ''}${digits.slice(0, point)}${decimals && '.'}${decimals}`;
  const value = Number(text);
  const isKept = String(value) === text && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return isKept ? value : { kind: 'padded', text, value };
}

function bigEndian(bytes: Uint8Array): number | bigint {
  let value = bytes[0] > 127 ? -1 : 0;
  for (const byte of bytes) value = 256 * value + byte;
  if (Math.abs(value) < SAFE_DIGITS) return value;
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
}

/** A 32-bit 0.1 is 0.10000000149, and ten of those would break a budget of 1. */
function asWritten(value: number): number {
  const scale = POWERS_OF_TEN[6 - Math.floor(Math.log10(Math.abs(value)))] ?? NaN;
  const short = Math.round(value * scale) / scale;
  return Math.fround(short) === value ? short : value;
}

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') {
    const number = Number(value);
    return Number.isSafeInteger(number)
      ? number
      : { kind: 'padded', text: String(value), value: number };
  }
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  const content =
    typeof value === 'string' || value instanceof Uint8Array ? value : JSON.stringify(value);
  if (content.length > LIMITS.rowBytes) throw new CellTooLong();
  return typeof content === 'string' ? content : binaryText(Buffer.from(content));
}

/** Older writers do not mark text as such. Anything else, such as a hash, is written in hex. */
function binaryText(bytes: Buffer): string {
  const isText = isUtf8(bytes) && !/[^\P{Cc}\t\n\r]/u.test(bytes.toString());
  return bytes.toString(isText ? 'utf8' : 'hex');
}
