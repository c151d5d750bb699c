// What an offer, or a past contact, adds to a measure.
import { rowOf } from './attribute';
import type { Instance } from './instance';
import type { Measure } from './lookup';
import { pastCells } from './selection';

export const OFFER_COUNT: Measure = [{ attribute: null, factor: 1 }];

/** Such a measure is no plain sum: only the first of a client's offers adds to it. */
export const countsClients = (measure: Measure) => measure[0]?.oncePerClient === true;

export function measureOf(
  measure: Measure,
  offer: number,
  client: number,
  product: number,
): number {
  let total = 0;
  for (let at = 0; at < measure.length; at++) {
    const { attribute, factor } = measure[at];
    total +=
      factor * (attribute ? attribute.numbers[rowOf(attribute, offer, client, product)] || 0 : 1);
  }
  return total;
}

/** What each past contact adds to a measure. It costs and earns nothing, and never adds room. */
export function pastMeasure(instance: Instance, measure: Measure): (contact: number) => number {
  const attribute = measure[0]?.attribute;
  if (!attribute) return () => 1;
  if (attribute.numbers === instance.cost || attribute.numbers === instance.returns) return () => 0;
  const { own, hasOwn, rowOf: rowOfContact } = pastCells(instance, attribute);
  return (contact) => {
    const isOwn = own && own.kind !== 'text' && hasOwn(contact);
    const value = isOwn ? own.numbers[contact] : attribute.numbers[rowOfContact(contact)];
    return value > 0 ? value : 0;
  };
}
