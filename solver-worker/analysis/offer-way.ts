// How an offer goes out: its channel and its date.
import { cellText, CHANNEL, isBlank, rowOf, type Attribute } from '../model/attribute';
import type { Instance } from '../model/instance';
import { datesOf, findAmong } from '../model/lookup';

export type WayOf = (offer: number, client: number, product: number) => string | undefined;

/** "email · 2027-03-04", "call · day 12", or nothing where the campaign has neither. */
export function waysOf(instance: Instance): WayOf {
  const dates = datesOf(instance);
  const columns = [findAmong(instance.attributes, CHANNEL), dates].filter((it) => it !== undefined);
  const words = (column: Attribute, row: number) =>
    `${column === dates && column.kind === 'number' ? 'day ' : ''}${cellText(column, row)}`;
  return (offer, client, product) =>
    columns
      .flatMap((column) => {
        const row = rowOf(column, offer, client, product);
        return isBlank(column, row) ? [] : [words(column, row)];
      })
      .join(' · ') || undefined;
}
