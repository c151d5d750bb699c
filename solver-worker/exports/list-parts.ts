// Deals a plan's offers out among the files of a mailing list, and names those files.
import { portableName } from '../files/portable-name';
import { cellText, PRODUCT, rowOf, type Attribute } from '../model/attribute';
import { valueKey } from '../model/categories';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import { forEachOffer, productOf } from '../model/offers';
import type { Plan } from '../model/plan';

const MOST_PARTS = 5000;

/** Some offers of a plan, by client and then by product. */
export interface ListPart {
  /** What sets it apart, such as its product and channel. */
  readonly labels: readonly string[];
  /** From 1, in a list that was cut for its length. */
  readonly number?: number;
  readonly offers: Int32Array;
  /** Per offer. */
  readonly clients: Int32Array;
}

export function wholeList(instance: Instance, plan: Plan): ListPart {
  let count = 0;
  forEachOffer(instance, plan.offers, () => count++);
  const [offers, clients] = [new Int32Array(count), new Int32Array(count)];
  let at = 0;
  forEachOffer(instance, plan.offers, (offer, client) => {
    offers[at] = offer;
    clients[at++] = client;
  });
  return { labels: [], offers, clients };
}

const byLabel = new Intl.Collator('en', { numeric: true }).compare;

/** A part for each combination of values that occurs. Every offer is in exactly one. */
export function splitByValues(
  instance: Instance,
  list: ListPart,
  attributes: readonly Attribute[],
): ListPart[] {
  if (list.offers.length === 0) return [list];
  let parts = [list];
  for (const attribute of attributes) {
    let count = 0;
    const countPart = () => {
      if (++count <= MOST_PARTS) return;
      const names = attributes.map(({ name }) => name).join(' and ');
      throw new UserError(
        `Splitting by ${names} gives more than ${MOST_PARTS} files. Split by fewer columns.`,
      );
    };
    parts = parts.flatMap((part) => splitByValue(instance, part, attribute, countPart));
  }
  return parts;
}

function splitByValue(
  instance: Instance,
  { labels, offers, clients }: ListPart,
  attribute: Attribute,
  countPart: () => void,
): ListPart[] {
  type Members = { readonly label: string; readonly places: number[] };
  const cells = attribute.kind === 'text' ? attribute.codes : attribute.numbers;
  const byCell = new Map<number, Members>();
  const byValue = new Map<string | number, Members>();
  const membersOf = (row: number): Members => {
    const text = cellText(attribute, row).trim();
    // "Mail" and "mail" are one channel, but may be two products.
    const key = attribute.name === PRODUCT ? row : valueKey(text);
    const members = byValue.get(key) ?? { label: text || `no ${attribute.name}`, places: [] };
    if (!byValue.has(key)) countPart();
    byValue.set(key, members);
    byCell.set(cells[row], members);
    return members;
  };
  offers.forEach((offer, at) => {
    const row = rowOf(attribute, offer, clients[at], productOf(instance, offer));
    (byCell.get(cells[row]) ?? membersOf(row)).places.push(at);
  });
  return [...byValue.values()]
    .sort((first, second) => byLabel(first.label, second.label))
    .map(({ label, places }) => ({
      labels: [...labels, label],
      offers: new Int32Array(places).map((at) => offers[at]),
      clients: new Int32Array(places).map((at) => clients[at]),
    }));
}

/** Cuts between clients, so that all of one client's offers are sent from one file. */
export function splitByLength(list: ListPart, mostRows: number): ListPart[] {
  const { labels, offers, clients } = list;
  if (offers.length <= mostRows) return [list];
  const parts: ListPart[] = [];
  for (let start = 0, end; start < offers.length; start = end) {
    const full = Math.min(start + mostRows, offers.length);
    for (end = full; end > start && clients[end] === clients[end - 1];) end--;
    if (end === start) end = full;
    parts.push({
      labels,
      number: parts.length + 1,
      offers: offers.subarray(start, end),
      clients: clients.subarray(start, end),
    });
  }
  return parts;
}

/** Windows and macOS take names that differ only in case or accent encoding for one file. */
export const fileNameKey = (name: string) => name.normalize('NFKC').toUpperCase().toLowerCase();

/** Gives each part a name that no earlier one has, on any system. */
export function partNamer(extension: string): (stem: string, part: ListPart) => string {
  const taken = new Set<string>();
  return (stem, { labels, number }) => {
    const values = labels.length > 0 ? `-${portableName(labels.join('-'))}` : '';
    const base = `${stem}${values}${number ? `-part-${number}` : ''}`;
    let name = base;
    for (let copy = 2; taken.has(fileNameKey(name)); copy++) name = `${base} (${copy})`;
    taken.add(fileNameKey(name));
    return name + extension;
  };
}
