// What a campaign's tables and columns must add up to before any number is read.
import { isBlank, textOf } from '../input/cell';
import { spell } from '../input/number-text';
import { mismatchAt, problemAt, quote } from '../input/problems';
import type { Catalogue } from './catalogue';
import { continues, givesReturns, isLong, tablesOf, type Layout } from './layout';
import {
  hasRole,
  sampleRows,
  unexplainedNumbers,
  withRole,
  type Column,
  type MappedTable,
} from './mapped-table';
import { COLUMN_ROLES, MEASURES, type ColumnRole } from './mapping';
import { checkProductRows, type ProductList } from './products';
import { saysExpected, saysPercent } from './vocabulary';

const CORRECT = 'or correct the column mapping in the preview (--mapping)';
const REPEATABLE: ColumnRole[] = ['ignored', 'pairedWith'];

const placeOf = ({ table, header }: MappedTable, column?: Column) =>
  table.place(header?.line, header ? column?.position : undefined);
const list = (texts: string[]) =>
  texts.length === 0
    ? 'nothing'
    : texts.slice(0, 8).map(quote).join(', ') + (texts[8] ? ', …' : '');
const namesOf = (tables: readonly MappedTable[]) => list(tables.map(({ table }) => table.name));

function missingColumn(mapped: MappedTable, what: string, example: string) {
  const headers = mapped.columns.map(({ header }) => header).filter(Boolean);
  const advice = `Name one ${example}, ${CORRECT}.`;
  return mismatchAt(placeOf(mapped), `a column for ${what}`, list(headers), advice);
}

/** Returns the products of a campaign that is complete and leaves no doubt about its columns. */
export function requireComplete(
  path: string,
  layout: Layout,
  hasDefaultLimit: boolean,
): ProductList {
  const { products, tables } = layout;
  const clientTables = tablesOf(layout, 'clients');
  if (!products || clientTables.length === 0) {
    const missing = products ? 'Clients' : 'Products';
    const advice = `Name its sheet or file "${missing}", ${CORRECT}.`;
    throw mismatchAt(path, `a ${missing} table`, namesOf(tables), advice);
  }
  requireOne(path, 'Products table', tablesOf(layout, 'products'));
  const sources = clientTables.filter(givesReturns);
  const firsts = sources.filter((it) => !sources.some((other) => continues(it, other)));
  requireOne(path, 'table of returns', firsts);
  for (const mapped of [products.mapped, ...clientTables]) requireDistinctRoles(mapped);

  if (!hasRole(products.mapped, 'budget'))
    throw missingColumn(products.mapped, 'budgets', '"Budget"');
  requireNotOverlooked([products.mapped], 'minOffers', 'Minimum offers');
  requireNotOverlooked([products.mapped], 'fixedCost', 'Fixed cost');
  checkProductRows(products);

  const scores = firsts[0] ?? clientTables[clientTables.length - 1];
  for (const mapped of clientTables) requireKnownProducts(mapped, products.catalogue);
  requireOffers(scores, clientTables, products);
  const isJoined = clientTables.length > sources.length;
  const unkeyed = clientTables.find((it) => (isJoined || isLong(it)) && !hasRole(it, 'client'));
  if (unkeyed) throw missingColumn(unkeyed, 'client IDs', '"Client ID"');
  if (!hasDefaultLimit) requireNotOverlooked(clientTables, 'contactLimit', 'Contact limit');
  requireClearPercentages(scores);
  return products;
}

function requireOne(path: string, what: string, candidates: MappedTable[]): void {
  if (candidates.length < 2) return;
  const advice = `Keep only one, ${CORRECT}.`;
  throw mismatchAt(path, `one ${what}`, namesOf(candidates), advice);
}

function requireDistinctRoles(mapped: MappedTable): void {
  const allowed: readonly ColumnRole[] = COLUMN_ROLES[mapped.role];
  const seen = new Map<string, Column>();
  for (const column of mapped.columns) {
    const { role, product, header } = column;
    if (role !== 'ignored' && !allowed.includes(role)) {
      throw problemAt(placeOf(mapped, column), `a ${mapped.role} table has no ${role} column.`);
    }
    if (REPEATABLE.includes(role) || (role === 'product' && mapped.role === 'products')) continue;
    const key = `${role} ${product}`;
    const twin = seen.get(key);
    if (twin) {
      const cause = `${quote(twin.header)} and ${quote(header)} seem to hold the same thing.`;
      throw problemAt(placeOf(mapped, column), `${cause} Rename or remove one, ${CORRECT}.`);
    }
    seen.set(key, column);
  }
}

/** An optional column may be absent, but not while some unknown column could be it. */
function requireNotOverlooked(tables: MappedTable[], role: ColumnRole, header: string): void {
  if (tables.some((mapped) => hasRole(mapped, role))) return;
  for (const mapped of tables) {
    const [suspect] = unexplainedNumbers(mapped);
    if (!suspect) continue;
    throw problemAt(
      placeOf(mapped, suspect),
      `there is no "${header}" column, and ${quote(suspect.header)} was not understood. ` +
        `Rename it if it is that column; if not, remove it or add that column, ${CORRECT}.`,
    );
  }
}

function requireKnownProducts(mapped: MappedTable, catalogue: Catalogue): void {
  for (const column of withRole(mapped, ...MEASURES)) {
    if (column.product === undefined || catalogue.find(column.product) !== undefined) continue;
    throw problemAt(
      placeOf(mapped, column),
      `${quote(column.header)} is about ${quote(column.product)}, which is not in the Products ` +
        `table. Add the product or remove the column, ${CORRECT}.`,
    );
  }
}

/** Every product needs a return, or a probability and a value, and a cost. */
function requireOffers(scores: MappedTable, tables: MappedTable[], products: ProductList): void {
  const { catalogue } = products;
  const isWide = !isLong(scores) && catalogue.names.length > 1;
  catalogue.names.forEach((name, product) => {
    const find = (mapped: MappedTable, role: ColumnRole, mayBeShared = true) =>
      withRole(mapped, role).find((column) =>
        column.product === undefined ? mayBeShared : catalogue.find(column.product) === product,
      );
    const isGiven = (role: ColumnRole) =>
      hasRole(products.mapped, role) || tables.some((mapped) => find(mapped, role));
    const missing = (what: string, header: string) =>
      isWide
        ? missingColumn(scores, `the ${what} of ${quote(name)}`, quote(`${header} ${name}`))
        : missingColumn(scores, `the ${what}`, quote(header));

    const [gain, probability] = [
      find(scores, 'return', !isWide),
      find(scores, 'probability', !isWide),
    ];
    if (!gain && !probability) throw missing('return', 'Return');
    if (!gain && !isGiven('value')) throw missing('value that multiplies the probability', 'Value');
    if (!isGiven('cost')) throw missing('cost', 'Cost');
    if (gain && probability && !isGiven('value') && !gain.chosen && !saysExpected(gain.header)) {
      throw problemAt(
        placeOf(scores, gain),
        `${quote(gain.header)} is ambiguous beside ${quote(probability.header)}. Call it "Value" ` +
          `if the probability multiplies it and "Expected return" if not, ${CORRECT}.`,
      );
    }
  });
}

/** Under a header that says "%", 0.5 could be half a percent or a half. */
function requireClearPercentages(scores: MappedTable): void {
  const columns = withRole(scores, 'probability').filter(isInPercent);
  const bare = sampleRows(scores)
    .flatMap(({ cells }) => columns.map(({ position }) => cells[position]))
    .filter((cell) => !isBlank(cell) && !textOf(cell).includes('%'));
  const exceedsOne = (text: string) =>
    [spell(text)?.point, spell(text)?.comma].every((it) => !(Number(it) <= 1));
  if (bare.length === 0 || bare.map(textOf).some(exceedsOne)) return;
  throw problemAt(
    placeOf(scores, columns[0]),
    `${quote(columns[0].header)} is ambiguous: it says percent, but its numbers look like ` +
      'fractions. Write them with a percent sign, or take the percent out of the header.',
  );
}

/** A product called "0% card" does not put its column in percent. */
export const isInPercent = ({ header, product = '' }: Column) =>
  saysPercent(header.toLowerCase().replace(product.toLowerCase(), ''));
