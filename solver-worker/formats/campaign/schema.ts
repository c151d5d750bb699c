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

/** The columns that say who may be contacted. */
export const PERMISSION_ROLES = [
  'doNotContact',
  'consent',
  'status',
  'pausedFrom',
  'pausedTo',
] as const;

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
    ...PERMISSION_ROLES,
    'costPerSale',
    'saleProbability',
    'headCount',
    ...DESCRIPTIONS,
  ],
  products: [
    'product',
    ...LIMIT_ROLES,
    'totalBudget',
    'fixedCost',
    'cost',
    'costPerSale',
    'value',
    'probability',
    'hurdle',
    'pairedWith',
    ...DESCRIPTIONS,
  ],
  /** A row per value of an attribute, such as Channels, Segments or Branches. */
  groups: ['group', ...LIMIT_ROLES, 'period', 'cost', 'attribute'],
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

export const SETTING_NAMES = [
  'hurdle',
  'goal',
  'weekStart',
  'maxProducts',
  'totalBudget',
  'totalContacts',
  'productBudget',
  'budget',
  'exactOffers',
  'contactLimit',
  'bareLimit',
  'minOffers',
  'minContacts',
  'minSpend',
  'minSales',
  'cost',
  'value',
] as const;

const declaredColumn = columnSchema.extend({
  header: z.string(),
  /** What a row of units under the header says of it. */
  unit: z.string(),
  /** The user gave it its role. */
  chosen: z.boolean(),
  /** What the attribute, filter or group is called, where the header says more than that. */
  name: z.string().optional(),
  /** Whose attribute it becomes, in a table of clients or offers. */
  level: z.enum(['client', 'offer']).optional(),
  /** In a rule table, a history or a list: the part of a record that it holds. */
  field: z.string().optional(),
  /** In Conflicts and Only with: the offer that it filters. */
  side: z.enum(['first', 'then']).optional(),
  /** The product or channel that an opt-out is about. Without it, it is about every offer. */
  scope: z.string().optional(),
  /** It tells of a bounce, a death or the like, so that anything but a blank or a no removes. */
  isCause: z.boolean().optional(),
  /** Of a status: a value that we do not know is a mere fact, as among tags. */
  isOpen: z.boolean().optional(),
  isPercent: z.boolean().optional(),
  /** A score that may be negative, and one that its header calls an uplift. */
  isSigned: z.boolean().optional(),
  isUplift: z.boolean().optional(),
  /** Its cells stay text, though they may look like numbers. */
  isCode: z.boolean().optional(),
  /** The goal of a campaign that has no returns. As a return would, it makes an offer possible. */
  isGoal: z.boolean().optional(),
  /** A rule or the goal refers to it. */
  isNamed: z.boolean().optional(),
});

const declaredTable = z.strictObject({
  name: z.string(),
  role: z.enum(tableRoles),
  /** Of the rows that its reading was worked out from. While they stay the same, it still fits. */
  digest: z.string(),
  headerLine: z.int().nonnegative(),
  /** The last line of the header, or of the row of units under it. */
  dataAfter: z.int().nonnegative(),
  columns: z.array(declaredColumn),
  /** It gives the offers, or says who the clients or products are. Otherwise it only adds facts. */
  part: z.enum(['offers', 'roster']).optional(),
  /** Why it is not used. A `rival` claims the place of another table, and none is the better. */
  aside: z.enum(['chosen', 'rival', 'other-scores', 'unknown']).optional(),
  /** Of opt-outs: being on it is enough. Otherwise its columns say who is out. */
  isList: z.boolean().optional(),
  /** The channel that a list's name confines it to. */
  scope: z.string().optional(),
  /** Its columns are those of the published telecom instances. */
  isTelecom: z.boolean().optional(),
  /** The lines of Products that hold a setting, and no product. */
  settingLines: z.array(z.int()).optional(),
  /** The mark that its numbers had. It settles a later version of the table that shows none. */
  decimal: z.enum(['point', 'comma']).optional(),
  /** Even those that look like totals or footers. */
  keepsAllRows: z.boolean().optional(),
});

const declaredSetting = z.strictObject({
  /** Absent for one that means nothing to Offerplan. */
  name: z.enum(SETTING_NAMES).optional(),
  table: z.string(),
  line: z.int(),
  column: z.int().optional(),
  label: z.string(),
  value: z.union([
    z.string(),
    z.number(),
    z.strictObject({ kind: z.enum(['percent', 'padded']), text: z.string(), value: z.number() }),
    z.strictObject({ kind: z.enum(['date', 'error']), text: z.string() }),
  ]),
  isPercent: z.boolean().optional(),
});

/** How a campaign's tables are read, with nothing left to guess. */
export const campaignSchemaSchema = z.strictObject({
  version: z.literal(1),
  tables: z.array(declaredTable),
  /** Where no table lists them. Empty if only the rows of the offers name them. */
  products: z.array(z.string()),
  settings: z.array(declaredSetting),
  /** What the user said, as the read options of the same names. */
  choices: z.strictObject({
    mapping: mappingSchema.optional(),
    unused: z.array(z.string()).optional(),
    answers: z.record(z.string(), z.string()).optional(),
    dateOrder: z.enum(['dmy', 'mdy']).optional(),
  }),
});

export type CampaignSchema = z.infer<typeof campaignSchemaSchema>;
export type DeclaredColumn = z.infer<typeof declaredColumn>;
export type DeclaredTable = z.infer<typeof declaredTable>;
export type DeclaredSetting = z.infer<typeof declaredSetting>;
export type SettingName = (typeof SETTING_NAMES)[number];

/** Undefined for instance text, and for an instance that an earlier release stored. */
export const schemaOf = ({ schema }: { readonly schema?: object }) =>
  schema as CampaignSchema | undefined;
