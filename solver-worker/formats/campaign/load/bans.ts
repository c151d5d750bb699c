// What the rows of one list, or the cells of one column, forbid. Gathering them changes no offer yet.
import { isBlank, textOf, type Cell } from '../../input/cell';
import { DateColumn, isDate, type DateOptions } from '../../input/dates';
import { problemAt } from '../../input/problems';
import type { Row } from '../../tables/table';
import { permissionsOf, withRole, type Column, type MappedTable } from '../mapped-table';
import {
  isPlaceholderDate,
  mentionsOptOut,
  saysEverything,
  saysNothing,
  saysOut,
  saysStop,
  statusOf,
  truthOf,
  yesOrNo,
} from '../words/cells';
import { PagedIndexes } from './growing';

/** A cell of opt-outs may hold `names` of products or channels in place of a yes. */
export type Verdict = 'ban' | 'permit' | 'blank' | 'names' | 'unknown';

const UNIX_TIME = /^\d{9,13}(\.\d+)?$/;
const MOST_REMEMBERED = 10_000;

export const statusQuestion = ({ header }: Column, text: string) => `${header}: ${text}`;

export function verdictOf(
  text: string,
  column: Column,
  answers: Readonly<Record<string, string>> = {},
): Verdict {
  const { role, isCause, isOpen } = column;
  if (isBlank(text) || saysNothing(text) || isPlaceholderDate(text)) return 'blank';
  const answer = answers[statusQuestion(column, text)];
  if (answer === 'suppress' || answer === 'contact')
    return answer === 'suppress' ? 'ban' : 'permit';
  if (role === 'pausedFrom' || role === 'pausedTo' || saysOut(text)) return 'ban';
  if (isOpen) return mentionsOptOut(text) || saysStop(text) ? 'ban' : 'blank';
  const status = statusOf(text);
  if (status === 'in' || /^allow(ed)?$/i.test(text)) return 'permit';
  if (status === 'withheld') return 'ban';
  const isYes =
    yesOrNo(text) ??
    ((role !== 'status' && (saysEverything(text) || isDate(text) || UNIX_TIME.test(text))) ||
      undefined);
  if (role === 'doNotContact') {
    if (isYes !== undefined) return isYes ? 'ban' : 'permit';
    if (isCause) return /^(soft|transient|temporary)\b/i.test(text) ? 'permit' : 'ban';
    return /^\d+$/.test(text) ? 'ban' : status ? 'unknown' : 'names';
  }
  const isIn = isYes ?? (status === 'open' || (role === 'consent' ? truthOf(text) : undefined));
  return isIn === undefined ? 'unknown' : isIn ? 'permit' : 'ban';
}

export interface Ban {
  readonly line: number;
  readonly client: number;
  /** The column that says so, with its cell where that is `names` or `unknown`. */
  readonly column?: Column;
  readonly verdict?: Verdict;
  readonly text?: string;
  /** Those of its row, as a number of the campaign's or as a name. */
  readonly product?: number | string;
  readonly channel?: string;
  /** Where its first and last day stand among the source's `days`. */
  readonly span?: number;
}

export class Bans {
  all: Ban[] = [];
  /** 1 for a client of whom some row says that contact is allowed, 0 for any other that has a row. */
  readonly permitted = new PagedIndexes();
  /** Some row was about a client of the campaign, so a client without a yes has not consented. */
  knowsClients = false;
  private readonly dates: DateColumn;
  private readonly days: number[] = [];
  private readonly verdicts = new Map<string, Verdict>();
  /** The columns of its first and last day. */
  readonly spanColumns: (Column | undefined)[];

  /** `column` is null for a list, on which a row needs no yes. */
  constructor(
    readonly mapped: MappedTable,
    readonly column: Column | null,
    private readonly options: DateOptions & { answers?: Record<string, string> },
  ) {
    this.dates = new DateColumn({ ...options, from1904: mapped.table.from1904 });
    const isPause = column?.role === 'pausedFrom' || column?.role === 'pausedTo';
    this.spanColumns = (['pausedFrom', 'pausedTo'] as const).map((role, end) =>
      column
        ? withRole(mapped, role).find(({ scope }) => isPause && scope === column.scope)
        : mapped.columns.find((it) => it.role === role || it.field === ['from', 'to'][end]),
    );
  }

  /** One for each column that says who may be contacted. The two ends of a pause are one. */
  static ofColumns(mapped: MappedTable, options: Bans['options']): Bans[] {
    const starts = withRole(mapped, 'pausedFrom');
    return permissionsOf(mapped)
      .filter(({ role, scope }) => role !== 'pausedTo' || !starts.some((it) => it.scope === scope))
      .map((column) => new Bans(mapped, column, options));
  }

  verdictIn({ cells }: Row, column = this.column): Verdict {
    if (!column) return 'ban';
    const isFilled = (it?: Column) => !!it && verdictOf(textOf(cells[it.position]), it) === 'ban';
    if (this.spanColumns.includes(column)) return this.spanColumns.some(isFilled) ? 'ban' : 'blank';
    const text = textOf(cells[column.position]);
    const key = column === this.column ? text : `${column.position} ${text}`;
    const verdict = this.verdicts.get(key) ?? verdictOf(text, column, this.options.answers);
    if (this.verdicts.size < MOST_REMEMBERED) this.verdicts.set(key, verdict);
    return verdict;
  }

  /** Takes a row's cell of its column. `others` share an address with the client, and only its bans. */
  take(
    row: Row,
    client: number,
    about: Pick<Ban, 'product' | 'channel'>,
    others: readonly number[] = [],
  ): void {
    const { column } = this;
    const verdict = this.verdictIn(row);
    this.knowsClients = true;
    this.permitted.set(client, Number(verdict === 'permit' || this.permitted.get(client) === 1));
    if (verdict === 'permit' || verdict === 'blank' || !column) return;
    const ban = {
      ...about,
      line: row.line,
      column,
      verdict,
      text: textOf(row.cells[column.position]),
      span: this.spanIn(row),
    };
    for (const each of [client, ...others]) this.all.push({ ...ban, client: each });
  }

  /** For a table that was added from outside, which need not list every client. */
  without(reinstated: ReadonlySet<number>): this {
    this.all = this.all.filter(({ client }) => !reinstated.has(client));
    this.knowsClients = false;
    return this;
  }

  /** Undefined for a row without dates. The rows of other clients help to tell day from month. */
  spanIn({ line, cells }: Row): number | undefined {
    const ends = this.spanColumns.map((it): Cell =>
      it && !isOpenEnded(textOf(cells[it.position])) ? cells[it.position] : '',
    );
    if (ends.every(isBlank)) return undefined;
    const place = (end: number) => () =>
      this.mapped.table.place(line, this.spanColumns[end]?.position);
    return this.days.push(...ends.map((cell, end) => this.dates.read(cell, place(end)))) - 2;
  }

  /** Once all rows are in: a test of a day for each span. A day that is not known passes. */
  spans(kind: 'date' | 'number'): (ban: Ban) => (day: number) => boolean {
    const days = Float64Array.from(this.days);
    this.dates.settle(days);
    return ({ span, line }) => {
      if (span === undefined || kind !== this.dates.kind) return () => true;
      const [from, to] = [days[span], days[span + 1]];
      if (from > to)
        throw problemAt(this.mapped.table.place(line), 'this opt-out ends before it starts.');
      return (day) => !(day < from || day > to);
    };
  }
}

const isOpenEnded = (text: string) =>
  saysNothing(text) ||
  isPlaceholderDate(text) ||
  /^(never|forever|permanent(ly)?|indefinite(ly)?|open|always|9999\b.*|.*\b9999)$/i.test(text);
