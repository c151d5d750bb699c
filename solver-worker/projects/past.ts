// Sets a campaign in its project's calendar: dates for offers that have none, and the contacts of
// plans that were sent, so that contact policies span months.
import {
  BLANK,
  CHANNEL,
  DATE,
  dateText,
  numberAttribute,
  PRODUCT,
  type Attribute,
  type NumberAttribute,
} from '../model/attribute';
import { MOST_DAYS, periodNamed } from '../model/calendar';
import { counted } from '../model/counted';
import { type History, type Instance } from '../model/instance';
import { datesOf, findAmong, nameKey } from '../model/lookup';
import { clientMatcher, productMatcher } from '../model/matching';
import type { Rule } from '../model/rule';
import { withRuleNotes } from '../model/rule-notes';
import { sharedFloat64, sharedInt32 } from '../model/shared-array';
import { packTexts, textAt } from '../model/text-column';
import { calendarShift, datingOf, TextCodes, type SentContacts } from './sent-contacts';

/** What a project adds to a campaign's own data. A run keeps the one that it was solved with. */
export interface Past {
  /** Null where the offers have their own, or no rule asks for any. */
  readonly dates: NumberAttribute | null;
  /** The campaign's own, with the sent contacts. Null where they add nothing. */
  readonly history: History | null;
  readonly notes: readonly string[];
}

/** What a campaign's rules ask of the calendar. */
export interface Needs {
  readonly dates: boolean;
  /** How many days before the first offer a past contact can still matter. */
  readonly reach: number;
}

export function needsOf(rules: readonly Rule[]): Needs {
  const active = rules.filter(({ off }) => !off);
  const periodsOf = ({ per = [] }: Rule) => per.flatMap((name) => periodNamed(name) ?? []);
  const reachOf = (rule: Rule) => {
    if (rule.kind === 'limit')
      return Math.max(rule.withinDays ?? 0, ...periodsOf(rule).map((it) => MOST_DAYS[it]));
    return rule.kind === 'conflict' ? (rule.daysApart ?? Infinity) : 0;
  };
  const asksForDates = (rule: Rule) => {
    if (periodsOf(rule).length > 0) return true;
    const isLimit = rule.kind === 'limit';
    const days = isLimit ? [rule.withinDays, rule.from, rule.to] : [rule.daysApart];
    const filters = isLimit ? (rule.where ?? []) : [...rule.first, ...rule.then];
    const names = [...filters.map(({ attribute }) => attribute), ...((isLimit && rule.per) || [])];
    return days.some((day) => day !== undefined) || names.some((it) => nameKey(it) === 'date');
  };
  return { dates: active.some(asksForDates), reach: Math.max(0, ...active.map(reachOf)) };
}

export function withPast(instance: Instance, past: Past | null): Instance {
  if (!past) return instance;
  const dated = {
    ...instance,
    attributes: past.dates ? [past.dates, ...instance.attributes] : instance.attributes,
    history: past.history ?? instance.history,
    notes: [...past.notes, ...instance.notes],
  };
  return withRuleNotes(dated, instance);
}

export interface PastRequest {
  readonly instance: Instance;
  readonly sent: readonly SentContacts[];
  /** The date of the first offers, where the data does not give it. */
  readonly startDay: number;
  readonly needs: Needs;
}

export function pastOf({ instance, sent, startDay, needs }: PastRequest): Past {
  const dating = datingOf(instance);
  const notes: string[] = [];
  let dates = null;
  if (dating.kind === 'none' && needs.dates) {
    dates = numberAttribute(
      DATE,
      'product',
      instance.forced.map(() => startDay),
      'date',
    );
    notes.push(`The offers have no dates, so all count as going out on ${dateText(startDay)}.`);
  }
  if (sent.length === 0 || needs.reach === 0) return { dates, history: null, notes };

  const overlap = overlapWithSent(instance, sent);
  if (overlap) notes.push(overlap);
  if (dating.kind === 'day-numbers') {
    notes.push(`Day ${dating.firstDay} counts as ${dateText(startDay)}.`);
  }
  const firstDate = firstDateOf(instance);
  const since = (firstDate < Infinity ? firstDate : startDay) - needs.reach;
  const merged = mergeHistory(instance, sent, since, calendarShift(dating, startDay));
  const plans = `${counted(sent.length, 'plan')} marked as sent`;
  notes.push(
    merged.knowsClients
      ? `The rules count ${counted(merged.added, 'past contact')} from ${plans}.`
      : `No client ID of this campaign occurs in the ${plans}, so no past contact counts.`,
  );
  if (merged.added > 0 && !instance.clientIds) {
    notes.push('The clients are numbered from 1, so past contacts are matched by that number.');
  }
  return { dates, history: merged.history, notes };
}

const earlier = (first: number, day: number) => (day < first ? day : first);

function firstDateOf(instance: Instance): number {
  const dates = datesOf(instance);
  return dates?.kind === 'date' ? dates.numbers.reduce(earlier, Infinity) : Infinity;
}

/** Last month's dates easily come along with its costs, and no rule would refuse them. */
export function overlapWithSent(instance: Instance, sent: readonly SentContacts[]): string | null {
  const first = firstDateOf(instance);
  const last = Math.max(...sent.map(({ day }) => day.reduce((a, b) => Math.max(a, b), -Infinity)));
  if (first > last) return null;
  return (
    `The offers start on ${dateText(first)}, but what is marked as sent runs until ` +
    `${dateText(last)}. If this is a later campaign, check its dates.`
  );
}

const NO_HISTORY: History = {
  client: new Int32Array(),
  product: new Int32Array(),
  day: new Float64Array(),
  attributes: [],
};

function mergeHistory(
  instance: Instance,
  sent: readonly SentContacts[],
  since: number,
  shift: number,
) {
  const own = instance.history ?? NO_HISTORY;
  const ownCount = own.client.length;
  const most = sent.reduce((total, { day }) => total + day.length, ownCount);
  const [client, product, productCode, channelCode] = [0, 1, 2, 3].map(() => new Int32Array(most));
  const day = new Float64Array(most);
  const [productNames, channelNames] = [new TextCodes(), new TextCodes()];
  const [ownProducts, ownChannels] = [PRODUCT, CHANNEL].map((it) => findAmong(own.attributes, it));
  const ownProductAt = productNames.readerOf(ownProducts);
  const ownChannelAt = channelNames.readerOf(ownChannels);
  client.set(own.client);
  product.set(own.product);
  day.set(own.day);
  for (let contact = 0; contact < ownCount; contact++) {
    productCode[contact] = ownProductAt(contact);
    channelCode[contact] = ownChannelAt(contact);
  }

  const clientsNow = clientMatcher(instance);
  const productsNow = productMatcher(instance);
  const takeTwin = twinFinder(instance.clients, own);
  let [count, knowsClients] = [ownCount, false];
  for (const plan of sent) {
    const clients = Int32Array.from(
      { length: plan.clientIds.starts.length - 1 },
      (_, at) => clientsNow.find(textAt(plan.clientIds, at)) ?? -1,
    );
    const products = plan.productNames.map((name) => productsNow.find(name) ?? -1);
    // A product that is still on offer goes by its present name; a retired one keeps its own.
    const codes = plan.productNames.map((name, at) =>
      products[at] < 0 ? productNames.codeOf(name) : BLANK,
    );
    const channels = plan.channelNames.map((name) => channelNames.codeOf(name));
    for (let at = 0; at < plan.day.length; at++) {
      client[count] = clients[plan.client[at]];
      if (client[count] < 0) continue;
      knowsClients = true;
      product[count] = products[plan.product[at]];
      productCode[count] = codes[plan.product[at]];
      channelCode[count] = plan.channel[at] === BLANK ? BLANK : channels[plan.channel[at]];
      day[count] = plan.day[at] - shift;
      if (plan.day[at] >= since && !takeTwin(client[count], product[count], day[count])) count++;
    }
  }

  const shared = (values: Int32Array) => filled(sharedInt32(count), values.subarray(0, count));
  const column = (name: string, codes: Int32Array, names: TextCodes): Attribute[] => {
    const texts = packTexts(names.texts());
    return texts.bytes.length > 0
      ? [{ name, of: 'offer', kind: 'text', codes: shared(codes), texts }]
      : [];
  };
  const history: History = {
    client: shared(client),
    product: shared(product),
    day: filled(sharedFloat64(count), day.subarray(0, count)),
    attributes: [
      ...column(PRODUCT, productCode, productNames),
      ...column(CHANNEL, channelCode, channelNames),
      ...own.attributes
        .filter((attribute) => attribute !== ownProducts && attribute !== ownChannels)
        .map((attribute) => paddedWithBlanks(attribute, count)),
    ],
  };
  return { history, added: count - ownCount, knowsClients };
}

function filled<Values extends Int32Array | Float64Array>(target: Values, values: Values): Values {
  target.set(values);
  return target;
}

function paddedWithBlanks(attribute: Attribute, length: number): Attribute {
  return attribute.kind === 'text'
    ? { ...attribute, codes: filled(sharedInt32(length).fill(BLANK), attribute.codes) }
    : { ...attribute, numbers: filled(sharedFloat64(length).fill(NaN), attribute.numbers) };
}

/**
 * Next month's History table may list what was marked as sent, which must not count twice. Each of
 * its rows stands for one sent contact of that client and day, of its product if it names one.
 */
function twinFinder(clients: number, own: History) {
  const latest = new Int32Array(clients).fill(-1);
  const before = own.client.map((client, contact) => {
    const previous = latest[client];
    latest[client] = contact;
    return previous;
  });
  const taken = new Uint8Array(before.length);
  return (client: number, product: number, day: number): boolean => {
    for (let at = latest[client]; at >= 0; at = before[at]) {
      const isTwin = own.day[at] === day && (own.product[at] === product || own.product[at] < 0);
      if (!isTwin || taken[at]) continue;
      taken[at] = 1;
      return true;
    }
    return false;
  };
}
