// Clients of a plan who get nothing, so that the campaign's effect can be measured against them.
import { z } from 'zod';
import { clientLabel, type Instance } from '../model/instance';
import { firstOfferOf, forEachOffer } from '../model/offers';
import { copyPlan, emptyPlan, type Plan } from '../model/plan';

export const controlGroupSchema = z.object({
  /** Of the clients whom the plan reaches. */
  share: z.number().gt(0).lt(1),
  seed: z.int(),
});

export type ControlGroup = z.infer<typeof controlGroupSchema>;

export interface HoldOut {
  readonly sent: Plan;
  /** The offers that the control group would have got. */
  readonly heldOut: Plan;
  readonly clientsHeldOut: number;
}

/**
 * Holds out the clients with the lowest lots. A lot follows from the seed and the client's ID
 * alone, so the order of the file does not matter, and a larger share contains a smaller one.
 */
export function holdOut(instance: Instance, plan: Plan, group: ControlGroup | null): HoldOut {
  const heldOut = emptyPlan(instance);
  if (!group) return { sent: plan, heldOut, clientsHeldOut: 0 };

  const reached: number[] = [];
  forEachOffer(instance, plan.offers, (_, client) => {
    if (reached.at(-1) !== client) reached.push(client);
  });
  const seeded = hash(`${group.seed}:`, 0);
  const lots = new Uint32Array(reached.map((id) => hash(clientLabel(instance, id), seeded)));
  const clientsHeldOut = Math.round(group.share * reached.length);
  const lowest = lots.slice().sort().subarray(0, clientsHeldOut);
  const last = lowest.at(-1) ?? -1;
  let tiesLeft = clientsHeldOut - lowest.indexOf(last);

  const sent = copyPlan(plan);
  reached.forEach((client, at) => {
    if (lots[at] > last || (lots[at] === last && tiesLeft-- <= 0)) return;
    const [first, end] = [firstOfferOf(instance, client), firstOfferOf(instance, client + 1)];
    heldOut.offers.set(plan.offers.subarray(first, end), first);
    sent.offers.fill(0, first, end);
  });
  return { sent, heldOut, clientsHeldOut };
}

/** MurmurHash3's finaliser after each character. Stored control groups depend on it: keep it. */
function hash(text: string, start: number): number {
  let state = start;
  for (let at = 0; at < text.length; at++) {
    state ^= text.charCodeAt(at);
    state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
    state ^= state >>> 16;
  }
  return state >>> 0;
}
