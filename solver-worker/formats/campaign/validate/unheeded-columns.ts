// Once a campaign is loaded, asks of each column that was not heeded whether a fair reading of it
// would change the plan. If so, it is refused. If not, it is at most a note.
import { cellText, rowOf, type Attribute } from '../../../model/attribute';
import { categoriesOf } from '../../../model/categories';
import type { Instance } from '../../../model/instance';
import { findAmong, nameKey } from '../../../model/lookup';
import { channelMatcher } from '../../../model/matching';
import { forEachOffer } from '../../../model/offers';
import type { Filter } from '../../../model/rule';
import { select } from '../../../model/selection';
import { textAt } from '../../../model/text-column';
import { leaveUnused, quote } from '../../input/problems';
import type { ReadOptions } from '../../read-options';
import type { Layout } from '../layout';
import { rulesForbiddingBy } from '../load/suppression';
import {
  isChannelFlag,
  tablesOf,
  unexplained,
  type Column,
  type MappedTable,
} from '../mapped-table';
import type { Notes } from '../notes';
import { CHANNEL_FLAG_ANSWERS, doubtfulColumn, question, quotedList } from '../problems';
import { MAY_SAY_OUT, mentionsOptOut, saysOut, yesOrNo } from '../words/cells';
import { limitLike, looksLikeControlGroup, looksLikeStatus, type LimitLike } from '../words/doubts';
import { permissionOf } from '../words/permissions';
import { clientsWithOffers } from './unheeded-tables';

export function accountForColumns(
  layout: Layout,
  instance: Instance,
  options: ReadOptions,
  notes: Notes,
): void {
  for (const mapped of tablesOf(layout, 'clients', 'products', 'groups')) {
    const idle: string[] = [];
    for (const column of unexplained(mapped)) {
      const attribute = findAmong(instance.attributes, column.name ?? column.header);
      if (!attribute) continue;
      if (attribute.of !== 'product' || mapped.role === 'clients')
        refuseOptOutsIn(mapped, column, attribute, instance, options);
      if (mapped.role === 'clients')
        refuseChannelFlag(mapped, column, attribute, instance, options);
      if (column.isNamed) continue;
      refuseFlag(mapped, column, attribute, instance);
      const limit = limitLike(column.header, mapped.role !== 'clients');
      if (!limit) continue;
      if (couldBind(limit, attribute, instance)) {
        const cause = `${quote(column.header)} was not understood, and looks like a rule`;
        throw doubtfulColumn(
          mapped,
          column,
          cause,
          'Give it a usual name, or name it in a row of Rules',
        );
      }
      if (attribute.kind === 'number' && mapped.role !== 'clients') idle.push(column.header);
    }
    if (idle.length > 0)
      notes.add(
        `Columns of ${quote(mapped.table.name)} that only describe, and limit nothing: ${quotedList(idle)}.`,
      );
  }
  for (const mapped of tablesOf(layout, 'history')) {
    for (const column of unexplained(mapped)) {
      const attribute = findAmong(instance.history?.attributes ?? [], column.header);
      if (attribute) refuseOptOutsIn(mapped, column, attribute, instance, options);
    }
  }
}

/** Visits the attribute's row for each offer that can still be made. */
const forEachRowInUse = (
  instance: Instance,
  attribute: Attribute,
  visit: (row: number, offer: number, client: number) => void,
) =>
  forEachOffer(instance, instance.eligible, (offer, client, product) =>
    visit(rowOf(attribute, offer, client, product), offer, client),
  );

/** Tags or remarks such as "do not contact", of a client who can still get an offer. */
function refuseOptOutsIn(
  { table, header, role }: MappedTable,
  column: Column,
  attribute: Attribute,
  instance: Instance,
  { answers = {} }: ReadOptions,
): void {
  if (attribute.kind !== 'text' || answers[column.header] === 'contact' || column.isCode) return;
  if (!MAY_SAY_OUT.test(Buffer.from(attribute.texts.bytes.buffer).toString('latin1'))) return;
  // A past bounce or complaint is an outcome, and "cleaned" may be any record. An opt-out is one anywhere.
  const isStatus = permissionOf(column.header)?.role === 'status' && role !== 'history';
  const isOutcome = (text: string) =>
    !isStatus && /bounc|compl|clean|undeliv|quarant|(?<!un)subscribed/i.test(text);
  const isOut = (text: string) =>
    !text.includes('@') &&
    MAY_SAY_OUT.test(text) &&
    (mentionsOptOut(text) || (saysOut(text) && !isOutcome(text)));
  const { length } = attribute.texts.starts;
  const outs = new Set(
    Array.from({ length: length - 1 }, (_, code) => code).filter((code) =>
      isOut(textAt(attribute.texts, code)),
    ),
  );
  if (outs.size === 0) return;
  const isOwn = (filter: Filter) => nameKey(filter.attribute) === nameKey(attribute.name);
  const forbidding = rulesForbiddingBy(column, instance.rules).map(({ where }) =>
    select(instance, where?.filter(isOwn)),
  );
  let found = -1;
  const { history } = instance;
  const open = role === 'history' ? clientsWithOffers(instance) : null;
  if (open)
    found = attribute.codes.findIndex(
      (code, at) => outs.has(code) && open[history?.client[at] ?? -1] === 1,
    );
  else {
    forEachOffer(instance, instance.eligible, (...offer) => {
      const row = rowOf(attribute, ...offer);
      if (outs.has(attribute.codes[row]) && !forbidding.some((it) => it.has(...offer))) found = row;
    });
  }
  if (found < 0) return;
  throw question(
    table.place(header?.line, column.position),
    `${quote(column.header)} holds ${quote(cellText(attribute, found))}, which looks like a rule.`,
    column.header,
    {
      ...(role !== 'groups' && { suppress: 'leave such clients out' }),
      contact: 'keep it as a mere fact',
    },
    leaveUnused(column.header),
  );
}

/** A yes or no under "SMS" may be a consent, an opt-out, or only say who has a mobile phone. */
function refuseChannelFlag(
  mapped: MappedTable,
  column: Column,
  attribute: Attribute,
  instance: Instance,
  { answers = {} }: ReadOptions,
): void {
  const { header, position, isNamed } = column;
  if (answers[header] === 'contact' || !isChannelFlag(mapped, column)) return;
  if (channelMatcher(instance).find(header) === undefined) return;
  const filtering = instance.rules.filter(
    (rule) =>
      rule.kind === 'limit' && rule.where?.some((it) => nameKey(it.attribute) === nameKey(header)),
  );
  if (isNamed && (filtering.length === 0 || filtering.some(({ off }) => !off))) return;
  let isAllYes = true;
  forEachRowInUse(instance, attribute, (row) => (isAllYes &&= !!yesOrNo(cellText(attribute, row))));
  if (isAllYes) return;
  throw question(
    mapped.table.place(mapped.header?.line, position),
    `${quote(header)} holds a yes or no under the name of a channel, and may say who can be contacted by it.`,
    header,
    { ...CHANNEL_FLAG_ANSWERS, contact: 'keep it as a mere fact' },
    leaveUnused(header),
  );
}

function refuseFlag(
  mapped: MappedTable,
  column: Column,
  attribute: Attribute,
  instance: Instance,
): void {
  const isControl = looksLikeControlGroup(column.header);
  if (!isControl && !looksLikeStatus(column.header)) return;
  const { labels, codes, starts, values } = categoriesOf(attribute);
  const isPlain = labels.every((it) => yesOrNo(it) !== undefined);
  const isOut = labels.map((it) =>
    isPlain ? yesOrNo(it) === isControl : isControl && !/^control$/i.test(column.header),
  );
  let rulesOut = false;
  forEachRowInUse(
    instance,
    attribute,
    (row) => (rulesOut ||= isOut[values[starts[codes[row]]]] ?? false),
  );
  if (!rulesOut) return;
  const wayOut =
    mapped.role === 'clients'
      ? 'Call it "Eligible" if a no rules the row out, or "Do not contact" if a yes does'
      : 'To rule some out, filter on it in a row of Rules with a Max of 0';
  throw doubtfulColumn(
    mapped,
    column,
    `${quote(column.header)} may say which rows can take part, or be a mere fact`,
    wayOut,
  );
}

/** A limit that lies beyond all that its client, product or group could get only describes them. */
function couldBind(
  { isFloor, isMoney, subject }: LimitLike,
  attribute: Attribute,
  instance: Instance,
): boolean {
  if (attribute.kind === 'text')
    return (
      subject === '' &&
      categoriesOf(attribute).labels.some(
        (it) =>
          /^\d+ ?(per|an?|\/|x|offers?|contacts?)\b/i.test(it) || (isFloor && yesOrNo(it) === true),
      )
    );
  if (attribute.kind === 'date') return false;
  const { numbers } = attribute;
  let binds = false;
  if (subject !== '') {
    // "Min age" of a product is a rule only where the clients have an age, and some fall short of it.
    const fact = findAmong(instance.attributes, subject);
    if (fact?.kind !== 'number' || fact.of !== 'client' || attribute.of !== 'product') return false;
    forEachRowInUse(instance, attribute, (row, _, client) => {
      binds ||= isFloor ? fact.numbers[client] < numbers[row] : fact.numbers[client] > numbers[row];
    });
    return binds;
  }
  const reach = new Float64Array(attribute.of === 'offer' ? instance.clients : numbers.length);
  forEachRowInUse(instance, attribute, (row, offer, client) => {
    const total = (reach[attribute.of === 'offer' ? client : row] += isMoney
      ? instance.cost[offer]
      : 1);
    binds ||= isFloor ? numbers[row] > 0 && numbers[row] <= total : numbers[row] < total;
  });
  return binds;
}
