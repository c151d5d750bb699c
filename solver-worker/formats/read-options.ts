import { z } from 'zod';
import { campaignSchemaSchema, mappingSchema } from './campaign/schema';

/** A list of opt-outs as plain data, apart from any campaign or file. */
export const optOutListSchema = z.strictObject({
  /** What reasons and messages call it. It may say the channel, as "do_not_call.csv" does. */
  name: z.string(),
  /** Its cells, with any header first. */
  rows: z.array(z.array(z.string())),
  /** The IDs of clients whom the user has taken off this list. */
  except: z.array(z.string()).optional(),
});

export type OptOutList = z.infer<typeof optOutListSchema>;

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
  /**
   * The schema of an earlier reading. The same tables are read by it without any guess. In others,
   * such as next month's, it holds where it still fits. `mapping` wins over it.
   */
  schema: campaignSchemaSchema.optional(),
  /** By question, the answers that the remedies of a refusal offered. */
  answers: z.record(z.string(), z.string()).optional(),
  /** They count on top of the campaign's own lists and columns. */
  optOuts: z.array(optOutListSchema).optional(),
  /** When offers without dates go out, for opt-outs that hold from one date to another. */
  campaignDate: z.iso.date().optional(),
  /** By channel: the cost of each offer, in place of the tables', and the most offers. */
  channels: z
    .record(
      z.string(),
      z.strictObject({
        cost: z.number().nonnegative().optional(),
        capacity: z.number().nonnegative().optional(),
      }),
    )
    .optional(),
  /** An IANA name such as `Europe/Berlin`, in which Parquet timestamps get their dates. */
  timeZone: z.string().optional(),
  /** Columns, settings, sheets or files to leave unused, by name. */
  unused: z.array(z.string()).optional(),
  /** For dates such as `03/04/2027`: day first, or month first. */
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  /** Takes in the scores' clients whom the table of clients lacks, under its lowest limits. */
  newClients: z.boolean().optional(),
  /** Tables typed in the app, by name and with the header first. They count as CSV files beside it. */
  typed: z.record(z.string(), z.array(z.array(z.string()))).optional(),
  /** Longer tables that count in the same way: by name, the ID of each one's copy. */
  kept: z.record(z.string(), z.hash('sha256')).optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema> & {
  /** The folder of the `kept` tables. It is never stored, since a project may change machines. */
  keptIn?: string;
};
