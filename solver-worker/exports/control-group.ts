// Clients who get nothing, so that the campaign's effect can be measured against them.
import { z } from 'zod';
import { householdColumn, householdOf } from '../measuring/households';
import { BLANK, rowOf, type Attribute } from '../model/attribute';
import { UserError } from '../model/errors';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import { datesOf, findAmong, suggestion } from '../model/lookup';
import { firstOfferOf, forEachOffer } from '../model/offers';
import { copyPlan, emptyPlan, type Plan } from '../model/plan';
import { sharedInt32, sharedUint8 } from '../model/shared-array';
import { packTexts } from '../model/text-column';

/** A draw that is settled, as it is stored: it always holds out the same clients of a plan. */
export const controlGroupSchema = z.object({
  /** Of the clients whom the plan reaches; for a standing group, of all clients. */
  share: z.number().gt(0).lt(1),
  seed: z.int(),
  /** The column of households, which are held out whole. Absent for a draw client by client. */
  by: z.string().min(1).optional(),
  /** The same clients in every mailing, left out before solving. */
  standing: z.boolean().optional(),
});

export type ControlGroup = z.infer<typeof controlGroupSchema>;

/** A draw as the user asks for it. Every `ControlGroup` is one, and settles to itself. */
export const controlChoiceSchema = controlGroupSchema.extend({
  /** Absent for a fresh draw. */
  seed: z.int().optional(),
  /** Null draws by client. Absent, a draw without a seed goes by household where it can. */
  by: z.string().min(1).nullable().optional(),
});

export type ControlChoice = z.infer<typeof controlChoiceSchema>;

/** Marks the clients who lost their offers to a standing group. */
export const STANDING_COLUMN = 'Standing control group';
const STANDING_SEED = 20_011;
const LOTS = 2 ** 32;

/**
 * Fills in what the user left open. A fresh seed follows from the plan and from `mailing`, which
 * is any text that sets this mailing apart from an earlier one of the same plan, such as its date.
 */
export function settleControlGroup(
  instance: Instance,
  plan: Plan,
  choice: ControlChoice,
  mailing = '',
): ControlGroup {
  if (choice.standing) return standingGroup(instance, choice);
  const seed = choice.seed ?? hash(mailing, planHash(instance, plan));
  return { share: choice.share, seed, ...unitOf(instance, choice) };
}

/** It needs no plan, and holds the same clients whoever else joins or leaves the campaign. */
export function standingGroup(instance: Instance, choice: ControlChoice): ControlGroup {
  const { share, seed = STANDING_SEED } = choice;
  return { share, seed, ...unitOf(instance, choice), standing: true };
}

function unitOf(instance: Instance, { seed, by }: ControlChoice): Pick<ControlGroup, 'by'> {
  const column = by === undefined && seed === undefined ? householdColumn(instance)?.name : by;
  return column ? { by: column } : {};
}

/** The column that a draw goes by, if any. It refuses a name that the campaign does not have. */
export function drawColumn(instance: Instance, by?: string | null): Attribute | undefined {
  if (!by) return undefined;
  const columns = instance.attributes.filter(({ of }) => of !== 'product');
  const column = findAmong(columns, by);
  if (column) return column;
  const names = columns.map(({ name }) => name);
  throw new UserError(
    `There is no column "${by}" to draw the control group by.${suggestion(by, names)}`,
  );
}

/** The campaign to solve: the standing group has no offers in it, and is marked in a column. */
export function withoutStandingGroup(instance: Instance, group: ControlGroup): Instance {
  if (findAmong(instance.attributes, STANDING_COLUMN)) return instance;
  const lotOf = lotsFor(instance, group);
  const eligible = sharedUint8(instance.eligible.length);
  eligible.set(instance.eligible);
  const codes = sharedInt32(instance.clients).fill(BLANK);
  for (let client = 0; client < instance.clients; client++) {
    if (lotOf(client) >= group.share * LOTS) continue;
    const own = eligible.subarray(
      firstOfferOf(instance, client),
      firstOfferOf(instance, client + 1),
    );
    if (own.includes(1)) codes[client] = 0;
    own.fill(0);
  }
  const texts = packTexts(['yes']);
  const marks: Attribute = { name: STANDING_COLUMN, of: 'client', kind: 'text', codes, texts };
  return { ...instance, eligible, attributes: [...instance.attributes, marks] };
}

export interface HoldOut {
  readonly sent: Plan;
  /** The offers that the control group would have got. */
  readonly heldOut: Plan;
  readonly clientsHeldOut: number;
}

/**
 * Holds out the clients with the lowest lots. A lot follows from the seed and the client's ID or
 * household alone, so the order of the file does not matter, and a larger share contains a smaller.
 */
export function holdOut(instance: Instance, plan: Plan, group: ControlGroup | null): HoldOut {
  const heldOut = emptyPlan(instance);
  if (!group) return { sent: plan, heldOut, clientsHeldOut: 0 };

  const reached: number[] = [];
  forEachOffer(instance, plan.offers, (_, client) => {
    if (reached.at(-1) !== client) reached.push(client);
  });
  const lots = new Uint32Array(reached.map(lotsFor(instance, group)));
  const { cut, ties } = cutOf(lots, group);
  let [tiesLeft, clientsHeldOut] = [ties, 0];

  const sent = copyPlan(plan);
  reached.forEach((client, at) => {
    if (lots[at] > cut || (lots[at] === cut && tiesLeft-- <= 0)) return;
    const [first, end] = [firstOfferOf(instance, client), firstOfferOf(instance, client + 1)];
    heldOut.offers.set(plan.offers.subarray(first, end), first);
    sent.offers.fill(0, first, end);
    clientsHeldOut++;
  });
  return { sent, heldOut, clientsHeldOut };
}

/** Lots below `cut` are held out, and so are the first `ties` clients who have that very lot. */
function cutOf(lots: Uint32Array, { share, by, standing }: ControlGroup) {
  if (standing) return { cut: share * LOTS, ties: 0 };
  const wanted = Math.round(share * lots.length);
  if (wanted === 0) return { cut: -1, ties: 0 };
  const sorted = lots.slice().sort();
  const cut = sorted[wanted - 1];
  const [ties, tied] = [wanted, sorted.lastIndexOf(cut) + 1].map((to) => to - sorted.indexOf(cut));
  if (!by) return { cut, ties };
  // The last household goes whole to the side that brings the count nearest to the share.
  return { cut, ties: 2 * ties >= tied ? tied : 0 };
}

function lotsFor(instance: Instance, { seed, by }: ControlGroup): (client: number) => number {
  const column = drawColumn(instance, by);
  const ofClients = hash(`${seed}:`, 0);
  const ofHouseholds = hash('household:', ofClients);
  return (client) => {
    const household = column ? householdOf(instance, column, client) : '';
    return household
      ? hash(household, ofHouseholds)
      : hash(clientLabel(instance, client), ofClients);
  };
}

/** Of who gets what, when, and for what return. As a sum, it ignores the order of the file. */
function planHash(instance: Instance, plan: Plan): number {
  const dates = datesOf(instance);
  let [total, lastClient, ofClient] = [0, -1, 0];
  forEachOffer(instance, plan.offers, (offer, client, product) => {
    if (client !== lastClient) ofClient = hash(clientLabel(instance, (lastClient = client)), 0);
    const day = dates?.kind === 'date' ? dates.numbers[rowOf(dates, offer, client, product)] : 0;
    const cents = Math.round(100 * instance.returns[offer]);
    const figures = mix(mix(ofClient ^ day) ^ cents);
    total = (total + hash(productLabel(instance, product), figures)) >>> 0;
  });
  return total;
}

/** Stored control groups depend on this hash: keep it. */
function hash(text: string, start: number): number {
  let state = start;
  for (let at = 0; at < text.length; at++) state = mix(state ^ text.charCodeAt(at));
  return state >>> 0;
}

/** MurmurHash3's finaliser. */
function mix(value: number): number {
  let state = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return state ^ (state >>> 16);
}
