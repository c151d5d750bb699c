// Which offers an opt-out reaches, where it names a product or a channel. What cannot be placed is
// asked about, but only once an offer depends on it.
import { BLANK, CHANNEL, rowOf } from '../../../model/attribute';
import { categoriesOf } from '../../../model/categories';
import type { Instance } from '../../../model/instance';
import { findAmong } from '../../../model/lookup';
import {
  CHANNEL_KINDS,
  channelMatcher,
  channelsIn,
  productMatcher,
  type ChannelKind,
} from '../../../model/matching';
import { leaveUnused, problemAt, quote } from '../../input/problems';
import type { Notes } from '../notes';
import { question } from '../problems';
import { saysEverything, saysNothing } from '../words/cells';

export type OfferTest = (offer: number, client: number, product: number) => boolean;

export const EVERY_OFFER: OfferTest = () => true;
const NO_OFFER: OfferTest = () => false;

/** Where the words stand that name a scope. */
export interface Naming {
  /** A cell names a product, a channel, or either. A header or a file's name is looser in its words. */
  readonly by: 'product' | 'channel' | 'cell' | 'header' | 'name';
  readonly place: string;
  readonly table: string;
  readonly column?: string;
}

const MOST_NAMES_NOTED = 30;
/** The kinds by which a message reaches one person, and of which several channels are one to them. */
const DIRECT: ChannelKind[] = ['email', 'call', 'sms', 'post', 'push'];

export class Scopes {
  private readonly known = new Map<string, OfferTest>();
  private readonly products;
  private readonly channels;

  constructor(
    private readonly instance: Instance,
    private readonly answers: Readonly<Record<string, string>>,
    private readonly notes: Notes,
  ) {
    this.products = productMatcher(instance);
    this.channels = channelMatcher(instance);
  }

  /** `naming` is asked for only once for each text. */
  named(text: string, by: Naming['by'], naming: () => Omit<Naming, 'by'>): OfferTest {
    if (text === '') return EVERY_OFFER;
    let test = this.known.get(`${by} ${text}`);
    if (!test) this.known.set(`${by} ${text}`, (test = this.resolve(text, { by, ...naming() })));
    return test;
  }

  private resolve(text: string, naming: Naming): OfferTest {
    const isWhole = (this.products.find(text) ?? this.channels.byName(text)) !== undefined;
    if (!isWhole && (saysEverything(text) || saysNothing(text))) return EVERY_OFFER;
    const parts = isWhole
      ? [text]
      : text
          .split(/[;,|]/)
          .map((it) => it.trim())
          .filter(Boolean);
    if (naming.by === 'name') {
      // To many, "mail" is email. Only a name such as "do not mail" is sure to mean letters.
      const words = naming.table.toLowerCase().split(/[^a-z]+/);
      const meansLetters = words.some((it) => /^(not?|direct|post(al)?)$/.test(it));
      const saysMail = parts.includes('post') && words.some((it) => it.startsWith('mail'));
      if (saysMail && !meansLetters) parts.push('email');
      // A list that is named after a channel that the campaign lacks holds for every offer.
      const kinds = parts.flatMap((it) => channelsIn(it).kinds);
      const own = this.channels.names.filter((_, at) =>
        this.kindsOf(at).some((it) => kinds.includes(it)),
      );
      if (own.length === 0) return EVERY_OFFER;
      this.notes.addFirst(
        `${quote(naming.table)}: By its name, it forbids only the offers by ${own.map(quote).join(', ')}.`,
      );
    }
    const tests = parts.map((part) =>
      parts.length > 1 && saysEverything(part) ? EVERY_OFFER : this.one(part, naming),
    );
    return tests.length === 1 ? tests[0] : (...offer) => tests.some((test) => test(...offer));
  }

  private one(name: string, naming: Naming): OfferTest {
    const { by, place } = naming;
    const own = by === 'product' ? undefined : this.channels.byName(name);
    const { kinds, rest } = channelsIn(name);
    const product = by === 'channel' || by === 'name' ? undefined : this.products.find(name);
    if (product !== undefined && own === undefined) return (_, __, of) => of === product;
    const isChannel = by !== 'product' && (own !== undefined || kinds.length > 0);
    // To many, "mail" is email, and a campaign without letters leaves it open.
    const has = (kind: ChannelKind) => this.channels.ofKinds([kind]).length > 0;
    if (by === 'header' && name === 'mail' && has('email') && !has('post'))
      return this.asked(name, false, naming);
    if (isChannel && this.channels.names.length > 0) {
      const isOwnWord = own !== undefined && (by === 'channel' || by === 'cell');
      // "Partner email" is one channel, but "email" is every one of its kind.
      const alike =
        isOwnWord && rest !== ''
          ? []
          : kinds.filter((it) => own === undefined || DIRECT.includes(it));
      return this.byChannels(name, own, alike, isOwnWord ? undefined : place, naming);
    }
    const meant = (by === 'product' ? this.products : this.channels).misspelt(name);
    if (meant && (by === 'product' || by === 'channel'))
      throw problemAt(
        place,
        `no offer has the ${by} ${quote(name)}. Did you mean ${quote(meant)}?`,
      );
    if (by !== 'product') return this.asked(name, isChannel, naming);
    this.noteAbsence(`product ${quote(name)}`, naming);
    return NO_OFFER;
  }

  /** With `placeOfDoubt`, a channel whose kind we cannot tell is asked about. */
  private byChannels(
    name: string,
    own: number | undefined,
    kinds: ChannelKind[],
    placeOfDoubt: string | undefined,
    naming: Naming,
  ): OfferTest {
    const attribute = findAmong(this.instance.attributes, CHANNEL);
    if (!attribute) return EVERY_OFFER;
    const { codes, starts, values, labels } = categoriesOf(attribute);
    const isReached = labels.map(
      (_, at) => at === own || this.kindsOf(at).some((it) => kinds.includes(it)),
    );
    const isUnplaced = (at: number) =>
      kinds.length > 0 && this.kindsOf(at).length === 0 && !this.answers[`Channel ${labels[at]}`];
    if (!isReached.includes(true) && naming.by !== 'header')
      this.noteAbsence(`channel ${quote(name)}`, naming);
    return (offer, client, product) => {
      const code = codes[rowOf(attribute, offer, client, product)];
      // An offer without a channel may go by any.
      if (code === BLANK) return true;
      const ways = values.subarray(starts[code], starts[code + 1]);
      if (ways.some((at) => isReached[at])) return true;
      const unplaced = ways.find(isUnplaced);
      if (unplaced === undefined || placeOfDoubt === undefined) return false;
      const label = labels[unplaced];
      const answers = [...new Set([...kinds, ...DIRECT])].map((kind) => [
        kind,
        `count it as ${kind}`,
      ]);
      throw question(
        placeOfDoubt,
        `it rules out ${quote(name)}, and it is unclear whether the channel ${quote(label)} is that.`,
        `Channel ${label}`,
        { ...Object.fromEntries(answers), other: 'count it as none of these' },
      );
    };
  }

  private asked(name: string, isChannel: boolean, { by, place, column }: Naming): OfferTest {
    const asked = `Opt-out of ${name}`;
    const answer = this.answers[asked];
    if (answer === 'all') return EVERY_OFFER;
    if (answer === 'none') return NO_OFFER;
    if (answer && answer !== name && this.channels.byName(answer) !== undefined)
      return this.one(answer, { by: 'channel', place, table: '' });
    const why = isChannel
      ? 'the offers have no channel'
      : `${quote(name)} is no product or channel of this campaign`;
    const lead =
      by === 'header'
        ? `${quote(column ?? name)} looks like a rule`
        : `it forbids only ${quote(name)}`;
    const channels = this.channels.names.slice(0, 6).map((it) => [it, `take it for ${quote(it)}`]);
    return () => {
      throw question(
        place,
        `${lead}, but ${why}.`,
        asked,
        {
          all: 'let it hold for every offer',
          ...Object.fromEntries(channels),
          none: 'let it hold for none',
        },
        ...(column && by !== 'channel' ? [leaveUnused(column)] : []),
      );
    };
  }

  private kindsOf(channel: number): ChannelKind[] {
    const answer = this.answers[`Channel ${this.channels.names[channel]}`];
    return answer ? CHANNEL_KINDS.filter((kind) => kind === answer) : this.channels.kinds[channel];
  }

  private noteAbsence(what: string, { table }: Naming): void {
    if (this.known.size < MOST_NAMES_NOTED)
      this.notes.addFirst(`${quote(table)}: No offer has the ${what}, so it removes none.`);
  }
}
