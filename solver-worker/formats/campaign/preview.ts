import { CancelledError, UserError, type Fault } from '../../model/errors';
import { productLabel, type Instance } from '../../model/instance';
import type { Watch } from '../../model/watch';
import { isBlank, textOf } from '../input/cell';
import type { ReadOptions } from '../read-options';
import { withSource } from '../source';
import { summarise, type InstanceSummary } from '../summary';
import { readInstanceText } from '../text/read';
import { defaultNotes, layoutNotes } from './assumptions';
import { OpenCatalogue } from './catalogue';
import { forEachDataRow } from './data-rows';
import type { Layout } from './layout';
import { sampleRows, withRole, type MappedTable } from './mapped-table';
import type { ColumnMapping, TableRole } from './mapping';
import { Notes } from './notes';
import { isGivenAnywhere, needsValue } from './offer-requirements';
import { readCampaign } from './read';
import { isTotalLabel } from './report-rows';
import { isLong } from './table-choice';

const ROWS_SHOWN = 8;

export interface PreviewRow {
  readonly line: number;
  readonly cells: string[];
}

export interface TablePreview {
  /** Its key in a `Mapping`. */
  readonly name: string;
  readonly role: TableRole;
  /** 0 if it has no header. */
  readonly headerLine: number;
  /** By position, as in a `Mapping`. */
  readonly columns: (ColumnMapping & { readonly header: string })[];
  /** The first rows of data. */
  readonly rows: PreviewRow[];
  /** The first rows of the table, titles and header included, to choose another header from. */
  readonly topRows: PreviewRow[];
}

export interface Preview {
  /** Empty for an instance text file, and for a file that cannot be opened at all. */
  readonly tables: TablePreview[];
  readonly productNames: string[];
  readonly layout: 'wide' | 'long' | null;
  readonly hasProductsTable: boolean;
  /** What no table gives. Offers without a cost are free, but probabilities need a value. */
  readonly missing: ('value' | 'cost')[];
  /** What was assumed or left unused, as far as the reading got. */
  readonly notes: string[];
  /** Null exactly when there is a problem. */
  readonly summary: (InstanceSummary & { readonly allowedOffers: number }) | null;
  /** What `openInstance` would say with the same options. */
  readonly problem: string | null;
  /** The same as data, with its remedies. */
  readonly fault: Fault | null;
}

type Understood = Omit<Preview, 'summary' | 'problem' | 'fault'>;

const isRefusal = (error: unknown): error is UserError =>
  error instanceof UserError && !(error instanceof CancelledError);

/** What was understood, even if that is incomplete. It reads everything, so run it in a worker. */
export async function previewCampaign(
  path: string,
  options: Watch & ReadOptions = {},
): Promise<Preview> {
  let understood: Understood = {
    tables: [],
    productNames: [],
    layout: null,
    hasProductsTable: false,
    missing: [],
    notes: [],
  };
  try {
    const instance = await withSource<Instance>(path, options, {
      text: () => readInstanceText(path, options),
      async campaign(layout) {
        understood = { ...understood, ...describeLayout(layout) };
        try {
          const missing = (['value', 'cost'] as const).filter(
            (it) =>
              layout.scores.length > 0 &&
              !isGivenAnywhere(it, layout) &&
              (it === 'cost' || needsValue(layout)),
          );
          understood = {
            ...understood,
            missing,
            notes: [...layoutNotes(layout, options), ...defaultNotes(layout, options)],
          };
          return await readCampaign(path, layout, options);
        } catch (error) {
          const isUnlisted = isRefusal(error) && understood.productNames.length === 0;
          if (isUnlisted)
            understood = {
              ...understood,
              productNames: await productsAmongOffers(layout, options),
            };
          throw error;
        }
      },
    });
    const allowedOffers = instance.eligible.reduce((count, allowed) => count + allowed, 0);
    const productNames =
      understood.tables.length > 0
        ? instance.forced.map((_, it) => productLabel(instance, it))
        : [];
    const summary = { ...summarise(instance), allowedOffers };
    return {
      ...understood,
      productNames,
      notes: [...instance.notes],
      summary,
      problem: null,
      fault: null,
    };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { ...understood, summary: null, problem: error.message, fault: error.fault };
  }
}

function describeLayout({
  tables,
  catalogue,
  products,
  scores: [scores],
}: Layout): Omit<Understood, 'missing' | 'notes'> {
  return {
    tables: tables.map(describeTable),
    productNames: [...catalogue.names],
    layout: scores ? (isLong(scores) ? 'long' : 'wide') : null,
    hasProductsTable: products !== null,
  };
}

/** As far as the rows can be read: what is wrong with them is another matter. */
async function productsAmongOffers({ scores }: Layout, watch: Watch): Promise<string[]> {
  const catalogue = new OpenCatalogue();
  const { onProgress, stopRequested } = watch;
  for (const mapped of scores) {
    const columns = withRole(mapped, 'product');
    const seen = new Set<string>();
    const take = (name: string) => {
      if (!seen.has(name) && !isBlank(name) && !isTotalLabel(name))
        catalogue.require(name, mapped.table.place);
      seen.add(name);
    };
    await forEachDataRow(
      mapped,
      new Notes(),
      ({ cells }) => columns.forEach(({ position }) => take(textOf(cells[position]))),
      { onProgress, stopRequested },
    ).catch((error) => {
      if (!isRefusal(error)) throw error;
    });
  }
  return catalogue.names;
}

function describeTable(mapped: MappedTable): TablePreview {
  const { table, role, header, columns } = mapped;
  const show = (rows: typeof table.head) =>
    rows.map(({ line, cells }) => ({
      line,
      cells: columns.map(({ position }) => textOf(cells[position])),
    }));
  const data = sampleRows(mapped);
  return {
    name: table.name,
    role,
    headerLine: header?.line ?? 0,
    columns: columns.map(({ header, role, product }) => ({ header, role, product })),
    rows: show(data.slice(0, ROWS_SHOWN)),
    topRows: show(table.head.slice(0, table.head.length - data.length + ROWS_SHOWN)),
  };
}
