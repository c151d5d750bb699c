import { UserError, CancelledError } from '../../model/errors';
import type { Watch } from '../../model/watch';
import { textOf } from '../input/cell';
import type { ReadOptions } from '../read-options';
import { withSource } from '../source';
import { summarise, type InstanceSummary } from '../summary';
import { readInstanceText } from '../text/read';
import { givesReturns, isLong, tablesOf, type Layout } from './layout';
import { sampleRows, type MappedTable } from './mapped-table';
import type { ColumnMapping, TableRole } from './mapping';
import { assumptions } from './notes';
import { readCampaign } from './read';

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
  /** What was assumed where the tables are silent. */
  readonly notes: string[];
  /** Null exactly when there is a problem. */
  readonly summary: (InstanceSummary & { readonly allowedOffers: number }) | null;
  /** What `openInstance` would say with the same options. */
  readonly problem: string | null;
}

/** What was understood, even if that is incomplete. It reads everything, so run it in a worker. */
export async function previewCampaign(
  path: string,
  options: Watch & ReadOptions = {},
): Promise<Preview> {
  let understood: Omit<Preview, 'summary' | 'problem'> = {
    tables: [],
    productNames: [],
    layout: null,
    notes: [],
  };
  try {
    const instance = await withSource(path, options, {
      text: () => readInstanceText(path, options),
      campaign: (layout) => {
        understood = describeLayout(layout);
        return readCampaign(path, layout, options);
      },
    });
    const allowedOffers = instance.eligible.reduce((count, allowed) => count + allowed, 0);
    return { ...understood, summary: { ...summarise(instance), allowedOffers }, problem: null };
  } catch (error) {
    if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
    return { ...understood, summary: null, problem: error.message };
  }
}

function describeLayout(layout: Layout): Omit<Preview, 'summary' | 'problem'> {
  const scores = tablesOf(layout, 'clients').find(givesReturns);
  return {
    tables: layout.tables.map(describeTable),
    productNames: [...(layout.products?.catalogue.names ?? [])],
    layout: scores ? (isLong(scores) ? 'long' : 'wide') : null,
    notes: scores ? assumptions(layout) : [],
  };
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
