import { z } from 'zod';
import { readOptionsSchema } from '../../solver-worker/formats/read-options';
import { METHOD_NAMES } from '../../solver-worker/methods/names';
import { scenarioSchema } from '../../solver-worker/model/scenario';
import { idSchema, instancePathSchema } from './project';

export const methodSchema = z.enum(METHOD_NAMES);

export const runOptionsSchema = z.object({
  /** Seconds, or null for no limit. */
  timeLimit: z.number().positive().nullable(),
  gap: z.number().min(0).max(1),
  seed: z.int().nonnegative(),
});

export type RunOptions = z.infer<typeof runOptionsSchema>;

/** What to solve, and how. A queued run keeps its ID when it has finished. */
export const runOrderSchema = z.object({
  id: idSchema,
  path: instancePathSchema,
  method: methodSchema,
  options: runOptionsSchema,
  /** A copy, so that editing the project's scenario does not rewrite its runs. */
  scenario: scenarioSchema.nullable(),
});

/** Tells whether an instance is still the one that was solved. */
const fingerprintSchema = z.object({
  /** Size and time of change. While it is the same, the content need not be read. */
  stamp: z.string(),
  /** SHA-256 of the content, which a copy or a move keeps. */
  hash: z.string(),
  readOptions: readOptionsSchema,
});

export type Fingerprint = z.infer<typeof fingerprintSchema>;

const figure = z.number().nullable();

/** A finished run. Its figures mean what they do in `RunResult`. */
export const runSchema = runOrderSchema.extend({
  fingerprint: fingerprintSchema,
  finishedAt: z.number(),
  status: z.enum(['optimal', 'feasible', 'infeasible']),
  profit: figure,
  bound: figure,
  gap: figure,
  seconds: z.number(),
  stoppedBy: z.enum(['time-limit', 'user']).nullable(),
  sensitivities: z
    .object({
      budget: z.array(z.number()).readonly(),
      minimum: z.array(z.number()).readonly(),
      hurdle: z.number(),
    })
    .nullable(),
  history: z.array(z.object({ seconds: z.number(), profit: figure, bound: figure })).readonly(),
});

export type Run = z.infer<typeof runSchema>;

/** What a table shows of a run. */
export type RunSummary = Omit<Run, 'fingerprint' | 'sensitivities' | 'history'> & {
  /** Its file has changed, or is gone. */
  readonly outOfDate: boolean;
};
