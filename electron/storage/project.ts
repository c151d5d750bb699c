import { z } from 'zod';
import { readOptionsSchema } from '../../solver-worker/formats/read-options';
import { scenarioSchema } from '../../solver-worker/model/scenario';

/** Names a project or a run, and its file. */
export const idSchema = z.uuid();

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

/** project.json. It repeats the list's entry, so that either can restore the other. */
export const projectFileSchema = z.object({
  name: projectNameSchema,
  folder: z.string(),
  scenarios: z.array(scenarioSchema),
  readOptions: z.record(z.string(), readOptionsSchema),
});

export type ProjectFile = z.infer<typeof projectFileSchema>;

export const projectRefSchema = z.object({ projectId: idSchema });
export const instanceRefSchema = projectRefSchema.extend({ path: instancePathSchema });
export const runRefSchema = projectRefSchema.extend({ runId: idSchema });

export type InstanceRef = z.infer<typeof instanceRefSchema>;
export type RunRef = z.infer<typeof runRefSchema>;
