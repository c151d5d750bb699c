// Reopens what the first release stored. Its runs kept no data, its plans are a byte for each cell
// of clients × products, and it passed over every column, table and setting that it did not know.
import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  filesKnownToFirstRelease,
  naturalOrder,
  readAsFirstReleaseDid,
  withSource,
  type Layout,
} from '../formats/campaign';
import { sniff } from '../formats/file-kind';
import { hashOf } from '../formats/fingerprint';
import { openInstance } from '../formats/open-instance';
import type { ReadOptions } from '../formats/read-options';
import { openCsvTable } from '../formats/tables/csv-table';
import type { Table } from '../formats/tables/table';
import { withWorkbook } from '../formats/xlsx/read';
import { CancelledError, UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import { offersOf } from '../model/offers';
import { emptyPlan, type Plan } from '../model/plan';
import type { Watch } from '../model/watch';
import { isSameProblem } from './same-problem';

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

export const PASSED_OVER =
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
  const readTables = (tables: Table[]) => readAsFirstReleaseDid(file, tables, options);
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

export function unlessRefused(error: unknown): null {
  if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
  return null;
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
  const known = layout && filesKnownToFirstRelease(layout);
  return { all, likely: all.filter((file) => known?.includes(file)) };
}

/**
 * A run recorded the hash of the files that were read, one after another. Finding the set with that
 * hash proves them unchanged, and tells which of a folder's tables were passed over.
 */
export async function filesWithHash(
  wanted: string,
  all: string[],
  likely: string[],
  watch?: Watch,
) {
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
