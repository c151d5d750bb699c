// The checker's part for rules about two offers to one client: conflicts, and "only with".
import { rowOf } from '../attribute';
import type { Chosen } from './chosen';
import { checkParties } from './parties';
import type { Instance } from '../instance';
import type { SequenceRule } from '../rule';
import { sequenceScope } from '../scope';

/** A chosen offer or a past contact. */
interface Contact {
  day: number;
  isFirst: boolean;
  isThen: boolean;
}

/** Reports each client who breaks the rule, and how often. */
export function checkSequence(
  instance: Instance,
  chosen: Chosen,
  rule: SequenceRule,
  report: (client: number, times: number) => void,
): void {
  const { first, then, dates, parties } = sequenceScope(instance, rule);
  if (parties) return checkParties(instance, chosen, rule, parties, report);
  const past = rule.kind === 'conflict' ? pastContacts(instance) : null;
  const contacts: Contact[] = [];
  let [current, count] = [-1, 0];

  const note = (day: number, isFirst: boolean, isThen: boolean) => {
    if (!isFirst && !isThen) return;
    const contact = (contacts[count++] ??= { day, isFirst, isThen });
    contact.day = day;
    contact.isFirst = isFirst;
    contact.isThen = isThen;
  };
  const follows = (one: Contact, other: Contact) =>
    one !== other &&
    one.isFirst &&
    other.isThen &&
    (rule.daysApart === undefined ||
      (other.day >= one.day && other.day - one.day < rule.daysApart));
  const judgeClient = () => {
    if (count === 0) return;
    const made = count;
    for (let at = past?.latest[current] ?? -1; past && at >= 0; at = past.before[at]) {
      note(past.day[at], first.hasPast(at), then.hasPast(at));
    }
    let times = 0;
    for (let at = 0; at < made; at++) {
      const own = contacts[at];
      let partners = 0;
      for (let other = rule.kind === 'conflict' ? at + 1 : 0; other < count; other++) {
        const isBefore = follows(contacts[other], own);
        if (isBefore || (rule.kind === 'conflict' && follows(own, contacts[other]))) partners++;
      }
      times += rule.kind === 'conflict' ? partners : +(own.isThen && partners === 0);
    }
    if (times > 0) report(current, times);
    count = 0;
  };

  chosen.forEach(
    (offer, client, product) => {
      if (client !== current) judgeClient();
      current = client;
      const day = dates ? dates.numbers[rowOf(dates, offer, client, product)] : NaN;
      note(day, first.has(offer, client, product), then.has(offer, client, product));
    },
    first,
    then,
  );
  judgeClient();
}

function chainByClient({ clients, history }: Instance) {
  if (!history) return null;
  const latest = new Int32Array(clients).fill(-1);
  const before = history.client.map((client, contact) => {
    const previous = latest[client];
    latest[client] = contact;
    return previous;
  });
  return { latest, before, day: history.day };
}

const chains = new WeakMap<Instance, ReturnType<typeof chainByClient>>();

function pastContacts(instance: Instance) {
  if (!chains.has(instance)) chains.set(instance, chainByClient(instance));
  return chains.get(instance);
}
