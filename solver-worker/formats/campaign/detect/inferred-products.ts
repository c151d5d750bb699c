// The products of a campaign that has no Products table, as its headers or file names give them.
import { isNumeric, textOf } from '../../input/cell';
import { withoutTableType } from '../../tables/file-names';
import type { Table } from '../../tables/table';
import { keyOf, wordsOf } from '../../tables/words';
import { isTotalHeader } from '../load/report-rows';
import { areMostly, filledCells, headersOf, rowsBelow, sampleRows } from '../mapped-table';
import { ATTRIBUTE_PREFIX, type ColumnMapping } from '../schema';
import { isShort, looksLikeRule } from '../words/doubts';
import { clientsColumnOf, measureOf, productsColumnOf } from '../words/headers';
import {
  formOf,
  isGain,
  openReadingsOf,
  withoutJoints,
  type OfferHeader,
} from '../words/offer-header';
import { tableRoleOf } from '../words/tables';
import { areFractions, measureOfTable, rolesOf } from './client-columns';
import { indexNamesBelow, stackedHeaders } from './heading';
import { mapTable, type Corrections } from './map-table';

/** Files that differ only in these are versions of one, and not products. */
const PERIOD =
  /^(\d+|[qvw]|week|old|new|final|copy|jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?|spring|summer|autumn|fall|winter)$/;

/** A table's header, found before anything else is known of the campaign. */
export function outlineOf(table: Table, { headerLine, unused }: Corrections) {
  const isKnown = (header: string) =>
    clientsColumnOf(header) ??
    productsColumnOf(header) ??
    (isShort(header) && openReadingsOf(header)[0]);
  const isAboveNumbers = (line: number) => rowsBelow(table, line)[0]?.cells.some(isNumeric);
  const guess = (row: (typeof table.head)[number]): ColumnMapping[] => {
    const headers = headersOf(row);
    if (headers.some(isNumeric)) return [];
    // Of a pivot's header rows, the lowest that is whole.
    const isLowest = isAboveNumbers((indexNamesBelow(table, row) ?? row).line);
    return headers.map((it) => ({
      role: it !== '' && (isLowest || isKnown(it)) ? 'attribute' : 'ignored',
    }));
  };
  return mapTable(table, 'ignored', guess, { headerLine, unused });
}

export type Outline = ReturnType<typeof outlineOf>;

/** Empty where the offers are long, and name their products row by row. */
export function inferProducts(
  outlines: readonly Outline[],
  chosen: readonly string[],
  opened?: string,
): string[] {
  const own = outlines.filter(({ table }) => table.name === opened);
  const sources = own.length > 0 ? outlines.filter((it) => isShapedLike(it, own[0])) : outlines;
  if (chosen.length === 0 && sources.some(isLongOutline)) return [];
  const named = [...sources.flatMap(productsInHeaders), ...chosen];
  const names = named.length > 0 ? named : sources.flatMap(productInFileName);
  const seen = new Set<string>();
  return names.filter((name) => !seen.has(name.toLowerCase()) && seen.add(name.toLowerCase()));
}

/** Beside the file that was opened, only its like count: the rest may be anything. */
const isShapedLike = (one: Outline, other: Outline) =>
  one === other ||
  ((one.columns.length === 2 || isPerProduct(other)) &&
    one.columns.length === other.columns.length &&
    one.columns[0].header === other.columns[0].header);
const isPerProduct = (outline: Outline) =>
  productsInHeaders(outline).length <= 1 && !isLongOutline(outline);

const rolesIn = ({ columns }: Outline) => columns.map(({ header }) => clientsColumnOf(header));

function isLongOutline(outline: Outline): boolean {
  const headers = outline.columns.map(({ header }) => header.replace(/\d+/g, ''));
  const roles = rolesOf(headers, sampleRows(outline));
  return roles.includes('product') && roles.some(isGain);
}

function productsInHeaders(outline: Outline): string[] {
  const { table, header, columns } = outline;
  if (!header) return [];
  const below = rowsBelow(table, header.line);
  const numeric = stackedHeaders(table, header)
    .map((it, at) => ({ ...it, cells: filledCells(below, at), column: columns[at] }))
    .filter(({ own, cells, column }) => {
      const isTaken =
        !own || own.startsWith(ATTRIBUTE_PREFIX) || clientsColumnOf(own) || isTotalHeader(own);
      return !isTaken && !column?.chosen && areMostly(cells, isNumeric);
    });

  const byForm = new Map<string, OfferHeader[]>();
  for (const { group, own, cells } of numeric) {
    const readings = [own, `${group} ${own}`].flatMap(openReadingsOf);
    const reading = readings.find(
      (it) => isGain(it.measure) && (it.wording.length > 1 || it.wording === 'p'),
    );
    if (
      !reading ||
      (reading.measure === 'probability' &&
        !areFractions(cells) &&
        !/%/.test(own + textOf(cells[0])))
    )
      continue;
    if (!byForm.get(formOf(reading))?.push(reading)) byForm.set(formOf(reading), [reading]);
  }
  const [commonest] = [...byForm.values()].sort((a, b) => b.length - a.length);
  if (commonest) return commonest.map(({ product }) => product);

  // Bare numbers could be ages and incomes, unless they are fractions or the table says what they are.
  const bare = numeric.filter(({ own }) => !looksLikeRule(own) && openReadingsOf(own).length === 0);
  const measure = measureOfTable(table, header);
  if (measure === 'return' || measure === 'profit') return bare.map(({ own }) => own);
  const isScores = ({ cells }: (typeof bare)[number]) =>
    areFractions(cells) && cells.some((it) => /[.,]\d*[1-9]|%/.test(textOf(it)));
  const mayBeScores = !rolesIn(outline).some(isGain) && (!measure || measure === 'probability');
  return mayBeScores ? bare.filter(isScores).map(({ own }) => own) : [];
}

/** "loan_scores.csv", with one column of scores, is about Loan. */
function productInFileName(outline: Outline): string[] {
  const roles = rolesIn(outline);
  const gain = outline.columns.find((_, at) => isGain(roles[at]));
  if (!gain || !roles.includes('client') || /^income$/i.test(gain.header)) return [];
  const parts = withoutTableType(outline.table.name).split(/(?<=[\s_.-])/);
  const isName = (part: string) =>
    !(keyOf(part).length > 1 && measureOf(part)) && tableRoleOf(part) !== 'clients';
  const name = withoutJoints(parts.filter(isName).join(''));
  return [wordsOf(name).some((word) => !PERIOD.test(word)) ? name : 'Product 1'];
}
