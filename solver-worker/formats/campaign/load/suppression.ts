// The one step that takes offers away from those who must not get them, and keeps the reason.
import { dayOfDate, rowOf } from '../../../model/attribute';
import type { Instance, Suppression, SuppressionSource } from '../../../model/instance';
import { datesOf, findAmong, nameKey, standardMeasure } from '../../../model/lookup';
import { firstOfferOf, forEachOffer, productOf } from '../../../model/offers';
import type { LimitRule, Rule } from '../../../model/rule';
import { limitScope } from '../../../model/scope';
import { select } from '../../../model/selection';
import { sharedInt32 } from '../../../model/shared-array';
import { countOf, leaveUnused, quote } from '../../input/problems';
import type { ReadOptions } from '../../read-options';
import type { Column } from '../mapped-table';
import type { Notes } from '../notes';
import { question } from '../problems';
import { statusQuestion, type Ban, type Bans } from './bans';
import { EVERY_OFFER, Scopes, type Naming, type OfferTest } from './scopes';

/** Clears `eligible` in place. A rule of the instance may confine a column, but never lifts it. */
export function suppress(
  instance: Instance,
  sources: readonly Bans[],
  options: ReadOptions,
  notes: Notes,
): Suppression {
  const { eligible } = instance;
  const scopes = new Scopes(instance, options.answers ?? {}, notes);
  /** Per offer: 1 more than the source that removed it. */
  const removedBy =
    sources.length < 255 ? new Uint8Array(eligible.length) : new Int32Array(eligible.length);
  const lastSourceOf = new Int32Array(instance.clients).fill(-1);

  const counts = sources.map((bans, source): SuppressionSource => {
    let [clients, offers] = [0, 0];
    const remove = (client: number, reach: OfferTest) => {
      for (
        let offer = firstOfferOf(instance, client);
        offer < firstOfferOf(instance, client + 1);
        offer++
      ) {
        if (!eligible[offer] || !reach(offer, client, productOf(instance, offer))) continue;
        eligible[offer] = 0;
        removedBy[offer] = source + 1;
        offers++;
        if (lastSourceOf[client] !== source) clients++;
        lastSourceOf[client] = source;
      }
    };
    const {
      mapped: { table },
      column,
    } = bans;
    const reachOf = reachFinder(instance, bans, scopes, options, notes);
    for (const ban of bans.all) remove(ban.client, reachOf(ban));
    const needsConsent =
      column?.role === 'consent' && bans.knowsClients && bans.mapped.role !== 'history';
    const blank =
      needsConsent && reachOf({ line: bans.mapped.header?.line ?? 0, client: -1, column });
    // A client whom this table lacks may have consented in another.
    const peers = sources.filter(
      (it) => it.column?.role === 'consent' && it.column.scope === column?.scope,
    );
    for (let client = 0; blank && client < instance.clients; client++) {
      const own = bans.permitted.get(client);
      if (own === 0 || (own < 0 && !peers.some((it) => it.permitted.get(client) >= 0)))
        remove(client, blank);
    }
    const removed = `${countOf(offers, 'offer')} to ${countOf(clients, 'client')}.`;
    const sentence = column
      ? `${quote(column.header)} in ${quote(table.name)} removes ${removed}${needsConsent ? ' A blank is no consent.' : ''}`
      : `${quote(table.name)}: Removed ${removed}`;
    if (offers > 0 || !column) notes.addFirst(sentence);
    else notes.addLast(sentence);
    const name = column ? `${column.header} in ${table.name}` : table.name;
    return { source: name, table: table.name, column: column?.header ?? null, clients, offers };
  });

  const total = counts.reduce((sum, { offers }) => sum + offers, 0);
  const [offers, sourceOf] = [sharedInt32(total), sharedInt32(total)];
  for (let offer = 0, at = 0; at < total; offer++) {
    if (removedBy[offer] === 0) continue;
    offers[at] = offer;
    sourceOf[at++] = removedBy[offer] - 1;
  }
  return { sources: counts, offers, sourceOf };
}

/** Makes the function that gives the offers which one of a source's bans reaches. */
function reachFinder(
  instance: Instance,
  bans: Bans,
  scopes: Scopes,
  { campaignDate = '' }: ReadOptions,
  notes: Notes,
) {
  const { mapped } = bans;
  const { table, header } = mapped;
  const dates = datesOf(instance);
  const spanOf = bans.spans(dates?.kind ?? 'date');
  const usualDay = dates?.kind === 'number' ? NaN : dayOfDate(campaignDate);
  const ruled = ruledReach(instance, bans, notes);
  const named = (
    text: string,
    by: Naming['by'],
    line: number | undefined,
    column?: { position: number; header: string },
  ) =>
    scopes.named(text, by, () => ({
      place: table.place(line, column?.position),
      table: table.name,
      column: column?.header,
    }));
  const [products, channels] = ['product', 'channel'].map((it) =>
    mapped.columns.find(({ field, role }) => field === it || role === it),
  );

  return (ban: Ban): OfferTest => {
    const { line, client, column, verdict, text = '', product = '', channel = '' } = ban;
    // A yes beside a no in the client's other rows is about its own row's offer.
    const isOfRow = !bans.column || (client >= 0 && bans.permitted.get(client) === 1);
    const isInSpan = spanOf(ban);
    const tests: OfferTest[] = [];
    if (ban.span !== undefined) {
      tests.push((...offer) => {
        const day = dates ? dates.numbers[rowOf(dates, ...offer)] : NaN;
        return isInSpan(Number.isNaN(day) ? usualDay : day);
      });
    }
    if (isOfRow && typeof product === 'string')
      tests.push(named(product, 'product', line, products));
    if (isOfRow && typeof product === 'number' && product >= 0)
      tests.push((_, __, own) => own === product);
    if (isOfRow) tests.push(named(channel, 'channel', line, channels));
    if (column?.scope) tests.push(named(column.scope, 'header', header?.line, column));
    else if (mapped.scope && !channels) tests.push(named(mapped.scope, 'name', undefined));
    if (verdict === 'names') tests.push(named(text, 'cell', line, column));
    if (column && verdict === 'unknown') {
      tests.push(() => {
        throw question(
          table.place(line, column.position),
          `expected yes or no, or a status that Offerplan knows, but found ${quote(text)} under ${quote(column.header)}.`,
          statusQuestion(column, text),
          { suppress: 'leave such clients out', contact: 'let them be contacted' },
          leaveUnused(column.header),
        );
      });
    }
    const own = tests.filter((it) => it !== EVERY_OFFER);
    return (...offer) => ruled(...offer) ?? own.every((test) => test(...offer));
  };
}

/**
 * A hard rule with a Max of 0 that picks out a column's noes says itself what they forbid, such as only
 * calls. Undefined for an offer whose cell no such rule picks out.
 */
function ruledReach(instance: Instance, { column, mapped, permitted, all }: Bans, notes: Notes) {
  const forbidding = column ? rulesForbiddingBy(column, instance.rules) : [];
  const attribute = findAmong(instance.attributes, column?.header ?? '');
  const rules = forbidding.flatMap((rule) => {
    if (!attribute) return [];
    const filters = (rule.where ?? []).filter(
      (it) => findAmong(instance.attributes, it.attribute) === attribute,
    );
    const cells = select(instance, filters);
    const banned = new Set(all.map(({ client }) => client));
    let picksConsenting = filters.length === 0;
    forEachOffer(instance, instance.eligible, (offer, client, product) => {
      picksConsenting ||=
        permitted.get(client) === 1 && !banned.has(client) && cells.has(offer, client, product);
    });
    if (picksConsenting) return [];
    notes.addFirst(
      `The rule ${quote(rule.name)} says what ${quote(attribute.name)} in ${quote(mapped.table.name)} forbids. Whom it picks out can still get the offers that it leaves.`,
    );
    return { cells, offers: limitScope(instance, rule).selection };
  });
  return (offer: number, client: number, product: number): boolean | undefined => {
    const own = rules.filter(({ cells }) => cells.has(offer, client, product));
    return own.length > 0
      ? own.some(({ offers }) => offers.has(offer, client, product))
      : undefined;
  };
}

/** The hard rules with a Max of 0 that filter on a column. None confines a plain "Do not contact". */
export function rulesForbiddingBy(
  { header, role, scope }: Column,
  rules: readonly Rule[],
): LimitRule[] {
  if (role === 'doNotContact' && !scope) return [];
  return rules.filter(
    (rule): rule is LimitRule =>
      rule.kind === 'limit' &&
      !rule.off &&
      rule.max === 0 &&
      rule.penalty === undefined &&
      !rule.form &&
      ['offers', 'clients'].includes(standardMeasure({ attributes: [] }, rule.measure) ?? '') &&
      !!rule.where?.some(({ attribute }) => nameKey(attribute) === nameKey(header)),
  );
}
