// Finds a campaign's clients, products and channels under the names that another table has for them.
import { distance } from 'fastest-levenshtein';
import { cellText, CHANNEL } from './attribute';
import { categoriesOf } from './categories';
import { productLabel, type Instance } from './instance';
import { findAmong, nameKey } from './lookup';
import { textAt } from './text-column';

const NONE: readonly number[] = [];
/** Salesforce adds three characters to an ID, so that it survives a change of letter case. */
const SALESFORCE_ID = /^[a-z\d]{5}0[a-z\d]{9}[a-z0-5]{3}$/i;

/** An ID without what spreadsheets and pandas do to it: `'007`, `="007"` and `7.0` are all `7`. */
export function looseId(id: string): string {
  if (/^[1-9A-Za-z]\w*$/.test(id)) return id.toLowerCase();
  const bare = id
    .normalize('NFKC')
    .replace(/[\u200b-\u200d\ufeff]/g, '')
    .replace(/^=?["'‘’`{\s]+|["'‘’`}\s]+$/g, '')
    .replace(/^[1-9]\d{0,2}([, ']\d{3})+$|^[1-9]\d{0,2}(\.\d{3}){2,}$/, (it) =>
      it.replace(/\D/g, ''),
    )
    .replace(/^0+(?=\d+([.,]0+)?$)|(?<=^\d+)[.,]0+$/g, '');
  // A UUID is written with or without its dashes.
  return (/^[\da-f-]{36}$/i.test(bare) ? bare.replaceAll('-', '') : bare).toLowerCase();
}

export class ClientMatcher {
  private readonly exact = new Map<string, number>();
  /** Only the IDs that are not their loose form, in small letters or in capitals. */
  private loose?: Map<string, number[]>;

  constructor(ids: Iterable<string>) {
    let client = 0;
    for (const id of ids) this.exact.set(id, client++);
  }

  has(id: string): boolean {
    return this.exact.has(id);
  }

  /** The client of this very ID, or else the only one whose ID is spelt nearly so. */
  find(id: string): number | undefined {
    const exact = this.exact.get(id);
    if (exact !== undefined) return exact;
    const all = this.findAll(id);
    return all.length === 1 ? all[0] : undefined;
  }

  /** Every client that it may mean, as `7` may mean both `07` and `007`. */
  findAll(id: string): readonly number[] {
    const exact = this.exact.get(id) ?? this.exact.get(shortSalesforceId(id) ?? id);
    if (exact !== undefined) return [exact];
    const key = looseId(id);
    const upper = key.toUpperCase();
    const small = key === id ? undefined : this.exact.get(key);
    const capital = upper === id || upper === key ? undefined : this.exact.get(upper);
    const respelt = this.looseIndex().get(key) ?? NONE;
    if (small === undefined && capital === undefined) return respelt;
    return [small, capital, ...respelt].filter((it) => it !== undefined);
  }

  private looseIndex(): Map<string, number[]> {
    if (this.loose) return this.loose;
    const loose = new Map<string, number[]>();
    const add = (key: string, client: number) =>
      loose.get(key)?.push(client) ?? loose.set(key, [client]);
    for (const [id, client] of this.exact) {
      const [key, short] = [looseId(id), shortSalesforceId(id)];
      if (key !== id && key.toUpperCase() !== id) add(key, client);
      if (short) add(short.toLowerCase(), client);
    }
    return (this.loose = loose);
  }
}

const shortSalesforceId = (id: string) =>
  id.length === 18 && SALESFORCE_ID.test(id) && /[a-z]{3}$/i.test(id) ? id.slice(0, 15) : undefined;

export function clientMatcher({ clients, clientIds }: Pick<Instance, 'clients' | 'clientIds'>) {
  function* ids() {
    for (let at = 0; at < clients; at++) yield clientIds ? textAt(clientIds, at) : String(at + 1);
  }
  return new ClientMatcher(ids());
}

const SHARED = -1;
/** Without its punctuation, a number would be another number. */
const isNumber = (text: string) => /^[-+]?[\d\s.,']*\d[\d\s.,']*$/.test(text);

/** Finds one of a list of names: exactly if it can, or else despite case and punctuation. */
class NameMatcher {
  private readonly indexes: { exact: Map<string, number>; loose: Map<string, number> }[];

  /** `aliases` are further lists that name the same things, such as their codes. */
  constructor(
    readonly names: readonly string[],
    aliases: readonly (readonly string[])[] = [],
  ) {
    this.indexes = [names, ...aliases].map((labels) => {
      const loose = new Map([['', SHARED]]);
      labels.map(nameKey).forEach((key, at) => loose.set(key, loose.has(key) ? SHARED : at));
      return { exact: new Map(labels.map((label, at) => [label, at])), loose };
    });
  }

  isExactName(text: string): boolean {
    return this.indexes.some(({ exact }) => exact.has(text));
  }

  byName(text: string): number | undefined {
    for (const { exact } of this.indexes) if (exact.has(text)) return exact.get(text);
    if (isNumber(text)) return undefined;
    const key = nameKey(text);
    return this.indexes.map(({ loose }) => loose.get(key)).find((it) => (it ?? SHARED) >= 0);
  }

  /** A name so near that the text is more likely a slip than something else. */
  misspelt(text: string): string | undefined {
    const key = nameKey(text);
    if (key.length < 4 || /\d/.test(key)) return undefined;
    const sorted = (word: string) => [...word].sort().join('');
    return this.names.find((name) => {
      const own = nameKey(name);
      return distance(key, own) <= (sorted(key) === sorted(own) ? 2 : 1);
    });
  }
}

const wholeNumber = (text: string) => text.replace(/^(\d+)\.0+$/, '$1');

export class ProductMatcher extends NameMatcher {
  /** Products without names go by their numbers. */
  find(text: string): number | undefined {
    if (text === '') return undefined;
    const whole = wholeNumber(text);
    return this.byName(text) ?? this.byName(whole) ?? this.byName(`Product ${whole}`);
  }
}

/** By name, or by a column of codes that the Products table has beside the names. */
export function productMatcher(instance: Instance): ProductMatcher {
  const names = instance.forced.map((_, product) => productLabel(instance, product));
  const codes = instance.attributes
    .filter(({ name, of }) => of === 'product' && /(id|code|sku|key|no|nr|number)$/i.test(name))
    .map((attribute) => names.map((_, product) => cellText(attribute, product)))
    .filter((cells) => new Set(cells).size === names.length);
  return new ProductMatcher(names, codes);
}

/** The words for each kind of channel. A longer phrase is taken out before its words are. */
const CHANNEL_WORDS = {
  email:
    /\b(e ?mails?|e ?mailings?|electronic mail|edm|em|newsletters?|courriels?|correo electronico)\b/g,
  push: /\b((mobile |web |app )?push( ?notifications?)?|notifications?)\b/g,
  app: /\b((in ?|mobile )?app( messages?)?)\b/g,
  sms: /\b(sms|mms|rcs|txt|texts?|texting|text ?messages?)\b/g,
  whatsapp: /\b(whats ?app)\b/g,
  fax: /\b(fax(es)?)\b/g,
  call: /\b(calls?|calling|(tele)?phones?|phone ?calls?|(call|contact) ?cent(er|re)s?|tel|tele ?(marketing|sales)|tm|obtm|voice|dial+er|ivr|telefon\w*|anruf\w*|appels?|llamadas?|^outbound$)\b/g,
  post: /\b((direct|postal|snail|paper) ?mail(ing)?s?|mail(er|ing)?s?|post(al)?|post ?cards?|letters?|dm|print|catalog(ue)?s?|flyers?|brief\w*|courrier|carta)\b/g,
  visit:
    /\b(branch(es)?|stores?|shop|visits?|in person|face to face|door|field|advis[eo]rs?|teller|filiale|atm|pos|kiosk)\b/g,
  web: /\b(web ?(site)?|online|banners?|display|ads?|social|search|facebook|instagram|portal|chat|inbound)\b/g,
};

export type ChannelKind = keyof typeof CHANNEL_WORDS;
export const CHANNEL_KINDS = Object.keys(CHANNEL_WORDS) as ChannelKind[];
/** Whoever wants nothing on their mobile wants none of these. */
const MOBILE: ChannelKind[] = ['sms', 'call', 'whatsapp'];

/** The kinds of channel that a text names, and the words that are left over. */
export function channelsIn(text: string): { kinds: ChannelKind[]; rest: string } {
  let rest = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ')
    .trim();
  const isMobile = /\b(mobile|cell|handy)\b/.test(rest);
  const kinds: ChannelKind[] = [];
  for (const kind of CHANNEL_KINDS) {
    const without = rest.replace(CHANNEL_WORDS[kind], '');
    if (without !== rest) kinds.push(kind);
    rest = without;
  }
  rest = rest
    .replace(/\b(mobile|cell|handy)\b/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  const isBareMobile = isMobile && kinds.every((kind) => kind === 'call');
  return { kinds: isBareMobile ? MOBILE : kinds, rest };
}

export class ChannelMatcher extends NameMatcher {
  /** Per name. Empty for one that says nothing of its kind. */
  readonly kinds = this.names.map((name) => channelsIn(name).kinds);

  /** The channel of this name, or else the only one of its kind, as "Phone" is "Outbound call". */
  find(text: string): number | undefined {
    const alike = this.ofKinds(channelsIn(text).kinds);
    return this.byName(wholeNumber(text)) ?? (alike.length === 1 ? alike[0] : undefined);
  }

  ofKinds(kinds: readonly ChannelKind[]): number[] {
    return this.kinds.flatMap((own, at) => (own.some((it) => kinds.includes(it)) ? at : []));
  }
}

/** It numbers the channels as `categoriesOf` does. */
export function channelMatcher({ attributes }: Pick<Instance, 'attributes'>): ChannelMatcher {
  const channel = findAmong(attributes, CHANNEL);
  return new ChannelMatcher(channel ? categoriesOf(channel).labels : []);
}
