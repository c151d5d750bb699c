// The contacts of a plan that was sent, in terms that still mean something next month.
import { BLANK, cellText, CHANNEL, dateText, rowOf, type Attribute } from '../model/attribute';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import { datesOf, findAmong } from '../model/lookup';
import { forEachOffer } from '../model/offers';
import type { Plan } from '../model/plan';
import { sharedInt32 } from '../model/shared-array';
import { packTexts, type TextColumn } from '../model/text-column';

export interface SentContacts {
  readonly clientIds: TextColumn;
  readonly productNames: readonly string[];
  readonly channelNames: readonly string[];
  /** Per contact: which of the above it has. The channel may be `BLANK`. */
  readonly client: Int32Array;
  readonly product: Int32Array;
  readonly channel: Int32Array;
  /** Per contact: its date, in days since 1970-01-01. */
  readonly day: Int32Array;
}

/** Where a campaign's offers stand in the calendar. All but `dates` need a start date. */
export type Dating =
  | { readonly kind: 'dates' | 'some-dates' | 'none' }
  /** The start date is that of `firstDay`. */
  | { readonly kind: 'day-numbers'; readonly firstDay: number };

export function datingOf(instance: Instance): Dating {
  const dates = datesOf(instance);
  if (!dates) return { kind: 'none' };
  let [firstDay, hasBlanks] = [Infinity, false];
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const day = dates.numbers[rowOf(dates, offer, client, product)];
    if (day < firstDay) firstDay = day;
    hasBlanks ||= Number.isNaN(day);
  });
  if (firstDay === Infinity) return { kind: 'none' };
  if (dates.kind === 'number') return { kind: 'day-numbers', firstDay };
  return { kind: hasBlanks ? 'some-dates' : 'dates' };
}

/** The date of a plan's first offer. Null unless every offer of it has a date of its own. */
export function firstDateOfPlan(instance: Instance, plan: Plan): string | null {
  const dates = datesOf(instance);
  if (dates?.kind !== 'date') return null;
  let first = Infinity;
  forEachOffer(instance, plan.offers, (offer, client, product) => {
    first = Math.min(first, dates.numbers[rowOf(dates, offer, client, product)]);
  });
  return Number.isFinite(first) ? dateText(first) : null;
}

/** What to add to a day of the campaign's own scale to get its date. */
export const calendarShift = (dating: Dating, startDay: number) =>
  dating.kind === 'day-numbers' ? startDay - dating.firstDay : 0;

/** Gives each distinct text a code, and `BLANK` to the empty one. */
export class TextCodes {
  private readonly codes = new Map<string, number>();

  codeOf(text: string): number {
    if (text === '') return BLANK;
    if (!this.codes.has(text)) this.codes.set(text, this.codes.size);
    return this.codes.get(text) as number;
  }

  /** The code of a column's cell, by row. It makes each distinct cell's text only once. */
  readerOf(column: Attribute | undefined): (row: number) => number {
    if (!column) return () => BLANK;
    const known = new Map<number, number>();
    return (row) => {
      const cell = column.kind === 'text' ? column.codes[row] : column.numbers[row];
      if (!known.has(cell)) known.set(cell, this.codeOf(cellText(column, row)));
      return known.get(cell) as number;
    };
  }

  texts(): string[] {
    return [...this.codes.keys()];
  }
}

/** An offer without a date goes out on `startDay`. */
export function contactsOf(instance: Instance, plan: Plan, startDay: number): SentContacts {
  const count = plan.offers.reduce((total, made) => total + made, 0);
  const [client, product, channel, day] = [0, 1, 2, 3].map(() => sharedInt32(count));
  const [dates, channels] = [datesOf(instance), findAmong(instance.attributes, CHANNEL)];
  const shift = calendarShift(datingOf(instance), startDay);
  const channelCodes = new TextCodes();
  const channelAt = channelCodes.readerOf(channels);
  const ids: string[] = [];
  let [contact, lastClient] = [0, -1];
  forEachOffer(instance, plan.offers, (offer, i, j) => {
    if (i !== lastClient) ids.push(clientLabel(instance, (lastClient = i)));
    const own = dates ? dates.numbers[rowOf(dates, offer, i, j)] : NaN;
    client[contact] = ids.length - 1;
    product[contact] = j;
    channel[contact] = channels ? channelAt(rowOf(channels, offer, i, j)) : BLANK;
    day[contact++] = Number.isNaN(own) ? startDay : own + shift;
  });
  return {
    clientIds: packTexts(ids),
    productNames: instance.forced.map((_, j) => productLabel(instance, j)),
    channelNames: channelCodes.texts(),
    ...{ client, product, channel, day },
  };
}

export function summariseContacts({ clientIds, day }: SentContacts) {
  return {
    offers: day.length,
    clients: clientIds.starts.length - 1,
    firstDay: day.reduce((first, each) => Math.min(first, each), Infinity),
    lastDay: day.reduce((last, each) => Math.max(last, each), -Infinity),
  };
}
