// Records a plan that goes out as the experiment that its results are measured on.
import { householdOf, numberHouseholds } from '../measuring/households';
import {
  HELD_OUT,
  labelsOf,
  MOST_TRAIT_VALUES,
  NOT_CHOSEN,
  numberTrait,
  SENT,
  type Labels,
  type Mailing,
  type Trait,
} from '../measuring/mailing';
import { cellText, CHANNEL, rowOf, type Attribute } from '../model/attribute';
import { valueKey } from '../model/categories';
import { clientLabel, type Instance } from '../model/instance';
import { findAmong } from '../model/lookup';
import { forEachOffer, productOf } from '../model/offers';
import type { Plan } from '../model/plan';
import { packTexts } from '../model/text-column';
import { drawColumn, STANDING_COLUMN } from './control-group';
import { wholeList } from './list-parts';
import { productLabels } from './offers';
import type { Sending } from './run';
import { splitPlan } from './sending';

const MOST_TRAITS = 10;
const OUTSIDE = 255;

/** `days` are the first and the last on which offers go out. */
export function mailingOf(
  instance: Instance,
  plan: Plan,
  sending: Sending,
  days: Mailing['days'],
): Mailing {
  const { sent, heldOut, standing } = splitPlan(instance, plan, sending);
  const groupOf = new Uint8Array(instance.clients).fill(OUTSIDE);
  const isOpen = instance.forced.map((forcing) => forcing === 'open');
  forEachOffer(instance, sent.offers, (_, client, product) => {
    groupOf[client] = SENT;
    isOpen[product] = true;
  });
  forEachOffer(instance, heldOut.offers, (_, client) => (groupOf[client] = HELD_OUT));
  for (const client of standing?.heldOut ?? []) groupOf[client] = HELD_OUT;
  for (const client of standing?.notChosen ?? []) groupOf[client] = NOT_CHOSEN;

  const members = Int32Array.from(groupOf.keys()).filter((client) => groupOf[client] !== OUTSIDE);
  const placeOf = new Int32Array(instance.clients);
  members.forEach((client, place) => (placeOf[client] = place));
  const both = { offers: sent.offers.map((made, offer) => made | heldOut.offers[offer]) };
  const { offers, clients } = wholeList(instance, both);
  const products = offers.map((offer) => productOf(instance, offer));
  const channels = findAmong(instance.attributes, CHANNEL);
  const households = drawColumn(instance, sending.controlGroup?.by);
  return {
    clientIds: packTexts(Array.from(members, (client) => clientLabel(instance, client))),
    group: Uint8Array.from(members, (client) => groupOf[client]),
    isStanding: standing !== null,
    household: households
      ? numberHouseholds(members.length, (at) => householdOf(instance, households, members[at]))
      : null,
    traits: traitsOf(instance, members, households),
    offers: {
      client: clients.map((client) => placeOf[client]),
      product: { names: productLabels(instance), codes: products },
      channel: channels
        ? cellLabels(
            channels,
            offers.map((offer, at) => rowOf(channels, offer, clients[at], products[at])),
          )
        : labelsOf(offers.length, () => ''),
      cost: Float64Array.from(offers, (offer) => instance.cost[offer]),
      returns: Float64Array.from(offers, (offer) => instance.returns[offer]),
    },
    fixedCost: instance.fixedCost.reduce((sum, cost, at) => sum + (isOpen[at] ? cost : 0), 0),
    days,
  };
}

/** "Mail" and "mail" are one label. */
function cellLabels(column: Attribute, rows: Int32Array): Labels {
  const cells = column.kind === 'text' ? column.codes : column.numbers;
  const [byCell, byKey] = [new Map<number, string>(), new Map<string, string>()];
  return labelsOf(rows.length, (at) => {
    const cell = cells[rows[at]];
    if (!byCell.has(cell)) {
      const text = cellText(column, rows[at]).trim();
      if (!byKey.has(valueKey(text))) byKey.set(valueKey(text), text);
      byCell.set(cell, byKey.get(valueKey(text)) as string);
    }
    return byCell.get(cell) as string;
  });
}

/** Columns of words come first, as results are also shown by those. */
function traitsOf(instance: Instance, members: Int32Array, households?: Attribute): Trait[] {
  const columns = instance.attributes
    .filter((it) => it.of === 'client' && it !== households && it.name !== STANDING_COLUMN)
    .filter((it) => it.kind !== 'text' || it.texts.starts.length - 1 <= MOST_TRAIT_VALUES)
    .sort((first, second) => Number(second.kind === 'text') - Number(first.kind === 'text'));
  return columns.slice(0, MOST_TRAITS).map((column) =>
    column.kind === 'text'
      ? { name: column.name, ...cellLabels(column, members) }
      : numberTrait(
          column.name,
          Float64Array.from(members, (client) => column.numbers[client]),
        ),
  );
}
