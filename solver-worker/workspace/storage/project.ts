import { z } from 'zod';
import { controlChoiceSchema, controlGroupSchema } from '../../exports/control-group';
import { listChoicesSchema } from '../../exports/mailing-list';
import { readOptionsSchema } from '../../formats/read-options';
import { measurementSchema } from '../../measuring/measurement';
import { scenarioSchema } from '../../model/scenario';
import type { StoredFormat } from './versioned-file';

/** Names a project or a run, and its file. */
export const idSchema = z.uuid();

/** Names a snapshot, and its file. */
export const snapshotIdSchema = z.hash('sha256');

/** Such as `2027-03-04`. */
export const dateSchema = z.iso.date();

export const projectNameSchema = z.string().trim().min(1).max(200);

/** From the project's folder, with forward slashes, so that it survives a move of the folder. */
export const instancePathSchema = z
  .string()
  .min(1)
  .refine((path) => !path.split(/[\\/]/).includes('..'), 'It leaves the project folder');

/** A project's entry in the project list. */
export const projectSchema = z.object({
  id: idSchema,
  name: projectNameSchema,
  folder: z.string(),
  /** Milliseconds since 1970, like every time that is stored. */
  openedAt: z.number(),
});

export type Project = z.infer<typeof projectSchema>;

/** What the user has said of a campaign, besides how it is read. */
const campaignSchema = z.object({
  /** The user opened it by itself, so it is listed even if a scan would pass it over. */
  opened: z.boolean().optional(),
  /** Where it is, if that is outside the project's folder. */
  file: z.string().optional(),
  /** The campaign that it was refreshed from. */
  follows: instancePathSchema.optional(),
  /** When its first offers go out, if its data does not say. */
  startDate: dateSchema.optional(),
  name: projectNameSchema.optional(),
  /** The campaign whose file it is read from, since its own scores overwrote that one's. */
  overwrote: instancePathSchema.optional(),
  /** When it became a month of the project. Those that were only solved in a batch are none. */
  monthSince: z.number().optional(),
  /** The run whose plan went out for it. */
  sentRun: idSchema.optional(),
  /** It is not listed. Its files are left alone. */
  removed: z.boolean().optional(),
  /** The state of its files when their opt-outs were last copied, and the lists that they held. */
  optOutsRead: z
    .object({
      stamp: z.string(),
      hash: z.string(),
      /** A digest of the read options. */
      reading: z.string(),
      lists: z.array(snapshotIdSchema),
    })
    .optional(),
});

export type CampaignSettings = z.infer<typeof campaignSchema>;

const totalsSchema = z.object({
  clients: z.int(),
  offers: z.int(),
  spend: z.number(),
  expectedReturn: z.number(),
  expectedSales: z.number().nullable(),
  profit: z.number(),
});

const storedResultsSchema = z.object({
  measurement: measurementSchema,
  /** The name of the file of sales. */
  source: z.string(),
  loadedAt: z.number(),
  /** By product: what its scores had been multiplied by when the plan was made. */
  scales: z.array(z.object({ product: z.string(), scale: z.number() })),
});

export type StoredResults = z.infer<typeof storedResultsSchema>;

/** A plan that was marked as sent. It stays in the history even if its run is deleted. */
const sentPlanSchema = z.object({
  runId: idSchema,
  path: instancePathSchema,
  scenarioName: z.string().nullable(),
  markedAt: z.number(),
  /** Its `SentContacts`. */
  contacts: snapshotIdSchema,
  offers: z.int(),
  clients: z.int(),
  firstDate: dateSchema,
  lastDate: dateSchema,
  controlGroup: controlGroupSchema.nullable(),
  clientsHeldOut: z.int(),
  /** This and the next two are absent from those that an earlier release marked. */
  campaignName: z.string().optional(),
  /** The `Mailing` that its results are measured on. */
  mailing: snapshotIdSchema.optional(),
  figures: z.record(z.enum(['planned', 'leftOut', 'heldOut', 'sent']), totalsSchema).optional(),
  results: storedResultsSchema.optional(),
});

export type SentPlan = z.infer<typeof sentPlanSchema>;

/** The project's copy of a list or a column of opt-outs. */
const keptListSchema = z.object({
  /** Its `OptOutList`. */
  id: snapshotIdSchema,
  name: z.string(),
  entries: z.int(),
  addedAt: z.number(),
  /** The campaign in whose files it was found. Null for one that the user added. */
  campaign: instancePathSchema.nullable(),
  /** It stays on record, or the next look at its file would bring it back. */
  removed: z.boolean().optional(),
});

export type KeptList = z.infer<typeof keptListSchema>;

/** A place that opt-outs were copied from, which is read again when it has changed. */
const watchedSchema = z.object({
  file: z.string(),
  stamp: z.string(),
  readOptions: readOptionsSchema,
  /** Null for a list. Otherwise it is the original of that campaign's files. */
  campaign: instancePathSchema.nullable(),
});

export type Watched = z.infer<typeof watchedSchema>;

const optOutsSchema = z.object({
  lists: z.array(keptListSchema),
  /** Clients who were taken off the lists that the project held at that time. */
  allowed: z.array(z.object({ client: z.string(), at: z.number() })),
  /** To the reader's questions about the lists. */
  answers: z.record(z.string(), z.string()),
  watched: z.array(watchedSchema),
});

export type KeptOptOuts = z.infer<typeof optOutsSchema>;

export const listSettingsSchema = listChoicesSchema.omit({ controlGroup: true }).extend({
  control: controlChoiceSchema
    .omit({ standing: true })
    .extend({ kind: z.enum(['fresh', 'standing']) })
    .nullable(),
});

export type ListSettings = z.infer<typeof listSettingsSchema>;

/** What lasts from month to month, besides the opt-outs and the history. */
export const projectSettingsSchema = z.object({
  currency: z.string().trim().min(1).max(12).nullable(),
  /** Every month's plan is solved under them. */
  rules: scenarioSchema.nullable(),
  lists: listSettingsSchema,
});

export type ProjectSettings = z.infer<typeof projectSettingsSchema>;

/** project.json. It repeats the list's entry, so that either can restore the other. */
export const projectFileSchema = projectSettingsSchema.extend({
  name: projectNameSchema,
  folder: z.string(),
  /** Named what-ifs, for batches. */
  scenarios: z.array(scenarioSchema),
  readOptions: z.record(z.string(), readOptionsSchema),
  campaigns: z.record(instancePathSchema, campaignSchema),
  sent: z.array(sentPlanSchema),
  optOuts: optOutsSchema,
  /** One for each time that it was saved to a file, which tells a later copy from an earlier. */
  revisions: z.array(z.string()),
  /** An earlier release stored it, and its rules and months are yet to be found among its runs. */
  lacksMonths: z.boolean().optional(),
});

export type ProjectFile = z.infer<typeof projectFileSchema>;

const NEW_IN_VERSION_3 = {
  ...{ currency: null, rules: null, lists: { control: null }, revisions: [] },
  optOuts: { lists: [], allowed: [], answers: {}, watched: [] },
} satisfies Partial<ProjectFile>;

export function emptyProjectFile({ name, folder }: Project): ProjectFile {
  const parts = { scenarios: [], readOptions: {}, campaigns: {}, sent: [] };
  return { name, folder, ...parts, ...NEW_IN_VERSION_3 };
}

export const PROJECT_FORMAT: StoredFormat<ProjectFile> = {
  schema: projectFileSchema,
  migrations: [
    (project) => ({ ...project, campaigns: {}, sent: [] }),
    (project) => ({ ...project, ...NEW_IN_VERSION_3, lacksMonths: true }),
  ],
};

export const projectRefSchema = z.object({ projectId: idSchema });
export const instanceRefSchema = projectRefSchema.extend({ path: instancePathSchema });
export const runRefSchema = projectRefSchema.extend({ runId: idSchema });

export type InstanceRef = z.infer<typeof instanceRefSchema>;
export type RunRef = z.infer<typeof runRefSchema>;
