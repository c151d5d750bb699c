// Each table has a decimal mark of its own, since a folder's files may come from different programs.
import { markShownBy, spell, type DecimalMark } from '../../input/number-text';
import { markSuggestedBy, NumberReader, untilMarksSettle } from '../../input/number-reader';
import type { Table } from '../../tables/table';
import type { Layout } from '../detect/layout';
import { sampleRows, withRole, type MappedTable } from '../mapped-table';

export type NumbersOf = (table: Table) => NumberReader;

export function withDecimalMarks<T>(
  layout: Layout,
  chosen: DecimalMark | undefined,
  read: (numbersOf: NumbersOf) => Promise<T>,
): Promise<T> {
  const readers = new Map<Table, NumberReader>();
  const numbersOf = (table: Table) => {
    const numbers = readers.get(table) ?? new NumberReader(chosen);
    readers.set(table, numbers);
    return numbers;
  };
  const settle = () => {
    for (const [table, numbers] of readers) {
      numbers.settle((text) => markBeside(table, layout) ?? markSuggestedBy(table.delimiter, text));
    }
  };
  return untilMarksSettle(() => read(numbersOf), settle);
}

/** Files with one delimiter were saved alike, so one may show the mark that another leaves open. */
export function markBeside({ delimiter }: Table, { tables }: Layout): DecimalMark | null {
  const alike = tables.filter(({ table }) => delimiter && table.delimiter === delimiter);
  const marks = new Set(alike.flatMap(marksShownIn));
  return marks.size === 1 ? [...marks][0] : null;
}

function marksShownIn(mapped: MappedTable): DecimalMark[] {
  // A file of one column has no delimiter to go by.
  const isSettings = mapped.role === 'settings' && mapped.columns.length > 1;
  const columns = isSettings
    ? mapped.columns
    : withRole(
        mapped,
        'cost',
        'return',
        'profit',
        'probability',
        'value',
        'budget',
        'fixedCost',
        'hurdle',
      );
  return sampleRows(mapped).flatMap(({ cells }) =>
    columns.flatMap(({ position }) => {
      const spelling = spell(String(cells[position]));
      return (spelling && markShownBy(spelling)) ?? [];
    }),
  );
}
