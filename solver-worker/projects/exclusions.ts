// The offers that a project takes away from a campaign: by its opt-outs, and its standing control group.
import {
  STANDING_COLUMN,
  standingGroup,
  withoutStandingGroup,
  type ControlChoice,
} from '../exports/control-group';
import type { Attribute } from '../model/attribute';
import { counted } from '../model/counted';
import { clientLabel, type Instance } from '../model/instance';
import { findAmong } from '../model/lookup';
import { forEachOffer } from '../model/offers';
import { emptyPlan, type Plan } from '../model/plan';
import { applyKeptLists, type ListsInForce } from './kept-opt-outs';

/** A run keeps those that it was solved with, beside its data. */
export interface Exclusions extends Pick<Instance, 'eligible' | 'suppression' | 'notes'> {
  /** How many clients they take away, in words. The `notes` are on each list. */
  readonly summary: readonly string[];
  /** The column that marks a standing control group. */
  readonly marks: Attribute | null;
}

export function withExclusions(instance: Instance, exclusions: Exclusions | null): Instance {
  if (!exclusions) return instance;
  const { marks, summary, notes, ...changes } = exclusions;
  return {
    ...instance,
    ...changes,
    attributes: marks ? [...instance.attributes, marks] : instance.attributes,
    notes: [...summary, ...instance.notes, ...notes],
  };
}

/** A project gathers lists every month, and these notes on them would bury the others. */
const IDLE_NOTE = /Removed 0 offers|clears remove nothing/;

export interface Excluding {
  readonly instance: Instance;
  readonly inForce: ListsInForce;
  readonly standing: ControlChoice | null;
}

export async function exclusionsOf({ instance, inForce, standing }: Excluding) {
  const allowed = await applyKeptLists(instance, inForce);
  const keptOut = countLosers(instance, allowed).clients;
  const group = standing && standingGroup(instance, standing);
  const left = group ? withoutStandingGroup(allowed, group) : allowed;
  const summary = [
    keptOut > 0 &&
      `The project's opt-outs keep out ${counted(keptOut, 'client')} whom this campaign's own files would allow.`,
    group &&
      `A standing control group of ${counted(countLosers(allowed, left).clients, 'client')} was left out before solving.`,
  ];
  const exclusions: Exclusions = {
    eligible: left.eligible,
    suppression: left.suppression,
    summary: summary.filter((it) => typeof it === 'string'),
    notes: allowed.notes.filter((note) => !instance.notes.includes(note) && !IDLE_NOTE.test(note)),
    marks: (left !== allowed && findAmong(left.attributes, STANDING_COLUMN)) || null,
  };
  return {
    exclusions: group || keptOut > 0 || exclusions.notes.length > 0 ? exclusions : null,
    standingGroup: group,
    keptOut,
  };
}

const NAMED_CLIENTS = 3;

/** The offers among `offers` that `after` forbids, and their clients. */
function countLosers(before: Instance, after: Instance, offers = before.eligible) {
  const lost = emptyPlan(before);
  const examples: string[] = [];
  let [clients, count, last] = [0, 0, -1];
  forEachOffer(before, offers, (offer, client) => {
    if (after.eligible[offer]) return;
    lost.offers[offer] = 1;
    count++;
    if (client !== last && clients++ < NAMED_CLIENTS) examples.push(clientLabel(before, client));
    last = client;
  });
  return { lost, clients, offers: count, examples };
}

export interface LateOptOuts {
  readonly instance: Instance;
  readonly plan: Plan;
  readonly inForce: ListsInForce;
  /** What earlier lists of this plan left out, which stays out. */
  readonly earlier: Plan | null;
}

/** The offers of a plan that today's opt-outs forbid. */
export async function lateOptOuts({ instance, plan, inForce, earlier }: LateOptOuts) {
  const today = await applyKeptLists(instance, inForce);
  const eligible = earlier
    ? today.eligible.map((may, offer) => (earlier.offers[offer] ? 0 : may))
    : today.eligible;
  const { lost, ...counts } = countLosers(instance, { ...today, eligible }, plan.offers);
  return { leftOut: counts.offers > 0 ? lost : null, ...counts };
}
