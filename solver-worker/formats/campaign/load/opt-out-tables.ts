// Gathers the bans of a table that is no part of the campaign's own rows: a list, or an export with
// columns of opt-outs. Any key on a row that matches counts.
import { channelMatcher, channelsIn, productMatcher } from '../../../model/matching';
import { isBlank, textOf } from '../../input/cell';
import { leaveUnused, mismatchAt, quote } from '../../input/problems';
import { forEachRow, type Row } from '../../tables/table';
import { filledCells, isChannelFlag, sampleRows, withRole, type Column } from '../mapped-table';
import { CHANNEL_FLAG_ANSWERS, question, quotedList } from '../problems';
import { saysOut, statusOf, truthOf } from '../words/cells';
import { Bans } from './bans';
import type { ClientKeys } from './client-keys';
import { ContactRows } from './contact-rows';
import { keyColumnsOf } from './key-columns';
import type { RecordTable } from './record-table';

export async function gatherBans(records: RecordTable, keys: ClientKeys): Promise<Bans[]> {
  const { mapped, options, fields } = records;
  const rows = new ContactRows(records, await keyColumnsOf(records, keys), keys);
  // An unsubscribe in a history is about more than the offer that caused it.
  const [product, channel] = ['product', 'channel'].map((it) =>
    mapped.role === 'history' ? -1 : fields.indexOf(it),
  );
  const textIn = ({ cells }: Row, at: number) => (isBlank(cells[at]) ? '' : textOf(cells[at]));
  const aboutOf = (row: Row) => ({ product: textIn(row, product), channel: textIn(row, channel) });

  if (!mapped.isList) {
    const sources = Bans.ofColumns(mapped, options);
    await rows.forEach(
      (row, [own = [], ...others]) => {
        for (const bans of sources)
          for (const client of own) bans.take(row, client, aboutOf(row), others.flat());
      },
      (row) => sources.some((bans) => !['permit', 'blank'].includes(bans.verdictIn(row))),
    );
    return sources;
  }

  const list = new Bans(mapped, null, options);
  const flags = await ListFlags.of(records, list);
  accountForColumns(rows, keys, flags.columns);
  await rows.forEach(
    (row, matches) => {
      const span = list.spanIn(row);
      const ban = { ...aboutOf(row), line: row.line, span };
      for (const said of matches.length > 0 ? flags.bansIn(row) : [])
        for (const client of new Set(matches.flat())) list.all.push({ ...ban, ...said, client });
    },
    (row) =>
      flags.columns.length === 0 ||
      flags.columns.some((it) => list.verdictIn(row, it) !== 'permit'),
  );
  // What looks like a title or a header may be the first of the IDs.
  for (const { line, cells } of mapped.table.head.filter((it) => it.line <= mapped.dataAfter)) {
    const isUnknown = mapped.columns.every(({ field }) => !field) || line !== mapped.header?.line;
    const client = isUnknown
      ? keys.ids.find(textOf(cells[rows.keyColumns[0].column.position]))
      : undefined;
    if (client !== undefined) list.all.push({ line, client });
  }
  return [list];
}

/** The columns of a list that can narrow what a row forbids, or clear it. */
class ListFlags {
  private constructor(
    private readonly records: RecordTable,
    private readonly list: Bans,
    readonly columns: Column[],
    /** Those whose permit surely means that the row is none of the opt-outs. */
    private readonly trusted: Column[],
  ) {}

  static async of(records: RecordTable, list: Bans): Promise<ListFlags> {
    const { mapped, table, options } = records;
    const answerOn = (column: Column) => options.answers?.[flagQuestion(column, table.name)];
    const all = withRole(mapped, 'doNotContact', 'consent', 'status').filter(
      (it) => answerOn(it) !== 'describes',
    );
    const texts = new Map(withRole(mapped, 'status').map((it) => [it, new Set<string>()]));
    const collect = ({ cells }: Row) =>
      texts.forEach((seen, { position }) => seen.size < 1000 && seen.add(textOf(cells[position])));
    if (texts.size > 0)
      await forEachRow(table, mapped.dataAfter, collect, { stopRequested: options.stopRequested });
    // One status for all, or the codes of bounces, only say why the rows are there.
    const columns = all.filter((column) => {
      const seen = [...(texts.get(column) ?? [])].filter(
        (it) => !isBlank(it) && !/^[45][.\d]+$/.test(it),
      );
      if (column.role !== 'status')
        return !column.isCause && !(column.role === 'consent' && /date|at$/i.test(column.header));
      return seen.length > 1 || seen.some((it) => statusOf(it) === 'in');
    });
    const optOuts = columns.filter(({ role }) => role === 'doNotContact');
    const isTrusted = (column: Column) => {
      if (answerOn(column) === 'decides') return true;
      // Beside "unsubscribed", "active" is a subscription. Alone, it may be the suppression.
      if (column.role === 'status')
        return [...(texts.get(column) ?? [])].some((it) => saysOut(it) || statusOf(it) === 'in');
      const kinds = channelsIn(column.scope ?? '').kinds.join('; ');
      return (
        column.role === 'doNotContact' &&
        (!column.scope || optOuts.length > 1 || kinds === mapped.scope)
      );
    };
    return new ListFlags(records, list, columns, columns.filter(isTrusted));
  }

  bansIn(row: Row) {
    const { table } = this.records;
    const said = this.columns.map((column) => ({
      column,
      verdict: this.list.verdictIn(row, column),
      text: textOf(row.cells[column.position]),
    }));
    const permits = said.filter(({ verdict }) => verdict === 'permit');
    const bans = said.filter(({ verdict }) => verdict !== 'permit' && verdict !== 'blank');
    const hasCause = withRole(this.records.mapped, 'doNotContact').some(
      (it) => it.isCause && this.list.verdictIn(row, it) === 'ban',
    );
    const isCleared = permits.some(({ column }) => this.trusted.includes(column));
    // Only a column that is trusted confines a row to its channel.
    if (
      hasCause ||
      (bans.length > 0 && !bans.some(({ column }) => this.trusted.includes(column)) && !isCleared)
    )
      return [{}];
    if (bans.length > 0 || isCleared) return bans;
    if (permits.length === 0) return [{}];
    const [{ column, text }] = permits;
    throw question(
      table.place(row.line, column.position),
      `this row is on a list of opt-outs, yet says ${quote(text)} under ${quote(column.header)}.`,
      flagQuestion(column, table.name),
      {
        describes: 'remove everyone on the list',
        decides: `let ${quote(column.header)} say who is removed`,
      },
    );
  }
}

const flagQuestion = ({ header }: Column, table: string) => `${header} in ${table}`;

/** Refuses a further column that may say what its rows forbid, and notes the rest. */
function accountForColumns(
  { records, keyColumns }: ContactRows,
  { instance }: ClientKeys,
  flags: Column[],
): void {
  const { mapped, table, header } = records;
  const [products, channels] = [productMatcher(instance), channelMatcher(instance)];
  const isScope = (text: string) => {
    const { kinds, rest } = channelsIn(text);
    return (
      (products.byName(text) ?? channels.byName(text)) !== undefined ||
      (kinds.length > 0 && rest === '')
    );
  };
  const isYesOrNo = (column: Column) => {
    const texts = filledCells(sampleRows(mapped), column.position).map(textOf);
    return texts.length > 0 && texts.every((it) => truthOf(it) !== undefined);
  };
  const unused: string[] = [];
  for (const column of mapped.columns.filter(
    (it) => !records.isDismissed(it.position) && !flags.includes(it),
  )) {
    const { header: name, field, position, role } = column;
    const isKey = keyColumns.some((it) => it.column === column);
    if (isScope(name) && isYesOrNo(column) && (!isKey || field !== 'client')) {
      const cause = `it is unclear what a yes under ${quote(name)} forbids. List only those who may not be contacted, with a column "Channel" or "Product" if need be.`;
      const answers = isChannelFlag(mapped, column) ? CHANNEL_FLAG_ANSWERS : {};
      throw question(
        table.place(header?.line, position),
        cause,
        table.name,
        answers,
        leaveUnused(name),
      );
    }
    if (isKey || /^paused/.test(role) || ['product', 'channel', 'from', 'to'].includes(field ?? ''))
      continue;
    const texts = filledCells(sampleRows(mapped), position).map(textOf);
    if (
      !header &&
      texts.some(
        (it) =>
          isScope(it) || statusOf(it) === 'in' || (/^\D/.test(it) && truthOf(it) !== undefined),
      )
    )
      throw mismatchAt(
        table.place(table.head[0].line),
        'a header that names these columns',
        'none',
      );
    if (name !== '') unused.push(name);
  }
  if (flags.length > 0)
    records.note(`Rows that ${quotedList(flags.map((it) => it.header))} clears remove nothing.`);
  if (unused.length > 0) {
    const subject =
      unused.length === 1
        ? `The column ${quote(unused[0])} was`
        : `The columns ${quotedList(unused)} were`;
    records.notes.addLast(
      records.about(`${subject} left unused, naming no client, product or channel.`),
    );
  }
}
