import { z } from 'zod';
import { controlGroupSchema } from '../../exports/control-group';
import { readOptionsSchema } from '../../formats/read-options';
import { METHOD_NAMES } from '../../methods/names';
import { scenarioSchema } from '../../model/scenario';
import type { RulePrice } from '../../model/solution';
import { safeguardSchema } from '../../projects/safeguards';
import { dateSchema, idSchema, instancePathSchema, snapshotIdSchema } from './project';
import type { StoredFormat } from './versioned-file';

export const methodSchema = z.enum(METHOD_NAMES);

export const runOptionsSchema = z.object({
  /** Seconds, or null for no limit. */
  timeLimit: z.number().positive().nullable(),
  gap: z.number().min(0).max(1),
  seed: z.int().nonnegative(),
});

export type RunOptions = z.infer<typeof runOptionsSchema>;

/** A plan is solved under the project's rules. A what-if never becomes a month's plan by itself. */
export const roleSchema = z.enum(['plan', 'what-if']);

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

/** What the project gave a solve besides its data. A plan is out of date once these have changed. */
const termsSchema = z.object({
  /** A digest of the project's rules. */
  rules: z.string(),
  date: dateSchema,
  /** The runs whose plans had been sent. */
  sent: z.array(idSchema),
  /** Whether any of its rules counts those. */
  looksBack: z.boolean(),
  /** The lists in force, and how many times a client had been taken off them. */
  optOuts: z.array(snapshotIdSchema),
  allowed: z.int(),
  standingGroup: controlGroupSchema.nullable(),
});

export type Terms = z.infer<typeof termsSchema>;

const figure = z.number().nullable();

const rulePriceSchema: z.ZodType<RulePrice> = z.object({
  rule: z.string(),
  group: z.string().nullable(),
  side: z.enum(['min', 'max']),
  days: z.tuple([z.number(), z.number()]).readonly().optional(),
  price: z.number(),
});

/** A finished run. Its figures mean what they do in `RunResult`. */
export const runSchema = runOrderSchema.extend({
  role: roleSchema,
  /** Null for a run of an earlier release. */
  terms: termsSchema.nullable(),
  fingerprint: fingerprintSchema,
  /** The instance as it was read. Runs with the same one are of the same version of the data. */
  snapshot: snapshotIdSchema.nullable(),
  /** The `Past` that the project added to it. */
  past: snapshotIdSchema.nullable(),
  /** The `Exclusions` that the project's opt-outs and standing control group made. */
  exclusions: snapshotIdSchema.nullable(),
  /** Its offers to clients who opted out before the lists were written, as a `Plan`. */
  leftOut: snapshotIdSchema.nullable(),
  /** The date that its first offers were taken to have, where that mattered. */
  startDate: dateSchema.nullable(),
  /** Version 1 stored a byte for each cell of clients × products, and that file is left as it is. */
  planPer: z.enum(['offer', 'cell']),
  /** The release that solved it passed over something in its file that counts today. */
  readDifferently: z.boolean(),
  /** Of a run of the second release: its data has been compared with today's reading of its files. */
  readingCompared: z.boolean().optional(),
  /** Left out of its mailing lists. */
  controlGroup: controlGroupSchema.nullable(),
  /** For a report that does not open the run. The goal is absent where it is the profit. */
  goal: z.string().optional(),
  notes: z.array(z.string()).readonly().optional(),
  /** To be read before its plan is sent. */
  warnings: z.array(z.string()).readonly().optional(),
  /** The rules and opt-outs that it had, and those of earlier data that it lacked. */
  safeguards: z
    .object({ held: z.array(safeguardSchema), lost: z.array(safeguardSchema) })
    .optional(),
  finishedAt: z.number(),
  status: z.enum(['optimal', 'feasible', 'infeasible']),
  profit: figure,
  objective: figure,
  bound: figure,
  gap: figure,
  seconds: z.number(),
  stoppedBy: z.enum(['time-limit', 'user']).nullable(),
  sensitivities: z
    .object({
      budget: z.array(z.number()).readonly(),
      minimum: z.array(z.number()).readonly(),
      hurdle: z.number(),
      rules: z.array(rulePriceSchema).readonly().optional(),
    })
    .nullable()
    // Prices only advise, so a run is not lost over one that JSON cannot hold.
    .catch(null),
  history: z
    .array(z.object({ seconds: z.number(), profit: figure, objective: figure, bound: figure }))
    .readonly(),
});

export type Run = z.infer<typeof runSchema>;

/** In version 1 the objective was the profit, and a run kept none of its data. */
function fromVersion1(run: Record<string, unknown>) {
  const points = Array.isArray(run.history) ? run.history : null;
  return {
    ...run,
    objective: run.profit,
    history: points?.map((point) => ({ ...point, objective: point?.profit })),
    ...{ snapshot: null, past: null, startDate: null, controlGroup: null },
    ...{ planPer: 'cell', readDifferently: false },
  };
}

/** Version 2 knew no project rules. `findMonths` gives the role to the runs of those that it finds. */
function fromVersion2(run: Record<string, unknown>) {
  const role = run.scenario ? 'what-if' : 'plan';
  return { ...run, role, terms: null, exclusions: null, leftOut: null };
}

export const RUN_FORMAT: StoredFormat<Run> = {
  schema: runSchema,
  migrations: [fromVersion1, fromVersion2],
};

/** `data` is a file that has changed or is gone, or is now read in another way. */
export type Staleness = 'data' | 'rules' | 'opt-outs' | 'date' | 'history' | 'control-group';

/** How a run stands today. */
export interface RunStanding {
  readonly outOfDate: boolean;
  readonly changedSince: readonly Staleness[];
  /** Its data is kept, or its file is unchanged, so its plan can be shown and exported. */
  readonly viewable: boolean;
  readonly sent: boolean;
}

/** What a table shows of a run. */
export const runSummarySchema = runSchema.omit({
  fingerprint: true,
  terms: true,
  safeguards: true,
  sensitivities: true,
  history: true,
});

export type RunSummary = z.infer<typeof runSummarySchema> & RunStanding;
