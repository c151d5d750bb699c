// Results to compare with: a row per instance, and per method a profit column and one of seconds.
import { isBlank, textOf } from './input/cell';
import { NumberReader, originAt } from './input/number-reader';
import { mismatchAt, problemAt, quote } from './input/problems';
import { describeName } from './instance-name';
import type { ReadOptions } from './read-options';
import { openCsvTable } from './tables/csv-table';
import { forEachRecord } from './tables/records';
import type { Row } from './tables/table';
import { wordsOf } from './tables/words';

export interface ReferenceFigures {
  readonly profit: number;
  readonly seconds: number | null;
}

export interface ReferenceResult {
  /** The stem of the instance's file. */
  readonly instance: string;
  /** By the name of the column: `exact`, `tabu` and so on. Those without a profit are left out. */
  readonly methods: Readonly<Record<string, ReferenceFigures>>;
  readonly note: string;
}

export async function readReferenceResults(
  path: string,
  options: ReadOptions = {},
): Promise<ReferenceResult[]> {
  const table = await openCsvTable(path, options);
  const namesIn = ({ cells }: Row) =>
    cells.map((cell) => wordsOf(textOf(cell).toLowerCase()).join(''));
  const header = table.head.find((row) => namesIn(row).includes('instance'));
  const names = header ? namesIn(header) : [];
  const methods = names.filter((name) => name === 'exact' || names.includes(`${name}seconds`));
  if (!header || methods.length === 0) {
    const expected = 'a header such as "instance,exact,exact_seconds"';
    throw mismatchAt(table.place(header?.line ?? 1), expected, 'no such columns');
  }

  const resultIn = ({ line, cells }: Row, numbers: NumberReader): ReferenceResult => {
    const numberUnder = (name: string) => {
      const column = names.indexOf(name);
      if (isBlank(cells[column])) return null;
      const origin = originAt(table.place(line, column), quote(textOf(header.cells[column])));
      return numbers.read(cells[column], 'signed', origin);
    };
    const figures = methods.flatMap((method) => {
      const profit = numberUnder(method);
      return profit === null
        ? []
        : [[method, { profit, seconds: numberUnder(`${method}seconds`) }]];
    });
    const name = textOf(cells[names.indexOf('instance')]);
    if (name === '') throw mismatchAt(table.place(line), 'the name of an instance', 'nothing');
    const note = textOf(cells[names.indexOf('note')]);
    return { instance: name.replace(/\.txt$/i, ''), methods: Object.fromEntries(figures), note };
  };

  const read = async (numbers: NumberReader) => {
    const results = new Map<string, ReferenceResult>();
    const width = names.indexOf(methods[methods.length - 1]) + 1;
    await forEachRecord(table, { header, width }, (row) => {
      const result = resultIn(row, numbers);
      const key = result.instance.toLowerCase();
      if (results.has(key)) {
        throw problemAt(table.place(row.line), `${quote(result.instance)} is listed twice.`);
      }
      results.set(key, result);
    });
    return [...results.values()];
  };
  return NumberReader.run(options.decimal, read, () => table.delimiter);
}

/** The result for an instance's file, whatever the letter case of its name. */
export function findReference(
  results: readonly ReferenceResult[],
  path: string,
): ReferenceResult | undefined {
  const stem = describeName(path).stem.toLowerCase();
  return results.find(({ instance }) => instance.toLowerCase() === stem);
}
