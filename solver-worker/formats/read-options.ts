import { z } from 'zod';
import { mappingSchema } from './campaign/mapping';

/** What the user can tell a reader that the file leaves open. It is plain JSON, so it can be stored. */
export const readOptionsSchema = z.strictObject({
  /** The decimal mark, for files where `3.000` could be three or three thousand. */
  decimal: z.enum(['point', 'comma']).optional(),
  /** As a fraction. It replaces the file's hurdle rate, which may then be missing or ambiguous. */
  hurdle: z.number().nonnegative().optional(),
  /** A label such as `windows-1251`, for text that is neither Unicode nor Windows-1252. */
  encoding: z.string().optional(),
  /** Corrections to what the tables and columns of a campaign were taken to be. */
  mapping: mappingSchema.optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
