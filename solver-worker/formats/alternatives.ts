// Tells apart, in a list, the offers of one product to one client: by channel, date and rank.
import {
  BLANK,
  cellText,
  CHANNEL,
  DATE,
  dateText,
  rowOf,
  type Attribute,
  type TextAttribute,
} from '../model/attribute';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import { findAmong } from '../model/lookup';
import { firstOfferOf, forEachOffer } from '../model/offers';
import type { Plan } from '../model/plan';
import { textAt } from '../model/text-column';
import { textOf } from './input/cell';
import { readDates, type DateOptions } from './input/dates';
import { problemAt } from './input/problems';
import type { Row, Table } from './tables/table';
import { keyOf } from './tables/words';

/** Equal for texts that a CSV reader or a spreadsheet may turn into each other. */
const cellKey = (text: string) => text.trim().replace(/\s+/g, ' ').toLowerCase();

export class Alternatives {
  readonly channel: Attribute | undefined;
  readonly date: Attribute | undefined;
  /** For each of the two that varies by offer: numbers that are equal where a list shows the same. */
  private readonly values: ((offer: number) => number)[];

  constructor(private readonly instance: Instance) {
    this.channel = findAmong(instance.attributes, CHANNEL);
    this.date = findAmong(instance.attributes, DATE);
    this.values = [this.channel, this.date].flatMap((attribute) => {
      if (attribute?.of !== 'offer') return [];
      if (attribute.kind !== 'text') return (offer: number) => attribute.numbers[offer];
      const first = firstOfEqualTexts(attribute);
      return (offer: number) => first[attribute.codes[offer]] ?? BLANK;
    });
  }

  /** Forbidden offers included. */
  of(client: number, product: number): number[] {
    const { index } = this.instance;
    const first = firstOfferOf(this.instance, client);
    if (!index) return [first + product];
    const offers = [];
    for (let offer = first; offer < index.starts[client + 1]; offer++) {
      if (index.product[offer] === product) offers.push(offer);
    }
    return offers;
  }

  /** From 1, among the offers of the same client, product, channel and date. */
  rankOf(offer: number, client: number, product: number): number {
    return this.lookalikes(offer, client, product).indexOf(offer) + 1;
  }

  /** Whether channel and date alone would leave some offer of the plan in doubt. */
  needsRanks({ offers }: Plan): boolean {
    const { index, eligible } = this.instance;
    if (!index) return false;
    let found = false;
    forEachOffer(this.instance, offers, (offer, client, product) => {
      if (index.product[offer - 1] !== product && index.product[offer + 1] !== product) return;
      found ||= this.lookalikes(offer, client, product).some((it) => it !== offer && eligible[it]);
    });
    return found;
  }

  private lookalikes(offer: number, client: number, product: number): number[] {
    return this.of(client, product).filter((other) =>
      this.values.every((value) => Object.is(value(other), value(offer))),
    );
  }
}

/** Empty where the campaign has no such attribute. */
export function textOfOffer(
  attribute: Attribute | undefined,
  offer: number,
  client: number,
  product: number,
): string {
  return attribute ? cellText(attribute, rowOf(attribute, offer, client, product)) : '';
}

function firstOfEqualTexts({ texts }: TextAttribute): number[] {
  const first = new Map([['', BLANK]]);
  return Array.from({ length: texts.starts.length - 1 }, (_, code) => {
    const key = cellKey(textAt(texts, code));
    if (!first.has(key)) first.set(key, code);
    return first.get(key) ?? code;
  });
}

interface Clue {
  readonly attribute: Attribute;
  readonly position: number;
}

/** Finds the offer that a row of a list means. It must survey every row before it finds any. */
export class OfferFinder {
  private readonly ways: Alternatives;
  private readonly clues: Clue[];
  private readonly rankPosition: number;
  /** Each spelling of a date in the list, with the first line that has it. */
  private readonly spellings = new Map<string, number>();
  private dates?: Map<string, string>;

  /** `keys` are those of the list's headers. */
  constructor(
    private readonly table: Table,
    keys: readonly string[],
    private readonly instance: Instance,
    private readonly options: DateOptions,
  ) {
    this.ways = new Alternatives(instance);
    this.rankPosition = keys.lastIndexOf('alternative');
    this.clues = [this.ways.channel, this.ways.date].flatMap((attribute) => {
      if (attribute?.of !== 'offer') return [];
      const names = [attribute.name, ...(attribute.aliases ?? [])];
      const position = names.map((name) => keys.lastIndexOf(keyOf(name))).find((at) => at >= 0);
      return position === undefined ? [] : { attribute, position };
    });
  }

  survey({ line, cells }: Row): void {
    for (const { attribute, position } of this.clues) {
      const text = textOf(cells[position]);
      if (attribute.kind !== 'date' || text === '' || this.spellings.has(text)) continue;
      this.spellings.set(text, line);
    }
  }

  /** Undefined if the campaign has no such offer. It refuses a row that fits several. */
  find(row: Row, client: number, product: number): number | undefined {
    let offers = this.ways.of(client, product);
    for (const clue of this.clues) {
      const wanted = this.keyIn(row, clue);
      const fitting = offers.filter((offer) => cellKey(cellText(clue.attribute, offer)) === wanted);
      if (wanted !== '' || fitting.length > 0) offers = fitting;
    }
    const rank = textOf(row.cells[this.rankPosition]);
    if (rank !== '' && offers.length > 1) {
      offers = offers.filter((offer) => this.ways.rankOf(offer, client, product) === Number(rank));
    }
    const allowed = offers.filter((offer) => this.instance.eligible[offer]);
    if (allowed.length < 2) return allowed[0] ?? offers[0];
    const [who, what] = [clientLabel(this.instance, client), productLabel(this.instance, product)];
    const needed = allowed.every((offer) => this.ways.rankOf(offer, client, product) === 1)
      ? 'a channel and a date column'
      : 'the columns channel, date and alternative';
    throw problemAt(
      this.table.place(row.line),
      `client ${who} can get ${what} in ${allowed.length} ways. Say which, in ${needed}.`,
    );
  }

  /** Of a row whose offer does not exist. */
  describe(row: Row, client: number, product: number): string {
    const [who, what] = [clientLabel(this.instance, client), productLabel(this.instance, product)];
    const details = this.clues.flatMap(({ position }) => textOf(row.cells[position]) || []);
    const how = details.length > 0 ? ` (${details.join(', ')})` : '';
    return `Client ${who} is not eligible for ${what}${how}: ${this.table.place(row.line)}.`;
  }

  private keyIn({ cells }: Row, { attribute, position }: Clue): string {
    const text = textOf(cells[position]);
    if (text === '' || attribute.kind === 'text') return cellKey(text);
    if (attribute.kind === 'number') return String(Number(text.replace(',', '.')));
    this.dates ??= this.readSpellings(position);
    return this.dates.get(text) ?? text;
  }

  private readSpellings(position: number): Map<string, string> {
    const [texts, lines] = [[...this.spellings.keys()], [...this.spellings.values()]];
    const { days } = readDates(texts, (at) => this.table.place(lines[at], position), this.options);
    return new Map(texts.map((text, at) => [text, dateText(days[at])]));
  }
}
