// Each table has a decimal mark of its own, since a folder's files may come from different programs.
import { markSuggestedBy, NumberReader, untilMarksSettle } from '../../input/number-reader';
import { markShownBy, spell, type DecimalMark } from '../../input/number-text';
import type { Table } from '../../tables/table';
import type { Layout } from '../layout';
import { sampleRows, withRole, type MappedTable } from '../mapped-table';

const COMMA = ','.charCodeAt(0);

export type NumbersOf = (table: Table) => NumberReader;

/** `marks` are those that the tables' numbers showed, by the tables' names. */
export async function withDecimalMarks<T>(
  layout: Layout,
  chosen: DecimalMark | undefined,
  read: (numbersOf: NumbersOf) => Promise<T>,
): Promise<{ read: T; marks: Map<string, DecimalMark> }> {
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
  const result = await untilMarksSettle(() => read(numbersOf), settle);
  const shown = [...readers].filter(([, { markCode }]) => markCode >= 0);
  const markOf = ({ markCode }: NumberReader) => (markCode === COMMA ? 'comma' : 'point');
  return {
    read: result,
    marks: new Map(shown.map(([{ name }, numbers]) => [name, markOf(numbers)])),
  };
}

/** Files with one delimiter were saved alike, so one may show the mark that another leaves open. */
export function markBeside(own: Table, { tables }: Layout): DecimalMark | null {
  const { delimiter } = own;
  const alike = tables.filter(({ table }) => delimiter && table.delimiter === delimiter);
  const marks = new Set(alike.flatMap(marksShownIn));
  const earlier = tables.find(({ table }) => table === own)?.decimal;
  return marks.size === 1 ? [...marks][0] : (earlier ?? null);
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
