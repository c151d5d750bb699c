// Says whom a key in another table means, and whether a key that means nobody could ever have matched.
import type { Attribute } from '../../../model/attribute';
import { clientLabel, type Instance } from '../../../model/instance';
import { findAmong } from '../../../model/lookup';
import { clientMatcher, looseId, type ClientMatcher } from '../../../model/matching';
import { isNumeric } from '../../input/cell';
import { AddressBook, addressKindOf, forEachCell } from './address-book';

/**
 * Of a key that means nobody. A `sound` one is simply not in the campaign. An `odd` one may be a slip
 * or a footer, a `foreign` one has nothing to be compared with, and a `rounded` one has lost digits.
 */
export type KeyForm = 'sound' | 'odd' | 'foreign' | 'rounded';

export interface Match {
  readonly clients: readonly number[];
  readonly form: KeyForm;
}

const SCIENTIFIC = /^\d([.,]\d+)?E\+\d+$/i;
/** A spreadsheet keeps this many digits of a number. */
const SAFE_DIGITS = 15;
const IDS_SAMPLED = 5000;
/** An ID that is longer or shorter than all the campaign's by more than this is of another kind. */
const LENGTH_SLACK = 4;

const nobody = (form: KeyForm): Match => ({ clients: [], form });
const shapeOf = (id: string) =>
  (/\p{L}/u.test(id) ? 'A' : '9') + [...new Set(id.match(/[^\p{L}\p{N}]/gu))].sort().join('');
const digitsOf = (id: string) => id.replace(/\D/g, '').replace(/^0+/, '');

/** It builds each of its indexes when that is first needed. */
export class ClientKeys {
  private matcher?: ClientMatcher;
  private book?: AddressBook;
  private shapes?: Map<string, { least: number; most: number }>;
  private digits?: Set<string>;
  private readonly byAttribute = new Map<Attribute, Map<string, number[]>>();

  constructor(readonly instance: Instance) {}

  get ids(): ClientMatcher {
    return (this.matcher ??= clientMatcher(this.instance));
  }

  get addresses(): AddressBook {
    return (this.book ??= new AddressBook(this.instance));
  }

  /** `mayBePhone` is for a column whose header does not say that it holds IDs. */
  byId(text: string, mayBePhone: boolean): Match {
    const clients = this.ids.findAll(text);
    if (clients.length > 0) return { clients, form: 'sound' };
    const isPlain =
      text.length <= SAFE_DIGITS && (mayBePhone ? /^[a-z][\w-]*$/i : /^[\w-]+$/).test(text);
    if (isPlain) return nobody(this.formOf(text));
    const parts = text.split(/\s*[;,|\n]\s*|\s+(?=\S*\d)/);
    const several =
      parts.length > 1 &&
      !isNumeric(text) &&
      !addressKindOf(text) &&
      parts.every((it) => /\d/.test(it))
        ? parts.flatMap((it) => this.ids.findAll(it))
        : [];
    if (several.length > 0) return { clients: several, form: 'sound' };
    const kind = addressKindOf(text);
    const isAddress = kind && (kind !== 'phone' || mayBePhone || text[0] === '+');
    const address = isAddress ? this.byAddress(text) : undefined;
    if (address && (address.form === 'sound' || kind === 'email')) return address;
    if (this.isRounded(text)) return nobody('rounded');
    return nobody(this.formOf(text));
  }

  private formOf(unknownId: string): KeyForm {
    const id = looseId(unknownId);
    const shape = this.shapesOfIds().get(shapeOf(id));
    if (shape && id.length >= shape.least - LENGTH_SLACK && id.length <= shape.most + LENGTH_SLACK)
      return 'sound';
    // "103" may well be "C103" without its prefix.
    return digitsOf(id).length > 2 && this.digitsOfIds().has(digitsOf(id)) ? 'foreign' : 'odd';
  }

  byAddress(text: string): Match {
    const kind = addressKindOf(text);
    if (!kind)
      return nobody(
        SCIENTIFIC.test(text) ? 'rounded' : /[*%].*@|@.*[*%]/.test(text) ? 'foreign' : 'odd',
      );
    const clients = this.addresses.find(text, kind);
    if (clients.length > 0 || this.addresses.knows(kind)) return { clients, form: 'sound' };
    // IDs may be phone numbers, which shows once one of the list's has matched.
    return nobody(kind === 'phone' && this.shapesOfIds().has('9') ? 'odd' : 'foreign');
  }

  /** The attribute of clients that a header names, such as their household. */
  attributeNamed(header: string): Attribute | undefined {
    const own = this.instance.attributes.filter(
      ({ of, name }) => of === 'client' || (of === 'offer' && name === header),
    );
    const spellings = [header, `${header} ID`, header.replace(/\W?id$/i, '')];
    return header ? spellings.map((name) => findAmong(own, name)).find(Boolean) : undefined;
  }

  byValue(attribute: Attribute, text: string): Match {
    let index = this.byAttribute.get(attribute);
    if (!index) {
      const made = (index = new Map<string, number[]>());
      forEachCell(this.instance, attribute, (value, client) => {
        if (!made.get(looseId(value))?.push(client)) made.set(looseId(value), [client]);
      });
      this.byAttribute.set(attribute, made);
    }
    return {
      clients: index.get(looseId(text)) ?? [],
      form: SCIENTIFIC.test(text) ? 'rounded' : 'sound',
    };
  }

  /** A long ID that has been a floating-point number, and is near one of the campaign's. */
  private isRounded(text: string): boolean {
    if (SCIENTIFIC.test(text)) return true;
    const id = looseId(text);
    if (id.length <= SAFE_DIGITS || !/^\d+$/.test(id)) return false;
    const isDouble = id.endsWith('0') || BigInt(Number(id)) === BigInt(id);
    const start = Number(id.slice(0, SAFE_DIGITS));
    return isDouble && [start - 1, start].some((it) => this.digitsOfIds().has(`${it}…`));
  }

  private shapesOfIds() {
    if (this.shapes) return this.shapes;
    const { clients } = this.instance;
    const shapes = (this.shapes = new Map<string, { least: number; most: number }>());
    for (let client = 0; client < clients; client += Math.ceil(clients / IDS_SAMPLED)) {
      const id = looseId(clientLabel(this.instance, client));
      const { least = Infinity, most = 0 } = shapes.get(shapeOf(id)) ?? {};
      shapes.set(shapeOf(id), {
        least: Math.min(least, id.length),
        most: Math.max(most, id.length),
      });
    }
    return shapes;
  }

  /** The digits of each ID, and of a long one also its first few. */
  private digitsOfIds(): Set<string> {
    if (this.digits) return this.digits;
    const all = (this.digits = new Set<string>());
    for (let client = 0; client < this.instance.clients; client++) {
      const digits = digitsOf(clientLabel(this.instance, client));
      all.add(digits);
      if (digits.length > SAFE_DIGITS) all.add(`${digits.slice(0, SAFE_DIGITS)}…`);
    }
    return all;
  }
}
