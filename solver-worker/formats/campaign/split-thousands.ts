// An unquoted 1,200 in a row that also lacks its last cell leaves the count of cells right. It
// shows only in that the row fits the other rows better once the two halves are joined again.
import { isBlank, textOf, type Cell } from '../input/cell';
import { spell } from '../input/number-text';
import { problemAt, quote } from '../input/problems';
import type { Row } from '../tables/table';
import { NUMERIC_ROLES, sampleRows, type MappedTable } from './mapped-table';

const THOUSANDS = /^[^\w.,]{0,2}[1-9]\d{0,2}$/;
const UNITS = /^\d{3}(\.\d+)?$/;
/** A number misfits a column if it is this many times beyond all the others. */
const FAR = 5;
/** From here on, rows that all have every cell were written by a program, which quotes. */
const MANY_ROWS = 30;

const sizeOf = (cell: Cell | undefined) => Math.abs(spell(textOf(cell))?.point ?? NaN);

/** Makes a check that refuses such a row. */
export function splitThousandsCheck(mapped: MappedTable): (row: Row) => void {
  const sample = sampleRows(mapped);
  const width = mapped.columns.length;
  const isRagged = sample.some(({ cells }) => cells.length < width);
  const amounts = mapped.columns.filter(({ role }) => NUMERIC_ROLES.includes(role));
  const profiles = mapped.columns.map(({ position }) =>
    sample
      .filter(({ cells }) => !isBlank(cells[position]))
      .map(({ line, cells }) => ({ line, size: sizeOf(cells[position]) })),
  );

  /** 1 for a number of another size than the column's others, and 2 for one among words. */
  const misfit = (line: number, cell: Cell | undefined, position: number) => {
    if (isBlank(cell)) return 0;
    const others = profiles[position].filter((it) => it.line !== line).map(({ size }) => size);
    const [size, sizes] = [sizeOf(cell), others.filter((it) => !Number.isNaN(it))];
    if (others.length === 0) return amounts.includes(mapped.columns[position]) ? 0 : 1;
    if (Number.isNaN(size)) return sizes.length === others.length ? 2 : 0;
    if (sizes.length === 0) return 2;
    return Number(
      size > FAR * Math.max(1, ...sizes) || FAR * Math.max(1, size) < Math.min(...sizes),
    );
  };
  const misfits = (line: number, cells: readonly Cell[], from: number) =>
    cells.slice(from, width).reduce((sum: number, it, at) => sum + misfit(line, it, from + at), 0);

  return ({ line, cells }) => {
    if (cells.length > width) return;
    for (const { position: at } of amounts) {
      const [left, right] = [cells[at], cells[at + 1]];
      if (typeof left !== 'string' || typeof right !== 'string') continue;
      if (!UNITS.test(right) || !THOUSANDS.test(left.trim())) continue;
      const isPadded = right[0] === '0' && amounts.some(({ position }) => position === at + 1);
      const joined = [...cells.slice(0, at), left + right, ...cells.slice(at + 2)];
      const asRead = misfits(line, cells, at) + (isPadded ? 2 : 0);
      const needed = isRagged ? 1 : sample.length < MANY_ROWS ? 2 : 3;
      if (asRead < needed || asRead <= misfits(line, joined, at)) continue;
      throw problemAt(
        mapped.table.place(line, at),
        `${quote(`${left},${right}`)} looks like one number that its comma has split over two ` +
          `columns. Put quotes around it or, if they are two, write the first as ${left.trim()}.0.`,
      );
    }
  };
}
