// What the user should know of a campaign's layout: what stands in for silence, and what is unused.
import { NO_COSTS } from '../../../model/default-notes';
import { textOf } from '../../input/cell';
import { quote } from '../../input/problems';
import type { Table } from '../../tables/table';
import { positionOfHeader } from '../detect/map-table';
import { isGivenAnywhere, needsValue, type Layout } from '../layout';
import { isTotalHeader } from '../load/report-rows';
import { givesAmounts, hasRole, tablesOf, withRole, type MappedTable } from '../mapped-table';
import { Notes } from '../notes';
import { listed, quotedList } from '../problems';
import type { ColumnRole } from '../schema';
import { limitLike } from '../words/doubts';
import { settingOf } from '../words/headers';
import { ruleRolesOf } from '../words/tables';

export function noteLayout(layout: Layout, notes: Notes): void {
  const { mapping = {}, unused = [] } = layout.schema.choices;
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
  const setAside = tablesOf(layout, 'settings').flatMap(({ table }) =>
    unused.filter((name) => table.head.some(({ cells }) => cells.includes(name))),
  );
  const isSheet = (table: Table) => tablesOf(layout, 'settings').some((it) => it.table === table);
  const unknown = layout.settings.filter(({ name, table }) => !name && isSheet(table));
  const goal = unknown.find(({ label, value }) => value !== '' && settingOf(label) === 'goal');
  const capacities = tablesOf(layout, 'products')
    .flatMap((it) => withRole(it, 'maxOffers'))
    .filter((it) => !it.chosen && !it.isNamed && !/offer|contact/i.test(it.header));
  notes.addFirst(
    ...listed(
      'Settings that name a limit but give no number, and so do not hold',
      unknown
        .filter(({ label, value }) => value !== '' && limitLike(label)?.subject === '')
        .map(({ label }) => label),
    ),
    ...listed(
      'Settings that are blank, and so do not hold',
      unknown.filter(({ value }) => value === '').map(({ label }) => label),
    ),
    ...(goal
      ? [
          `The setting ${quote(goal.label)} is ${quote(textOf(goal.value))}, which is no measure, so the goal in the files is profit.`,
        ]
      : []),
  );
  notes.add(
    ...probabilityNote(layout),
    ...capacities.map(
      ({ header }) => `${quote(header)} was read as the most offers of each product.`,
    ),
    ...layout.tables.flatMap(conflictNote),
    ...(layout.products?.notes ?? []),
    ...listed(
      'Hidden sheets that were read',
      hidden.map(({ table }) => table.name),
    ),
    ...listed('Entries of the mapping not used', strays),
    ...layout.notes,
  );
  notes.addLast(
    ...tablesOf(layout, 'clients', 'products', 'groups').flatMap((it) => columnNotes(it, layout)),
    ...listed('Settings not used', [
      ...new Set([
        ...unknown.filter(({ value }) => value !== '').map(({ label }) => label),
        ...setAside,
      ]),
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
      'Empty tables',
      layout.tables
        .filter(({ table, role }) => role !== 'ignored' && table.head.length === 0)
        .map(({ table }) => table.name),
    ),
  );
}

export function conflictNote({ table, role, isTelecom }: MappedTable): string[] {
  if (role !== 'conflicts' || isTelecom || ruleRolesOf(table.name).includes(role)) return [];
  return [
    `${quote(table.name)}: Its rows were read as conflicts. If one offer needs the other, name it "Only with".`,
  ];
}

function probabilityNote(layout: Layout): string[] {
  const [gain] = layout.scores.flatMap((it) => withRole(it, 'return'));
  const [probability] = layout.tables.flatMap((it) => withRole(it, 'probability'));
  if (!gain || !probability) return [];
  return [
    `${quote(gain.header)} was taken as it stands, and not multiplied by the probability in ${quote(probability.header)}.`,
  ];
}

/** What stands in where the tables are silent, and no scenario can supply it. */
export function assumedDefaults(layout: Layout): string[] {
  if (layout.scores.length === 0) return [];
  const has = (role: ColumnRole) => tablesOf(layout, 'clients').some((it) => hasRole(it, role));
  const isNet = layout.scores.some((it) => hasRole(it, 'return')) && has('profit');
  const hasCosts =
    isGivenAnywhere('cost', layout) ||
    isNet ||
    layout.tables.some((it) => hasRole(it, 'costPerSale'));
  const hasReturns =
    layout.scores.some(givesAmounts) || needsValue(layout) || isGivenAnywhere('value', layout);
  const { names } = layout.catalogue;
  const notes = [
    !hasCosts && NO_COSTS,
    !hasReturns &&
      `There ${has('probability') ? 'is no value per sale' : 'are no returns'}, so offers return nothing.`,
    !layout.products &&
      names.length > 0 &&
      `There is no Products table, so the products are those that the scores name: ${quotedList([...names])}.`,
    !has('client') && 'There are no client IDs, so clients are numbered from 1.',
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
    .filter(
      ({ product, isNamed, header }) =>
        !product && !isNamed && !keys.includes(header.toLowerCase()),
    )
    .map(({ header }) => header);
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
