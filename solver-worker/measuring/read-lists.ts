// Reads exported lists and their control file back as a mailing.
import { counted } from '../analysis/words';
import { isSameFile } from '../files/same-file';
import { isBlank, textOf } from '../formats/input/cell';
import { DateColumn, isDate } from '../formats/input/dates';
import { NumberReader, untilMarksSettle } from '../formats/input/number-reader';
import { spell } from '../formats/input/number-text';
import { mismatchAt, problemAt, quote } from '../formats/input/problems';
import type { ReadOptions } from '../formats/read-options';
import { openTables } from '../formats/tables/open-table';
import { forEachRow, type Row, type Table } from '../formats/tables/table';
import { keyOf } from '../formats/tables/words';
import { valueKey } from '../model/categories';
import { UserError } from '../model/errors';
import { packTexts } from '../model/text-column';
import type { Watch } from '../model/watch';
import { householdKey, isHouseholdHeader, nameHouseholds, numberHouseholds } from './households';
import {
  HELD_OUT,
  labelsOf,
  MOST_TRAIT_VALUES,
  NOT_CHOSEN,
  numberTrait,
  SENT,
  STANDING_GROUPS,
  type Mailing,
  type Trait,
} from './mailing';

export interface ListPaths {
  readonly sent: readonly string[];
  readonly control: readonly string[];
}

export interface ListOptions extends Pick<ReadOptions, 'encoding' | 'dateOrder'>, Watch {
  /** The column that the control group was drawn by, if its name does not say "household". */
  readonly household?: string;
  /** Of the products that were sent, which no list states. */
  readonly fixedCost?: number;
}

const COLUMNS = {
  client: /^(client|customer)?(id)?$/,
  product: /^product$/,
  cost: /^cost$/,
  returns: /^(expected)?return$/,
  profit: /^(expected)?profit$/,
  channel: /^channel$/,
  date: /^date$/,
  alternative: /^alternative$/,
  standing: new RegExp(`^${keyOf(STANDING_GROUPS.header)}$`),
};

/** If more of the control group's shared households are split, it was drawn client by client. */
const MOST_SPLIT_HOUSEHOLDS = 0.1;

export async function readLists(
  { sent, control }: ListPaths,
  options: ListOptions = {},
): Promise<{ mailing: Mailing; notes: string[] }> {
  const distinct = (paths: readonly string[], others: readonly string[]) =>
    paths.filter(
      (path, at) => ![...paths.slice(0, at), ...others].some((it) => isSameFile(it, path)),
    );
  const lists = new Lists(options);
  // A pattern such as mail/*.csv takes in the control file too.
  for (const path of distinct(sent, control)) await lists.read(path, SENT);
  for (const path of distinct(control, [])) await lists.read(path, HELD_OUT);
  return lists.finish();
}

interface ListedOffer {
  readonly client: number;
  readonly product: string;
  readonly channel: string;
  /** NaN where the list does not say. */
  readonly cost: number;
  readonly returns: number;
}

/** A further column of the lists. It describes clients if it never varies within one. */
interface Carried {
  readonly header: string;
  readonly cells: (string | undefined)[];
  varies: boolean;
}

class Lists {
  private readonly clients = new Map<string, number>();
  private readonly group: number[] = [];
  private readonly offers: ListedOffer[] = [];
  private readonly carried = new Map<string, Carried>();
  private days: [first: number, last: number] = [Infinity, -Infinity];
  private isStanding = false;
  private shapeOfSent = '';

  constructor(private readonly options: ListOptions) {}

  async read(path: string, group: number): Promise<void> {
    const [table] = await openTables(path, this.options);
    const header = table?.head[0];
    if (!header) throw problemAt(path, 'it holds no list.');
    const headers = header.cells.map(textOf);
    const keys = headers.map(keyOf);
    // A carried column may share a name with one of the list's own, which all come after it.
    const columnOf = (role: keyof typeof COLUMNS) =>
      keys[role === 'client' ? 'findIndex' : 'findLastIndex'](
        (key) => key !== '' && COLUMNS[role].test(key),
      );
    const roles = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
    const at = Object.fromEntries(roles.map((role) => [role, columnOf(role)])) as Positions;
    if (at.client < 0) {
      throw mismatchAt(table.place(header.line), 'a column "Client"', quote(headers.join(', ')));
    }
    const others = [...keys.keys()]
      .filter((column) => !Object.values(at).includes(column))
      .map((column) => {
        const own = this.carried.get(keys[column]) ?? {
          header: headers[column],
          cells: [],
          varies: false,
        };
        this.carried.set(keys[column], own);
        return { column, own };
      });

    // A control file with less than the lists, such as bare IDs, does not say what its offers were.
    const stated = [at.product, at.channel, at.cost, Math.max(at.returns, at.profit)];
    const shape = stated.map((column) => column >= 0).join();
    const hasOffers = group === SENT || (at.standing < 0 && shape === this.shapeOfSent);
    if (group === SENT) this.shapeOfSent = shape;
    const numbers = new NumberReader();
    const dateCells = new Set<string>();
    const known = this.offers.length;
    const visit = (row: Row) => {
      const client = this.clientIn(table, row, at, group);
      for (const { column, own } of others) {
        const text = isBlank(row.cells[column]) ? '' : textOf(row.cells[column]);
        own.varies ||= (own.cells[client] ??= text) !== text;
      }
      if (!hasOffers) return;
      this.offers.push(offerIn(table, row, at, client, numbers));
      if (at.date >= 0 && group === SENT) dateCells.add(textOf(row.cells[at.date]));
    };
    await untilMarksSettle(
      () => {
        this.offers.length = known;
        return forEachRow(table, header.line, visit, this.options);
      },
      () => numbers.settle(() => (table.delimiter === ';' ? 'comma' : 'point')),
    );
    this.takeDates([...dateCells].filter(isDate), () => table.place(undefined, at.date));
  }

  finish(): { mailing: Mailing; notes: string[] } {
    const { group, isStanding, days } = this;
    if (!group.includes(SENT)) throw new UserError('The lists that were sent hold no client.');
    const offers = this.offers.sort((first, second) => first.client - second.client);
    const amounts = (key: 'cost' | 'returns') => {
      const values = Float64Array.from(offers, (offer) => offer[key]);
      return values.some(Number.isNaN) ? null : values;
    };
    const columns = [...this.carried.values()].filter(
      ({ varies, cells }) => !varies && group.every((_, client) => cells[client] !== undefined),
    );
    const { column, household, notes } = this.households(columns);
    const spellings = new Map<string, string>();
    const channelOf = (at: number) => {
      const { channel } = offers[at];
      if (!spellings.has(valueKey(channel))) spellings.set(valueKey(channel), channel);
      return spellings.get(valueKey(channel)) as string;
    };
    const mailing: Mailing = {
      clientIds: packTexts([...this.clients.keys()]),
      group: Uint8Array.from(group),
      ...{ isStanding, household },
      traits: columns.filter((it) => it !== column).flatMap(traitOf),
      offers: {
        client: Int32Array.from(offers, ({ client }) => client),
        product: labelsOf(offers.length, (at) => offers[at].product),
        channel: labelsOf(offers.length, channelOf),
        cost: amounts('cost'),
        returns: amounts('returns'),
      },
      fixedCost: this.options.fixedCost ?? 0,
      days: days[0] <= days[1] ? days : null,
    };
    return { mailing, notes };
  }

  private clientIn(table: Table, { line, cells }: Row, at: Positions, listGroup: number): number {
    const id = textOf(cells[at.client]);
    if (id === '') throw mismatchAt(table.place(line, at.client), 'a client ID', 'nothing');
    const isStandingFile = at.standing >= 0 && listGroup === HELD_OUT;
    const standing = isStandingFile ? textOf(cells[at.standing]) : '';
    this.isStanding ||= isStandingFile;
    const group = standing === STANDING_GROUPS.notChosen ? NOT_CHOSEN : listGroup;
    let client = this.clients.get(id);
    if (client === undefined) this.clients.set(id, (client = this.group.push(group) - 1));
    if (this.group[client] === group) return client;
    throw problemAt(
      table.place(line, at.client),
      `client ${quote(id)} is both in a list that was sent and in the control group. Are these the files of one export?`,
    );
  }

  private takeDates(cells: string[], place: () => string): void {
    const dates = new DateColumn(this.options);
    const days = Float64Array.from(cells, (cell) => dates.read(cell, place));
    dates.settle(days);
    for (const day of days) this.days = [Math.min(this.days[0], day), Math.max(this.days[1], day)];
  }

  /** The lists do not say how the control group was drawn, but whole households show it. */
  private households(columns: Carried[]) {
    const { group } = this;
    const named = this.options.household;
    const keysOf =
      ({ cells }: Carried) =>
      (client: number) =>
        householdKey(cells[client] ?? '');
    const column = columns.find((it) =>
      named === undefined
        ? isHouseholdHeader(it.header) && nameHouseholds(group.length, keysOf(it))
        : keyOf(it.header) === keyOf(named),
    );
    if (!column && named !== undefined) {
      throw new UserError(
        `Not all the lists have a column "${named}" with one value for each client.`,
      );
    }
    if (!column) return { column, household: null, notes: [] };
    const household = numberHouseholds(group.length, keysOf(column));
    const [held, others] = [0, 1].map(() => new Int32Array(group.length));
    household.forEach((home, client) => (group[client] === HELD_OUT ? held : others)[home]++);
    const shared = household.filter(
      (home, at) => group[at] === HELD_OUT && held[home] + others[home] > 1,
    );
    const split = shared.filter((home) => others[home] > 0).length;
    const isWhole = named !== undefined || split <= MOST_SPLIT_HOUSEHOLDS * shared.length;
    const note = `Of the control group, ${counted(split, 'client')} shared a household with someone who was sent to. What they saw there makes the lift look smaller.`;
    return { column, household: isWhole ? household : null, notes: split > 0 ? [note] : [] };
  }
}

type Positions = Record<keyof typeof COLUMNS, number>;

function offerIn(
  table: Table,
  { line, cells }: Row,
  at: Positions,
  client: number,
  numbers: NumberReader,
): ListedOffer {
  const amount = (column: number, meaning: string) =>
    column < 0
      ? NaN
      : numbers.read(cells[column], 'signed', {
          place: () => table.place(line, column),
          meaning: () => meaning,
        });
  const cost = amount(at.cost, 'the cost');
  const returns =
    at.returns >= 0
      ? amount(at.returns, 'the expected return')
      : cost + amount(at.profit, 'the expected profit');
  return {
    client,
    product: textOf(cells[at.product]),
    channel: textOf(cells[at.channel]),
    cost,
    returns,
  };
}

function traitOf({ header: name, cells }: Carried): Trait[] {
  const few = labelsOf(cells.length, (client) => cells[client] ?? '', MOST_TRAIT_VALUES);
  if (few) return [{ name, ...few }];
  const numbers = new Float64Array(cells.length);
  for (const [client, cell] of cells.entries()) {
    const spelling = cell ? spell(cell) : { point: NaN, comma: NaN };
    if (!spelling) return [];
    numbers[client] = Number.isNaN(spelling.point) ? spelling.comma : spelling.point;
  }
  return [numberTrait(name, numbers)];
}
