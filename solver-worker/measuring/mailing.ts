// A mailing as an experiment: who got offers, who was held out, and what the scores promised.
// It is plain data, which crosses threads and is stored with a sent plan.
import { clientMatcher } from '../model/matching';
import { textAt, type TextColumn } from '../model/text-column';

export const SENT = 0;
export const HELD_OUT = 1;
/** Beside a standing control group: a client who could have been chosen, and was not. */
export const NOT_CHOSEN = 2;

/** The column of a standing group's control file that tells those two apart. */
export const STANDING_GROUPS = {
  header: 'Standing control group',
  heldOut: 'held out',
  notChosen: 'not chosen',
};

/** A label for each row. */
export interface Labels {
  readonly names: readonly string[];
  /** Per row: which of `names` it has, or -1 for none. */
  readonly codes: Int32Array;
}

/** Something that was known of each client before the mailing, such as the segment. */
export interface Trait extends Labels {
  readonly name: string;
}

/** The offers that were sent, and those that the control group would have got. By rising client. */
export interface MailedOffers {
  readonly client: Int32Array;
  readonly product: Labels;
  readonly channel: Labels;
  /** Null, like `returns`, where lists were written without money. */
  readonly cost: Float64Array | null;
  readonly returns: Float64Array | null;
}

export interface Mailing {
  readonly clientIds: TextColumn;
  /** Per client: `SENT`, `HELD_OUT` or `NOT_CHOSEN`. */
  readonly group: Uint8Array;
  /** The control group was left out before solving, so it has no offers. */
  readonly isStanding: boolean;
  /** Per client, from 0. Null where the control group was drawn client by client. */
  readonly household: Int32Array | null;
  readonly traits: readonly Trait[];
  readonly offers: MailedOffers;
  /** Of the products that were sent. */
  readonly fixedCost: number;
  /** When the first and last offers went out, in days since 1970. Null if that is not known. */
  readonly days: readonly [first: number, last: number] | null;
}

/** Without them, as beside a standing group, the groups cannot be parted by what was offered. */
export const hasControlOffers = ({ group, offers }: Mailing) =>
  offers.client.some((client) => group[client] === HELD_OUT);

export const matcherOf = ({ group, clientIds }: Mailing) =>
  clientMatcher({ clients: group.length, clientIds });

/** Adds who was contacted before, in which groups drawn under a reused seed differ most. */
export function withEarlierMailings(mailing: Mailing, earlier: readonly TextColumn[]): Mailing {
  if (earlier.length === 0) return mailing;
  const clients = matcherOf(mailing);
  const codes = new Int32Array(mailing.group.length).fill(-1);
  for (const ids of earlier) {
    for (let at = 0; at < ids.starts.length - 1; at++) {
      const client = clients.find(textAt(ids, at));
      if (client !== undefined) codes[client] = 0;
    }
  }
  const trait = { name: 'Sent an earlier mailing', names: ['yes'], codes };
  return { ...mailing, traits: [trait, ...mailing.traits] };
}

/** A column with more values than this, such as an address, is no trait. */
export const MOST_TRAIT_VALUES = 24;

/** Gives up, with null, on finding more than `most` different texts. */
export function labelsOf(rows: number, textOf: (row: number) => string): Labels;
export function labelsOf(
  rows: number,
  textOf: (row: number) => string,
  most: number,
): Labels | null;
export function labelsOf(
  rows: number,
  textOf: (row: number) => string,
  most = Infinity,
): Labels | null {
  const known = new Map<string, number>([['', -1]]);
  const names: string[] = [];
  const codes = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    const text = textOf(row);
    if (!known.has(text)) known.set(text, names.push(text) - 1);
    if (names.length > most) return null;
    codes[row] = known.get(text) as number;
  }
  return { names, codes };
}

/** Numbers as a trait: their own values if those are few, or else low, middle and high thirds. */
export function numberTrait(name: string, numbers: Float64Array): Trait {
  const textOf = (row: number) => (Number.isNaN(numbers[row]) ? '' : String(numbers[row]));
  const few = labelsOf(numbers.length, textOf, MOST_TRAIT_VALUES);
  if (few) return { name, ...few };
  const sorted = numbers.filter((value) => !Number.isNaN(value)).sort();
  const [low, high] = [1, 2].map((third) => sorted[Math.floor((third * sorted.length) / 3)]);
  const thirdOf = (value: number) => (value <= low ? 0 : value <= high ? 1 : 2);
  const codes = Int32Array.from(numbers, (value) => (Number.isNaN(value) ? -1 : thirdOf(value)));
  return { name, names: ['low', 'middle', 'high'], codes };
}
