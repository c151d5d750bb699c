import { CHANNEL, textAttribute } from '../../model/attribute';
import { categoriesOf } from '../../model/categories';
import { CancelledError, UserError, type Fault } from '../../model/errors';
import { productLabel, type Instance, type SuppressionSource } from '../../model/instance';
import { findAmong } from '../../model/lookup';
import { suppressedBySource } from '../../model/suppression';
import type { Watch } from '../../model/watch';
import { isBlank, textOf } from '../input/cell';
import type { ReadOptions } from '../read-options';
import { summarise, type InstanceSummary } from '../summary';
import { firstRows, type Row } from '../tables/table';
import { readInstanceText } from '../text/read';
import { OpenCatalogue } from './catalogue';
import { isGivenAnywhere, needsValue, type Layout } from './layout';
import { forEachDataRow } from './load/data-rows';
import { isTotalLabel } from './load/report-rows';
import {
  filledCells,
  isLong,
  sampleRows,
  tablesOf,
  withRole,
  type Column,
  type MappedTable,
} from './mapped-table';
import { Notes } from './notes';
import { readCampaign } from './read';
import { PERMISSION_ROLES, type ColumnMapping, type ColumnRole, type TableRole } from './schema';
import { withSource } from './source';
import { assumedDefaults, noteLayout } from './validate/assumptions';
import { statusOf, yesOrNo } from './words/cells';
import { permissionOf } from './words/permissions';

const ROWS_SHOWN = 8;
const MOST_VALUES = 50;
const MOST_ROWS_COUNTED = 200_000;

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

export interface PermissionColumn {
  readonly table: string;
  readonly position: number;
  readonly header: string;
  readonly role: ColumnRole;
  /** Its distinct cells, the commonest first. A blank is ''. */
  readonly values: { readonly text: string; readonly rows: number }[];
  /** The table is long, and only its first rows were counted. */
  readonly isSample: boolean;
}

export interface Preview {
  /** Empty for an instance text file, and for a file that cannot be opened at all. */
  readonly tables: TablePreview[];
  readonly productNames: string[];
  readonly layout: 'wide' | 'long' | null;
  readonly hasProductsTable: boolean;
  /** What no table gives. Offers without a cost are free, but probabilities need a value. */
  readonly missing: ('value' | 'cost')[];
  /** The channels that the offers go by. While there is a problem, those of the first rows. */
  readonly channels: string[];
  /** Whom each list and column of opt-outs removed. Empty while there is a problem. */
  readonly suppressed: readonly SuppressionSource[];
  /** Every column of clients or offers that holds a yes or no, or a status. */
  readonly permissions: PermissionColumn[];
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
  options: Watch & ReadOptions & { readonly onInstance?: (instance: Instance) => void } = {},
): Promise<Preview> {
  let understood: Understood = {
    tables: [],
    productNames: [],
    layout: null,
    hasProductsTable: false,
    missing: [],
    channels: [],
    suppressed: [],
    permissions: [],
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
          const notes = new Notes();
          noteLayout(layout, notes);
          notes.add(...assumedDefaults(layout));
          understood = {
            ...understood,
            missing,
            notes: notes.list(),
            channels: channelsAmong(layout),
            permissions: await permissionColumns(layout, options),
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
    options.onInstance?.(instance);
    const allowedOffers = instance.eligible.reduce((count, allowed) => count + allowed, 0);
    const productNames =
      understood.tables.length > 0
        ? instance.forced.map((_, it) => productLabel(instance, it))
        : [];
    const channel = findAmong(instance.attributes, CHANNEL);
    const summary = { ...summarise(instance), allowedOffers };
    return {
      ...understood,
      productNames,
      channels: channel ? [...categoriesOf(channel).labels] : [],
      suppressed: suppressedBySource(instance),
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
}: Layout): Pick<Understood, 'tables' | 'productNames' | 'layout' | 'hasProductsTable'> {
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

function channelsAmong(layout: Layout): string[] {
  const cells = tablesOf(layout, 'clients', 'products').flatMap((mapped) =>
    withRole(mapped, 'channel').flatMap(({ position }) =>
      filledCells(sampleRows(mapped), position),
    ),
  );
  return [...categoriesOf(textAttribute(CHANNEL, 'offer', cells.map(textOf))).labels];
}

async function permissionColumns(
  layout: Layout,
  { stopRequested }: Watch,
): Promise<PermissionColumn[]> {
  const found: PermissionColumn[] = [];
  for (const mapped of tablesOf(layout, 'clients')) {
    const isYesOrNo = ({ position }: Column) => {
      const texts = filledCells(sampleRows(mapped), position).map(textOf);
      return texts.length > 0 && texts.every((it) => (yesOrNo(it) ?? statusOf(it)) !== undefined);
    };
    const columns = [
      ...withRole(mapped, 'eligible', ...PERMISSION_ROLES),
      ...withRole(mapped, 'attribute', 'ignored').filter(
        (it) => it.header !== '' && (permissionOf(it.header) ?? isYesOrNo(it)),
      ),
    ]
      .filter(({ product }) => !product)
      .sort((a, b) => a.position - b.position);
    if (columns.length === 0) continue;
    const counts = columns.map(() => new Map<string, number>());
    const count = ({ cells }: Row) =>
      columns.forEach(({ position }, at) => {
        const text = isBlank(cells[position]) ? '' : textOf(cells[position]);
        const known = counts[at].get(text);
        if (known !== undefined || counts[at].size < MOST_VALUES)
          counts[at].set(text, (known ?? 0) + 1);
      });
    const rows = await firstRows(mapped.table.rows({ stopRequested }), MOST_ROWS_COUNTED).catch(
      (error: unknown) => {
        if (!isRefusal(error)) throw error;
        return mapped.table.head;
      },
    );
    rows.filter(({ line }) => line > mapped.dataAfter).forEach(count);
    const isSample = rows.length === MOST_ROWS_COUNTED;
    columns.forEach(({ position, header, role }, at) => {
      const values = Array.from(counts[at], ([text, rows]) => ({ text, rows })).sort(
        (a, b) => b.rows - a.rows,
      );
      found.push({ table: mapped.table.name, position, header, role, values, isSample });
    });
  }
  return found;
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
