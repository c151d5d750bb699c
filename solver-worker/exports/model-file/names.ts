// The rows and columns of a model file, and what its variables are called.
import type { Instance } from '../../model/instance';
import { clientOf, firstOfferOf, productOf } from '../../model/offers';

export type Term = readonly [name: string, coefficient: number];

export interface Row {
  readonly name: string;
  readonly sense: '<=' | '>=' | '=';
  readonly limit: number;
  readonly terms: () => Iterable<Term>;
}

export interface Column {
  readonly name: string;
  readonly isBinary: boolean;
  readonly gain: number;
  /** By the names of rows. */
  readonly terms: readonly Term[];
}

/** Drops binary rounding, so that 1.1 × 100 is 110 and a hurdle met exactly stays met. */
export const tidy = (value: number) =>
  Number.isInteger(value) ? value + 0 : Number(value.toPrecision(15));
export const flagName = (firstClient: number, flag: number) => `r_${firstClient + 1}_${flag + 1}`;
export const openingName = (product: number) => `y_${product + 1}`;

export function offerName(
  instance: Instance,
  offer: number,
  client = clientOf(instance, offer),
): string {
  const product = productOf(instance, offer);
  let nth = 1;
  while (
    offer - nth >= firstOfferOf(instance, client) &&
    productOf(instance, offer - nth) === product
  )
    nth++;
  return `x_${client + 1}_${product + 1}${nth > 1 ? `_${nth}` : ''}`;
}
