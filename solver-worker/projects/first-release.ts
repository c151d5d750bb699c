// Reopens what the first release stored. Its runs kept no data, its plans are a byte for each cell
// of clients × products, and it passed over every column, table and setting that it did not know.
import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import {
  naturalOrder,
  understand,
  type Layout,
  type MappedTable,
  readCampaign,
  withSource,
} from '../formats/campaign';
import type { ColumnRole, TableRole } from '../formats/campaign/schema';
import { sniff } from '../formats/file-kind';
import { hashOf } from '../formats/fingerprint';
import { UNCALCULATED } from '../formats/input/cell';
import { openInstance, type OpenOptions } from '../formats/open-instance';
import type { ReadOptions } from '../formats/read-options';
import { openCsvTable } from '../formats/tables/csv-table';
import type { Row, RowOptions, Table } from '../formats/tables/table';
import { withWorkbook } from '../formats/xlsx/read';
import { CancelledError, UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import { offersOf } from '../model/offers';
import { emptyPlan, type Plan } from '../model/plan';
import type { Watch } from '../model/watch';
import { snapshotId } from './snapshot';

/** The tables and columns that it knew. */
const KNOWN: Partial<Record<TableRole, ColumnRole[]>> = {
  clients: [
    'client',
    'product',
    'contactLimit',
    'cost',
    'return',
    'probability',
    'value',
    'eligible',
  ],
  products: [
    'product',
    'budget',
    'minOffers',
    'fixedCost',
    'cost',
    'value',
    'hurdle',
    'pairedWith',
  ],
  pairs: ['product'],
  settings: [],
};
/** These only describe offers, so they can stay. */
const HARMLESS: ColumnRole[] = ['channel', 'date', 'attribute', 'ignored'];
const ITS_TABLE_FILES = /\.(csv|tsv|tab|txt)$/i;
const MOST_FILES_TRIED = 12;
const MOST_BYTES_HASHED = 2e9;

export interface FirstReleaseSource {
  readonly file: string;
  readonly readOptions: ReadOptions;
  /** Of its files as they are now. */
  readonly stamp: string;
  /** What the run recorded of them. */
  readonly then: { readonly stamp: string; readonly hash: string };
}

const PASSED_OVER =
  'An earlier Offerplan made this plan, and passed over or misread parts of its files that count ' +
  'today. Solve the campaign again for a plan that honours them.';

/**
 * The campaign as the first release saw it, or null if its files have changed since. Where that is
 * what today's reader sees too, it is today's instance, so that old and new runs share their data.
 */
export async function readAsFirstRelease(source: FirstReleaseSource, watch?: Watch) {
  const { file, readOptions, stamp, then } = source;
  const options = { ...readOptions, ...watch };
  const layout = await withSource<Layout | null>(file, options, {
    text: async () => null,
    campaign: async (found) => found,
  }).catch(unlessRefused);
  const kind = statSync(file).isDirectory() ? 'folder' : (await sniff(file, options)).kind;
  const { all, likely } = filesAround(file, kind, layout);
  const files =
    (await filesWithHash(then.hash, all, likely, watch)) ?? (stamp === then.stamp && likely);
  if (!files) return null;

  const today = await openInstance(file, options).catch(unlessRefused);
  if (today && !layout) return { instance: today, hash: then.hash, readDifferently: false };
  const readTables = (tables: Table[]) => readKnownParts(file, tables.map(atFaceValue), options);
  const read = await (kind === 'zip'
    ? withWorkbook(file, (workbook) => workbook.openTables(watch).then(readTables))
    : Promise.all(files.map((each) => openCsvTable(each, options))).then(readTables));
  const old: Instance = { ...read, rules: [], history: null, goal: 'profit' };
  if (today && isSameProblem(today, old)) {
    return { instance: today, hash: await hashOf(file, readOptions), readDifferently: false };
  }
  const instance = { ...old, notes: [PASSED_OVER, ...old.notes] };
  return { instance, hash: then.hash, readDifferently: true };
}

function unlessRefused(error: unknown): null {
  if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
  return null;
}

function unknownParts({ table, role, columns }: MappedTable): string[] {
  const known = KNOWN[role];
  if (!known) return role === 'ignored' ? [] : [table.name];
  return columns
    .filter((column) => !known.includes(column.role) && !HARMLESS.includes(column.role))
    .map(({ header }) => `${table.name}: ${header}`);
}

/** The files that it may have read, in its order, and those that it most likely did. */
function filesAround(path: string, kind: string, layout: Layout | null) {
  const isFolder = kind === 'folder';
  if (!isFolder && kind !== 'other-text') return { all: [path], likely: [path] };
  const folder = isFolder ? path : dirname(path);
  const all = readdirSync(folder)
    .filter((name) => ITS_TABLE_FILES.test(name) || join(folder, name) === path)
    .sort(naturalOrder)
    .map((name) => join(folder, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  const known = layout?.tables.flatMap(({ role, table }) => (KNOWN[role] && table.files) || []);
  return { all, likely: all.filter((file) => known?.includes(file)) };
}

/**
 * A run recorded the hash of the files that were read, one after another. Finding the set with that
 * hash proves them unchanged, and tells which of a folder's tables were passed over.
 */
async function filesWithHash(wanted: string, all: string[], likely: string[], watch?: Watch) {
  const inDoubt = [...likely, ...all.filter((it) => !likely.includes(it))].slice(
    0,
    MOST_FILES_TRIED,
  );
  const departures = inDoubt
    .reduce<string[][]>((sets, file) => sets.flatMap((set) => [set, [...set, file]]), [[]])
    .sort((a, b) => a.length - b.length);
  let hashed = 0;
  for (const departure of departures) {
    const files = all.filter((file) => likely.includes(file) !== departure.includes(file));
    const hash = createHash('sha256');
    for (const file of files) {
      for await (const chunk of createReadStream(file)) {
        if (watch?.stopRequested?.()) throw new CancelledError();
        hash.update(chunk);
        hashed += chunk.length;
      }
    }
    if (hash.digest('hex') === wanted) return files;
    if (hashed > MOST_BYTES_HASHED) break;
  }
  return null;
}

/** It took a hidden sheet like any other, and the 0 of a formula that was never calculated for 0. */
function atFaceValue(table: Table): Table {
  const plain = (rows: readonly Row[]) =>
    rows.map((row) => ({ ...row, cells: row.cells.map((it) => (it === UNCALCULATED ? 0 : it)) }));
  async function* rows(options?: RowOptions) {
    for await (const batch of table.rows(options)) yield plain(batch);
  }
  return table.delimiter === null
    ? { ...table, hidden: false, head: plain(table.head), rows }
    : table;
}

/** Whatever today's reader honours anew, or refuses for looking like a rule, is left unused. */
async function readKnownParts(path: string, tables: Table[], given: OpenOptions) {
  const { tables: mapped } = await understand(tables, given, basename(path));
  const unused = new Set(mapped.flatMap(unknownParts));
  for (;;) {
    const options = { ...given, keepTotalRows: true, unused: [...unused] };
    try {
      return await readCampaign(path, await understand(tables, options, basename(path)), options);
    } catch (error) {
      const before = unused.size;
      for (const remedy of error instanceof UserError ? error.fault.remedies : []) {
        if (remedy.kind === 'leave-unused') unused.add(remedy.name);
      }
      if (unused.size === before) throw error;
    }
  }
}

/** Whether the two allow the same plans and value them alike. Further columns only describe. */
function isSameProblem(one: Instance, other: Instance): boolean {
  const problemOf = (instance: Instance) =>
    snapshotId({
      ...instance,
      attributes: [],
      notes: [],
      suppression: undefined,
      schema: undefined,
    });
  return problemOf(one) === problemOf(other);
}

export function planOfCells(instance: Instance, cells: Plan): Plan {
  const { clients, products, index } = instance;
  if (cells.offers.length !== clients * products) {
    throw new UserError('The plan was made for other clients or products.');
  }
  if (!index) return cells;
  const plan = emptyPlan(instance);
  cells.offers.forEach((made, cell) => {
    if (!made) return;
    const offers = offersOf(instance, Math.floor(cell / products), cell % products);
    if (offers.length !== 1) throw new UserError('The plan makes an offer that is not possible.');
    plan.offers[offers[0]] = 1;
  });
  return plan;
}
