// Products that next month's scores bring, and that the table of products does not list yet.
import {
  OpenCatalogue,
  forEachDataRow,
  inferProducts,
  outlineOf,
  withRole,
  type MappedTable,
  Notes,
  isTotalLabel,
  isLong,
} from '../formats/campaign';
import { isBlank, textOf } from '../formats/input/cell';
import type { ReadOptions } from '../formats/read-options';
import { CancelledError, UserError } from '../model/errors';
import type { Watch } from '../model/watch';
import { inLayout } from './carry-over';

export interface NewProducts {
  readonly names: string[];
  /** The table that lacks them. */
  readonly table: string;
  /** Null if that table is a file or a sheet, which only the user changes. */
  readonly form: {
    /** The line of its last product. */
    readonly lastLine: number;
    /** Those of products that no longer have a column of scores, which the reader would refuse. */
    readonly goneLines: number[];
    readonly columns: { readonly header: string; readonly role: string }[];
    /** Its last product's row, to show what goes where. */
    readonly example: string[];
  } | null;
}

export interface ProductSearch {
  readonly file: string;
  readonly readOptions: ReadOptions;
  /** Scores with a row per offer take a pass, and need none if they could be read. */
  readonly isRefused: boolean;
}

async function namesInRows(mapped: MappedTable, watch: Watch): Promise<string[]> {
  const [{ position }] = withRole(mapped, 'product');
  const [seen, catalogue] = [new Set<string>(), new OpenCatalogue()];
  const take = (name: string) => {
    if (!seen.has(name) && !isBlank(name) && !isTotalLabel(name))
      catalogue.require(name, mapped.table.place);
    seen.add(name);
  };
  await forEachDataRow(mapped, new Notes(), ({ cells }) => take(textOf(cells[position])), watch)
    // What is wrong with a row is for the reader to say.
    .catch((error: unknown) => {
      if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
    });
  return catalogue.names;
}

function namesInHeaders({ table, header, columns }: MappedTable): string[] {
  const understood = columns.flatMap(({ product }) => product ?? []);
  // Only beside known products' columns does a further one of their kind stand for a product.
  if (understood.length === 0) return [];
  const spare = columns.filter((it) => it.product === undefined && !it.chosen);
  const inferred = inferProducts([outlineOf(table, { headerLine: header?.line })], []);
  return [
    ...understood,
    ...inferred.filter((name) => spare.some((it) => it.header.includes(name))),
  ];
}

/** Null if the table of products fits the scores as it is. */
export function findNewProducts(search: ProductSearch, watch: Watch = {}) {
  const { file, readOptions, isRefused } = search;
  return inLayout(file, readOptions, async (layout): Promise<NewProducts | null> => {
    const { products, catalogue } = layout;
    if (!products) return null;
    const found: string[] = [];
    for (const scores of layout.scores) {
      if (!isLong(scores)) found.push(...namesInHeaders(scores));
      else if (isRefused) found.push(...(await namesInRows(scores, watch)));
    }
    const names = [...new Set(found)].filter((it) => catalogue.find(it) === undefined);
    const [{ mapped, rows }] = products.tables;
    const scored = new Set(found.map((name) => catalogue.find(name)));
    const mayLackColumns = isRefused && found.length > 0 && !layout.scores.some(isLong);
    const gone = mayLackColumns ? rows.filter((_, product) => !scored.has(product)) : [];
    const { name: table } = mapped.table;
    const isTyped = Object.hasOwn(readOptions.typed ?? {}, table);
    const last = rows.at(-1);
    if (!last || names.length + (isTyped ? gone.length : 0) === 0) return null;
    const form = {
      lastLine: last.line,
      goneLines: gone.map(({ line }) => line),
      columns: mapped.columns.map(({ header, role }) => ({ header, role })),
      example: mapped.columns.map(({ position }) => textOf(last.cells[position])),
    };
    return { names, table, form: isTyped ? form : null };
  });
}
