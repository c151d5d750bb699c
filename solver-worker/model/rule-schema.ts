// Apart from the types, so that a solving thread need not load the validator.
import { z } from 'zod';
import { FORMS, type Rule } from './rule';

const named = { name: z.string().min(1), off: z.boolean().optional() };
const filters = z
  .array(z.strictObject({ attribute: z.string(), criterion: z.string() }))
  .readonly();
const numberOrText = z.union([z.number(), z.string().min(1)]).optional();
const per = z.array(z.string()).readonly().optional();
const days = z.int().nonnegative().optional();

export const ruleSchema: z.ZodType<Rule, Rule> = z.discriminatedUnion('kind', [
  z.strictObject({
    ...named,
    kind: z.literal('limit'),
    measure: z.string().min(1),
    form: z.enum(FORMS).optional(),
    over: z.string().min(1).optional(),
    per,
    min: numberOrText,
    max: numberOrText,
    ifOpen: z.boolean().optional(),
    withinDays: days,
    penalty: z.number().nonnegative().optional(),
    from: numberOrText,
    to: numberOrText,
    where: filters.optional(),
  }),
  z.strictObject({
    ...named,
    kind: z.enum(['conflict', 'only-with']),
    first: filters,
    then: filters,
    daysApart: days,
    per,
  }),
]);
