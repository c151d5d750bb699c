// A campaign's open tables, joined to its schema. It is all that validating and loading go by.
import type { Cell } from '../input/cell';
import type { Table } from '../tables/table';
import { Catalogue } from './catalogue';
import { listProducts, type ProductList } from './load/products';
import { givesAmounts, hasRole, rowAt, tablesOf, type MappedTable } from './mapped-table';
import type { CampaignSchema, DeclaredSetting, SettingName } from './schema';

export interface Setting extends Omit<DeclaredSetting, 'table' | 'value'> {
  readonly table: Table;
  readonly value: Cell;
}

export interface Layout {
  readonly schema: CampaignSchema;
  /** In the order of the source, with the ignored ones. */
  readonly tables: readonly MappedTable[];
  readonly products: ProductList | null;
  /** Empty if only the rows of the offers name the products. */
  readonly catalogue: Catalogue;
  /** The tables whose rows or cells are the offers. */
  readonly scores: readonly MappedTable[];
  /** Tables of clients that must agree on who the clients are. */
  readonly rosters: readonly MappedTable[];
  readonly settings: readonly Setting[];
  /** Of the files that were not opened. */
  readonly notes: readonly string[];
}

/** `tables` stand in the order of the schema's. */
export async function layoutOf(
  schema: CampaignSchema,
  tables: readonly Table[],
  notes: readonly string[] = [],
): Promise<Layout> {
  const mapped = schema.tables.map(({ headerLine, columns, ...declared }, at): MappedTable => ({
    ...declared,
    table: tables[at],
    header: rowAt(tables[at], headerLine),
    columns: columns.map((column, position) => ({ ...column, position })),
  }));
  const ofProducts = mapped.filter(({ role, aside }) => role === 'products' && !aside);
  const listing = ofProducts.sort((a, b) => Number(!a.part) - Number(!b.part));
  const products = listing.length > 0 ? await listProducts(listing) : null;
  const ofClients = tablesOf({ tables: mapped }, 'clients');
  return {
    schema,
    tables: mapped,
    products,
    catalogue: products?.catalogue ?? new Catalogue(schema.products),
    scores: ofClients.filter(({ part }) => part === 'offers'),
    rosters: ofClients.filter(({ part }) => part === 'roster'),
    settings: schema.settings.flatMap((setting) => {
      const table = tables.find(({ name }) => name === setting.table);
      return table ? { ...setting, table } : [];
    }),
    notes,
  };
}

export const settingsNamed = ({ settings }: Layout, ...names: SettingName[]) =>
  settings.filter(({ name }) => name && names.includes(name));

export const placeOfSetting = ({ table, line, column }: Setting) => table.place(line, column);

export const hasDefaultLimit = (layout: Layout) =>
  settingsNamed(layout, 'contactLimit', 'bareLimit', 'exactOffers').length > 0;

/** Whether any table or setting gives it at all. */
export const isGivenAnywhere = (amount: 'cost' | 'value', layout: Layout) =>
  tablesOf(layout, 'clients', 'products', 'groups').some((it) => hasRole(it, amount)) ||
  settingsNamed(layout, amount).length > 0;

/** Probabilities need a value to multiply, unless the goal is not money. */
export function needsValue(layout: Layout): boolean {
  const goal = settingsNamed(layout, 'goal').at(0)?.value ?? 'profit';
  return !layout.scores.some(givesAmounts) && /profit|return|revenue/i.test(String(goal));
}
