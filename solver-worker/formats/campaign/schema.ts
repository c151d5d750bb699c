// What each table of a campaign is, and what each of its columns holds.
import { z } from 'zod';

/** What can be said of one offer. In the wide layout, such a column also names its product. */
export const MEASURES = ['cost', 'return', 'profit', 'probability', 'value', 'eligible'] as const;

/** The measures that make an offer possible, of which the first that is given counts. */
export const GAINS = ['return', 'profit', 'probability'] as const;

/** The limits that a column can give each product or group. */
export const LIMIT_ROLES = [
  'budget',
  'minOffers',
  'maxOffers',
  'minSpend',
  'minSales',
  'maxSales',
  'minShare',
  'maxShare',
] as const;

/** Heads an attribute whose own name would be taken for something else. */
export const ATTRIBUTE_PREFIX = 'Attribute: ';

const DESCRIPTIONS = ['channel', 'date', 'attribute'] as const;

/** The roles that a column can have in each kind of table. */
export const COLUMN_ROLES = {
  /** A row per client (wide) or per offer (long), or only IDs and facts about clients. */
  clients: [
    'client',
    'product',
    'contactLimit',
    ...MEASURES,
    'minOffers',
    'budget',
    'doNotContact',
    'consent',
    'headCount',
    ...DESCRIPTIONS,
  ],
  products: [
    'product',
    ...LIMIT_ROLES,
    'totalBudget',
    'fixedCost',
    'cost',
    'value',
    'probability',
    'hurdle',
    'pairedWith',
    ...DESCRIPTIONS,
  ],
  /** A row per value of an attribute, such as Channels, Segments or Branches. */
  groups: ['group', ...LIMIT_ROLES, 'cost', 'attribute'],
  pairs: ['product'],
  // The columns of the rest have no roles.
  settings: [],
  rules: [],
  conflicts: [],
  'only-with': [],
  history: [],
  'do-not-contact': [],
  ignored: [],
} as const;

export type LimitRole = (typeof LIMIT_ROLES)[number];
export type Measure = (typeof MEASURES)[number];
export type TableRole = keyof typeof COLUMN_ROLES;
export type ColumnRole = (typeof COLUMN_ROLES)[TableRole][number] | 'ignored';

const tableRoles = Object.keys(COLUMN_ROLES) as TableRole[];
const columnRoles: ColumnRole[] = [...new Set(Object.values(COLUMN_ROLES).flat()), 'ignored'];

const columnSchema = z.strictObject({
  role: z.enum(columnRoles),
  /** In the wide layout, the name of a measure's product. Without it, it holds for all. */
  product: z.string().optional(),
  /** Makes a correction follow the column with this header, wherever that stands. */
  header: z.string().optional(),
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

/** How a campaign's tables were read, with nothing left to guess. */
export const campaignSchemaSchema = z.looseObject({ version: z.literal(1) });

export type CampaignSchema = z.infer<typeof campaignSchemaSchema>;

/** Undefined for instance text, and for an instance that an earlier release stored. */
export const schemaOf = ({ schema }: { readonly schema?: object }) =>
  schema as CampaignSchema | undefined;
