// Sparse campaigns with business rules: draws the offers, makes a reference plan, and fits the
// limits around it.
import {
  CHANNEL,
  DATE,
  numberAttribute,
  PROBABILITY,
  textAttribute,
  type Attribute,
} from '../../model/attribute';
import { checkPlan, type ProductTotals } from '../../model/checker';
import type { CannibalPair, History, Instance } from '../../model/instance';
import { forEachOffer } from '../../model/offers';
import type { Plan } from '../../model/plan';
import { sharedFloat64, sharedInt32 } from '../../model/shared-array';
import { packTexts } from '../../model/text-column';
import type { Watch } from '../../model/watch';
import { stageOf } from '../draft';
import { streamOf } from '../draws';
import type { CampaignSpec } from '../spec';
import { CALL, CHANNELS, drawCatalogue, LINES } from './catalogue';
import { dayOf, drawClients, drawOffers, KEY_ACCOUNT, MASS, SEGMENTS } from './population';
import type { Population } from './population';
import { referencePlan } from './reference-plan';
import { COLUMNS, fitRules } from './rule-sets';

const CHANNEL_NAMES = CHANNELS.map(({ name }) => name);
const MINUTES_PER_SHIFT = 30;
const PRODUCTS_PER_PAIR = 5;

export interface GeneratedCampaign {
  readonly instance: Instance;
  /** Feasible, but not the best. */
  readonly reference: Plan;
}

export function drawCampaign(spec: CampaignSpec, watch?: Watch): GeneratedCampaign {
  const catalogue = drawCatalogue(spec, streamOf(spec.seed, 'catalogue'));
  const clients = drawClients(spec);
  const offers = drawOffers(spec, catalogue, clients, stageOf(watch, 0, 3));
  const drawn: Population = { spec, catalogue, clients, ...offers };

  const withAllOpen = referencePlan(drawn, new Set(), stageOf(watch, 1, 3));
  const { instance: priced, reference } = spec.rules.includes('products')
    ? withProductChoice(drawn, withAllOpen, stageOf(watch, 2, 3))
    : { instance: drawn.instance, reference: withAllOpen };
  if (spec.rules.includes('policies')) demoteUnreached(drawn, reference);

  const instance: Instance = {
    ...priced,
    attributes: attributesOf(drawn, reference),
    history: historyOf(drawn),
  };
  return { instance: { ...instance, rules: fitRules(drawn, instance, reference) }, reference };
}

/**
 * Fixed costs, minimum quantities, budgets, pairs and a hurdle. The reference plan does without the
 * second of each pair, and without the doubtful products, whose fixed cost is near all they earn.
 */
function withProductChoice(drawn: Population, withAllOpen: Plan, watch: Watch): GeneratedCampaign {
  const { instance, spec } = drawn;
  const random = streamOf(spec.seed, 'products');
  const earnings = ({ revenue, spend }: ProductTotals) => Math.max(0, revenue - spend);
  const potential = checkPlan(instance, withAllOpen).products;
  // Rivals earn about the same, so that neither is the obvious one to keep.
  const ranked = [...potential.keys()].sort(
    (a, b) => earnings(potential[b]) - earnings(potential[a]),
  );
  const pairs: CannibalPair[] = [];
  const doubtful = new Set<number>();
  for (let at = 0; at + 1 < ranked.length; at += PRODUCTS_PER_PAIR) {
    pairs.push([ranked[at], ranked[at + 1]]);
    if (at + 3 < ranked.length) doubtful.add(ranked[at + 3]);
  }
  const closed = new Set([...doubtful, ...pairs.map(([, second]) => second)]);
  const reference = referencePlan(drawn, closed, watch);

  checkPlan(instance, reference).products.forEach((used, product) => {
    const usual = closed.has(product) ? potential[product] : used;
    const share = doubtful.has(product) ? random.between(0.45, 0.8) : random.between(0.2, 0.55);
    const quantity = closed.has(product) ? random.between(0.8, 1.3) : random.between(0.6, 1);
    instance.fixedCost[product] = Math.round(share * earnings(potential[product]));
    instance.minOffers[product] = Math.floor(quantity * usual.offers);
    if (product % 3 === 0 && usual.spend > 0) {
      instance.budget[product] = Math.ceil(usual.spend * (closed.has(product) ? 1.4 : 1.05));
    }
  });
  const { revenue, offerCost, fixedCost } = checkPlan(instance, reference);
  const rate = Math.floor(100 * (revenue / (offerCost + fixedCost) - 1)) / 100;
  const hurdle = Number.isFinite(rate) && rate >= 0 ? rate : null;
  return { instance: { ...instance, pairs, hurdle }, reference };
}

/** A key account must get an offer, so a client whom the other rules leave none cannot be one. */
function demoteUnreached({ instance, clients: { segment } }: Population, { offers }: Plan): void {
  const { starts } = instance.index;
  for (let client = 0; client < instance.clients; client++) {
    if (segment[client] !== KEY_ACCOUNT) continue;
    if (!offers.subarray(starts[client], starts[client + 1]).includes(1)) segment[client] = MASS;
  }
}

function coded(name: string, of: Attribute['of'], codes: Int32Array, texts: string[]): Attribute {
  return { name, of, kind: 'text', codes, texts: packTexts(texts) };
}

function attributesOf(drawn: Population, reference: Plan): Attribute[] {
  const { spec, catalogue, clients, probability } = drawn;
  const ofProducts = (name: string, cells: string[]) => textAttribute(name, 'product', cells);
  const attributes: Attribute[] = [
    { name: PROBABILITY, of: 'offer', kind: 'number', numbers: probability },
  ];
  if (spec.rules.includes('households')) {
    attributes.push(...householdAttributes(drawn, reference));
  } else {
    const channels = catalogue.seriesOf.map((series) => series.channels[0]);
    const names = channels.map((channel) => CHANNEL_NAMES[channel]);
    const days = channels.map((channel, product) => dayOf(drawn, product, channel));
    attributes.push(ofProducts(CHANNEL, names), numberAttribute(DATE, 'product', days, 'date'));
  }
  if (spec.rules.includes('telecom')) {
    const targets = catalogue.seriesOf.map((series) => series.targets);
    attributes.push(ofProducts(COLUMNS.targets, targets));
  }
  if (spec.rules.includes('policies')) {
    const lines = catalogue.seriesOf.map(({ line }) => LINES[line]);
    attributes.push(
      ofProducts(COLUMNS.line, lines),
      coded(COLUMNS.segment, 'client', clients.segment, SEGMENTS),
      { name: COLUMNS.risk, of: 'client', kind: 'number', numbers: clients.risk },
    );
  }
  return attributes;
}

function householdAttributes(drawn: Population, reference: Plan): Attribute[] {
  const { spec, instance, catalogue, clients, channelOf } = drawn;
  const channels = sharedInt32(channelOf.length);
  const days = sharedFloat64(channelOf.length);
  channels.set(channelOf);
  for (let offer = 0; offer < days.length; offer++) {
    days[offer] = dayOf(drawn, instance.index.product[offer], channelOf[offer]);
  }
  const minutes = catalogue.seriesOf.map((series) => series.minutes);
  const used = new Float64Array(spec.branches);
  forEachOffer(instance, reference.offers, (offer, client, product) => {
    if (channelOf[offer] === CALL) used[clients.branch[client]] += minutes[product];
  });
  const capacities = Float64Array.from(
    clients.branch,
    (branch) => Math.max(1, Math.ceil(used[branch] / MINUTES_PER_SHIFT)) * MINUTES_PER_SHIFT,
  );
  const numbered = (prefix: string, length: number) =>
    Array.from({ length }, (_, at) => `${prefix}${at + 1}`);
  return [
    coded(CHANNEL, 'offer', channels, CHANNEL_NAMES),
    { name: DATE, of: 'offer', kind: 'date', numbers: days },
    numberAttribute(COLUMNS.minutes, 'product', minutes),
    coded(COLUMNS.household, 'client', clients.household, numbered('H', clients.households)),
    coded(COLUMNS.branch, 'client', clients.branch, numbered('B', spec.branches)),
    numberAttribute(COLUMNS.branchMinutes, 'client', capacities),
  ];
}

function historyOf({ clients: { past } }: Population): History | null {
  const count = past.client.length;
  if (count === 0) return null;
  const [client, channels, day] = [sharedInt32(count), sharedInt32(count), sharedFloat64(count)];
  client.set(past.client);
  channels.set(past.channel);
  day.set(past.day);
  const attributes = [coded(CHANNEL, 'offer', channels, CHANNEL_NAMES)];
  return { client, product: sharedInt32(count).fill(-1), day, attributes };
}
