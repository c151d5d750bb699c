// What number formats change about a cell's meaning: percentages, dates, and IDs padded with zeros.
import type { Cell } from '../input/cell';
import { MS_PER_DAY } from '../input/date-text';
import { dayOfSerial } from '../input/dates';
import { percentText } from '../input/number-text';
import type { Archive } from './read-archive';

/** Null leaves the number as it is. */
export type NumberStyle = ((value: number) => Cell) | null;

/** The formats that Excel knows by number alone. */
const BUILT_IN_PERCENT = /^(9|10)$/;
const BUILT_IN_DATE = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;
const LITERALS = /"[^"]*"|\\.|\[[^\]]*\]|[_*]./g;

/** By a cell's style number. */
export async function readNumberStyles(
  archive: Archive,
  part: string,
  from1904: boolean,
): Promise<NumberStyle[]> {
  const asDate = (serial: number) => dateCell(serial, from1904);
  const codes = new Map<string, string>();
  const formatIds: string[] = [];
  let list = '';
  await archive.parse(part, {
    open(tag, { numFmtId = '0', formatCode = '' }) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(tag)) list = tag;
      else if (tag === 'numFmt' && list === 'numFmts') codes.set(numFmtId, formatCode);
      else if (tag === 'xf' && list === 'cellXfs') formatIds.push(numFmtId);
    },
  });
  return formatIds.map((id) => {
    const code = codes.get(id);
    if (code !== undefined) return styleOfCode(code.split(';')[0], asDate);
    if (BUILT_IN_PERCENT.test(id)) return asPercent;
    return BUILT_IN_DATE.test(id) ? asDate : null;
  });
}

function styleOfCode(code: string, asDate: NumberStyle): NumberStyle {
  const symbols = code.replace(LITERALS, '');
  if (symbols.includes('%')) return asPercent;
  if (/^[ymdhs\W]*[ymdhs][ymdhst\W0]*(am\/pm)?$/i.test(symbols)) return asDate;
  return /^[- ]*0[- 0]*0$/.test(symbols) ? (value) => padded(value, code) : null;
}

function asPercent(value: number): Cell {
  return { kind: 'percent', text: percentText(value), value };
}

function dateCell(serial: number, from1904: boolean): Cell {
  const date = new Date(dayOfSerial(serial, from1904) * MS_PER_DAY);
  return { kind: 'date', text: date.toJSON()?.slice(0, 10) ?? String(serial) };
}

/** Shows 700 as Excel does under a format such as 00000 or "C"-0000. */
function padded(value: number, code: string): Cell {
  if (!Number.isSafeInteger(value) || value < 0) return value;
  const pieces: string[] = code.match(new RegExp(`${LITERALS.source}|.`, 'g')) ?? [];
  const digits = [...String(value)];
  const firstZero = pieces.indexOf('0');
  const text = pieces.reduceRight((shown, piece, at) => {
    if (piece !== '0') return piece.replace(/^[[_*].+|^\\|"/g, '') + shown;
    return (digits.splice(at === firstZero ? 0 : -1).join('') || '0') + shown;
  }, '');
  return { kind: 'padded', text, value };
}
