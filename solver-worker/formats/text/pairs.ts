import type { CannibalPair } from '../../model/instance';
import { originAt, type NumberReader } from '../input/number-reader';
import { countOf, mismatchAt } from '../input/problems';

/** A line of cannibal pairs: the one place where a file numbers products from 0. */
export function parsePairs(
  values: string[],
  place: string,
  products: number,
  numbers: NumberReader,
): CannibalPair[] {
  const members = values.map((value) => {
    const product = numbers.read(value, 'count', originAt(place, 'a product of a cannibal pair'));
    if (product < products) return product;
    const expected = `a product of a cannibal pair from 0 to ${products - 1}`;
    throw mismatchAt(place, expected, value, 'This line counts products from 0.');
  });
  if (members.length % 2 === 1) {
    throw mismatchAt(place, 'two products per cannibal pair', countOf(members.length, 'value'));
  }
  return Array.from({ length: members.length / 2 }, (_, pair): CannibalPair => {
    const [first, second] = members.slice(2 * pair);
    if (first !== second) return [first, second];
    throw mismatchAt(place, 'two different products in a cannibal pair', `${first} twice`);
  });
}
