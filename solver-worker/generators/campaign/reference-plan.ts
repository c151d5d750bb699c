// A thrifty planner's plan, which keeps every rule about one client or household. The campaign's
// other limits are then set at what it uses. So a feasible plan exists, and the limits bind,
// because it passes over many offers that would pay.
import { emptyPlan, type Plan } from '../../model/plan';
import { checkpoint, type Watch } from '../../model/watch';
import { streamOf } from '../draws';
import { ACCOUNTS, CALL, CHANNELS, CREDIT, EMAIL, EXTRAS, FIRST_DAY, MAIL, SMS } from './catalogue';
import type { Catalogue } from './catalogue';
import { CLIENTS_PER_CHECKPOINT, dayOf, KEY_ACCOUNT, SENIOR, type Population } from './population';

export const MOST_CONTACTS = 3;
/** Of text messages and emails together. */
export const FATIGUE = { most: 2, days: 30 };
export const REST_AFTER_CALL = 14;

/** The telecom instances' days apart, from a row's channel to a column's. */
export const LAGS = [
  [90, 70, 0, 0],
  [80, 80, 0, 0],
  [0, 0, 90, 70],
  [0, 0, 70, 90],
];

/**
 * In one quarter of a telecom campaign, each channel has a quota or is short of capacity. The
 * planner then changes its threshold by `shift`.
 */
export const QUARTERS = [
  { channel: EMAIL, shift: -6 },
  { channel: SMS, shift: -6 },
  { channel: CALL, shift: 20 },
  { channel: MAIL, shift: 12 },
];

export function quarterSpan({ days }: Catalogue, quarter: number): [from: number, to: number] {
  return [FIRST_DAY + (quarter * days) / 4, FIRST_DAY + ((quarter + 1) * days) / 4 - 1];
}

/** Per channel: the least profit for which the planner makes an offer. */
const THRESHOLDS = [20, 12, 0, 0];
const USUAL_RISK = 0.04;
const PRICE_OF_RISK = 250;
const SENIOR_BONUS = 4;

/** One client's past contacts and chosen offers. */
class Contacts {
  readonly days: number[] = [];
  readonly channels: number[] = [];
  count = 0;

  add(day: number, channel: number): void {
    this.days[this.count] = day;
    this.channels[this.count++] = channel;
  }

  conflictWith(day: number, channel: number, lags: readonly number[][]): boolean {
    for (let at = 0; at < this.count; at++) {
      const [after, other] = [day - this.days[at], this.channels[at]];
      if (after >= 0 && after < lags[other][channel]) return true;
      if (after <= 0 && -after < lags[channel][other]) return true;
    }
    return false;
  }

  /** On either side of the day, which is stricter than any one window. */
  messagesNear(day: number): number {
    let near = 0;
    for (let at = 0; at < this.count; at++) {
      if (this.channels[at] >= SMS && Math.abs(day - this.days[at]) < FATIGUE.days) near++;
    }
    return near;
  }
}

/** Each client in turn takes its best offers of the products that are not `closed`. */
export function referencePlan(drawn: Population, closed: ReadonlySet<number>, watch?: Watch): Plan {
  const { spec, catalogue, clients, instance, channelOf } = drawn;
  const { starts, product: productOf } = instance.index;
  const hasHouseholds = spec.rules.includes('households');
  const hasPolicies = spec.rules.includes('policies');
  const lags = lagsOf(drawn);
  const { days, thresholds } = tabulate(drawn, closed);
  const random = streamOf(spec.seed, 'branches');
  const thrift = Array.from({ length: spec.branches }, () => random.between(0.7, 1.8));

  const plan = emptyPlan(instance);
  const hasLetter = new Uint8Array(clients.households);
  const contacts = new Contacts();
  const taken: number[] = [];

  const worthOf = (offer: number, client: number) => {
    const [product, channel] = [productOf[offer], channelOf[offer]];
    const scale = hasHouseholds && channel === CALL ? thrift[clients.branch[client]] : 1;
    const threshold = scale * thresholds[product * CHANNELS.length + channel];
    const worth = instance.returns[offer] - instance.cost[offer] - threshold;
    if (!hasPolicies) return worth;
    const isCredit = catalogue.seriesOf[product].line === CREDIT;
    const riskCost = isCredit ? PRICE_OF_RISK * (clients.risk[client] - USUAL_RISK) : 0;
    return worth - riskCost + (clients.segment[client] === SENIOR ? SENIOR_BONUS : 0);
  };
  const isAccount = (product: number) => catalogue.seriesOf[product].line === ACCOUNTS;
  const isAllowed = (offer: number, client: number) => {
    const [product, channel] = [productOf[offer], channelOf[offer]];
    const day = days[product * CHANNELS.length + channel];
    if (!instance.eligible[offer] || taken.includes(product)) return false;
    if (contacts.conflictWith(day, channel, lags)) return false;
    const isExtra = hasPolicies && catalogue.seriesOf[product].line === EXTRAS;
    if (isExtra && !taken.some(isAccount)) return false;
    if (!hasHouseholds) return true;
    if (channel === MAIL) return !hasLetter[clients.household[client]];
    return channel < SMS || contacts.messagesNear(day) < FATIGUE.most;
  };

  for (let client = 0, past = 0; client < spec.clients; client++) {
    if (client % CLIENTS_PER_CHECKPOINT === 0) checkpoint(watch, client / spec.clients);
    contacts.count = taken.length = 0;
    for (; past < clients.past.client.length && clients.past.client[past] === client; past++) {
      contacts.add(clients.past.day[past], clients.past.channel[past]);
    }
    const isOwedOne = hasPolicies && clients.segment[client] === KEY_ACCOUNT;
    while (taken.length < MOST_CONTACTS) {
      let best = -1;
      let bestWorth = isOwedOne && taken.length === 0 ? -Infinity : 0;
      for (let offer = starts[client]; offer < starts[client + 1]; offer++) {
        const worth = worthOf(offer, client);
        if (worth <= bestWorth || !isAllowed(offer, client)) continue;
        best = offer;
        bestWorth = worth;
      }
      if (best < 0) break;
      const channel = channelOf[best];
      plan.offers[best] = 1;
      taken.push(productOf[best]);
      contacts.add(days[productOf[best] * CHANNELS.length + channel], channel);
      if (hasHouseholds && channel === MAIL) hasLetter[clients.household[client]] = 1;
    }
  }
  return plan;
}

function lagsOf({ spec }: Population): number[][] {
  const lags = LAGS.map((row) => row.map((lag) => (spec.rules.includes('telecom') ? lag : 0)));
  if (spec.rules.includes('households')) {
    lags[CALL][MAIL] = Math.max(lags[CALL][MAIL], REST_AFTER_CALL);
  }
  return lags;
}

/** Per product and channel. */
function tabulate(drawn: Population, closed: ReadonlySet<number>) {
  const days = new Float64Array(drawn.spec.products * CHANNELS.length);
  const thresholds = new Float64Array(days.length);
  const quarters = drawn.spec.rules.includes('telecom') ? QUARTERS : [];
  for (let at = 0; at < days.length; at++) {
    const [product, channel] = [Math.floor(at / CHANNELS.length), at % CHANNELS.length];
    days[at] = dayOf(drawn, product, channel);
    const special = quarters.find((each, quarter) => {
      const [from, to] = quarterSpan(drawn.catalogue, quarter);
      return each.channel === channel && days[at] >= from && days[at] <= to;
    });
    const threshold = THRESHOLDS[channel] + (special?.shift ?? 0);
    thresholds[at] = closed.has(product) ? Infinity : threshold;
  }
  return { days, thresholds };
}
