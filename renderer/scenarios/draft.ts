// A scenario as it is being typed: every number is text, and a blank leaves the file's value.
import type { Scenario } from '../../solver-worker/model/scenario';
import { parsePercent } from '../shared/fields';
import { formatForEditing, parseNumber } from '../shared/format';

const CAMPAIGN_FIELDS = { hurdle: 'percent', budgetScale: 'percent', contactCap: 'count' } as const;
const PRODUCT_FIELDS = { budget: 'amount', minOffers: 'count', fixedCost: 'amount' } as const;
const KINDS = { ...CAMPAIGN_FIELDS, ...PRODUCT_FIELDS };
const LARGEST_COUNT = 2 ** 31 - 1;

export type CampaignField = keyof typeof CAMPAIGN_FIELDS;
export type ProductField = keyof typeof PRODUCT_FIELDS;
type Field = keyof typeof KINDS;

export type ProductDraft = Partial<Record<ProductField, string>> & { force?: 'open' | 'closed' };

export interface Draft extends Partial<Record<CampaignField, string>> {
  readonly name: string;
  /** By product number, from 1. */
  readonly products: Readonly<Record<number, ProductDraft>>;
  readonly pairs: Scenario['pairs'];
}

/** Undefined for a blank, and NaN for text that the field cannot take. */
function readField(field: Field, text = ''): number | undefined {
  if (text.trim() === '') return undefined;
  const kind = KINDS[field];
  const value = kind === 'percent' ? parsePercent(text) : (parseNumber(text) ?? NaN);
  if (value < 0) return NaN;
  if (kind === 'count') return Number.isInteger(value) && value <= LARGEST_COUNT ? value : NaN;
  return value;
}

/** What is wrong with a field's text, or null. */
export function faultIn(field: Field, text?: string): string | null {
  if (!Number.isNaN(readField(field, text))) return null;
  return `Enter a ${KINDS[field] === 'count' ? 'whole number' : 'number'}, 0 or more.`;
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
  const textOf = (field: Field, value: number | undefined) =>
    value === undefined
      ? undefined
      : formatForEditing(KINDS[field] === 'percent' ? value * 100 : value);
  const products: Record<number, ProductDraft> = {};
  for (const change of scenario.products ?? []) {
    const before = products[change.product];
    const texts = mapFields(PRODUCT_FIELDS, (field) => textOf(field, change[field]));
    products[change.product] = { ...before, ...texts, force: change.force ?? before?.force };
  }
  const campaign = mapFields(CAMPAIGN_FIELDS, (field) => textOf(field, scenario[field]));
  return { name: scenario.name, ...campaign, products, pairs: scenario.pairs };
}

/** Null while the name is missing or any field is wrong. */
export function scenarioOf(draft: Draft): Scenario | null {
  const name = draft.name.trim();
  const campaign = mapFields(CAMPAIGN_FIELDS, (field) => readField(field, draft[field]));
  const products = Object.entries(draft.products)
    .map(([number, { force, ...texts }]) => ({
      product: Number(number),
      ...mapFields(PRODUCT_FIELDS, (field) => readField(field, texts[field])),
      ...(force && { force }),
    }))
    .filter((change) => Object.keys(change).length > 1);
  const values = [campaign, ...products].flatMap((part) => Object.values<unknown>(part));
  if (name === '' || values.some(Number.isNaN)) return null;
  const { pairs } = draft;
  return { name, ...campaign, ...(products.length > 0 && { products }), ...(pairs && { pairs }) };
}
