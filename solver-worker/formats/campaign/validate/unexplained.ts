// Refuses a column, setting or table that looks like a rule and was not understood as one.

import { isNumeric, textOf } from '../../input/cell';
import { leaveUnused, problemAt, quote } from '../../input/problems';
import { withoutTableType } from '../../tables/open-table';
import { HEAD_ROWS } from '../../tables/table';
import { keyOf } from '../../tables/words';
import { isYesOrNo } from '../load/contact-flags';
import { groupKeyOf } from '../detect/group-tables';
import type { Layout } from '../detect/layout';
import {
  filledCells,
  hasRole,
  holdsNumbers,
  sampleRows,
  unexplained,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { LIMIT_ROLES } from '../schema';
import { CORRECT_MAPPING, doubtfulColumn, missingColumn } from '../problems';
import {
  contactFlagOf,
  looksLikeBudget,
  looksLikeCost,
  looksLikeQuota,
  looksLikeRule,
  looksLikeRuleSetting,
  looksLikeRuleTable,
  looksLikeStatus,
} from '../words/doubts';
import { strayValues, unknownSettings } from '../load/settings';
import { hasDistinctCells, isMailingList } from '../detect/table-choice';
import { tableRoleOf } from '../words/headers';

export function refuseUnclearRules(layout: Layout): void {
  for (const mapped of layout.tables.filter(({ role }) =>
    ['clients', 'products', 'groups'].includes(role),
  )) {
    refuseHeadCounts(mapped);
    refuseSecondKey(mapped, layout);
    for (const column of unexplained(mapped)) {
      if (!layout.isMentioned(column.header)) refuseUnclearColumn(mapped, column);
    }
  }
  const settings = [
    ...unknownSettings(layout).filter(({ label, value }) =>
      (isNumeric(value) ? looksLikeRuleSetting : looksLikeRule)(label),
    ),
    ...strayValues(layout).filter(({ label }) => looksLikeRule(label)),
  ];
  for (const { table, label, place } of settings) {
    if (layout.unused.has(table, label)) continue;
    const cause =
      `the setting ${quote(label)} was not understood, and looks like a rule. In Settings, write ` +
      '"Total budget", "Total contacts", "Contact limit" or "Hurdle rate"; or make it a row of Rules.';
    throw problemAt(place, cause, leaveUnused(label));
  }
  for (const outline of layout.unknown) {
    const { table, columns } = outline;
    const hasNumbers = table.head.some(({ cells }) => cells.some(isNumeric));
    const isOfGroups = /^(segment|channel)$/.test(groupKeyOf(withoutTableType(table.name)));
    const isRule = (header: string) =>
      (looksLikeRule(header) && (hasNumbers || !!contactFlagOf(header))) ||
      (isOfGroups && hasNumbers && looksLikeQuota(header));
    const header = columns.find((it) => !it.chosen && isRule(it.header))?.header;
    if (isMailingList(outline) || (!header && !looksLikeRuleTable(withoutTableType(table.name))))
      continue;
    const cause =
      `this table${header ? `, with its ${quote(header)},` : ''} looks like a rule, but was not understood. ` +
      'Give it the columns of a Rules or Do not contact table, or head its first column as in the clients or products.';
    throw problemAt(table.place(), cause, CORRECT_MAPPING, leaveUnused(table.name));
  }
}

function refuseUnclearColumn(mapped: MappedTable, column: Column): void {
  const { header } = column;
  if (
    mapped.role === 'products' &&
    looksLikeBudget(header) &&
    holdsNumbers(mapped, column) &&
    !hasRole(mapped, 'budget')
  ) {
    throw missingColumn(mapped, 'budgets', 'Budget', leaveUnused(header));
  }
  const remedy = 'Give it a usual name, or name it in a row of Rules';
  const isFigures = mapped.role !== 'clients' && holdsNumbers(mapped, column);
  if (looksLikeRule(header) || (isFigures && looksLikeQuota(header))) {
    throw doubtfulColumn(
      mapped,
      column,
      `${quote(header)} was not understood, and looks like a rule`,
      remedy,
    );
  }
  if (isFigures && looksLikeCost(header)) {
    const cause = `${quote(header)} was not understood, and looks like a cost`;
    throw doubtfulColumn(mapped, column, cause, 'Call it "Fixed cost" or "Cost per offer"');
  }
  const cells = filledCells(sampleRows(mapped), column.position);
  if (looksLikeStatus(header) && cells.length > 0 && cells.every(isYesOrNo)) {
    const cause = `${quote(header)} may say which rows can take part, or be a mere fact`;
    const wayOut =
      mapped.role === 'clients'
        ? 'Call it "Eligible" if a no rules the row out, or "Do not contact" if a yes does'
        : 'To rule some out, filter on it in a row of Rules with a Max of 0';
    throw doubtfulColumn(mapped, column, cause, wayOut);
  }
  const isBan = (text: string) =>
    contactFlagOf(text)?.role === 'doNotContact' && !contactFlagOf(text)?.scope;
  const ban = cells.map(textOf).find(isBan);
  if (ban && mapped.role === 'clients') {
    const cause = `${quote(header)} holds ${quote(ban)}, which looks like a rule`;
    throw doubtfulColumn(
      mapped,
      column,
      cause,
      'Add a "Do not contact" column, or filter on it in a row of Rules',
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
