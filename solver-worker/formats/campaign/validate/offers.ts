// What the columns must say of each product's offers.
import { textOf } from '../../input/cell';
import { isAtMostOne, spell } from '../../input/number-text';
import { problemAt, quote } from '../../input/problems';
import type { Catalogue } from '../catalogue';
import { areFractions } from '../detect/client-columns';
import { isGivenAnywhere, needsValue, settingsNamed, type Layout } from '../layout';
import { isTotalHeader } from '../load/report-rows';
import {
  filledCells,
  goalColumns,
  hasRole,
  isLong,
  sampleRows,
  tablesOf,
  unexplainedNumbers,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { doubtfulColumn, missingColumn } from '../problems';
import { GAINS, MEASURES } from '../schema';
import { saysExpected } from '../words/headers';

const tablesWithAmounts = (layout: Layout) =>
  layout.tables.filter(({ role }) => ['clients', 'products', 'groups'].includes(role));

export function requireOffers(layout: Layout): void {
  const { catalogue, scores } = layout;
  const tables = tablesOf(layout, 'clients');
  for (const mapped of tables) requireKnownProducts(mapped, catalogue);
  requireEveryOffer(layout);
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
function requireEveryOffer(layout: Layout): void {
  const { catalogue, scores } = layout;
  const SHARED = -1;
  const productsWith = (columns: Column[]) =>
    new Set(
      columns.map(({ product }) => (product === undefined ? SHARED : catalogue.find(product))),
    );
  const [gains, goals, amounts] = [
    scores.map((it) => productsWith(withRole(it, ...GAINS))),
    scores.map((it) => productsWith(goalColumns(it))),
    scores.map((it) => productsWith(withRole(it, 'return', 'profit'))),
  ];
  const [costs, values] = (['cost', 'value'] as const).map((role) => {
    const given = tablesWithAmounts(layout).flatMap((it) => [...productsWith(withRole(it, role))]);
    return new Set([...given, ...settingsNamed(layout, role).map(() => SHARED)]);
  });
  const isWide = (mapped: MappedTable) => !isLong(mapped) && catalogue.names.length > 1;
  const [wide, wantsValues] = [scores.map(isWide), needsValue(layout)];

  for (let product = 0; product < Math.max(1, catalogue.names.length); product++) {
    const has = (products: Set<number | undefined>) =>
      products.has(product) || products.has(SHARED);
    const own = scores.findIndex(
      (_, at) => (wide[at] ? gains[at].has(product) : has(gains[at])) || has(goals[at]),
    );
    const missing = (what: string, header: string) => {
      const [table, name] = [
        scores[own] ?? scores[0] ?? tablesOf(layout, 'clients').at(-1),
        catalogue.names[product],
      ];
      return isWide(table)
        ? missingColumn(table, `the ${what} of ${quote(name)}`, `${header} ${name}`)
        : missingColumn(table, `the ${what}`, header);
    };
    if (own < 0) throw missing('return', 'Return');
    const lacksAmount = amounts[own].size > 0 && !has(amounts[own]);
    if ((wantsValues || lacksAmount) && !has(values)) throw missing('value per sale', 'Value');
    if (costs.size > 0 && !has(costs)) throw missing('cost', 'Cost');
  }
}

/** After columns that are headed by bare product names, an unknown one is likely a product too. */
function requireNoStrayName(scores: MappedTable, { catalogue }: Layout): void {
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
      ({ position, header, isNamed }) =>
        position > first.position && !isTotalHeader(header) && !isNamed && isLikeScores(position),
    );
  if (!stray) return;
  const cause = `${quote(stray.header)} stands among the products, but is not in the Products table`;
  throw doubtfulColumn(scores, stray, cause, 'Add the product or move the column to the left');
}

/** Under a header that says "%", 0.5 could be half a percent or a half. */
function requireClearPercentages(scores: MappedTable): void {
  const columns = withRole(scores, 'probability').filter(({ isPercent }) => isPercent);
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
