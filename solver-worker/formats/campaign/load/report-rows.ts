// What reports put among their data: totals, subtotals, margins, footers and remarks.
import { isBlank, isEmpty, isNumeric, textOf, type Cell } from '../../input/cell';
import type { Row } from '../../tables/table';
import { keyOf } from '../../tables/words';

const SUM =
  'totals?|totaux|totale|totaal|sums?|summe|somme|gesamt(?:ergebnis|summe)?|ergebnis|zwischensumme';
const MEAN = 'average|avg|mean|median|mittelwert|moyenne';
const WORD = `(?:(?:grand|sub|sous|overall|report|column|row)[ _-]?)?(?:${SUM}|${MEAN})`;
const TOTAL = new RegExp(
  `^(?:[*(-]|==|\\s)*(?:${WORD}(?: (?:g[eé]n[eé]ral|(?:of |for )?all\\b.*|clients|customers|products|offers|rows|records))?` +
    `|all(?: (?:clients|customers|products))?|overall|__all__)(?: ?\\(.*\\))?[:*=)\\s-]*$`,
  'i',
);
const SUBTOTAL = new RegExp(`^(?:(.+?)[ :–-]+${WORD}|${WORD}(?: for| of)?[ :–-]+(.+)):?$`, 'i');
const FOOTER =
  /^[(*#\s-]*(?:generated|exported|printed|created|extracted|report|run (?:on|by|at|date)|source|notes?|copyright|©|confidential|page|applied filters?|filters?|(?:row|record) ?count|rows|records|number of|end of|\d+ (?:rows?|records?)|elapsed)(?![\p{L}\d_-])/iu;

const spaced = (label: string) => label.replace(/\s+/g, ' ');

export const isTotalLabel = (label: string) => TOTAL.test(spaced(label));
/** Among codes, these label figures about the rows above. Among names, Max is a client. */
export const isStatisticLabel = (label: string) =>
  /^(count|anzahl|min(imum)?|max(imum)?|std\.? ?(dev)?|st\.?dev|var(iance)?):?$/i.test(label);
export const isMeanLabel = (label: string) => new RegExp(MEAN, 'i').test(label);

/** A margin column of a pivot, such as "All", "Grand Total" or "Total Sum of cost". */
export const isTotalHeader = (header: string) =>
  isTotalLabel(header) || /^total (sum|average) of /i.test(header);

/**
 * "North Total" is a subtotal where North is the group above it, or where real labels are codes.
 * Otherwise it may be somebody's name, as "Total Energies" is.
 */
export function isSubtotalLabel(
  label: string,
  near: readonly Cell[],
  amongCodes: boolean,
): boolean {
  const [, before, after] = SUBTOTAL.exec(spaced(label)) ?? [];
  const group = before ?? after;
  if (group === undefined) return false;
  return (amongCodes && /\s/.test(label)) || near.some((it) => keyOf(textOf(it)) === keyOf(group));
}

export const mentionsTotal = (label: string) => SUBTOTAL.test(label);

export interface Surroundings {
  /** A blank line, or another remark, stands right above it. */
  readonly isSetApart: boolean;
  /** It has fewer cells than a row of data must. */
  readonly isShort: boolean;
  /** The labels of the real rows have no spaces. */
  readonly amongCodes: boolean;
}

/** For a row that has no figure where the data has. A row that was cut off is not a remark. */
export function isRemark(
  { cells }: Row,
  { isSetApart, isShort, amongCodes }: Surroundings,
): boolean {
  const filled = cells.filter((cell) => !isEmpty(cell));
  const first = textOf(filled[0]);
  if (isNumeric(first) || isBlank(first)) return false;
  if (FOOTER.test(first) && filled.length <= 3) return isShort || isSetApart || amongCodes;
  if (filled.some(isNumeric)) return isShort && isSetApart && /[\s:]/.test(first);
  const words = first.split(/\s+/).length;
  if (isShort) return isSetApart || words > (filled.length > 1 ? 3 : 1);
  const isCode = words === 2 && /\d/.test(first);
  return (
    filled.length === 1 &&
    words > 1 &&
    ((amongCodes && !isCode) || (isSetApart && /:|\.$/.test(first)))
  );
}
