// A plan's offers, spend and profit by any attribute: a channel, a segment, a date.
import {
  CHANNEL,
  CLIENT,
  PROBABILITY,
  PRODUCT,
  rowOf,
  type NumberAttribute,
} from '../model/attribute';
import { Grouping } from '../model/grouping';
import type { Instance } from '../model/instance';
import { datesOf, findAmong, requireAttribute } from '../model/lookup';
import { forEachOffer } from '../model/offers';
import type { Plan } from '../model/plan';
import { exact } from './words';

export interface Totals {
  readonly offers: number;
  readonly clients: number;
  readonly spend: number;
  readonly revenue: number;
  /** Before fixed costs. */
  readonly profit: number;
}

export interface Breakdown {
  /** `label` is null for the offers that have no value. */
  readonly parts: readonly (Totals & { readonly label: string | null })[];
  /** The values with the fewest offers, left out of `parts`. */
  readonly unlisted: number;
  /** Some offers have several values, and count under each. */
  readonly overlaps: boolean;
}

export interface Calendar {
  /** Otherwise they are day numbers. */
  readonly hasDates: boolean;
  /** Those with offers, in order. A date is in days since 1970. */
  readonly days: readonly (Totals & { readonly day: number })[];
  readonly undated: number;
}

const MOST_PARTS = 200;
/** A column of numbers with more values than this is shown in bands. */
const MOST_NUMBERS = 24;
const BANDS = 8;
const BAND_SAMPLE = 20_000;

/** What a plan can be broken down by, the most usual first. */
export function breakdownChoices(instance: Instance): string[] {
  const dates = datesOf(instance);
  const rank = ({ name, kind, ...rest }: Instance['attributes'][number]) => {
    const values = 'texts' in rest ? rest.texts.starts.length - 1 : Infinity;
    return name === CHANNEL
      ? 0
      : values <= MOST_PARTS
        ? 1
        : kind === 'text' || name === PROBABILITY
          ? 3
          : 2;
  };
  const own = instance.attributes
    .filter((it) => it !== dates && it.name !== CLIENT)
    .sort((a, b) => rank(a) - rank(b));
  const usual = own.filter((attribute) => rank(attribute) < 2).length;
  const names = own.map(({ name }) => name);
  return [...new Set([...names.slice(0, usual), PRODUCT, ...names.slice(usual)])];
}

/** Sums by part. A client's offers come together, so the last client seen tells a new one. */
class Tally {
  private readonly cells: Float64Array;
  private readonly lastClient: Int32Array;

  constructor(
    private readonly instance: Instance,
    parts: number,
  ) {
    this.cells = new Float64Array(4 * parts);
    this.lastClient = new Int32Array(parts).fill(-1);
  }

  add(part: number, offer: number, client: number): void {
    const { cells, instance } = this;
    cells[4 * part]++;
    if (this.lastClient[part] !== client) cells[4 * part + 1]++;
    cells[4 * part + 2] += instance.cost[offer];
    cells[4 * part + 3] += instance.returns[offer];
    this.lastClient[part] = client;
  }

  offersIn(part: number): number {
    return this.cells[4 * part];
  }

  totalsOf(part: number): Totals {
    const [offers, clients, spend, revenue] = this.cells.subarray(4 * part, 4 * part + 4);
    return { offers, clients, spend, revenue, profit: revenue - spend };
  }
}

export function breakDown(instance: Instance, plan: Plan, by: string): Breakdown {
  const attribute = findAmong(instance.attributes, by) ?? requireAttribute(instance, by, 'per');
  const parting =
    attribute.kind === 'number' ? bandsOf(instance, plan, attribute) : new Grouping(instance, [by]);
  const blank = parting.count;
  const tally = new Tally(instance, blank + 1);
  let overlaps = false;
  forEachOffer(instance, plan.offers, (offer, client, product) => {
    const count = parting.find(offer, client, product);
    overlaps ||= count > 1;
    if (count === 0) tally.add(blank, offer, client);
    for (let at = 0; at < count; at++) tally.add(parting.found[at], offer, client);
  });

  const used = [...Array(blank).keys()].filter((part) => tally.offersIn(part) > 0);
  if (attribute.kind !== 'number') used.sort((a, b) => tally.offersIn(b) - tally.offersIn(a));
  const shown = [...used.slice(0, MOST_PARTS), ...(tally.offersIn(blank) > 0 ? [blank] : [])];
  return {
    parts: shown.map((part) => ({
      label: part === blank ? null : parting.label(part),
      ...tally.totalsOf(part),
    })),
    unlisted: Math.max(used.length - MOST_PARTS, 0),
    overlaps,
  };
}

function valuesIn(instance: Instance, plan: Plan, attribute: NumberAttribute): Float64Array {
  const values = new Float64Array(plan.offers.reduce((count, offered) => count + offered, 0));
  let count = 0;
  forEachOffer(instance, plan.offers, (offer, client, product) => {
    const value = attribute.numbers[rowOf(attribute, offer, client, product)];
    if (!Number.isNaN(value)) values[count++] = value;
  });
  return values.subarray(0, count);
}

/** Each value by itself if they are few, or else bands of about as many offers, with round edges. */
function bandsOf(instance: Instance, plan: Plan, attribute: NumberAttribute) {
  const values = valuesIn(instance, plan, attribute);
  const distinct = new Set<number>();
  const isFew = values.every((value) => distinct.add(value).size <= MOST_NUMBERS);
  const stride = Math.ceil(values.length / BAND_SAMPLE);
  const sample = values.filter((_, at) => at % stride === 0).sort();
  const quantile = (band: number) => sample[Math.floor((band * sample.length) / BANDS)];
  const step = 10 ** Math.floor(Math.log10((quantile(BANDS - 1) - quantile(1)) / BANDS || 1));
  const edges = Array.from({ length: BANDS - 1 }, (_, band) =>
    Number((Math.round(quantile(band + 1) / step) * step).toPrecision(12)),
  );
  const starts = isFew ? [...distinct].sort((a, b) => a - b) : [-Infinity, ...new Set(edges)];
  const found = [0];
  return {
    count: starts.length,
    found,
    find(offer: number, client: number, product: number): number {
      const value = attribute.numbers[rowOf(attribute, offer, client, product)];
      for (found[0] = 0; starts[found[0] + 1] <= value;) found[0]++;
      return Number.isNaN(value) ? 0 : 1;
    },
    label(band: number): string {
      if (isFew) return exact(starts[band]);
      if (band === starts.length - 1) return `${exact(starts[band])} or more`;
      return `${band === 0 ? 'Under' : `${exact(starts[band])} to under`} ${exact(starts[band + 1])}`;
    },
  };
}

/** Null for a campaign without dates. */
export function calendarOf(instance: Instance, plan: Plan): Calendar | null {
  const dates = datesOf(instance);
  if (!dates) return null;
  const days = [...new Set(valuesIn(instance, plan, dates).map(Math.floor))].sort((a, b) => a - b);
  const places = new Map(days.map((day, place) => [day, place]));
  const tally = new Tally(instance, days.length + 1);
  forEachOffer(instance, plan.offers, (offer, client, product) => {
    const day = Math.floor(dates.numbers[rowOf(dates, offer, client, product)]);
    tally.add(places.get(day) ?? days.length, offer, client);
  });
  return {
    hasDates: dates.kind === 'date',
    days: days.map((day, place) => ({ day, ...tally.totalsOf(place) })),
    undated: tally.offersIn(days.length),
  };
}
