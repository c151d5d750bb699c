// A column of opt-outs or of consent. It removes clients, or their offers of one product or channel.
import { cellText, CHANNEL, rowOf } from '../../../model/attribute';
import { categoriesOf } from '../../../model/categories';
import type { Instance } from '../../../model/instance';
import { findAmong } from '../../../model/lookup';
import { firstOfferOf, productOf } from '../../../model/offers';
import { describeCell, isBlank, textOf, type Cell } from '../../input/cell';
import { isDate } from '../../input/dates';
import { countOf, mismatchAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import { keyOf } from '../../tables/words';
import type { Catalogue } from '../catalogue';
import { PagedIndexes } from './growing';
import { withRole, type Column, type MappedTable } from '../mapped-table';
import { doubtfulColumn } from '../problems';
import type { Notes } from '../notes';
import { contactFlagOf } from '../words/doubts';

const YES = /^(-?1([.,]0+)?|y|yes|t|true|x|✓|j|ja|oui|s[ií]|wahr|vrai|all)$/i;
const NO = /^(0([.,]0+)?|n|no|f|false|nein|non|falsch|faux|none|-)$/i;

/** The usual names of one channel. */
const CHANNELS = [
  /^(e ?mails?|newsletters?)$/,
  /^(sms|texts?|textmessages?|mms)$/,
  /^(calls?|phone|telephone|callcent(er|re)|tel|telemarketing|outbound(call)?|phonecall|telefon)$/,
  /^(mail|post|postal|letters?|directmail|dm|brief|print)$/,
  /^(push|app|inapp|pushnotifications?)$/,
];
const channelKindOf = (name: string) => CHANNELS.findIndex((it) => it.test(keyOf(name)));

export const isYesOrNo = (cell: Cell) => YES.test(textOf(cell)) || NO.test(textOf(cell));

/** A blank is a no. */
export function requireYesOrNo(cell: Cell | undefined, place: () => string): boolean {
  if (YES.test(textOf(cell))) return true;
  if (isBlank(cell) || NO.test(textOf(cell))) return false;
  throw mismatchAt(place(), 'yes or no', describeCell(cell));
}

type Verdict = 'ban' | 'permit' | 'blank' | 'names';
type OfferTest = (offer: number, client: number, product: number) => boolean;

/** What a cell of opt-outs or consent says. Null if that cannot be told. */
export function verdictOf(text: string, { role }: Column): Verdict | null {
  if (isBlank(text)) return 'blank';
  const said = contactFlagOf(text);
  if (said && said.scope === '') return said.role === 'consent' ? 'permit' : 'ban';
  const isBan = role === 'doNotContact';
  const isYes = YES.test(text) || isDate(text);
  if (!isYes && !NO.test(text)) return isBan ? 'names' : null;
  return isYes === isBan ? 'ban' : 'permit';
}

interface Ban {
  readonly line: number;
  readonly client: number;
  /** Of the row, in a long table. */
  readonly product: number;
  readonly channel: string;
  /** The products or channels that its cell names in place of a yes. */
  readonly names: string | null;
}

export class ContactFlags {
  private readonly bans: Ban[] = [];
  /** 1 for a client of whom some row says that contact is allowed. */
  private readonly permitted = new PagedIndexes();
  private readonly verdicts = new Map<string, Verdict>();
  private readonly channelColumn: number | undefined;

  constructor(
    private readonly mapped: MappedTable,
    private readonly column: Column,
  ) {
    this.channelColumn = withRole(mapped, 'channel').at(0)?.position;
  }

  take({ line, cells }: Row, client: number, product: number): void {
    const text = textOf(cells[this.column.position]);
    let verdict = this.verdicts.get(text);
    if (!verdict) this.verdicts.set(text, (verdict = this.verdictOn(text, line)));
    if (verdict === 'permit') this.permitted.set(client, 1);
    else if (verdict !== 'blank') {
      const channel = this.channelColumn === undefined ? '' : textOf(cells[this.channelColumn]);
      this.bans.push({ line, client, product, channel, names: verdict === 'names' ? text : null });
    }
  }

  /** Clears `eligible` in place. */
  apply(instance: Instance, catalogue: Catalogue, notes: Notes): void {
    const { mapped, column } = this;
    const scopes = new Scopes(instance, catalogue);
    const scope = column.product ?? contactFlagOf(column.header)?.scope ?? '';
    const inScope =
      scope === '' ? () => true : (scopes.named(scope) ?? (column.chosen ? () => true : null));
    if (!inScope) {
      const cause = `${quote(column.header)} looks like a rule, but ${quote(scope)} is no product or channel of this campaign`;
      throw doubtfulColumn(
        mapped,
        column,
        cause,
        'If it holds for every offer, call it "Do not contact" or "Consent"',
      );
    }
    const touched = new Set<number>();
    let removed = 0;
    const remove = (client: number, test: OfferTest) => {
      for (
        let offer = firstOfferOf(instance, client);
        offer < firstOfferOf(instance, client + 1);
        offer++
      ) {
        const product = productOf(instance, offer);
        if (
          !instance.eligible[offer] ||
          !inScope(offer, client, product) ||
          !test(offer, client, product)
        )
          continue;
        instance.eligible[offer] = 0;
        touched.add(client);
        removed++;
      }
    };
    for (const ban of this.bans) remove(ban.client, this.reachOf(ban, scopes));
    for (let client = 0; column.role === 'consent' && client < instance.clients; client++) {
      if (this.permitted.get(client) !== 1) remove(client, () => true);
    }
    const blanks = column.role === 'consent' ? ' A blank is no consent.' : '';
    notes.add(
      `${quote(column.header)} in ${quote(mapped.table.name)} removes ${countOf(removed, 'offer')} to ${countOf(touched.size, 'client')}.${blanks}`,
    );
  }

  private verdictOn(text: string, line: number): Verdict {
    const verdict = verdictOf(text, this.column);
    if (verdict) return verdict;
    const place = this.mapped.table.place(line, this.column.position);
    throw mismatchAt(place, 'yes or no', describeCell(text));
  }

  /** A yes beside a no in the client's other rows is about its own row's offer. */
  private reachOf({ line, client, product, channel, names }: Ban, scopes: Scopes): OfferTest {
    if (names !== null) {
      const whole = scopes.named(names);
      const tests = whole
        ? [whole]
        : names
            .split(/[;,|]/)
            .filter((it) => it.trim())
            .map((it) => scopes.named(it));
      if (tests.every((it) => it !== null))
        return (...offer) => tests.some((test) => test(...offer));
      const place = this.mapped.table.place(line, this.column.position);
      throw mismatchAt(place, 'yes, no, a product or a channel', quote(names));
    }
    if (this.permitted.get(client) !== 1) return () => true;
    const byChannel = channel === '' ? null : scopes.named(channel);
    return (offer, own, of) =>
      (product < 0 || of === product) && (byChannel?.(offer, own, of) ?? true);
  }
}

/** Finds the offers of a product or a channel by its name. */
class Scopes {
  private readonly known = new Map<string, OfferTest | null>();

  constructor(
    private readonly instance: Instance,
    private readonly catalogue: Catalogue,
  ) {}

  named(name: string): OfferTest | null {
    if (!this.known.has(name)) this.known.set(name, this.resolve(name.trim()));
    return this.known.get(name) ?? null;
  }

  private resolve(name: string): OfferTest | null {
    const wanted = this.catalogue.byName(name);
    if (wanted !== undefined) return (_, __, product) => product === wanted;
    const channels = findAmong(this.instance.attributes, CHANNEL);
    if (!channels) return null;
    const kind = channelKindOf(name);
    const isIt = (label: string) =>
      keyOf(label) === keyOf(name) || (kind >= 0 && channelKindOf(label) === kind);
    const { labels } = categoriesOf(channels);
    // An SMS opt-out is harmless only where every channel is surely something else.
    const isAbsent = kind >= 0 && labels.every((label) => channelKindOf(label) >= 0);
    if (!labels.some(isIt) && !isAbsent) return null;
    const matching = new Set(labels.filter(isIt).map((label) => label.toLowerCase()));
    return (offer, client, product) =>
      cellText(channels, rowOf(channels, offer, client, product))
        .split(';')
        .some((label) => matching.has(label.trim().toLowerCase()));
  }
}
