import { z } from 'zod';
import type { Services } from '../services';

/** One thing that the window may ask for. `run` only ever gets input that passed the schema. */
export interface Operation<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  readonly schema: Schema;
  run(input: z.output<Schema>, services: Services): Output;
}

export function operation<Schema extends z.ZodType, Output>(
  schema: Schema,
  run: (input: z.output<Schema>, services: Services) => Output,
): Operation<Schema, Output> {
  return { schema, run };
}

export const noInput = z.void();
