import { readHurdle } from '../input/hurdle';
import { originAt, type NumberReader } from '../input/number-reader';
import { mismatchAt, quote } from '../input/problems';
import { requireWithinLimits } from '../limits';
import type { ReadOptions } from '../read-options';
import { HEADER_VALUES, separatorOf, valuesOf, type Separator } from './lines';

export const EXPECTED_HEADER =
  'the numbers of clients and products and the hurdle rate, such as "100 5 0.10"';
/** The format asks for a fraction, so 1.5 is 150%. But 5, 10 and 15 are the usual percentages. */
export const DOUBTFUL_HURDLE = 5;

export interface Header {
  readonly clients: number;
  readonly products: number;
  readonly hurdle: number;
  readonly separator: Separator;
}

export function parseHeader(
  line: string,
  place: string,
  numbers: NumberReader,
  options: ReadOptions,
): Header {
  const separator = separatorOf(line);
  const values = valuesOf(line, separator);
  if (values.length !== HEADER_VALUES) throw mismatchAt(place, EXPECTED_HEADER, quote(line.trim()));
  // The hurdle comes first because it usually shows the decimal mark, even when it is replaced.
  const doubtfulFrom = options.hurdle === undefined ? DOUBTFUL_HURDLE : Infinity;
  const hurdle = readHurdle(values[2], numbers, { place, doubtfulFrom });
  const clients = numbers.read(values[0], 'size', originAt(place, 'the number of clients'));
  const products = numbers.read(values[1], 'size', originAt(place, 'the number of products'));
  requireWithinLimits(place, clients, products);
  return { clients, products, hurdle: options.hurdle ?? hurdle, separator };
}
