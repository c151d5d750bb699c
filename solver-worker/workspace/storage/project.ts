import { z } from 'zod';
import { controlGroupSchema } from '../../exports/control-group';
import { readOptionsSchema } from '../../formats/read-options';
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
});

export type CampaignSettings = z.infer<typeof campaignSchema>;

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
});

export type SentPlan = z.infer<typeof sentPlanSchema>;

/** project.json. It repeats the list's entry, so that either can restore the other. */
export const projectFileSchema = z.object({
  name: projectNameSchema,
  folder: z.string(),
  scenarios: z.array(scenarioSchema),
  readOptions: z.record(z.string(), readOptionsSchema),
  campaigns: z.record(instancePathSchema, campaignSchema),
  sent: z.array(sentPlanSchema),
});

export type ProjectFile = z.infer<typeof projectFileSchema>;

export const PROJECT_FORMAT: StoredFormat<ProjectFile> = {
  schema: projectFileSchema,
  migrations: [(project) => ({ ...project, campaigns: {}, sent: [] })],
};

export const projectRefSchema = z.object({ projectId: idSchema });
export const instanceRefSchema = projectRefSchema.extend({ path: instancePathSchema });
export const runRefSchema = projectRefSchema.extend({ runId: idSchema });

export type InstanceRef = z.infer<typeof instanceRefSchema>;
export type RunRef = z.infer<typeof runRefSchema>;
