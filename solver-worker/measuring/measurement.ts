// What a mailing was measured to earn. It is printed by `measure --json`, and stored with a sent plan.
import { z } from 'zod';

/** An estimate with its 95% interval. */
const intervalSchema = z.object({ value: z.number(), low: z.number(), high: z.number() });

const figuresSchema = z.object({
  /** Clients, like `heldOut`. */
  sent: z.number(),
  heldOut: z.number(),
  /** The profit that the scores promise for what was sent. Null, like `spend`, if it is not known. */
  promised: z.number().nullable(),
  spend: z.number().nullable(),
  /** Added sales for each client sent to, before any margin. Null without enough of a control group. */
  lift: intervalSchema.nullable(),
  /** The margin on all added sales, less the spend. */
  realised: intervalSchema.nullable(),
});

const breakdownSchema = z.object({
  /** `Product`, `Channel`, or the column of segments. */
  by: z.string(),
  /** How to read it, where that is not plain. */
  note: z.string().nullable(),
  parts: z.array(figuresSchema.extend({ name: z.string() })),
});

/** Measured returns over promised ones. Without a product, it is of offers of several together. */
const evidenceSchema = z.object({
  product: z.string().nullable(),
  ratio: z.number(),
  variance: z.number(),
});

const groupSalesSchema = z.object({ buyers: z.number(), amount: z.number() });

export const measureOptionsSchema = z.object({
  /** The share of an amount that is profit, where amounts are turnover. */
  margin: z.number().gt(0).lte(1).optional(),
  /** The first and last day whose sales count. By default, all from the first mailing on. */
  from: z.iso.date().optional(),
  to: z.iso.date().optional(),
  /** Headers in the file of sales, in place of those that would be guessed. */
  clientColumn: z.string().optional(),
  amountColumn: z.string().optional(),
  /** The clients' column to show results by. */
  segment: z.string().optional(),
});

export const measurementSchema = figuresSchema.extend({
  verdict: z.enum(['earned', 'lifted', 'lost', 'too-few', 'doubtful', 'no-control']),
  /** What can be concluded, in plain words. */
  conclusion: z.string(),
  /** Reasons not to trust the figures. */
  warnings: z.array(z.string()),
  notes: z.array(z.string()),
  sales: z.object({ sent: groupSalesSchema, heldOut: groupSalesSchema }),
  margin: z.number(),
  /** Null where all sales counted, whatever their date. */
  window: z.object({ from: z.string().nullable(), to: z.string().nullable() }).nullable(),
  byHousehold: z.boolean(),
  /** What the two groups were compared on, and in which of those they differed before. */
  balance: z.object({ checked: z.array(z.string()), unlike: z.array(z.string()) }),
  breakdowns: z.array(breakdownSchema),
  /** Bands of clients by rising promise: the return on each client, as promised and as measured. */
  byPromise: z.array(
    z.object({ sent: z.number(), promised: z.number(), measured: intervalSchema }),
  ),
  /** The standard deviation of the margin on one client's sales. */
  spread: z.number().nullable(),
  /** What later forecasts learn from. Empty where the figures cannot be trusted. */
  evidence: z.array(evidenceSchema),
});

export type Interval = z.infer<typeof intervalSchema>;
export type Figures = z.infer<typeof figuresSchema>;
export type ResultBreakdown = z.infer<typeof breakdownSchema>;
export type Evidence = z.infer<typeof evidenceSchema>;
export type MeasureOptions = z.infer<typeof measureOptionsSchema>;
export type Measurement = z.infer<typeof measurementSchema>;
