// What the columns must say of each product's offers.
import { textOf } from '../../input/cell';
import { isAtMostOne, spell } from '../../input/number-text';
import { problemAt, quote } from '../../input/problems';
import { keyOf } from '../../tables/words';
import type { Catalogue } from '../catalogue';
import { areFractions } from '../detect/client-columns';
import { tablesOf, type Layout } from '../detect/layout';
import {
  filledCells,
  goalColumns,
  hasRole,
  isInPercent,
  sampleRows,
  unexplainedNumbers,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { GAINS, MEASURES, type ColumnRole } from '../schema';
import { doubtfulColumn, missingColumn } from '../problems';
import { isTotalHeader } from '../load/report-rows';
import { goalOf, mentionsOf } from '../load/settings';
import { givesAmounts, isLong } from '../detect/table-choice';
import { saysExpected } from '../words/headers';

const tablesWithAmounts = (layout: Layout) =>
  layout.tables.filter(({ role }) => ['clients', 'products', 'groups'].includes(role));

/** Whether any table or setting gives it at all. */
export const isGivenAnywhere = (amount: 'cost' | 'value', layout: Layout) =>
  tablesWithAmounts(layout).some((it) => hasRole(it, amount)) ||
  mentionsOf(amount, layout).length > 0;

/** Probabilities need a value to multiply, unless the goal is not money. */
export function needsValue(layout: Layout): boolean {
  const goal = keyOf(textOf(goalOf(layout)?.value ?? 'profit'));
  return !layout.scores.some(givesAmounts) && /profit|return|revenue/.test(goal);
}

export function requireOffers(layout: Layout): void {
  const { catalogue, scores } = layout;
  const tables = tablesOf(layout, 'clients');
  for (const mapped of tables) requireKnownProducts(mapped, catalogue);
  if (catalogue.names.length === 0) requireOffer(layout, undefined);
  for (const product of catalogue.names.keys()) requireOffer(layout, product);
  if (layout.products) for (const mapped of scores) requireNoStrayName(mapped, layout);
  tables.forEach(requireClearPercentages);
  requireClearAmounts(layout);
  requireClearCosts(layout);
}

/** Beside a probability, "Revenue" may be that of a sale, not of an offer. */
function requireClearAmounts(layout: Layout): void {
  const others = tablesWithAmounts(layout);
  for (const scores of layout.scores) {
    const owner = [scores, ...others].find((it) => hasRole(it, 'probability'));
    if (!owner) continue;
    const isApart = owner.role === 'clients' && !layout.scores.includes(owner);
    // A model of revenue, kept apart from the model of response, mostly predicts that of a sale.
    const isClear = ({ header, chosen }: Column) =>
      chosen ||
      (saysExpected(header) && (!isApart || /return|profit/i.test(header))) ||
      (owner === scores && isGivenAnywhere('value', layout));
    const gain = withRole(scores, 'return', 'profit').find((it) => !isClear(it));
    if (!gain) continue;
    const cause = `${quote(gain.header)} is ambiguous beside ${quote(withRole(owner, 'probability')[0].header)}`;
    const expected = gain.role === 'profit' ? 'Expected profit' : 'Expected return';
    throw doubtfulColumn(
      scores,
      gain,
      cause,
      `Call it "Value" if the probability multiplies it and "${expected}" if not`,
    );
  }
}

/** Where clients have costs of their own, a product's mere "Cost" may well be its fixed cost. */
function requireClearCosts(layout: Layout): void {
  const withCosts = tablesWithAmounts(layout).filter((it) => hasRole(it, 'cost'));
  const group = withCosts.find(({ role }) => role === 'groups');
  const other = withCosts.find((it) => it !== group);
  if (group && other) {
    const [cost] = withRole(group, 'cost');
    const cause = `${quote(cost.header)} is ambiguous, since ${quote(other.table.name)} has costs too`;
    throw doubtfulColumn(group, cost, cause, "Give each offer's whole cost in one place");
  }
  const mapped = withCosts.find(({ role }) => role === 'products');
  const [cost] = mapped ? withRole(mapped, 'cost') : [];
  if (!mapped || cost.chosen || hasRole(mapped, 'fixedCost')) return;
  const own = tablesOf(layout, 'clients').flatMap((table) => withRole(table, 'cost'));
  const coverAll =
    own.length >= layout.catalogue.names.length || own.some(({ product }) => !product);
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

/** A return, or a probability and a value; and a cost, if any other offer has one. */
function requireOffer(layout: Layout, product: number | undefined): void {
  const { catalogue, scores } = layout;
  const name = catalogue.names[product ?? 0];
  const find = (mapped: MappedTable, roles: readonly ColumnRole[], mayBeShared: boolean) =>
    withRole(mapped, ...roles).find((column) =>
      column.product === undefined ? mayBeShared : catalogue.find(column.product) === product,
    );
  const isWide = (mapped: MappedTable) => !isLong(mapped) && catalogue.names.length > 1;
  const isGiven = (role: 'cost' | 'value') =>
    tablesWithAmounts(layout).some((mapped) => find(mapped, [role], true)) ||
    mentionsOf(role, layout).length > 0;
  const hasGoal = (mapped: MappedTable) =>
    goalColumns(mapped).some((it) => it.product === undefined || it.product === name);
  const own = scores.find((it) => find(it, GAINS, !isWide(it)) ?? hasGoal(it));
  const table = own ?? scores[0] ?? tablesOf(layout, 'clients').at(-1);
  const missing = (what: string, header: string) =>
    isWide(table)
      ? missingColumn(table, `the ${what} of ${quote(name)}`, `${header} ${name}`)
      : missingColumn(table, `the ${what}`, header);

  if (!own) throw missing('return', 'Return');
  const wantsValue =
    needsValue(layout) || (givesAmounts(own) && !find(own, ['return', 'profit'], true));
  if (wantsValue && !isGiven('value')) throw missing('value per sale', 'Value');
  if (!isGiven('cost') && isGivenAnywhere('cost', layout)) throw missing('cost', 'Cost');
}

/** After columns that are headed by bare product names, an unknown one is likely a product too. */
function requireNoStrayName(scores: MappedTable, { catalogue, isMentioned }: Layout): void {
  const first = withRole(scores, ...GAINS).find(
    ({ header, product }) => product && catalogue.byName(header) !== undefined,
  );
  // Beside scores from 0 to 1, an age or an income is no product.
  const isFractions = (position: number) => areFractions(filledCells(sampleRows(scores), position));
  const isLikeScores = (position: number) =>
    isFractions(position) === isFractions(first?.position ?? 0);
  const stray =
    first &&
    unexplainedNumbers(scores).find(
      ({ position, header }) =>
        position > first.position &&
        !isTotalHeader(header) &&
        !isMentioned(header) &&
        isLikeScores(position),
    );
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
