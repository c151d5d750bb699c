// Refuses a column, setting or table that plainly is a rule, and was not understood as one.
import { channelsIn } from '../../../model/matching';
import { isNumeric, textOf } from '../../input/cell';
import { leaveUnused, problemAt, quote } from '../../input/problems';
import { withoutTableType } from '../../tables/file-names';
import { HEAD_ROWS } from '../../tables/table';
import { keyOf } from '../../tables/words';
import { groupKeyOf } from '../detect/group-tables';
import { hasDistinctCells, isMailingList } from '../detect/table-choice';
import { mayBeTable } from '../file-roles';
import { placeOfSetting, type Layout, type Setting } from '../layout';
import {
  filledCells,
  hasRole,
  holdsNumbers,
  sampleRows,
  tablesOf,
  unexplained,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { CORRECT_MAPPING, doubtfulColumn, missingColumn } from '../problems';
import { LIMIT_ROLES } from '../schema';
import { yesOrNo } from '../words/cells';
import {
  limitLike,
  looksLikeBudget,
  looksLikeCost,
  looksLikeRuleSetting,
  looksLikeRuleTable,
  statesLimit,
  unsupportedRuleIn,
} from '../words/doubts';
import { measureOf } from '../words/headers';
import { permissionOf } from '../words/permissions';
import { tableRoleOf } from '../words/tables';

export function refuseUnclearRules(layout: Layout): void {
  layout.tables.forEach(refuseUnsupported);
  for (const mapped of tablesOf(layout, 'clients', 'products', 'groups')) {
    refuseHeadCounts(mapped);
    refuseSecondKey(mapped, layout);
    for (const column of unexplained(mapped))
      if (!column.isNamed) refuseUnclearColumn(mapped, column);
  }
  for (const setting of layout.settings.filter(({ name, value }) => !name && value !== ''))
    refuseUnclearSetting(setting, layout);
  for (const mapped of tablesOf(layout, 'ignored'))
    if (mapped.aside === 'unknown') refuseUnclearTable(mapped, layout);
}

const unsupported = (place: string, name: string, what: string) =>
  problemAt(
    place,
    `${quote(name)} seems to ask for a kind of rule that Offerplan does not have: ${what}.`,
    leaveUnused(name),
  );

function refuseUnsupported(mapped: MappedTable): void {
  const { table, header, role, aside, columns } = mapped;
  if (
    !['products', 'groups', 'rules'].includes(role) &&
    !(role === 'ignored' && aside === 'unknown' && !table.name.includes('/'))
  )
    return;
  const ofName =
    table.head.some(({ cells }) => cells.some(isNumeric)) &&
    unsupportedRuleIn(withoutTableType(table.name));
  if (ofName) throw unsupported(table.place(), table.name, ofName);
  for (const { header: name, position, chosen, isNamed, field } of columns.filter(
    ({ header }) => header !== '',
  )) {
    const cells =
      role === 'rules' && field !== 'name' && field !== 'remark'
        ? filledCells(sampleRows(mapped), position)
        : [];
    const what =
      chosen || isNamed || field === 'report'
        ? undefined
        : [name, ...cells.map(textOf)].map(unsupportedRuleIn).find(Boolean);
    if (what)
      throw unsupported(
        table.place(header?.line, position),
        role === 'ignored' ? table.name : name,
        what,
      );
  }
}

function refuseUnclearSetting(setting: Setting, layout: Layout): void {
  const { table, label, value } = setting;
  const what = unsupportedRuleIn(label);
  if (what) throw unsupported(placeOfSetting(setting), label, what);
  const isTitle = !tablesOf(layout, 'settings').some((it) => it.table === table);
  const isFigure =
    isNumeric(value) || /^\W*\d|^(one|two|three|four|five|once|twice)\b/i.test(textOf(value));
  const isLimit = limitLike(label)?.subject === '' || (isTitle && looksLikeBudget(label));
  const isRule =
    (isFigure && (isLimit || (!isTitle && isNumeric(value) && looksLikeRuleSetting(label)))) ||
    (!!permissionOf(label) && !permissionOf(label)?.needsProof);
  if (!isRule) return;
  const cause =
    `the setting ${quote(label)} was not understood, and looks like a rule. In Settings, write ` +
    '"Total budget", "Total contacts", "Contact limit" or "Hurdle rate"; or make it a row of Rules.';
  throw problemAt(placeOfSetting(setting), cause, leaveUnused(label));
}

/** One that may be a list of opt-outs is judged once the clients are known. */
function refuseUnclearTable(mapped: MappedTable, { catalogue }: Layout): void {
  const { table, columns } = mapped;
  const name = withoutTableType(table.name);
  if (!mayBeTable(table.name) || table.name.includes('/') || isMailingList(mapped)) return;
  const texts = table.head.flatMap(({ cells }) => cells.map(textOf));
  const hasNumbers = texts.some(isNumeric);
  const isOfGroups = /^(segment|channel)$/.test(groupKeyOf(name));
  const headers = columns.filter(({ chosen }) => !chosen).map(({ header }) => header);
  const header = headers.find((it) => hasNumbers && limitLike(it, isOfGroups)?.subject === '');
  const isAboutPlan = (text: string) =>
    limitLike(text)?.subject === '' ||
    !!measureOf(text) ||
    /^(offers|contacts|spend)$/i.test(text) ||
    catalogue.byName(text) !== undefined ||
    channelsIn(text).kinds.length > 0;
  const describes = headers.some((it) => limitLike(it)?.subject);
  const isRule =
    looksLikeRuleTable(name) &&
    (texts.some(statesLimit) ||
      (hasNumbers &&
        !describes &&
        (texts.some(isAboutPlan) ||
          limitLike(name)?.isMoney ||
          columns.some(({ field }) => field === 'client'))));
  if (!header && !isRule) return;
  const cause =
    `this table${header ? `, with its ${quote(header)},` : ''} looks like a rule, but was not understood. ` +
    'Give it the columns of a Rules or Do not contact table, or head its first column as in the clients or products.';
  throw problemAt(table.place(), cause, CORRECT_MAPPING, leaveUnused(table.name));
}

function refuseUnclearColumn(mapped: MappedTable, column: Column): void {
  const { header } = column;
  const isFigures = mapped.role !== 'clients' && holdsNumbers(mapped, column);
  if (
    isFigures &&
    mapped.role === 'products' &&
    looksLikeBudget(header) &&
    !hasRole(mapped, 'budget')
  ) {
    throw missingColumn(mapped, 'budgets', 'Budget', leaveUnused(header));
  }
  if (isFigures && looksLikeCost(header)) {
    const cause = `${quote(header)} was not understood, and looks like a cost`;
    throw doubtfulColumn(mapped, column, cause, 'Call it "Fixed cost" or "Cost per offer"');
  }
  const said = permissionOf(header);
  if (
    mapped.role !== 'clients' &&
    said &&
    !said.needsProof &&
    filledCells(sampleRows(mapped), column.position).some(
      (it) => yesOrNo(textOf(it)) === (said.role !== 'consent'),
    )
  ) {
    const cause = `${quote(header)} was not understood, and looks like a rule`;
    throw doubtfulColumn(
      mapped,
      column,
      cause,
      'To rule some out, filter on it in a row of Rules with a Max of 0',
    );
  }
}

/**
 * "Product, Channel, Max offers" limits each pair. Read by its first column alone, it would limit
 * the whole product. A branch's Region, on which the other table agrees, is only a fact about it.
 */
function refuseSecondKey(mapped: MappedTable, { tables }: Layout): void {
  const [key] = withRole(mapped, 'group', 'product');
  const isCatalogue = mapped.role === 'products' && tableRoleOf(mapped.table.name) === 'products';
  if (mapped.role === 'clients' || isCatalogue || !key || !hasRole(mapped, ...LIMIT_ROLES)) return;
  const twinIn = ({ columns }: MappedTable, { header }: Column) =>
    columns.find((it) => groupKeyOf(it.header) === groupKeyOf(header));
  const valuesOf = (table: MappedTable, { position }: Column) =>
    sampleRows(table).map(({ cells }) => keyOf(textOf(cells[position])));
  const keys = valuesOf(mapped, key);
  const narrows = (column: Column, other: MappedTable) => {
    const [twin, twinKey] = [twinIn(other, column), twinIn(other, key)];
    if (!twin || (holdsNumbers(mapped, column) && twin.role !== 'date')) return false;
    const [own, theirs] = [valuesOf(mapped, column), valuesOf(other, twin)];
    if (!own.some((value) => value !== '' && theirs.includes(value))) return false;
    const disagrees = (name: string, row: number) =>
      keys.includes(name) && own[keys.indexOf(name)] !== theirs[row];
    return !twinKey || valuesOf(other, twinKey).some(disagrees);
  };
  const others = tables.filter((it) => it !== mapped && ['clients', 'products'].includes(it.role));
  const second = withRole(mapped, 'attribute', 'channel', 'date').find(
    (column) => !column.chosen && others.some((other) => narrows(column, other)),
  );
  if (!second) return;
  throw doubtfulColumn(
    mapped,
    second,
    `its limits seem to be for each ${quote(key.header)} and ${quote(second.header)} together`,
    'Make them rows of Rules, with those two columns and Max or Min',
  );
}

/** Read as one client each, segments would get a plan that is wrong by their sizes. */
function refuseHeadCounts(mapped: MappedTable): void {
  const [id] = withRole(mapped, 'client');
  if (mapped.role !== 'clients') return;
  const labels = id
    ? [id.header, ...filledCells(sampleRows(mapped), id.position).slice(0, 1).map(textOf)]
    : [];
  const isOfSegments = [mapped.table.name, mapped.columns[0]?.header ?? '', ...labels].some((it) =>
    /seg|cluster|cohort|decile|group|^cell/i.test(it),
  );
  const isCount = ({ header }: Column) =>
    /^(clients|customers|people|members)$/i.test(header) ||
    (isOfSegments && /^(size|count|n|volume|number|weight|(number of )?households)$/i.test(header));
  const column = [
    ...withRole(mapped, 'headCount'),
    ...mapped.columns.filter((it) => !it.chosen && isCount(it)),
  ].find(
    (it) =>
      holdsNumbers(mapped, it) &&
      (it !== id ||
        (isOfSegments &&
          it.position > 0 &&
          sampleRows(mapped).length < HEAD_ROWS &&
          hasDistinctCells(mapped, 0))),
  );
  if (!column) return;
  const cause = `${quote(column.header)} is a head count: each row is a segment of several clients, but a plan is made for single clients`;
  throw doubtfulColumn(
    mapped,
    column,
    cause,
    'Give each client a row, with its segment as a column',
  );
}
