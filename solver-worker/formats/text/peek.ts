// What can be told about an instance text file from its two ends.
import { isNumeric } from '../input/cell';
import { NumberReader } from '../input/number-reader';
import { readEdge } from '../input/text-file';
import type { ReadOptions } from '../read-options';
import type { InstanceSummary } from '../summary';
import { PRODUCT_LINES } from './body';
import { parseHeader } from './header';
import {
  clientLineWidth,
  HEADER_VALUES,
  isBlankLine,
  LEAST_TEXT_PER_CELL,
  MOST_TITLE_LINES,
  separatorOf,
  startsTheNumbers,
  valuesOf,
} from './lines';
import { parsePairs } from './pairs';

const TAIL_BYTES_PER_PRODUCT = 160;
const LINES_SAMPLED = 3;

/** The header and the first lines below it. */
function numberLines(head: string[]): string[] {
  const lines = head.filter((line) => !isBlankLine(line));
  const at = lines.slice(0, MOST_TITLE_LINES + 1).findIndex(startsTheNumbers);
  return at < 0 ? [] : lines.slice(at, at + 1 + LINES_SAMPLED);
}

/** True for an instance, even a damaged one, and false for logs, solutions and other tables. */
export function looksLikeInstanceText(head: string[]): boolean {
  const [first, ...below] = numberLines(head);
  if (first === undefined) return false;
  const separator = separatorOf(first);
  const header = valuesOf(first, separator);
  if (header.length > HEADER_VALUES + 1) return false;
  const rows = below.map((line) => valuesOf(line, separator));
  const widths = rows.map((row) => (row.some(isNumeric) ? row.length : 0));
  const products = Number(header[1]);
  if (products > 1 && widths.includes(clientLineWidth(products))) return true;

  // Below a title, such short lines are more likely the rows of some table.
  const lines = head.filter((line) => !isBlankLine(line));
  const isBareHeader = first === lines[0] && /^0[.,]\d+$|%$/.test(header[2] ?? '');
  if (products === 1 && widths[0] === clientLineWidth(1)) {
    return isBareHeader || valuesOf(lines[lines.length - 2], separator).length === 1;
  }
  if (rows.length < LINES_SAMPLED) return isBareHeader && rows.flat().every(isNumeric);
  // The header is damaged, but these are client lines, and not a solution's column per product.
  const [width] = widths;
  const areAlike = widths.every((other) => other === width) && rows.flat().every(isNumeric);
  return areAlike && width > HEADER_VALUES && width % 2 === 1 && width !== products;
}

/** Null where the ends do not settle it, as in a damaged file; the full reader then has the word. */
export async function peekInstanceText(
  path: string,
  head: string[],
  options: ReadOptions,
): Promise<InstanceSummary | null> {
  const [first] = numberLines(head);
  if (first === undefined) return null;
  const numbers = new NumberReader(options.decimal);
  const header = attempt(() => parseHeader(first, path, numbers, options));
  if (!header || numbers.markCode < 0) return null;
  const { clients, products, hurdle, separator } = header;

  const tail = await readEdge(path, 'end', TAIL_BYTES_PER_PRODUCT * (products + 1), options);
  if (tail.size < LEAST_TEXT_PER_CELL * clients * products) return null;
  const ending: string[][] = [];
  for (const line of tail.lines.filter((line) => !isBlankLine(line)).reverse()) {
    const values = valuesOf(line, separator);
    if (values.length === clientLineWidth(products)) break;
    ending.unshift(values);
  }
  const productLines = ending.splice(0, PRODUCT_LINES.length);
  const isWhole = (values: string[]) => values.length === products && values.every(isNumeric);
  if (productLines.filter(isWhole).length < PRODUCT_LINES.length) return null;
  const pairs = attempt(() => ending.flatMap((line) => parsePairs(line, path, products, numbers)));
  return pairs && { clients, products, hurdle, pairs: pairs.length };
}

function attempt<T>(parse: () => T): T | null {
  try {
    return parse();
  } catch {
    return null;
  }
}
