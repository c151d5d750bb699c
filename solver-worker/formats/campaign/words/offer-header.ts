// Headers of the wide layout, which name a measure and a product at once.
import { keyOf, wordsOf } from '../../tables/words';
import type { Catalogue } from '../catalogue';
import { GAINS, type Measure } from '../schema';
import { measureOf } from './headers';

export interface OfferHeader {
  readonly measure: Measure;
  /** The key of the words that name the measure. */
  readonly wording: string;
  readonly product: string;
  readonly isMeasureFirst: boolean;
}

/** The form that we write ourselves. It has one reading, even for a product called "Cost". */
const OUR_FORM = /^((?:Expected )?\w+): ([^]+)$/;
const UNIT = /\s*(?:[([]\s*)?(?:in )?(?:\p{Sc}|%|EUR|USD|GBP|CHF)\s*[)\]]?$/iu;
const SUMMARY =
  /^((?:grand)?total|sum|avg|average|mean|max|min|best|all|overall|rank|date|rate|last.*)$/;
const LONGEST_HEADER = 300;

export const isGain = (role: string | undefined) => GAINS.some((gain) => gain === role);

/** Reads "Cost: Loan", "loan_return" or "p2" as a measure and a listed product. */
export function parseOfferHeader(header: string, catalogue: Catalogue): OfferHeader | undefined {
  if (catalogue.isExactName(header)) return undefined;
  const [, words = '', name] = OUR_FORM.exec(header) ?? [];
  const [ours] = readingOf(words, name, true);
  if (ours && catalogue.names[catalogue.byName(name) ?? -1] === name) return ours;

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
  return openReadingsOf(header).find(
    (reading) =>
      (isGain(reading.measure) || isLacking(reading.measure)) &&
      others.some((other) => formOf(other) === formOf(reading)),
  );
}

/** Equal for headers that are worded alike. */
export const formOf = ({ wording, isMeasureFirst }: OfferHeader) => `${wording} ${isMeasureFirst}`;

/** The readings of a header whose product is not known: it is cut only between words. */
export function openReadingsOf(header: string): OfferHeader[] {
  const bare = header.replace(UNIT, '');
  const words = wordsOf(bare);
  const isCutBetweenWords = ({ wording, product, isMeasureFirst }: OfferHeader) => {
    const count = wordsOf(product).length;
    const rest = isMeasureFirst ? words.slice(0, -count) : words.slice(count);
    return count > 0 && rest.join('') === wording;
  };
  const readings = readingsOf(bare).filter(isCutBetweenWords).reverse();
  if (readings.some(({ product }) => SUMMARY.test(keyOf(product)))) return [];
  return readings.map((it) => ({ ...it, product: withoutJoints(it.product) }));
}

/** Without the punctuation that joined it to other words. */
export const withoutJoints = (name: string) =>
  name.replace(/^[\s_:.([-]+|[\s_:.([-]+$/g, '').replace(/^([^([]*)[)\]]$/, '$1');

/** The ways to cut a header into words for a measure and the rest, with the longest rest first. */
function readingsOf(header: string): OfferHeader[] {
  const readings: OfferHeader[] = [];
  for (let at = 1; at < header.length && header.length <= LONGEST_HEADER; at++) {
    const [left, right] = [header.slice(0, at), header.slice(at)];
    readings.push(...readingOf(left, right.trim(), true), ...readingOf(right, left.trim(), false));
  }
  return readings.sort((a, b) => b.product.length - a.product.length);
}

function readingOf(words: string, product: string, isMeasureFirst: boolean): OfferHeader[] {
  const measure = measureOf(words);
  return measure ? [{ measure, wording: keyOf(words), product, isMeasureFirst }] : [];
}

/** The "Risk" of "Risk Loan". Undefined unless the header begins or ends with that product. */
export function withoutProduct(header: string, product: string): string | undefined {
  const [text, name] = [header.replace(/[)\]]$/, ''), product.toLowerCase()];
  if (text.toLowerCase().startsWith(name)) return withoutJoints(text.slice(name.length));
  return text.toLowerCase().endsWith(name) ? withoutJoints(text.slice(0, -name.length)) : undefined;
}
