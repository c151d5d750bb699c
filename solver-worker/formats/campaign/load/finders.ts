// Finds the campaign's clients, products and channels under the names that another system uses.
import { distance } from 'fastest-levenshtein';
import { cellText } from '../../../model/attribute';
import { clientLabel, productLabel, type Instance } from '../../../model/instance';
import { LabelIndex } from '../../tables/label-index';
import { keyOf } from '../../tables/words';

const SHARED = -1;

/** As a spreadsheet or pandas may have changed an ID: 00700 to 700, or 700 to 700.0. */
const looseId = (id: string) => id.replace(/^0+(?=\d+(\.0+)?$)|(?<=^\d+)\.0+$/g, '').toLowerCase();

export class ClientFinder {
  private readonly exact = new Map<string, number>();
  /** Only the IDs that are not their own loose form. */
  private loose?: Map<string, number>;

  constructor(instance: Instance) {
    for (let client = 0; client < instance.clients; client++) {
      this.exact.set(clientLabel(instance, client), client);
    }
  }

  find(id: string): number | undefined {
    return this.exact.get(id);
  }

  findLoosely(id: string): number | undefined {
    if (!this.loose) {
      const loose = (this.loose = new Map<string, number>());
      for (const [own, client] of this.exact) {
        const key = looseId(own);
        if (key !== own) loose.set(key, loose.has(key) || this.exact.has(key) ? SHARED : client);
      }
    }
    const key = looseId(id);
    const client = this.loose.get(key) ?? (key === id ? undefined : this.exact.get(key));
    return client === SHARED ? undefined : client;
  }
}

const CHANNEL_NAMES = [
  /^(call|calls|phone|telephone|callcent(er|re)|telemarketing)$/,
  /^(mail|directmail|post|postal|letter|letters)$/,
  /^(sms|text|textmessage)$/,
  /^(email|emails)$/,
];

/** Finds a product or channel of the campaign by the name that another table has for it. */
export class NameFinder {
  private readonly indexes: LabelIndex[];

  constructor(
    readonly labels: readonly string[],
    readonly what: 'product' | 'channel',
    codes: readonly string[][] = [],
  ) {
    this.indexes = [labels, ...codes].map((names) => new LabelIndex(names));
  }

  find(name: string): number | undefined {
    if (name === '') return undefined;
    const whole = name.replace(/^(\d+)\.0+$/, '$1');
    for (const index of this.indexes) {
      const found = index.find(name) ?? index.find(whole);
      if (found !== undefined) return found;
    }
    // Products without names go by their numbers.
    if (this.what === 'product') return this.indexes[0].find(`Product ${whole}`);
    const family = CHANNEL_NAMES.find((names) => names.test(keyOf(name)));
    const alike = this.labels.filter((label) => family?.test(keyOf(label)));
    return alike.length === 1 ? this.labels.indexOf(alike[0]) : undefined;
  }

  /** A label so near that the name is more likely a slip than something else. */
  misspelt(name: string): string | undefined {
    const key = keyOf(name);
    if (key.length < 4 || /\d/.test(key) || CHANNEL_NAMES.some((it) => it.test(key)))
      return undefined;
    const sorted = (text: string) => [...text].sort().join('');
    return this.labels.find((label) => {
      const own = keyOf(label);
      return distance(key, own) <= (sorted(key) === sorted(own) ? 2 : 1);
    });
  }
}

/** By name, or by a column of codes that the Products table has beside the names. */
export function productFinder(instance: Instance): NameFinder {
  const labels = instance.forced.map((_, product) => productLabel(instance, product));
  const codes = instance.attributes
    .filter(
      ({ name, of }) => of === 'product' && /(id|code|sku|key|no|nr|number)$/.test(keyOf(name)),
    )
    .map((attribute) => labels.map((_, product) => cellText(attribute, product)))
    .filter((cells) => new Set(cells).size === labels.length);
  return new NameFinder(labels, 'product', codes);
}
