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

export const RULE_SETS = ['telecom', 'households', 'products', 'policies'] as const;

export type RuleSet = (typeof RULE_SETS)[number];

const USUAL_OFFERS_PER_CLIENT = 12;
const offersError = 'The offers per client must be a number from 1.';
const rulesError = `The rule sets are ${RULE_SETS.join(', ')}.`;

/** Sparse offers under business rules. */
const campaignSchema = z.strictObject({
  family: z.literal('campaign'),
  clients: common.clients,
  products: common.products,
  seed: common.seed,
  /** The mean. Each channel of a product counts as one. */
  offersPerClient: z.number({ error: offersError }).min(1, { error: offersError }).optional(),
  /** The same, as a share of the products. */
  density: share('The density', 0.0005).optional(),
  rules: z
    .array(z.enum(RULE_SETS, { error: rulesError }), { error: rulesError })
    .min(1, { error: 'Choose at least one set of rules.' })
    .transform((chosen) => RULE_SETS.filter((set) => chosen.includes(set)))
    .default(['telecom']),
  /** With households. */
  branches: whole('The number of branches', 1, 100_000).default(20),
});

const specSchema = z.discriminatedUnion('family', [
  uniformSchema,
  stratifiedSchema,
  realisticSchema,
  campaignSchema,
]);

/** What to generate, with the defaults left out. */
export type SpecInput = z.input<typeof specSchema>;
export type Spec = z.output<typeof specSchema>;
export type UniformSpec = z.output<typeof uniformSchema>;
export type StratifiedSpec = z.output<typeof stratifiedSchema>;
export type RealisticSpec = z.output<typeof realisticSchema>;
export type CampaignSpec = z.output<typeof campaignSchema>;
/** Of a family that draws every client's offer of every product. */
export type GridSpec = Exclude<Spec, CampaignSpec>;

export type Family = Spec['family'];

export const FAMILY_SETTINGS: Record<Family, string[]> = {
  uniform: Object.keys(uniformSchema.shape),
  stratified: Object.keys(stratifiedSchema.shape),
  realistic: Object.keys(realisticSchema.shape),
  campaign: Object.keys(campaignSchema.shape),
};

export function offersPerClientOf({ offersPerClient, density, products }: CampaignSpec): number {
  if (density !== undefined) return Math.max(1, density * products);
  return offersPerClient ?? Math.min(USUAL_OFFERS_PER_CLIENT, products);
}

export function offersOfSpec(spec: Spec): number {
  const perClient = spec.family === 'campaign' ? offersPerClientOf(spec) : spec.products;
  return Math.round(spec.clients * perClient);
}

/** Fills in the defaults, and refuses values out of range. */
export function completeSpec(input: unknown): Spec {
  const parsed = specSchema.safeParse(input);
  if (!parsed.success) {
    throw new UserError([...new Set(parsed.error.issues.map(({ message }) => message))].join(' '));
  }
  const spec = parsed.data;
  if (spec.family === 'campaign') requireSoundCampaign(spec);
  else requireWithinLimits('Too large to read back', spec.clients, spec.products);
  return spec;
}

function requireSoundCampaign(spec: CampaignSpec): void {
  if (spec.density !== undefined && spec.offersPerClient !== undefined) {
    throw new UserError('Give the offers per client or the density, not both.');
  }
  if (offersPerClientOf(spec) > spec.products) {
    throw new UserError(`The offers per client cannot exceed the ${spec.products} products.`);
  }
  if (offersOfSpec(spec) > LIMITS.cells) {
    const [count, most] = [offersOfSpec(spec), LIMITS.cells].map((n) => n.toLocaleString('en'));
    throw new UserError(`Too large to read back: ${count} offers, but the limit is ${most}.`);
  }
}
