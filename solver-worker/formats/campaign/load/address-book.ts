// Finds the campaign's clients by email address, domain or phone number, plain or hashed.
import { createHash } from 'node:crypto';
import { cellText, type Attribute } from '../../../model/attribute';
import { clientLabel, type Instance } from '../../../model/instance';
import { clientOf } from '../../../model/offers';
import { namesPhone } from '../words/cells';

const EMAIL = /[^\s<>()[\],;:"|@]+@[^\s<>()[\],;:"'|@]+\.[^\s<>()[\],;:"'|@.]+/g;
const DOMAIN = /^(?:[*%]?@)?(?:[*%]?\.)?(?:www\.)?((?:[\p{L}\d-]+\.)+\p{L}{2,})$/u;
const HASHES: Record<number, string> = { 32: 'md5', 40: 'sha1', 64: 'sha256', 128: 'sha512' };
/** Numbers are filed under their last digits, which no way of dialling them changes. */
const LAST_DIGITS = 7;
const LONGEST_COUNTRY_CODE = 3;

export type AddressKind = 'email' | 'domain' | 'phone' | 'hash';

/** Most keys are one client's, and an array for each of a million would take far longer. */
class Index {
  private readonly clients = new Map<string, number | number[]>();

  get size(): number {
    return this.clients.size;
  }

  add(key: string, client: number): void {
    const known = this.clients.get(key);
    if (known === undefined) this.clients.set(key, client);
    else if (typeof known === 'number' && known !== client) this.clients.set(key, [known, client]);
    else if (typeof known !== 'number' && known.at(-1) !== client) known.push(client);
  }

  get(key: string): number[] | undefined {
    const known = this.clients.get(key);
    return typeof known === 'number' ? [known] : known;
  }

  *[Symbol.iterator](): Generator<[string, number[]]> {
    for (const [key, known] of this.clients)
      yield [key, typeof known === 'number' ? [known] : known];
  }
}

const PLAIN_EMAIL = /^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$/;

const emailsIn = (text: string) =>
  PLAIN_EMAIL.test(text)
    ? [text.toLowerCase()]
    : Array.from(
        text
          .normalize('NFKC')
          .toLowerCase()
          .replace(/[\u200b-\u200d\ufeff]/g, '')
          .replace(/\s*@\s*|%40/g, '@')
          .matchAll(EMAIL),
        ([it]) => it.replace(/^'+/, ''),
      );

/** The mailbox that a tagged address, or one of Gmail's with dots, delivers to. */
const mailboxOf = (email: string) =>
  email
    .replace(/\+[^@]*@/, '@')
    .replace(
      /^(.*)@g(?:oogle)?mail\.com$/,
      (_, name: string) => `${name.replaceAll('.', '')}@gmail.com`,
    );

/** Its digits, after a + if it is international, and without a trunk prefix or an extension. */
function phoneIn(text: string): string | undefined {
  const bare = text.replace(/^(?:tel:|=|['"\s])+|"$|\.0$|\(0\)|\s*(?:x|ext\.?|#)\s*\d+$/gi, '');
  if (!/^[+\d\s().\-–/]+$/.test(bare)) return undefined;
  const digits = bare.replace(/\D/g, '');
  const number = digits.replace(/^011(?=\d{11})|^0+/, '');
  if (number.length < LAST_DIGITS || /^(\d)\1*$/.test(number)) return undefined;
  return /^\(?\+/.test(bare) || digits.startsWith('00') ? `+${number}` : number;
}

function isSamePhone(one: string, other: string): boolean {
  const [short, long] = [one, other].sort(
    (a, b) => a.replace('+', '').length - b.replace('+', '').length,
  );
  const [own, full] = [short, long].map((it) => it.replace('+', ''));
  // "+44 07…" has kept its trunk prefix.
  if (short[0] === '+') return own === full || full.replace(/^(\d{1,3}?)0/, '$1') === own;
  return full.endsWith(own) && full.length - own.length <= LONGEST_COUNTRY_CODE + 1;
}

function hashIn(text: string): string | undefined {
  const hex = /^[A-Za-z\d+/]{43}=$/.test(text)
    ? Buffer.from(text, 'base64').toString('hex')
    : text.replace(/^(0x|\\x)/, '');
  return HASHES[hex.length] && /^[\da-f]+$/i.test(hex) ? hex.toLowerCase() : undefined;
}

export function addressKindOf(text: string): AddressKind | undefined {
  if (PLAIN_EMAIL.test(text)) return 'email';
  if (DOMAIN.test(text.toLowerCase())) return 'domain';
  if (emailsIn(text).some((it) => !it.includes('*'))) return 'email';
  if (hashIn(text)) return 'hash';
  return phoneIn(text) ? 'phone' : undefined;
}

/** Visits each filled cell of an attribute of clients or offers, with its client. */
export function forEachCell(
  instance: Instance,
  attribute: Attribute,
  visit: (text: string, client: number) => void,
): void {
  const cells = attribute.kind === 'text' ? attribute.codes : attribute.numbers;
  for (let row = 0; row < cells.length; row++) {
    const text = cellText(attribute, row);
    if (text !== '') visit(text, attribute.of === 'client' ? row : clientOf(instance, row));
  }
}

export class AddressBook {
  private readonly emails = new Index();
  private readonly mailboxes = new Index();
  private readonly phones = new Index();
  private readonly phonesByEnd = new Map<string, string[]>();
  /** Those that the campaign itself holds only as hashes. */
  private readonly hashed = new Index();
  private readonly hashes = new Map<string, Index>();
  private domains?: Index;
  /** Some column is of phone numbers. IDs that merely look like some do not count. */
  private hasPhones = false;

  constructor(private readonly instance: Instance) {
    for (const attribute of instance.attributes.filter(({ of }) => of !== 'product')) {
      const isPhone = namesPhone(attribute.name);
      const isHash = /hash|md5|sha|mail/i.test(attribute.name);
      const bytes =
        attribute.kind === 'text' ? Buffer.from(attribute.texts.bytes.buffer) : undefined;
      if (!isPhone && !isHash && !bytes?.includes('@') && !bytes?.includes('+')) continue;
      if (/owner|agent|manager|advis[eo]r|sender|\brep\b/i.test(attribute.name)) continue;
      forEachCell(instance, attribute, (text, client) => {
        const hash = (isHash || isPhone) && hashIn(text);
        if (hash) this.hashed.add(hash, client);
        else if (text.includes('@')) this.addEmails(text, client);
        else if (isPhone || text[0] === '+')
          this.hasPhones = this.addPhones(text, client) || this.hasPhones;
      });
    }
    for (let client = 0; instance.clientIds && client < instance.clients; client++) {
      const id = clientLabel(instance, client);
      if (id.includes('@')) this.addEmails(id, client);
      else if (id.length > 8 && !this.addPhones(id, client) && hashIn(id))
        this.hashed.add(id.toLowerCase(), client);
    }
  }

  /** Whether the campaign has what a key of this kind could be compared with. */
  knows(kind: AddressKind): boolean {
    if (kind === 'phone') return this.hasPhones;
    return (
      this.emails.size > 0 ||
      (kind !== 'domain' && this.hashed.size > 0) ||
      (kind === 'hash' && this.hasPhones)
    );
  }

  find(text: string, kind: AddressKind): number[] {
    if (kind === 'email') return emailsIn(text).flatMap((email) => this.byEmail(email));
    if (kind === 'domain')
      return this.byDomain().get(DOMAIN.exec(text.toLowerCase())?.[1] ?? '') ?? [];
    if (kind === 'hash') {
      const hash = hashIn(text) ?? '';
      return this.hashed.get(hash) ?? this.byHash(HASHES[hash.length]).get(hash) ?? [];
    }
    const phone = phoneIn(text) ?? '';
    const alike = (this.phonesByEnd.get(phone.slice(-LAST_DIGITS)) ?? []).filter((it) =>
      isSamePhone(it, phone),
    );
    return [
      ...alike.flatMap((it) => this.phones.get(it) ?? []),
      ...this.ofHashed(phone),
      ...this.ofHashed(phone.replace('+', '')),
    ];
  }

  private addEmails(text: string, client: number): void {
    for (const email of emailsIn(text)) {
      this.emails.add(email, client);
      const mayBeRespelt = email.includes('+') || email.endsWith('mail.com');
      if (mayBeRespelt && mailboxOf(email) !== email) this.mailboxes.add(mailboxOf(email), client);
    }
  }

  private addPhones(text: string, client: number): boolean {
    const phones = text.split(/[;,|]/).flatMap((it) => phoneIn(it) ?? []);
    for (const phone of phones) {
      const end = phone.slice(-LAST_DIGITS);
      if (!this.phones.get(phone))
        this.phonesByEnd.set(end, [...(this.phonesByEnd.get(end) ?? []), phone]);
      this.phones.add(phone, client);
    }
    return phones.length > 0;
  }

  /** Two addresses with different tags may be two people's, but a tagged one and its mailbox are one's. */
  private byEmail(email: string): number[] {
    const mailbox = mailboxOf(email);
    const respelt = email.includes('+') ? [] : (this.mailboxes.get(mailbox) ?? []);
    return [
      ...(this.emails.get(email) ?? this.emails.get(mailbox) ?? []),
      ...respelt,
      ...this.ofHashed(email),
    ];
  }

  private ofHashed(text: string): number[] {
    if (this.hashed.size === 0) return [];
    return Object.values(HASHES).flatMap(
      (name) => this.hashed.get(createHash(name).update(text).digest('hex')) ?? [],
    );
  }

  /** A domain takes in its subdomains. */
  private byDomain(): Index {
    if (this.domains) return this.domains;
    const domains = new Index();
    for (const [email, clients] of this.emails) {
      const labels = email.slice(email.indexOf('@') + 1).split('.');
      for (let at = 0; at < labels.length - 1; at++)
        for (const client of clients) domains.add(labels.slice(at).join('.'), client);
    }
    return (this.domains = domains);
  }

  /** Lists are mostly hashed in lower case, but some registers use capitals, and some hash IDs. */
  private byHash(algorithm: string): Index {
    const known = this.hashes.get(algorithm);
    if (known) return known;
    const index = new Index();
    const add = (text: string, client: number) =>
      index.add(createHash(algorithm).update(text).digest('hex'), client);
    for (const [text, clients] of [...this.emails, ...this.mailboxes, ...this.phones]) {
      const spellings = new Set([
        text,
        text.toUpperCase(),
        text.replace(/^\+/, ''),
        text.replace(/^(?=\d+$)/, '+'),
      ]);
      for (const spelling of spellings) for (const client of clients) add(spelling, client);
    }
    for (let client = 0; client < this.instance.clients; client++)
      add(clientLabel(this.instance, client), client);
    this.hashes.set(algorithm, index);
    return index;
  }
}
