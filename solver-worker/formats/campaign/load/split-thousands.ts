// An unquoted 1,200 in a row that also lacks its last cell leaves the count of cells right. It
// shows only in that the row fits the other rows better once the two halves are joined again.
import { isBlank, textOf, type Cell } from '../../input/cell';
import { spell } from '../../input/number-text';
import { problemAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import {
  filledCells,
  NUMERIC_ROLES,
  sampleRows,
  withRole,
  type MappedTable,
} from '../mapped-table';

const THOUSANDS = /^[^\w.,]{0,2}[1-9]\d{0,2}$/;
const UNITS = /^\d{3}(\.\d+)?$/;
/** A number misfits a column if it is this many times beyond all the others. */
const FAR = 5;
/** From here on, rows that all have every cell were written by a program, which quotes. */
const MANY_ROWS = 30;

const sizeOf = (cell: Cell | undefined) =>
  Math.abs(typeof cell === 'number' ? cell : (spell(textOf(cell))?.point ?? NaN));

/** In a large table, amounts are numbers already. */
const isThousands = (cell: Cell | undefined) =>
  typeof cell === 'number'
    ? cell >= 1 && cell < 1000 && Number.isInteger(cell)
    : typeof cell === 'string' && THOUSANDS.test(cell.trim());
const isUnits = (cell: Cell | undefined) =>
  typeof cell === 'number'
    ? cell >= 100 && cell < 1000
    : typeof cell === 'string' && UNITS.test(cell);

export const mayBeSplit = (cell: Cell | undefined, next: Cell | undefined) =>
  isThousands(cell) && isUnits(next);

/** What a column's filled cells are like. */
function profileOf(rows: readonly Row[], position: number) {
  const all = filledCells(rows, position).map(sizeOf);
  const sizes = all.filter((it) => !Number.isNaN(it));
  return {
    filled: all.length,
    numbers: sizes.length,
    least: Math.min(...sizes),
    most: Math.max(1, ...sizes),
  };
}

/** Makes a check that refuses such a row. */
export function splitThousandsCheck(mapped: MappedTable): (row: Row) => void {
  const sample = sampleRows(mapped);
  const width = mapped.columns.length;
  const isRagged = sample.some(({ cells }) => cells.length < width);
  const needed = isRagged ? 1 : sample.length < MANY_ROWS ? 2 : 3;
  const amounts = withRole(mapped, ...NUMERIC_ROLES).map(({ position }) => position);
  const profilesOf = (rows: Row[]) => mapped.columns.map((it) => profileOf(rows, it.position));
  const whole = profilesOf(sample);
  const lastSampled = sample.at(-1)?.line ?? 0;

  /** 1 for a number of another size than the column's others, and 2 for one among words. */
  const misfit = (profiles: typeof whole, cell: Cell | undefined, position: number) => {
    if (isBlank(cell)) return 0;
    const { filled, numbers, least, most } = profiles[position];
    const size = sizeOf(cell);
    if (filled === 0) return amounts.includes(position) ? 0 : 1;
    if (Number.isNaN(size)) return numbers === filled ? 2 : 0;
    if (numbers === 0) return 2;
    return Number(size > FAR * most || FAR * Math.max(1, size) < least);
  };
  const misfits = (profiles: typeof whole, cells: readonly Cell[], from: number) => {
    let sum = 0;
    for (let at = from; at < width; at++) sum += misfit(profiles, cells[at], at);
    return sum;
  };

  return ({ line, cells }) => {
    if (cells.length > width) return;
    let profiles: typeof whole | undefined;
    for (let index = 0; index < amounts.length; index++) {
      const at = amounts[index];
      const cell = cells[at];
      if (!mayBeSplit(cell, cells[at + 1])) continue;
      // Among very many rows some are odd by chance, so the joined number must fit its column.
      const isBulk = typeof cell === 'number';
      if (isBulk && 1000 * cell > FAR * whole[at].most) continue;
      const [left, right] = [textOf(cell), textOf(cells[at + 1])];
      profiles ??= line > lastSampled ? whole : profilesOf(sample.filter((it) => it.line !== line));
      const isPadded = right[0] === '0' && amounts.includes(at + 1);
      const asRead = misfits(profiles, cells, at) + (isPadded ? 2 : 0);
      const joined = [...cells.slice(0, at), left + right, ...cells.slice(at + 2)];
      if (asRead < needed || misfits(profiles, joined, at) >= (isBulk ? 1 : asRead)) continue;
      throw problemAt(
        mapped.table.place(line, at),
        `${quote(`${left},${right}`)} looks like one number that its comma has split over two ` +
          `columns. Put quotes around it or, if they are two, write the first as ${left}${isBulk ? 'e0' : '.0'}.`,
      );
    }
  };
}
