// Reopens what the first release stored. Its runs kept no data, its plans are a byte for each cell
// of clients × products, and it passed over every column, table and setting that it did not know.
import { previewCampaign, type TablePreview } from '../formats/campaign/preview';
import { hashOf } from '../formats/fingerprint';
import { openInstance } from '../formats/open-instance';
import type { ReadOptions } from '../formats/read-options';
import { CancelledError, UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import { offersOf } from '../model/offers';
import { emptyPlan, type Plan } from '../model/plan';
import type { Watch } from '../model/watch';
import { snapshotId } from './snapshot';

const OFFER_COLUMNS = ['cost', 'return', 'probability', 'value', 'eligible'];
const PRODUCT_TERMS = ['budget', 'minOffers', 'fixedCost', 'hurdle', 'pairedWith'];
const KNOWN_COLUMNS = new Set([
  'client',
  'product',
  'contactLimit',
  ...OFFER_COLUMNS,
  ...PRODUCT_TERMS,
]);
const KNOWN_TABLES = new Set(['clients', 'products', 'pairs', 'settings']);

function unknownParts({ name, role, columns }: TablePreview): string[] {
  if (!KNOWN_TABLES.has(role)) return [name];
  return columns.filter((it) => !KNOWN_COLUMNS.has(it.role)).map(({ header }) => header);
}

export interface FirstReleaseSource {
  readonly file: string;
  readonly readOptions: ReadOptions;
  /** Of its files as they are now. */
  readonly stamp: string;
  /** What the run recorded of them. */
  readonly then: { readonly stamp: string; readonly hash: string };
}

const PASSED_OVER =
  'An earlier Offerplan made this plan, and passed over columns, tables or settings that count ' +
  'today. Solve the campaign again for a plan that honours them.';

/**
 * The campaign as the first release saw it, or null if its files have changed since. Where that is
 * what today's reader sees too, it is today's instance, so that old and new runs share their data.
 */
export async function readAsFirstRelease(source: FirstReleaseSource, watch?: Watch) {
  const { file, readOptions, stamp, then } = source;
  const isUnchanged = (hash: string) => stamp === then.stamp || hash === then.hash;
  const today = await read(file, readOptions, watch).catch(unlessRefused);
  const old = await readWithoutUnknownParts(file, readOptions, today, watch).catch(
    async (error) => {
      const hash = await hashOf(file, readOptions).catch(unlessRefused);
      if (error instanceof CancelledError || isUnchanged(hash ?? '')) throw error;
      return null;
    },
  );
  if (!old || !isUnchanged(old.hash)) return null;
  if (today && isSameProblem(today.instance, old.instance)) {
    return { ...today, readDifferently: false };
  }
  const instance = { ...old.instance, notes: [PASSED_OVER, ...old.instance.notes] };
  return { instance, hash: old.hash, readDifferently: true };
}

async function read(file: string, options: ReadOptions, watch?: Watch) {
  const instance = await openInstance(file, { ...options, ...watch });
  return { instance, hash: await hashOf(file, options) };
}

type Reading = Awaited<ReturnType<typeof read>>;

function unlessRefused(error: unknown): null {
  if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
  return null;
}

async function readWithoutUnknownParts(
  file: string,
  options: ReadOptions,
  today: Reading | null,
  watch?: Watch,
): Promise<Reading> {
  const { tables } = await previewCampaign(file, { ...options, ...watch });
  const unused = new Set(tables.flatMap(unknownParts).filter(Boolean));
  for (;;) {
    try {
      const { instance, hash } =
        (unused.size === 0 && today) ||
        (await read(file, { ...options, unused: [...unused] }, watch));
      return { instance: { ...instance, rules: [], history: null, goal: 'profit' }, hash };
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
  const problemOf = (instance: Instance) => snapshotId({ ...instance, attributes: [], notes: [] });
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
