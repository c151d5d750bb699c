// What becomes of a plan's offers when it goes out: each is sent, held out, or left out.
import { missWords } from '../analysis/miss-words';
import { ASSUMED_RESPONSE, controlPower, type ControlPower } from '../measuring/power';
import { HELD_OUT, NOT_CHOSEN, SENT } from '../measuring/mailing';
import { isBlank, PROBABILITY, rowOf } from '../model/attribute';
import type { ViolationKind } from '../model/check-report';
import { checkPlan, type CheckReport } from '../model/checker';
import type { Instance } from '../model/instance';
import { findAmong } from '../model/lookup';
import { firstOfferOf, forEachOffer } from '../model/offers';
import { copyPlan, emptyPlan, type Plan } from '../model/plan';
import { rulesOf } from '../model/rule-records';
import { holdOut, STANDING_COLUMN } from './control-group';
import { totalsOfOffers, type OfferTotals } from './offer-totals';
import { verifiedTotals, type Planned, type Sending } from './run';

export interface SplitPlan {
  readonly sent: Plan;
  readonly heldOut: Plan;
  readonly leftOut: Plan;
  /** Null unless a standing group was left out before solving. */
  readonly standing: StandingComparison | null;
}

/** Two sets of clients who get nothing: the standing group, and their like whom the plan passed by. */
export interface StandingComparison {
  readonly heldOut: readonly number[];
  readonly notChosen: readonly number[];
}

/** The draw comes first, so a late opt-out moves nobody else, and leaves both groups alike. */
export function splitPlan(instance: Instance, plan: Plan, sending: Sending): SplitPlan {
  const { controlGroup = null, leftOut: flags } = sending;
  const drawn = holdOut(instance, plan, controlGroup);
  const sent = drawn.sent === plan && flags ? copyPlan(plan) : drawn.sent;
  const { heldOut } = drawn;
  const leftOut = emptyPlan(instance);
  if (flags) {
    forEachOffer(instance, flags, (offer) => {
      leftOut.offers[offer] = plan.offers[offer];
      sent.offers[offer] = heldOut.offers[offer] = 0;
    });
  }
  const standing = controlGroup?.standing ? standingComparison(instance, plan, sent) : null;
  return { sent, heldOut, leftOut, standing };
}

/**
 * The plan chose its clients for their scores, so they cannot be compared with the standing group
 * as they are. Both sides are cut by one rule instead: a best offer as good as any chosen client's.
 */
function standingComparison(instance: Instance, plan: Plan, sent: Plan): StandingComparison | null {
  const marks = findAmong(instance.attributes, STANDING_COLUMN);
  if (!marks) return null;
  const { clients, cost, returns, eligible } = instance;
  const best = new Float64Array(clients).fill(-Infinity);
  const group = new Int8Array(clients).fill(-1);
  let least = Infinity;
  for (let client = 0, offer = 0; client < clients; client++) {
    let [isPossible, isPlanned, isSent] = [0, 0, 0];
    for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
      if (returns[offer] - cost[offer] > best[client]) best[client] = returns[offer] - cost[offer];
      isPossible |= eligible[offer];
      isPlanned |= plan.offers[offer];
      isSent |= sent.offers[offer];
    }
    if (isSent) least = Math.min(least, best[client]);
    if (isSent) group[client] = SENT;
    else if (!isBlank(marks, client)) group[client] = HELD_OUT;
    else if (isPossible && !isPlanned) group[client] = NOT_CHOSEN;
  }
  const membersOf = (wanted: number) =>
    [...group.keys()].filter((client) => group[client] === wanted && best[client] >= least);
  return { heldOut: membersOf(HELD_OUT), notChosen: membersOf(NOT_CHOSEN) };
}

export interface BrokenRule {
  readonly name: string;
  readonly message: string;
}

export interface ReviewOptions extends Sending {
  /** The same offers under today's rules and history, if those have changed since the solve. */
  readonly today?: Instance;
  /** Of one client's sales, as the last results measured it. */
  readonly spread?: number | null;
}

export interface SendingReview {
  /** Its spend and profit, like those of `sent`, count the fixed costs. */
  readonly planned: OfferTotals;
  readonly leftOut: OfferTotals;
  /** A standing group has clients, but no offers. */
  readonly heldOut: OfferTotals;
  readonly sent: OfferTotals;
  /** The hard rules that the lists break, and the soft ones that only they miss. */
  readonly brokenRules: readonly BrokenRule[];
  /** Null without a control group. */
  readonly power: ControlPower | null;
}

export function reviewSending(
  { instance, plan, totals = verifiedTotals(instance, plan) }: Planned,
  { today = instance, spread = null, ...sending }: ReviewOptions,
): SendingReview {
  const split = splitPlan(instance, plan, sending);
  const report = split.sent === plan && today === instance ? totals : checkPlan(today, split.sent);
  const sent = totalsOfOffers(instance, split.sent, report.fixedCost);
  const drawn = totalsOfOffers(instance, split.heldOut);
  const heldOut = { ...drawn, clients: split.standing?.heldOut.length ?? drawn.clients };
  const hasScores = findAmong(instance.attributes, PROBABILITY)?.kind === 'number';
  const power = controlPower({
    sent: sent.clients,
    heldOut: heldOut.clients,
    notChosen: split.standing?.notChosen.length ?? 0,
    promisedLift: sent.expectedReturn / sent.clients,
    spread: spread ?? Math.sqrt(salesVariance(instance, split.sent) / sent.clients),
    spreadFrom: spread !== null ? 'last-results' : hasScores ? 'scores' : 'assumption',
    cost: split.standing ? null : heldOut.profit,
  });
  return {
    planned: totalsOfOffers(instance, plan, totals.fixedCost),
    leftOut: totalsOfOffers(instance, split.leftOut),
    ...{ heldOut, sent, brokenRules: brokenRules(today, totals, report), power },
  };
}

/** Of all the plan's sales, if each offer sells with its probability and always for one amount. */
function salesVariance(instance: Instance, plan: Plan): number {
  const column = findAmong(instance.attributes, PROBABILITY);
  let variance = 0;
  forEachOffer(instance, plan.offers, (offer, client, product) => {
    const stated =
      column?.kind === 'number' && column.numbers[rowOf(column, offer, client, product)];
    const chance = stated && stated > 0 && stated <= 1 ? stated : ASSUMED_RESPONSE;
    variance += instance.returns[offer] ** 2 * (1 / chance - 1);
  });
  return variance;
}

/** Faults that no rule states, such as an offer of a product that today's rules force out. */
const UNSTATED: readonly ViolationKind[] = ['ineligible', 'closed'];

function brokenRules(today: Instance, planned: CheckReport, sent: CheckReport): BrokenRule[] {
  const missedAnyway = new Set(planned.rules.flatMap((it) => (it.penalty > 0 ? it.name : [])));
  const missed = rulesOf(today).flatMap((rule, at) => {
    const use = sent.rules[at];
    const isSoft = use.penalty > 0;
    if (use.groupsMissed === 0 || (isSoft && missedAnyway.has(use.name))) return [];
    const words = missWords(rule, use, 'the mailing');
    return { name: use.name, message: `${use.name}${isSoft ? ', a soft rule' : ''}: ${words}.` };
  });
  const faults = UNSTATED.flatMap(
    (kind) => sent.violations.find(({ rule }) => rule === kind) ?? [],
  );
  return [...missed, ...faults.map(({ rule, message }) => ({ name: rule, message }))];
}
