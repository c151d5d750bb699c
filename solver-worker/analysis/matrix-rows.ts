import { clientLabel, NO_CONTACT_LIMIT, type Instance } from '../model/instance';
import { firstOfferOf, productOf } from '../model/offers';
import type { Plan } from '../model/plan';
import { waysOf } from './offer-way';

/** The offer that is made or, if none is, the product's best. */
export interface MatrixCell {
  readonly offered: boolean;
  readonly cost: number;
  readonly expectedReturn: number;
  /** The channel and the date of an offer that is made. */
  readonly way?: string;
}

export interface MatrixRow {
  readonly client: number;
  readonly label: string;
  readonly offers: number;
  /** Null where it has none. */
  readonly contactLimit: number | null;
  /** The margins of its offers, before the products' fixed costs. */
  readonly profit: number;
  /** Per product; null where the client is not eligible. */
  readonly cells: readonly (MatrixCell | null)[];
}

export function matrixRow(
  instance: Instance,
  plan: Plan,
  client: number,
  wayOf = waysOf(instance),
): MatrixRow {
  const { cost, returns, eligible } = instance;
  const cells = new Array<MatrixCell | null>(instance.products).fill(null);
  let [offers, profit] = [0, 0];
  const end = firstOfferOf(instance, client + 1);
  for (let offer = firstOfferOf(instance, client); offer < end; offer++) {
    if (!eligible[offer]) continue;
    const product = productOf(instance, offer);
    const cell = {
      offered: plan.offers[offer] === 1,
      cost: cost[offer],
      expectedReturn: returns[offer],
    };
    const held = cells[product];
    if (cell.offered) {
      cells[product] = { ...cell, way: wayOf(offer, client, product) };
      offers++;
      profit += marginOf(cell);
    } else if (!held || (!held.offered && marginOf(cell) > marginOf(held))) {
      cells[product] = cell;
    }
  }
  const limit = instance.contactLimit[client];
  const contactLimit = limit === NO_CONTACT_LIMIT ? null : limit;
  return { client, label: clientLabel(instance, client), offers, contactLimit, profit, cells };
}

const marginOf = ({ expectedReturn, cost }: MatrixCell) => expectedReturn - cost;
