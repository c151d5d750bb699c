// What the columns must say of each product's offers. `scores` is the table that gives the returns.
import { textOf } from '../input/cell';
import { isAtMostOne, spell } from '../input/number-text';
import { problemAt, quote } from '../input/problems';
import type { Catalogue } from './catalogue';
import { isLong } from './layout';
import {
  hasRole,
  isInPercent,
  sampleRows,
  unexplainedNumbers,
  withRole,
  type MappedTable,
} from './mapped-table';
import { MEASURES, type ColumnRole } from './mapping';
import { doubtfulColumn, missingColumn } from './mapping-problems';
import type { ProductList } from './products';
import { measureOf, saysExpected } from './vocabulary';

export function requireOffers(
  scores: MappedTable,
  tables: MappedTable[],
  products: ProductList,
): void {
  for (const mapped of tables) requireKnownProducts(mapped, products.catalogue);
  for (const product of products.catalogue.names.keys())
    requireOffer(scores, tables, products, product);
  requireNoStrayName(scores, products.catalogue);
  requireClearPercentages(scores);
  requireNoUnusedProbability(scores, products.mapped);
  requireClearProductCost(tables, products);
}

/** Beside a response rate that nothing uses, "Revenue" may be that of a sale, not of an offer. */
function requireNoUnusedProbability(scores: MappedTable, products: MappedTable): void {
  const gain = withRole(scores, 'return').find((it) => !it.chosen && !saysExpected(it.header));
  const probability = [scores, products]
    .flatMap(unexplainedNumbers)
    .find(({ header }) => measureOf(header) === 'probability' && /prob|rate/i.test(header));
  if (!gain || !probability) return;
  const cause = `${quote(gain.header)} is ambiguous beside ${quote(probability.header)}`;
  const remedy = 'Multiply the two if that is still to do, and call the result "Expected return"';
  throw doubtfulColumn(scores, gain, cause, remedy);
}

/** Where clients have costs of their own, a product's mere "Cost" may well be its fixed cost. */
function requireClearProductCost(tables: MappedTable[], { mapped, catalogue }: ProductList): void {
  const [cost] = withRole(mapped, 'cost');
  if (!cost || cost.chosen || hasRole(mapped, 'fixedCost')) return;
  const own = tables.flatMap((table) => withRole(table, 'cost'));
  const coverAll = own.length >= catalogue.names.length || own.some(({ product }) => !product);
  if (!coverAll || /unit|per|variable|contact|mailing/i.test(cost.header)) return;
  const cause = `${quote(cost.header)} is ambiguous, since the clients have costs of their own`;
  throw doubtfulColumn(mapped, cost, cause, 'Call it "Fixed cost" or "Cost per offer"');
}

function requireKnownProducts(mapped: MappedTable, catalogue: Catalogue): void {
  for (const column of withRole(mapped, ...MEASURES)) {
    if (column.product === undefined || catalogue.find(column.product) !== undefined) continue;
    const cause = `${quote(column.header)} is about ${quote(column.product)}, which is not in the Products table`;
    throw doubtfulColumn(mapped, column, cause, 'Add the product or remove the column');
  }
}

/** A cost, and either a return or a probability and a value. */
function requireOffer(
  scores: MappedTable,
  tables: MappedTable[],
  products: ProductList,
  product: number,
): void {
  const { catalogue } = products;
  const name = catalogue.names[product];
  const isWide = !isLong(scores) && catalogue.names.length > 1;
  const find = (mapped: MappedTable, role: ColumnRole, mayBeShared: boolean) =>
    withRole(mapped, role).find((column) =>
      column.product === undefined ? mayBeShared : catalogue.find(column.product) === product,
    );
  const isGiven = (role: ColumnRole) =>
    hasRole(products.mapped, role) || tables.some((mapped) => find(mapped, role, true));
  const missing = (what: string, header: string) =>
    isWide
      ? missingColumn(scores, `the ${what} of ${quote(name)}`, `${header} ${name}`)
      : missingColumn(scores, `the ${what}`, header);

  const gain = find(scores, 'return', !isWide);
  const probability = find(scores, 'probability', !isWide);
  if (!gain && !probability) throw missing('return', 'Return');
  if (!gain && !isGiven('value')) throw missing('value per sale', 'Value');
  if (!isGiven('cost')) throw missing('cost', 'Cost');
  if (gain && probability && !isGiven('value') && !gain.chosen && !saysExpected(gain.header)) {
    const cause = `${quote(gain.header)} is ambiguous beside ${quote(probability.header)}`;
    const remedy = 'Call it "Value" if the probability multiplies it and "Expected return" if not';
    throw doubtfulColumn(scores, gain, cause, remedy);
  }
}

/** After columns that are headed by bare product names, an unknown one is likely a product too. */
function requireNoStrayName(scores: MappedTable, catalogue: Catalogue): void {
  const first = withRole(scores, 'return', 'probability').find(
    ({ header, product }) => product && catalogue.byName(header) !== undefined,
  );
  const stray =
    first && unexplainedNumbers(scores).find(({ position }) => position > first.position);
  if (!stray) return;
  const cause = `${quote(stray.header)} stands among the products, but is not in the Products table`;
  throw doubtfulColumn(scores, stray, cause, 'Add the product or move the column to the left');
}

/** Under a header that says "%", 0.5 could be half a percent or a half. */
function requireClearPercentages(scores: MappedTable): void {
  const columns = withRole(scores, 'probability').filter(isInPercent);
  const bare = sampleRows(scores)
    .flatMap(({ cells }) => columns.flatMap(({ position }) => spell(textOf(cells[position])) ?? []))
    .filter(({ percent }) => !percent);
  if (bare.length === 0 || !bare.every(isAtMostOne)) return;
  throw problemAt(
    scores.table.place(scores.header?.line, columns[0].position),
    `${quote(columns[0].header)} is ambiguous: it says percent, but its numbers look like ` +
      'fractions. Write them with a percent sign, or take the percent out of the header.',
  );
}
