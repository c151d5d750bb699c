// What the user should know of a campaign's layout: what stands in for silence, and what is unused.
import { quote } from '../../input/problems';
import type { ReadOptions } from '../../read-options';
import { isRuleTableRole, tablesOf, type Layout } from '../detect/layout';
import { hasRole, positionOfHeader, withRole, type MappedTable } from '../mapped-table';
import { ATTRIBUTE_PREFIX } from '../schema';
import { quotedList } from '../problems';
import { isGivenAnywhere, needsValue } from './offers';
import { isTotalHeader } from '../load/report-rows';
import { hasDefaultLimit, mentionsOf, unknownSettings } from '../load/settings';
import { givesAmounts } from '../detect/table-choice';

const listed = (what: string, names: string[]) =>
  names.length > 0 ? [`${what}: ${quotedList(names)}.`] : [];

export function layoutNotes(layout: Layout, options: ReadOptions): string[] {
  const { mapping = {} } = options;
  const described = layout.tables.filter(({ role }) =>
    ['clients', 'products', 'groups'].includes(role),
  );
  const ignored = tablesOf(layout, 'ignored').map(({ table }) => table);
  const hidden = layout.tables.filter(({ table, role }) => table.hidden && role !== 'ignored');
  const strays = Object.entries(mapping).flatMap(([name, { columns = [] }]) => {
    const headers = layout.tables
      .find(({ table }) => table.name === name)
      ?.columns.map(({ header }) => header);
    if (!headers) return name;
    return columns.flatMap((it) =>
      it?.header && positionOfHeader(headers, it.header) < 0 ? `${name}: ${it.header}` : [],
    );
  });
  const settings = tablesOf(layout, 'settings').flatMap(({ table }) =>
    (options.unused ?? []).filter((name) => table.head.some(({ cells }) => cells.includes(name))),
  );
  return [
    ...probabilityNote(layout),
    ...described.flatMap((mapped) => columnNotes(mapped, layout)),
    ...(layout.products?.notes ?? []),
    ...listed('Settings not used', [
      ...new Set([...unknownSettings(layout).map(({ label }) => label), ...settings]),
    ]),
    ...listed(
      'Tables not used',
      ignored.filter((it) => !it.hidden).map(({ name }) => name),
    ),
    ...listed(
      'Hidden sheets not used',
      ignored.filter((it) => it.hidden).map(({ name }) => name),
    ),
    ...listed(
      'Hidden sheets that were read',
      hidden.map(({ table }) => table.name),
    ),
    ...listed('Entries of the mapping not used', strays),
  ];
}

/** Complete once the tables have been read. The rule tables' readers report their own. */
export const tableNotes = ({ tables }: Layout) =>
  tables.flatMap(({ table, role }) =>
    role === 'ignored' || isRuleTableRole(role) ? [] : (table.notes ?? []),
  );

function probabilityNote(layout: Layout): string[] {
  const [gain] = layout.scores.flatMap((it) => withRole(it, 'return'));
  const [probability] = layout.tables.flatMap((it) => withRole(it, 'probability'));
  if (!gain || !probability) return [];
  return [
    `${quote(gain.header)} was taken as it stands, and not multiplied by the probability in ${quote(probability.header)}.`,
  ];
}

/** What stands in where the tables are silent. These come last, as the least surprising. */
export function defaultNotes(layout: Layout, options: ReadOptions): string[] {
  if (layout.scores.length === 0) return [];
  const [clients, products] = [tablesOf(layout, 'clients'), tablesOf(layout, 'products')];
  const has = (tables: MappedTable[], ...roles: Parameters<typeof hasRole>[1][]) =>
    tables.some((it) => hasRole(it, ...roles));
  const [gain] = layout.scores.flatMap((it) => withRole(it, 'return'));
  const hasRules = tablesOf(layout, 'rules').length > 0;
  const hasBudget =
    has([...products, ...tablesOf(layout, 'groups')], 'budget') ||
    (['totalBudget', 'budget', 'productBudget'] as const).some(
      (name) => mentionsOf(name, layout).length > 0,
    );
  const hasCosts = isGivenAnywhere('cost', layout) || (!!gain && has(clients, 'profit'));
  const notes = [
    !layout.products &&
      layout.catalogue.names.length > 0 &&
      `There is no Products table, so the products are those that the scores name: ${quotedList([...layout.catalogue.names])}.`,
    !has(clients, 'client') && 'There are no client IDs, so clients are numbered from 1.',
    !has(clients, 'contactLimit') &&
      !hasDefaultLimit(layout) &&
      !hasRules &&
      'There are no contact limits, so a client may get every product.',
    !hasCosts && 'There are no costs, so offers cost nothing.',
    !hasBudget && !hasRules && 'There is no budget, so spending has no limit.',
    options.hurdle === undefined &&
      mentionsOf('hurdle', layout).length === 0 &&
      !hasRules &&
      'There is no hurdle rate.',
    !has(products, 'minOffers') && 'There are no minimum offers, so they are 0.',
    !has(products, 'fixedCost') && 'There are no fixed costs, so they are 0.',
    !layout.scores.some(givesAmounts) &&
      !needsValue(layout) &&
      !isGivenAnywhere('value', layout) &&
      `There ${has(clients, 'probability') ? 'is no value per sale' : 'are no returns'}, so offers return nothing.`,
  ];
  return notes.filter((note) => note !== false);
}

function columnNotes(mapped: MappedTable, layout: Layout): string[] {
  const name = quote(mapped.table.name);
  const keys = tablesOf(layout, 'groups').flatMap((it) =>
    withRole(it, 'group').map(({ header }) => header.toLowerCase()),
  );
  const unused = withRole(mapped, 'ignored')
    .map(({ header }) => header)
    .filter(Boolean);
  const idle = withRole(mapped, 'attribute')
    .filter(({ product }) => !product)
    .map(({ header }) => header)
    .filter(
      (it) =>
        !layout.isMentioned(it.replace(ATTRIBUTE_PREFIX, '')) && !keys.includes(it.toLowerCase()),
    );
  const units = mapped.columns.map(({ unit }) => unit).filter(Boolean);
  return [
    ...listed(`Left out of ${name}: columns of totals`, unused.filter(isTotalHeader)),
    ...listed(`Left out of ${name}: a row of units`, [...new Set(units)]),
    ...listed(
      `Columns of ${name} not used`,
      unused.filter((it) => !isTotalHeader(it)),
    ),
    ...listed(`Columns of ${name} kept as attributes, which no rule in the files uses`, idle),
  ];
}
