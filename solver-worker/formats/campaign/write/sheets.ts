// An instance as the tables that the campaign reader takes back without loss.
import {
  BLANK,
  CHANNEL,
  DATE,
  dateText,
  PROBABILITY,
  type Attribute,
} from '../../../model/attribute';
import { categoriesOf } from '../../../model/categories';
import { goalOf, goalText } from '../../../model/goal';
import {
  clientLabel,
  NO_CONTACT_LIMIT,
  productLabel,
  type Instance,
} from '../../../model/instance';
import { findAmong, nameKey } from '../../../model/lookup';
import { firstOfferOf, productOf } from '../../../model/offers';
import type { Filter, Rule } from '../../../model/rule';
import { textAt } from '../../../model/text-column';
import type { Column, Sheet } from '../../xlsx/write';
import { Catalogue } from '../catalogue';
import { isTotalHeader } from '../load/report-rows';
import { ATTRIBUTE_PREFIX } from '../schema';
import { MAY_SAY_OUT, mentionsOptOut, saysOut, statusOf } from '../words/cells';
import { limitLike, looksLikeCost, looksLikeRule, looksLikeStatus } from '../words/doubts';
import { clientsColumnOf, productsColumnOf } from '../words/headers';
import { parseOfferHeader } from '../words/offer-header';
import { historySheet, ruleSheets } from './rule-sheets';

export type OfferLayout = 'wide' | 'long';

/** Null is an empty cell. */
export type Values = (string | number | null)[];

export interface CampaignSheet extends Sheet {
  readonly rows: Iterable<Values>;
}

/** A column, with its cell for each client, product or offer. */
interface Field extends Column {
  readonly cell: (row: number) => Values[number];
}

export const SHEET_NAMES = [
  'Clients',
  'Offers',
  'Products',
  'Pairs',
  'Settings',
  'Rules',
  'Conflicts',
  'Only with',
  'History',
];
const CLIENT: Column = { header: 'Client ID', format: 'text', width: 16 };
const MOST_TEXTS_KEPT = 10_000;
const productColumn = (header: string): Column => ({ header, format: 'text', width: 24 });

/** A row per client has no room for several offers of one product, nor for their attributes. */
export const layoutFor = (
  { index, attributes }: Instance,
  wanted: OfferLayout = 'wide',
): OfferLayout => (index || attributes.some(({ of }) => of === 'offer') ? 'long' : wanted);

export interface SheetOptions {
  /** The hurdle rate as its cell should hold it: a workbook adds the percent sign itself. */
  readonly rate: (hurdle: number) => number | string;
  /** Also the rule tables that have no rows, to be filled in. */
  readonly withEmpty?: boolean;
}

export function campaignSheets(
  instance: Instance,
  layout: OfferLayout,
  { rate, withEmpty }: SheetOptions,
): CampaignSheet[] {
  const { hurdle, goal, pairs, weekStart } = instance;
  const history = historySheet(instance);
  return [
    ...(layout === 'wide' ? [wideSheet(instance)] : longSheets(instance)),
    productsSheet(instance),
    {
      name: 'Pairs',
      columns: ['First product', 'Second product'].map(productColumn),
      rows: pairs.map((pair) => pair.map((product) => productLabel(instance, product))),
    },
    {
      name: 'Settings',
      columns: [
        { header: 'Setting', width: 16 },
        { header: 'Value', format: 'percent' },
      ],
      rows: [
        ...(hurdle === null ? [] : [['Hurdle rate', rate(hurdle)]]),
        ...(goal === 'profit'
          ? []
          : [
              [
                'Goal',
                goalText({
                  ...goalOf(instance),
                  measure: ownName(instance, goalOf(instance).measure),
                }),
              ],
            ]),
        ...(weekStart ? [['Week starts', weekStart]] : []),
      ],
    },
    ...ruleSheets(
      instance.rules.map((rule) => withOwnNames(instance, rule)),
      { withEmpty },
    ),
    ...(history ? [history] : []),
  ];
}

/** Of all the sheets together, to measure progress against. */
export function countRows(
  { clients, products, eligible, history }: Instance,
  layout: OfferLayout,
): number {
  const offers = layout === 'long' ? eligible.reduce((count, allowed) => count + allowed, 0) : 0;
  return clients + products + offers + (history?.client.length ?? 0);
}

const ownName = ({ attributes }: Instance, name: string) => {
  const found = findAmong(attributes, name);
  return found && nameKey(found.name) !== nameKey(name) ? found.name : name;
};

/** An alias such as "Day" is not written, so a rule must use the attribute's own name. */
function withOwnNames(instance: Instance, rule: Rule): Rule {
  const own = (name: string) => ownName(instance, name);
  const filters = (all: readonly Filter[] = []) =>
    all.map((it) => ({ ...it, attribute: own(it.attribute) }));
  if (rule.kind !== 'limit')
    return {
      ...rule,
      per: rule.per?.map(own),
      first: filters(rule.first),
      then: filters(rule.then),
    };
  const [min, max] = [rule.min, rule.max].map((it) => (typeof it === 'string' ? own(it) : it));
  return {
    ...rule,
    measure: own(rule.measure),
    over: rule.over && own(rule.over),
    per: rule.per?.map(own),
    min,
    max,
    where: filters(rule.where),
  };
}

const productLabels = (instance: Instance) =>
  instance.forced.map((_, product) => productLabel(instance, product));

function attributeFields(instance: Instance, level: Attribute['of']): Field[] {
  const catalogue = new Catalogue(productLabels(instance));
  return instance.attributes
    .filter(({ of }) => of === level)
    .map((attribute) => ({
      header: headerOf(attribute, catalogue),
      ...(attribute.kind !== 'number' && { format: 'text', width: 16 }),
      cell: cellsOf(attribute),
    }));
}

/** Its name, unless the reader would take that for something else, as it would "Max offers". */
function headerOf(attribute: Attribute, catalogue: Catalogue): string {
  const { name, of, kind } = attribute;
  if (name === CHANNEL || (name === DATE && kind !== 'text')) return name;
  if (name === PROBABILITY && kind === 'number' && of !== 'client') {
    if (attribute.numbers.every((it) => !(it < 0))) return name;
    if (of === 'offer') return 'Uplift';
  }
  const isTaken =
    of === 'product'
      ? productsColumnOf(name) || looksLikeCost(name) || limitLike(name, true)
      : clientsColumnOf(name) ||
        catalogue.byName(name) !== undefined ||
        parseOfferHeader(name, catalogue) ||
        (kind === 'number' &&
          of === 'client' &&
          /score|return|revenue|cost|prob|profit/i.test(name));
  const holdsOptOuts = () =>
    attribute.kind === 'text' &&
    MAY_SAY_OUT.test(Buffer.from(attribute.texts.bytes.buffer).toString('latin1')) &&
    categoriesOf(attribute).labels.some(
      (it) => saysOut(it) || mentionsOptOut(it) || statusOf(it) === 'in' || /^paused$/i.test(it),
    );
  const isDoubtful =
    looksLikeRule(name) ||
    looksLikeStatus(name) ||
    isTotalHeader(name) ||
    (of !== 'product' && holdsOptOuts());
  return isTaken || isDoubtful ? ATTRIBUTE_PREFIX + name : name;
}

function cellsOf(attribute: Attribute): Field['cell'] {
  if (attribute.kind === 'number') {
    return (row) => (Number.isNaN(attribute.numbers[row]) ? null : attribute.numbers[row]);
  }
  const known = new Map<number, string>();
  const isText = attribute.kind === 'text';
  const keys = isText ? attribute.codes : attribute.numbers;
  return (row) => {
    const key = keys[row];
    if (isText ? key === BLANK : Number.isNaN(key)) return null;
    let text = known.get(key);
    if (text === undefined) {
      text = isText ? textAt(attribute.texts, key) : dateText(key);
      if (known.size < MOST_TEXTS_KEPT) known.set(key, text);
    }
    return text;
  };
}

function clientFields(instance: Instance): Field[] {
  const { contactLimit } = instance;
  const limit = (client: number) =>
    contactLimit[client] === NO_CONTACT_LIMIT ? 'no limit' : contactLimit[client];
  const hasLimits = contactLimit.some((most) => most !== NO_CONTACT_LIMIT);
  return [
    { ...CLIENT, cell: (client) => clientLabel(instance, client) },
    ...(hasLimits ? [{ header: 'Contact limit', format: 'count', cell: limit } as const] : []),
    ...attributeFields(instance, 'client'),
  ];
}

function sheetOf(name: string, count: number, fields: Field[]): CampaignSheet {
  function* rows(): Generator<Values> {
    for (let row = 0; row < count; row++) yield fields.map(({ cell }) => cell(row));
  }
  return { name, columns: fields, rows: rows() };
}

/** Beside a probability, a bare "Return" could be that of a sale. */
const returnHeader = ({ attributes }: Instance) =>
  findAmong(attributes, PROBABILITY) ? 'Expected return' : 'Return';

function wideSheet(instance: Instance): CampaignSheet {
  const { clients, products, cost, returns, eligible } = instance;
  const offers = productLabels(instance).flatMap((name, product): Field[] => {
    const cellOf = (amounts: Float64Array) => (client: number) =>
      eligible[client * products + product] ? amounts[client * products + product] : null;
    return [
      { header: `Cost: ${name}`, cell: cellOf(cost) },
      { header: `${returnHeader(instance)}: ${name}`, cell: cellOf(returns) },
    ];
  });
  return {
    ...sheetOf('Clients', clients, [...clientFields(instance), ...offers]),
    frozenColumns: 1,
  };
}

/** One for each text that a filter may name and no allowed offer has: an unknown value is an error. */
function forbiddenToKeep({ rules, attributes, eligible }: Instance): Set<number> {
  const filters = rules.flatMap((it) =>
    it.kind === 'limit' ? (it.where ?? []) : [...it.first, ...it.then],
  );
  const kept = new Set<number>();
  for (const attribute of new Set(filters.map((it) => findAmong(attributes, it.attribute)))) {
    if (attribute?.of !== 'offer' || attribute.kind !== 'text') continue;
    const seen = new Set([BLANK]);
    attribute.codes.forEach((code, offer) => eligible[offer] && seen.add(code));
    attribute.codes.forEach((code, offer) => {
      if (!seen.has(code)) kept.add(offer);
      seen.add(code);
    });
  }
  return kept;
}

function longSheets(instance: Instance): CampaignSheet[] {
  const { clients, cost, returns, eligible } = instance;
  const names = productLabels(instance);
  const fields = attributeFields(instance, 'offer');
  const forbidden = forbiddenToKeep(instance);
  if (forbidden.size > 0)
    fields.push({
      header: 'Eligible',
      format: 'text',
      cell: (it) => (eligible[it] ? 'yes' : 'no'),
    });
  function* offers(): Generator<Values> {
    for (let client = 0, offer = 0; client < clients; client++) {
      const id = clientLabel(instance, client);
      for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
        if (!eligible[offer] && !forbidden.has(offer)) continue;
        const row: Values = [id, names[productOf(instance, offer)], cost[offer], returns[offer]];
        for (const { cell } of fields) row.push(cell(offer));
        yield row;
      }
    }
  }
  const columns = [
    CLIENT,
    productColumn('Product'),
    { header: 'Cost' },
    { header: returnHeader(instance) },
    ...fields,
  ];
  return [
    sheetOf('Clients', clients, clientFields(instance)),
    { name: 'Offers', columns, rows: offers() },
  ];
}

function productsSheet(instance: Instance): CampaignSheet {
  const { products, budget, minOffers, fixedCost } = instance;
  const money = { format: 'fineMoney', width: 16 } as const;
  const budgets: Field = {
    header: 'Budget',
    ...money,
    cell: (it) => (budget[it] < Infinity ? budget[it] : null),
  };
  return sheetOf('Products', products, [
    { ...productColumn('Product'), cell: (product) => productLabel(instance, product) },
    ...(budget.some(Number.isFinite) ? [budgets] : []),
    { header: 'Minimum offers', format: 'count', cell: (product) => minOffers[product] },
    { header: 'Fixed cost', ...money, cell: (product) => fixedCost[product] },
    ...attributeFields(instance, 'product'),
  ]);
}
