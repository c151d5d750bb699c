// Takes how a campaign is read over to another file of scores.
import { basename } from 'node:path';
import type { Layout } from '../formats/campaign/layout';
import type { MappedTable } from '../formats/campaign/mapped-table';
import { givesReturns } from '../formats/campaign/table-choice';
import { textOf } from '../formats/input/cell';
import type { ReadOptions } from '../formats/read-options';
import { withSource } from '../formats/source';
import { withoutTableType } from '../formats/tables/open-table';
import { firstRows, type Table } from '../formats/tables/table';
import { CancelledError, UserError } from '../model/errors';

/** A longer table belongs in a file, not in the project's settings. */
const MOST_ROWS_CARRIED = 20_000;

export interface CarryOver {
  readonly from: { readonly file: string; readonly readOptions: ReadOptions };
  readonly to: string;
  /** Tables that the user does not want taken along. */
  readonly leaveOut: readonly string[];
}

/** Null for instance text, and for a source that is gone or cannot be opened. */
async function inLayout<T>(
  file: string,
  options: ReadOptions,
  use: (layout: Layout) => Promise<T>,
) {
  try {
    return await withSource(file, options, { text: async () => null, campaign: use });
  } catch (error) {
    if (error instanceof UserError && !(error instanceof CancelledError)) return null;
    throw error;
  }
}

const isTyped = ({ table }: MappedTable) => table.files?.length === 0;
const kindOf = (mapped: MappedTable) => (givesReturns(mapped) ? 'scores' : mapped.role);

/** The name of the table of scores, even where its columns are not understood. */
function scoresIn({ tables }: Layout, file: string): string | undefined {
  const read = tables.filter((mapped) => !isTyped(mapped));
  const own = read.find(({ table }) => table.name === basename(file));
  return (own ?? read.find(givesReturns) ?? read[0])?.table.name;
}

function renamed(options: ReadOptions, from: string, to: string): ReadOptions {
  const { mapping, unused } = options;
  const rename = (name: string) =>
    name === from || name.startsWith(`${from}: `) ? to + name.slice(from.length) : name;
  // A correction that left the new file out, as a rival of the old one, must go.
  const kept = Object.entries(mapping ?? {}).filter(([name]) => name !== to || from === to);
  return {
    ...options,
    ...(mapping && { mapping: Object.fromEntries(kept.map(([name, it]) => [rename(name), it])) }),
    ...(unused && { unused: unused.filter((name) => name !== to).map(rename) }),
  };
}

/** With its blank rows, so that its lines keep their numbers. Null if it is too long. */
async function cellsOf(table: Table): Promise<string[][] | null> {
  const rows = await firstRows(table.rows(), MOST_ROWS_CARRIED + 1);
  const length = rows.at(-1)?.line ?? 0;
  if (length > MOST_ROWS_CARRIED) return null;
  const cells = Array.from({ length }, (): string[] => []);
  for (const row of rows) cells[row.line - 1] = Array.from(row.cells, textOf);
  return cells;
}

/**
 * The old corrections and typed tables, and as further typed tables those of the old campaign,
 * such as its products and rules, of which the new file brings none.
 */
export async function carryOver({ from, to, leaveOut }: CarryOver) {
  const old = await inLayout(from.file, from.readOptions, async (layout) => {
    const tables = [];
    for (const mapped of layout.tables) {
      const kind = kindOf(mapped);
      if (isTyped(mapped) || kind === 'scores' || kind === 'ignored') continue;
      tables.push({ name: mapped.table.name, kind, cells: await cellsOf(mapped.table) });
    }
    return { scores: scoresIn(layout, from.file), tables };
  });
  const { encoding, typed } = from.readOptions;
  const scores = await inLayout(to, { encoding, typed }, async (layout) => scoresIn(layout, to));
  const oldScores = old?.scores ?? basename(from.file);
  let readOptions = renamed(from.readOptions, oldScores, scores ?? basename(to));

  const present = await inLayout(to, readOptions, async ({ tables }) => tables.map(kindOf));
  const lacking = present && old ? old.tables.filter(({ kind }) => !present.includes(kind)) : [];
  for (const { name, cells } of lacking) {
    if (!cells || leaveOut.includes(name)) continue;
    // Apart from "Products" and "Settings", which the user types.
    const typedName = `${withoutTableType(name)}.csv`;
    readOptions = renamed(readOptions, name, typedName);
    readOptions.typed = { ...readOptions.typed, [typedName]: cells };
  }
  return { readOptions, tables: lacking.map(({ name, cells }) => ({ name, tooLong: !cells })) };
}
