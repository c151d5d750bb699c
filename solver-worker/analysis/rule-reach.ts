// How much of a campaign a rule touches, before anything is solved.
import type { Instance } from '../model/instance';
import { forEachOffer } from '../model/offers';
import { RuleError, type LimitRule, type Rule, type SequenceRule } from '../model/rule';
import { limitScope, sequenceScope } from '../model/scope';

export interface Reach {
  /** The possible offers that it counts, or that either side of a sequence matches. */
  readonly offers: number;
  readonly allOffers: number;
  /** Those whose choice it can narrow. */
  readonly clients: number;
  /** Null unless it has a limit for each group, other than for each client. */
  readonly groups: number | null;
}

export interface Misfit {
  readonly cause: string;
  readonly field: RuleError['field'];
}

export function ruleReach(
  instance: Instance,
  rule: Rule,
): { reach: Reach; misfit: null } | { reach: null; misfit: Misfit } {
  try {
    const reach =
      rule.kind === 'limit' ? limitReach(instance, rule) : sequenceReach(instance, rule);
    return { reach, misfit: null };
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    return { reach: null, misfit: { cause: error.fault.cause, field: error.field } };
  }
}

function limitReach(instance: Instance, rule: LimitRule): Reach {
  const { selection, grouping } = limitScope(instance, rule);
  const isTouched = new Uint8Array(grouping.count);
  let [offers, allOffers, clients, groups, lastClient] = [0, 0, 0, 0, -1];
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    allOffers++;
    const found = selection.has(offer, client, product) ? grouping.find(offer, client, product) : 0;
    if (found === 0) return;
    offers++;
    if (client !== lastClient) clients++;
    lastClient = client;
    for (let at = 0; at < found; at++) {
      groups += 1 - isTouched[grouping.found[at]];
      isTouched[grouping.found[at]] = 1;
    }
  });
  const hasGroups = grouping.attributes.length > (grouping.isPerClient ? 1 : 0);
  return { offers, allOffers, clients, groups: hasGroups ? groups : null };
}

const [FIRST, THEN, BOTH] = [1, 2, 4];

function sequenceReach(instance: Instance, rule: SequenceRule): Reach {
  const { first, then, parties } = sequenceScope(instance, rule);
  const partiesOf = (client: number) => parties?.of(client) ?? [client];
  const seen = new Uint8Array(parties?.count ?? instance.clients);
  const own = new Uint8Array(instance.clients);
  let [offers, allOffers] = [0, 0];
  instance.history?.client.forEach((client, contact) => {
    if (first.hasPast(contact)) for (const party of partiesOf(client)) seen[party] |= FIRST;
  });
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    allOffers++;
    const sides =
      +first.has(offer, client, product) * FIRST + +then.has(offer, client, product) * THEN;
    if (sides === 0) return;
    offers++;
    own[client] |= sides;
    for (const party of partiesOf(client)) {
      if ((sides & FIRST && seen[party] & THEN) || (sides & THEN && seen[party] & FIRST))
        seen[party] |= BOTH;
      seen[party] |= sides;
    }
  });
  const isNarrowed = (sides: number, client: number) =>
    rule.kind === 'conflict'
      ? sides && partiesOf(client).some((party) => seen[party] & BOTH)
      : sides & THEN;
  return { offers, allOffers, clients: own.filter(isNarrowed).length, groups: null };
}
