// Takes how a campaign is read over to another file of scores.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { writeAtomically } from '../files/atomic-write';
import { makeFolder } from '../files/make-folder';
import {
  mayBeTable,
  type Layout,
  withRole,
  type MappedTable,
  addsFacts,
  givesReturns,
  isRosterLike,
  withSource,
} from '../formats/campaign';
import type { CampaignSchema, DeclaredTable } from '../formats/campaign/schema';
import { textOf, type Cell } from '../formats/input/cell';
import { numberText } from '../formats/input/number-text';
import type { ReadOptions } from '../formats/read-options';
import { packTable } from '../formats/tables/kept-table';
import { withoutTableType } from '../formats/tables/open-table';
import { firstRows, type Table } from '../formats/tables/table';
import { keyOf } from '../formats/tables/words';
import { CancelledError, UserError } from '../model/errors';
import { checkpoint, type Watch } from '../model/watch';
import { isSameFlag, optOutColumns, optOutsOf } from './opt-out-columns';

/** A longer table is kept in a file, since every run repeats the typed ones. */
const MOST_ROWS_TYPED = 2000;

export interface CarryOver {
  readonly from: { readonly file: string; readonly readOptions: ReadOptions };
  readonly to: string;
  /** Tables that the user does not want taken along. */
  readonly leaveOut: readonly string[];
  /** The folder for copies of long tables. */
  readonly keptIn: string;
  /** The project has copies of the old campaign's noes, so only its columns of consent go along. */
  readonly hasOptOuts?: boolean;
}

/** Null for instance text, and for a source that is gone or cannot be opened. */
export async function inLayout<T>(
  file: string,
  options: ReadOptions,
  use: (layout: Layout) => Promise<T>,
) {
  let isOpen = false;
  try {
    const campaign = (layout: Layout) => ((isOpen = true), use(layout));
    return await withSource(file, options, { text: async () => null, campaign });
  } catch (error) {
    if (!isOpen && error instanceof UserError && !(error instanceof CancelledError)) return null;
    throw error;
  }
}

const isOwn = ({ table }: MappedTable) => table.files?.length !== 0;
const kindOf = (mapped: MappedTable) => (givesReturns(mapped) ? 'scores' : mapped.role);
/** Apart from "Products" and "Settings", which the user types. */
const carriedName = (name: string) => `${withoutTableType(name)}.csv`;

/** The name of the table of scores, even where its columns are not understood. */
function scoresIn({ tables }: Layout, file: string, butNot?: string): string | undefined {
  const read = tables.filter((it) => isOwn(it) && !it.table.files?.includes(butNot ?? ''));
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

/** What was worked out of the scores and clients. The user's corrections go along as read options. */
function guessesIn(schema: CampaignSchema): CampaignSchema {
  const isGuessed = ({ role, columns }: DeclaredTable) =>
    role === 'clients' && !columns.some(({ chosen }) => chosen);
  const tables = schema.tables.map((it) =>
    isGuessed(it) ? it : { ...it, digest: '', columns: [] },
  );
  return { ...schema, tables, choices: {} };
}

/** Without the tables that earlier refreshes took along. */
function withoutCarried({ typed = {}, ...options }: ReadOptions): ReadOptions {
  const own = Object.entries(typed).filter(([name]) => name !== carriedName(name));
  return { ...options, kept: undefined, ...(own.length > 0 && { typed: Object.fromEntries(own) }) };
}

/** Whether `fresh` is this month's version of `old`. A list of opt-outs gives way only to its namesake. */
function replaces(fresh: MappedTable, old: MappedTable): boolean {
  if (kindOf(fresh) !== kindOf(old)) return false;
  const [one, other] = [fresh, old].map(({ table }) => keyOf(withoutTableType(table.name)));
  if (one === other) return true;
  const share = (role: 'group' | 'attribute' | 'contactLimit') =>
    withRole(old, role).some(({ header }) =>
      withRole(fresh, role).some((it) => keyOf(it.header) === keyOf(header)),
    );
  if (old.role === 'groups') return share('group');
  if (old.role === 'clients') return share('attribute') || share('contactLimit');
  return old.role !== 'do-not-contact';
}

const typedText = (cell: Cell) => (typeof cell === 'number' ? numberText(cell) : textOf(cell));

/** With its blank rows, so that its lines keep their numbers. Null if it is too long. */
async function cellsOf(table: Pick<Table, 'rows'>): Promise<string[][] | null> {
  const rows = await firstRows(table.rows(), MOST_ROWS_TYPED + 1);
  const length = rows.at(-1)?.line ?? 0;
  if (length > MOST_ROWS_TYPED) return null;
  const cells = Array.from({ length }, (): string[] => []);
  for (const row of rows) cells[row.line - 1] = Array.from(row.cells, typedText);
  return cells;
}

type Copied = Pick<Table, 'name' | 'rows' | 'delimiter' | 'from1904'>;

/** A table called "Clients" must list every client, which last month's cannot. One of details need not. */
function copyName(mapped: MappedTable, { rosters }: Layout): string {
  const name = `${withoutTableType(mapped.table.name)} details.csv`;
  const asDetails = { ...mapped, table: { ...mapped.table, name } };
  const isFreed =
    rosters.includes(mapped) &&
    addsFacts(asDetails) &&
    !isRosterLike(asDetails, { mapping: {}, typed: [] });
  return isFreed ? name : carriedName(mapped.table.name);
}

async function withCopy(
  options: ReadOptions,
  { table, name }: { table: Copied; name: string },
  keptIn: string,
  watch: Watch,
) {
  const named = renamed(options, table.name, name);
  const cells = await cellsOf(table);
  if (cells) return { ...named, typed: { ...named.typed, [name]: cells } };
  const { id, chunks } = await packTable({ ...table, rows: () => table.rows(watch) });
  makeFolder(keptIn);
  if (!existsSync(join(keptIn, id)))
    await writeAtomically(join(keptIn, id), (write) => chunks.forEach((chunk) => write(chunk)));
  return { ...named, kept: { ...named.kept, [name]: id }, keptIn };
}

/** The fresh columns that may replace `mapped`'s opt-outs: not those that only renew another table's. */
function restatedColumns(
  mapped: MappedTable,
  old: readonly MappedTable[],
  fresh: readonly MappedTable[],
) {
  return fresh.flatMap((table) => {
    const isNextOf = (it: MappedTable) =>
      (givesReturns(table) && givesReturns(it)) || replaces(table, it);
    const renewed = isNextOf(mapped) ? [] : old.filter(isNextOf).flatMap(optOutColumns);
    return optOutColumns(table).filter((column) => !renewed.some((it) => isSameFlag(it, column)));
  });
}

/** The old campaign's tables that `fresh` has nothing in place of, each with the name of its copy. */
function tablesToCopy(
  old: Layout,
  fresh: readonly MappedTable[],
  { leaveOut, hasOptOuts }: CarryOver,
) {
  const statedFor = (it: MappedTable) => [
    ...restatedColumns(it, old.tables, fresh),
    ...(hasOptOuts ? withRole(it, 'doNotContact') : []),
  ];
  const isRestated = (it: MappedTable) =>
    it.role === 'clients' &&
    optOutColumns(it).length === it.columns.length - 1 &&
    !optOutsOf(it, statedFor(it));
  const lacking = old.tables.filter(
    (it) =>
      !['scores', 'ignored'].includes(kindOf(it)) &&
      !(hasOptOuts && it.isList) &&
      !isRestated(it) &&
      !fresh.some((other) => replaces(other, it)),
  );
  const taken = lacking.filter(({ table }) => !leaveOut.includes(table.name));
  const optOuts = old.tables
    .filter((it) => !taken.includes(it) && !(hasOptOuts && it.isList))
    .flatMap((it) => optOutsOf(it, statedFor(it)) ?? []);
  return [
    ...lacking.map((it) => ({ table: it.table, name: copyName(it, old) })),
    ...optOuts.map((table) => ({ table, name: carriedName(table.name) })),
  ];
}

/**
 * The old corrections and typed tables, and copies of the old campaign's further tables, such as its
 * products, rules and opt-outs, where the new file brings none in their place. `isWhole` is false if
 * the old campaign may have had tables that can no longer be read.
 */
export async function carryOver(request: CarryOver, watch: Watch = {}) {
  const { from, to, leaveOut, keptIn } = request;
  const bare = withoutCarried(from.readOptions);
  const { encoding, typed } = bare;
  const scores = await inLayout(to, { encoding, typed }, async (layout) => scoresIn(layout, to));
  const forNew = (options: ReadOptions, oldScores = basename(from.file)) =>
    renamed(options, oldScores, scores ?? basename(to));
  // Last month's scores may have been put away, and the tables beside them left.
  const isPutAway = !existsSync(from.file) && mayBeTable(basename(from.file));
  const place = isPutAway ? dirname(from.file) : from.file;

  const carried = await inLayout(place, from.readOptions, async (layout) => {
    const oldScores = isPutAway ? undefined : scoresIn(layout, from.file, to);
    let readOptions = forNew(bare, oldScores);
    const asBefore = forNew(from.readOptions, oldScores);
    const alone = await inLayout(to, readOptions, async ({ tables }) => tables);
    // Without last month's products, a file with a column for each may not be understood.
    const helped = await inLayout(to, asBefore, async ({ tables }) => tables.filter(isOwn));
    if (!alone || !helped) return { readOptions: asBefore, tables: [], isWhole: true };

    // A folder with no scores stands for its one workbook, which was no part of the campaign.
    const tables = layout.tables.filter(({ table }) => !isPutAway || table.files);
    const copies = tablesToCopy({ ...layout, tables }, [...alone, ...helped], request);
    const copied = copies.filter(({ table }) => !leaveOut.includes(table.name));
    for (const [at, copy] of copied.entries()) {
      const onProgress = (part: number) => checkpoint(watch, (at + part) / copied.length);
      readOptions = await withCopy(readOptions, copy, keptIn, { ...watch, onProgress });
    }
    return {
      readOptions: { ...readOptions, schema: guessesIn(layout.schema) },
      tables: copies.map(({ table }) => ({ name: table.name })),
      isWhole: true,
    };
  });
  return carried ?? { readOptions: forNew(from.readOptions), tables: [], isWhole: false };
}
