// A scenario as it is being typed: every number is text, and a blank leaves the file's value.
import type { RuleChoices } from '../../solver-worker/analysis/rule-choices';
import type { ProductRef, Scenario } from '../../solver-worker/model/scenario';
import { sameName, type RuleChanges } from '../rules/rule-set';
import { parsePercent } from '../shared/fields';
import { formatForEditing, parseNumber } from '../shared/format';

const CAMPAIGN_FIELDS = { hurdle: 'percent', budgetScale: 'percent', contactCap: 'count' } as const;
const PRODUCT_FIELDS = {
  budget: 'amount',
  minOffers: 'count',
  fixedCost: 'amount',
  valuePerSale: 'amount',
  valueScale: 'percent',
} as const;
const KINDS = { ...CAMPAIGN_FIELDS, ...PRODUCT_FIELDS, channelCost: 'amount' } as const;
const LARGEST_COUNT = 2 ** 31 - 1;

export type CampaignField = keyof typeof CAMPAIGN_FIELDS;
export type ProductField = keyof typeof PRODUCT_FIELDS;
type Field = keyof typeof KINDS;

export type ProductDraft = Partial<Record<ProductField, string>> & { force?: 'open' | 'closed' };
export type Products = Pick<RuleChoices, 'products' | 'hasProductNames'>;

export interface Draft extends Partial<Record<CampaignField, string>>, RuleChanges {
  readonly name: string;
  /** By `productKey`. */
  readonly products: Readonly<Record<string, ProductDraft>>;
  readonly pairs: Scenario['pairs'];
  /** The cost per offer, by channel. */
  readonly channels?: Readonly<Record<string, string>>;
}

/** Keeps the product called "2" apart from the second. */
export const productKey = (product: ProductRef) => JSON.stringify(product);
export const productOfKey = (key: string) => JSON.parse(key) as ProductRef;

/** How a scenario refers to each product: by name, unless the campaign only numbers them. */
export const productRefs = ({ products, hasProductNames }: Products): ProductRef[] =>
  products.map((name, index) => (hasProductNames ? name : index + 1));

export const productTitle = (product: ProductRef) =>
  typeof product === 'number' ? `Product ${product}` : product;

const mayBeNone = (field: Field) => field === 'hurdle' || field === 'budget';

/** Undefined for a blank, and NaN for text that the field cannot take. */
export function readField(field: Field, text = ''): number | 'none' | undefined {
  if (text.trim() === '') return undefined;
  if (mayBeNone(field) && /^(none|no limit)$/i.test(text.trim())) return 'none';
  const kind = KINDS[field];
  const value = kind === 'percent' ? parsePercent(text) : (parseNumber(text) ?? NaN);
  if (value < 0) return NaN;
  if (kind === 'count') return Number.isInteger(value) && value <= LARGEST_COUNT ? value : NaN;
  return value;
}

/** What is wrong with a field's text, or null. */
export function faultIn(field: Field, text?: string): string | null {
  if (!Number.isNaN(readField(field, text))) return null;
  return `Enter a ${KINDS[field] === 'count' ? 'whole number' : 'number'}, 0 or more${mayBeNone(field) ? ', or “none”' : ''}.`;
}

function mapFields<Name extends Field, Value>(
  fields: Record<Name, unknown>,
  valueOf: (field: Name) => Value | undefined,
) {
  const entries = (Object.keys(fields) as Name[]).map((field) => [field, valueOf(field)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Partial<
    Record<Name, Value>
  >;
}

export function draftOf(scenario: Scenario = { name: '' }): Draft {
  const textOf = (field: Field, value: number | 'none' | undefined) =>
    typeof value === 'number'
      ? formatForEditing(KINDS[field] === 'percent' ? value * 100 : value)
      : value;
  const products: Record<string, ProductDraft> = {};
  for (const change of scenario.products ?? []) {
    const key = productKey(change.product);
    const texts = mapFields(PRODUCT_FIELDS, (field) => textOf(field, change[field]));
    const force = change.force ?? products[key]?.force;
    products[key] = { ...products[key], ...texts, force: force === 'free' ? undefined : force };
  }
  const campaign = mapFields(CAMPAIGN_FIELDS, (field) => textOf(field, scenario[field]));
  const { name, pairs, goal, rules, switchOff, limits } = scenario;
  const costs = (scenario.channels ?? []).map(({ channel, cost }) => [
    channel,
    formatForEditing(cost),
  ]);
  return {
    name,
    ...campaign,
    products,
    channels: Object.fromEntries(costs),
    pairs,
    goal,
    rules,
    switchOff,
    limits,
  };
}

/** The draft with each product that the campaign has referred to as `productRefs` does. */
export function alignProducts(draft: Draft, campaign: Products): Draft {
  const refs = productRefs(campaign);
  const aligned = (product: ProductRef) => {
    if (typeof product === 'number') return refs.at(product - 1) ?? product;
    if (refs.includes(product)) return product;
    return refs[campaign.products.findIndex((name) => sameName(name, product))] ?? product;
  };
  const products: Record<string, ProductDraft> = {};
  for (const [written, change] of Object.entries(draft.products)) {
    const key = productKey(aligned(productOfKey(written)));
    products[key] = { ...products[key], ...change };
  }
  return { ...draft, products, pairs: draft.pairs?.map(([a, b]) => [aligned(a), aligned(b)]) };
}

/** The draft, with the text of `sound` in each field that is wrong. */
export function withoutFaults(draft: Draft, sound: Draft): Draft {
  const mended = <Name extends Field>(
    fields: Record<Name, unknown>,
    typed: Partial<Record<Name, string>>,
    before: Partial<Record<Name, string>> = {},
  ) =>
    mapFields(fields, (field) =>
      faultIn(field, typed[field]) ? (before[field] ?? '') : undefined,
    );
  const products = Object.entries(draft.products).map(([key, typed]) => [
    key,
    { ...typed, ...mended<ProductField>(PRODUCT_FIELDS, typed, sound.products[key]) },
  ]);
  return {
    ...draft,
    ...mended<CampaignField>(CAMPAIGN_FIELDS, draft, sound),
    products: Object.fromEntries(products),
    channels: Object.fromEntries(
      Object.entries(draft.channels ?? {}).map(([channel, text]) => [
        channel,
        faultIn('channelCost', text) ? (sound.channels?.[channel] ?? '') : text,
      ]),
    ),
  };
}

/** Null while the name is missing or any field is wrong. */
export function scenarioOf(draft: Draft): Scenario | null {
  const name = draft.name.trim();
  const campaign = mapFields(CAMPAIGN_FIELDS, (field) => readField(field, draft[field]));
  const products = Object.entries(draft.products)
    .map(([key, { force, ...texts }]) => ({
      product: productOfKey(key),
      ...mapFields(PRODUCT_FIELDS, (field) => readField(field, texts[field])),
      ...(force && { force }),
    }))
    .filter((change) => Object.keys(change).length > 1);
  const channels = Object.entries(draft.channels ?? {})
    .map(([channel, text]) => ({ channel, cost: readField('channelCost', text) }))
    .filter(({ cost }) => cost !== undefined);
  const values = [campaign, ...products, ...channels].flatMap((part) =>
    Object.values<unknown>(part),
  );
  if (name === '' || values.some(Number.isNaN)) return null;
  const { pairs, goal, rules, switchOff, limits } = draft;
  const filled = Object.entries({ products, channels, goal, rules, switchOff, limits }).filter(
    ([, part]) => part?.length,
  );
  // Only the fields that may be "none" are ever read as that.
  return { name, ...campaign, ...Object.fromEntries(filled), ...(pairs && { pairs }) } as Scenario;
}
