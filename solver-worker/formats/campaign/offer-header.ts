// Headers of the wide layout, which name a measure and a product at once.
import { keyOf, wordsOf } from '../tables/words';
import type { Catalogue } from './catalogue';
import type { Measure } from './mapping';
import { measureOf } from './vocabulary';

export interface OfferHeader {
  readonly measure: Measure;
  /** The key of the words that name the measure. */
  readonly wording: string;
  readonly product: string;
}

/** The form that we write ourselves. It has one reading, even for a product called "Cost". */
const OUR_FORM = /^(\w+): ([^]+)$/;
const UNIT = /\s*(?:[([]\s*)?(?:in )?(?:\p{Sc}|%|EUR|USD|GBP|CHF)\s*[)\]]?$/iu;
const SUMMARY = /^(total|sum|avg|average|mean|max|min|best|all|overall|rank|date|rate|last.*)$/;
const LONGEST_HEADER = 300;

export const isGain = (role: string | undefined) => role === 'return' || role === 'probability';

/** Reads "Cost: Loan", "loan_return" or "p2" as a measure and a listed product. */
export function parseOfferHeader(header: string, catalogue: Catalogue): OfferHeader | undefined {
  if (catalogue.isExactName(header)) return undefined;
  const [, words = '', name] = OUR_FORM.exec(header) ?? [];
  const [ours] = readingOf(words, name);
  if (ours && catalogue.names.includes(name)) return ours;

  // A lone letter is a measure in "c_Loan" and "c2", but not in "Loanc".
  const isOneWord = /^\p{L}+$/u.test(header);
  const readings = [...new Set([header, header.replace(UNIT, '')])]
    .flatMap(readingsOf)
    .filter(({ wording }) => wording.length > 1 || !isOneWord);
  const found =
    readings.find(({ product }) => catalogue.isExactName(product)) ??
    readings.find(({ product }) => catalogue.byName(product) !== undefined) ??
    readings.find(({ product }) => catalogue.find(product) !== undefined);
  const product = catalogue.find(found?.product);
  return found && product !== undefined
    ? { ...found, product: catalogue.names[product] }
    : undefined;
}

/**
 * A header that is worded like the others, but whose product is not listed. It must not be lost
 * if it is a return, or if a product lacks that measure and so may have been misspelt here.
 */
export function parseStrayHeader(
  header: string,
  others: OfferHeader[],
  catalogue: Catalogue,
): OfferHeader | undefined {
  const isLacking = (measure: Measure) =>
    others.filter((other) => other.measure === measure).length < catalogue.names.length;
  const found = readingsOf(header).find(
    ({ measure, wording, product }) =>
      (isGain(measure) || isLacking(measure)) &&
      others.some((other) => other.wording === wording) &&
      wordsOf(header).length > wordsOf(product).length,
  );
  if (!found || SUMMARY.test(keyOf(found.product))) return undefined;
  return { ...found, product: found.product.replace(/^[\s_:.-]+|[\s_:.-]+$/g, '') };
}

/** The ways to cut a header into words for a measure and the rest, with the longest rest first. */
function readingsOf(header: string): OfferHeader[] {
  const readings: OfferHeader[] = [];
  for (let at = 1; at < header.length && header.length <= LONGEST_HEADER; at++) {
    const [left, right] = [header.slice(0, at), header.slice(at)];
    readings.push(...readingOf(left, right.trim()), ...readingOf(right, left.trim()));
  }
  return readings.sort((a, b) => b.product.length - a.product.length);
}

function readingOf(words: string, product: string): OfferHeader[] {
  const measure = measureOf(words);
  return measure ? [{ measure, wording: keyOf(words), product }] : [];
}
