import { z } from 'zod';
import { LIMITS, requireWithinLimits } from '../formats/limits';
import { UserError } from '../model/errors';

function whole(what: string, least: number, most: number) {
  const error = `${what} must be a whole number from ${least} to ${most.toLocaleString('en')}.`;
  return z.int({ error }).min(least, { error }).max(most, { error });
}

function share(what: string, least: number) {
  const error = `${what} must be from ${least * 100}% to 100%.`;
  return z.number({ error }).min(least, { error }).max(1, { error });
}

const typeShare = whole('Each product type’s share', 0, 100);
const common = {
  clients: whole('The number of clients', 1, LIMITS.clients),
  products: whole('The number of products', 1, LIMITS.products),
  hurdle: share('The hurdle rate', 0).default(0.1),
  seed: whole('The seed', 0, Number.MAX_SAFE_INTEGER).default(1),
};
/** Imitates the released files where they depart from their authors' description. */
const asReleased = z.boolean().default(false);

/** The benchmark's Group 1 and XL family. */
const uniformSchema = z.strictObject({
  family: z.literal('uniform'),
  ...common,
  /** Tight, average or large. */
  budget: z.literal([1, 2, 3], { error: 'The budget must be 1, 2 or 3.' }).default(2),
  /** Few or many offers per client. */
  offers: z.enum(['s', 'l'], { error: 'The offers per client must be s or l.' }).default('s'),
  asReleased,
});

/** The benchmark's EST family. Its authors' two "seeds" are scales, not random seeds. */
const stratifiedSchema = z.strictObject({
  family: z.literal('stratified'),
  ...common,
  returnSeed: whole('The return seed', 1, 1000).default(8),
  costSeed: whole('The cost seed', 1, 1000).default(3),
  /** Percentages of the products. */
  typeShares: z
    .tuple([typeShare, typeShare, typeShare, typeShare], { error: 'Give four type shares.' })
    .refine((shares) => shares.reduce((total, value) => total + value) === 100, {
      error: 'The four type shares must add up to 100.',
    })
    .default([10, 15, 40, 35]),
  asReleased,
});

/** Our own family: what real campaigns have and the benchmark lacks, trait by trait. */
const realisticSchema = z.strictObject({
  family: z.literal('realistic'),
  ...common,
  /** Decimal returns that span six orders of magnitude. */
  heavyTails: z.boolean().default(false),
  costPerProduct: z.boolean().default(false),
  eligibleShare: share('The share of eligible offers', 0.01).default(1),
  /** Replaces `hurdle` with one that rules out the otherwise best plan. */
  bindingHurdle: z.boolean().default(false),
});

const specSchema = z.discriminatedUnion('family', [
  uniformSchema,
  stratifiedSchema,
  realisticSchema,
]);

/** What to generate, with the defaults left out. */
export type SpecInput = z.input<typeof specSchema>;
export type Spec = z.output<typeof specSchema>;
export type UniformSpec = z.output<typeof uniformSchema>;
export type StratifiedSpec = z.output<typeof stratifiedSchema>;
export type RealisticSpec = z.output<typeof realisticSchema>;

export type Family = Spec['family'];

export const FAMILY_SETTINGS: Record<Family, string[]> = {
  uniform: Object.keys(uniformSchema.shape),
  stratified: Object.keys(stratifiedSchema.shape),
  realistic: Object.keys(realisticSchema.shape),
};

/** Fills in the defaults, and refuses values out of range. */
export function completeSpec(input: unknown): Spec {
  const parsed = specSchema.safeParse(input);
  if (!parsed.success) {
    throw new UserError([...new Set(parsed.error.issues.map(({ message }) => message))].join(' '));
  }
  requireWithinLimits('Too large to read back', parsed.data.clients, parsed.data.products);
  return parsed.data;
}
