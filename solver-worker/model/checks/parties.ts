// The checker's part for conflicts and "only with" that reach across a household or another party.
import { rowOf } from '../attribute';
import type { Chosen } from './chosen';
import type { Instance } from '../instance';
import type { Parties } from '../parties';
import type { SequenceRule } from '../rule';
import { sequenceScope } from '../scope';

/** A chosen offer or a past contact. */
interface Contact {
  readonly client: number;
  readonly day: number;
  readonly period: number;
  readonly isFirst: boolean;
  readonly isThen: boolean;
}

const areAlike = (one: Contact, other: Contact) =>
  Object.is(one.day, other.day) &&
  one.period === other.period &&
  one.isFirst === other.isFirst &&
  one.isThen === other.isThen;

/** Reports each client with offers that break the rule, and how many they are. */
export function checkParties(
  instance: Instance,
  chosen: Chosen,
  rule: SequenceRule,
  parties: Parties,
  report: (client: number, times: number) => void,
): void {
  const { first, then, dates } = sequenceScope(instance, rule);
  const byParty = new Map<number, Contact[]>();
  const file = (contact: Contact, party: number) => {
    const known = byParty.get(party);
    if (!known) byParty.set(party, [contact]);
    // Two of a kind give every contact a partner other than itself, and keep a branch's list short.
    else if (known.filter((other) => areAlike(contact, other)).length < 2) known.push(contact);
  };

  const made: Contact[] = [];
  chosen.forEach(
    (offer, client, product) => {
      const [isFirst, isThen] = [
        first.has(offer, client, product),
        then.has(offer, client, product),
      ];
      if (!isFirst && !isThen) return;
      const day = dates ? dates.numbers[rowOf(dates, offer, client, product)] : NaN;
      const contact = {
        client,
        day,
        period: parties.periodOf(offer, client, product),
        isFirst,
        isThen,
      };
      made.push(contact);
      for (const party of parties.of(client)) file(contact, party);
    },
    first,
    then,
  );
  const history = rule.kind === 'conflict' ? instance.history : null;
  history?.client.forEach((client, at) => {
    const own = parties.of(client).filter((party) => byParty.has(party));
    if (own.length === 0) return;
    const [isFirst, isThen] = [first.hasPast(at), then.hasPast(at)];
    if (!isFirst && !isThen) return;
    const contact = {
      client,
      day: history.day[at],
      period: parties.periodOfPast(at),
      isFirst,
      isThen,
    };
    for (const party of own) file(contact, party);
  });

  const follows = (one: Contact, other: Contact) =>
    one !== other &&
    one.isFirst &&
    other.isThen &&
    one.period === other.period &&
    (rule.daysApart === undefined ||
      (other.day >= one.day && other.day - one.day < rule.daysApart));
  const times = new Map<number, number>();
  for (const own of made) {
    const has = (test: (other: Contact) => boolean) =>
      parties.of(own.client).some((party) => byParty.get(party)?.some(test));
    const isBroken =
      rule.kind === 'conflict'
        ? has((other) => follows(other, own) || follows(own, other))
        : own.isThen && !has((other) => follows(other, own));
    if (isBroken) times.set(own.client, (times.get(own.client) ?? 0) + 1);
  }
  times.forEach((count, client) => report(client, count));
}
