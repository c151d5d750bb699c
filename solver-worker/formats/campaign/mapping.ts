// What each table of a campaign is, and what each of its columns holds.
import { z } from 'zod';

/** What can be said of one offer. In the wide layout, such a column also names its product. */
export const MEASURES = ['cost', 'return', 'probability', 'value', 'eligible'] as const;

/** The roles that a column can have in each kind of table. */
export const COLUMN_ROLES = {
  /** A row per client (wide) or per client and product (long), or only IDs and contact limits. */
  clients: ['client', 'product', 'contactLimit', ...MEASURES],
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
  /** Labels with their values; its columns have no roles. */
  settings: [],
  ignored: [],
} as const;

export type Measure = (typeof MEASURES)[number];
export type TableRole = keyof typeof COLUMN_ROLES;
export type ColumnRole = (typeof COLUMN_ROLES)[TableRole][number] | 'ignored';

const tableRoles = Object.keys(COLUMN_ROLES) as TableRole[];
const columnRoles: ColumnRole[] = [...Object.values(COLUMN_ROLES).flat(), 'ignored'];

const columnSchema = z.strictObject({
  role: z.enum(columnRoles),
  /** In the wide layout, the name of a measure's product. Without it, it holds for all. */
  product: z.string().optional(),
});

const tableSchema = z.strictObject({
  role: z.enum(tableRoles).optional(),
  /** The line or row, from 1, that holds the headers. 0 says that there are none. */
  headerLine: z.int().nonnegative().optional(),
  /** By position from the left. Null, or the end of the list, leaves a column as it was understood. */
  columns: z.array(columnSchema.nullable()).optional(),
});

/** The user's corrections, by sheet name or file name. What they leave out is worked out. */
export const mappingSchema = z.record(z.string(), tableSchema);

export type ColumnMapping = z.infer<typeof columnSchema>;
export type TableMapping = z.infer<typeof tableSchema>;
export type Mapping = z.infer<typeof mappingSchema>;
