// Reads what the rows of one table say of offers, whether it is long, wide or ranked.
import { describeCell, isBlank, textOf, type Cell } from '../../input/cell';
import { fromPercent } from '../../input/hurdle';
import type { NumberKind, NumberReader, Origin } from '../../input/number-reader';
import { mismatchAt, problemAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import { withRole, type Column, type MappedTable } from '../mapped-table';
import { GAINS, PERMISSION_ROLES, type ColumnRole } from '../schema';
import { saysEverything, saysNothing, yesOrNo } from '../words/cells';
import type { AttributeColumn } from './attribute-column';
import type { Gathered } from './gathered';
import { PagedIndexes, type PagedNumbers } from './growing';
import { AMOUNTS, type Amount, type OfferOrder } from './offer-store';
import { isTotalLabel } from './report-rows';

interface AmountColumn {
  readonly amount: Amount;
  readonly position: number;
  readonly kind: NumberKind;
  readonly inPercent: boolean;
  /** A number in this range needs no further look. */
  readonly least: number;
  readonly most: number;
  readonly values: PagedNumbers;
}

/** Where a row has one offer: a long row has one such slot, and a wide row one per product. */
export interface Slot {
  /** One of the two is `ABSENT`. */
  readonly product: number;
  readonly productColumn: number;
  /** The column that makes the offer possible. */
  readonly gain: number;
  readonly eligible: number;
  readonly amounts: readonly AmountColumn[];
  readonly attributes: readonly { position: number; values: AttributeColumn }[];
  /** A rule names one of those. It may name a value that only a forbidden offer has. */
  readonly isFiltered: boolean;
}

const ABSENT = -1;
const EVERY = -2;
const PLAIN_AMOUNT = 1e12;
const MOST_SPELLINGS = 100_000;

function kindOf(amount: Amount, { isSigned }: Column): NumberKind {
  if (amount !== 'probability') return amount === 'cost' ? 'amount' : 'signed';
  return isSigned ? 'uplift' : 'probability';
}

const mayRepeat = ({ role }: Column) =>
  role === 'attribute' || PERMISSION_ROLES.some((it) => it === role);

function groupBy<Key>(
  columns: readonly Column[],
  keyOf: (column: Column) => Key,
): Map<Key, Column[]> {
  const groups = new Map<Key, Column[]>();
  for (const column of columns)
    if (!groups.get(keyOf(column))?.push(column)) groups.set(keyOf(column), [column]);
  return groups;
}

export class OfferRows implements Origin {
  private readonly slots: Slot[];
  private readonly slotOfProduct = new Map<number, Slot>();
  private readonly numbers: NumberReader;
  private readonly knownProducts = new Map<Cell | undefined, number>();
  /** For a table that adds to offers: the line that has done so for each. */
  private readonly joinedAt = new PagedIndexes();
  private lastProductCell: Cell | undefined;
  private lastProduct: number | undefined;
  private line = 0;
  private column: number | undefined;
  private product = 0;
  private amount: Amount = 'cost';
  readonly place = () => this.mapped.table.place(this.line, this.column);

  constructor(
    readonly mapped: MappedTable,
    private readonly gathered: Gathered,
  ) {
    const { layout, numbersOf } = gathered.reading;
    this.numbers = numbersOf(mapped.table);
    const ranks = withRole(mapped, 'product');
    const byRole = groupBy(mapped.columns, ({ role }) => role);
    const ofRank = (rank: number) =>
      [...byRole.values()].flatMap((all) =>
        mayRepeat(all[0]) ? all : all[all.length === ranks.length ? rank : 0],
      );
    const byProduct = groupBy(mapped.columns, ({ product }) =>
      product === undefined ? EVERY : (layout.catalogue.find(product) ?? ABSENT),
    );
    // A column that names the product wins over one that holds for all products.
    const ofProduct = (product: number) => [
      ...(byProduct.get(product) ?? []),
      ...(byProduct.get(EVERY) ?? []),
    ];
    const slots =
      ranks.length > 0
        ? ranks.map(({ position }, rank) => this.slotOf(ABSENT, position, ofRank(rank)))
        : layout.catalogue.names.map((_, product) =>
            this.slotOf(product, ABSENT, ofProduct(product)),
          );
    // Where only the offers name the products, a table of clients holds for whichever they name.
    if (slots.length === 0) slots.push(this.slotOf(EVERY, ABSENT, mapped.columns));
    this.slots = slots.filter(
      (it) => it.amounts.length + it.attributes.length > 0 || it.eligible !== ABSENT,
    );
    for (const slot of this.slots) this.slotOfProduct.set(slot.product, slot);
  }

  get isEmpty(): boolean {
    return this.slots.length === 0;
  }

  /** The columns that are read as plain numbers and as nothing else. */
  get numeric() {
    const positions = this.slots.flatMap(({ amounts }) => amounts.map(({ position }) => position));
    return { columns: [...new Set(positions)], numbers: this.numbers };
  }

  /** The one offer of each row of a long table, if an amount alone decides whether it is allowed. */
  get longSlot(): Slot | undefined {
    return this.slots.find(
      ({ productColumn, eligible, gain, amounts }, _, all) =>
        all.length === 1 &&
        productColumn !== ABSENT &&
        eligible === ABSENT &&
        amounts.some(({ position }) => position === gain),
    );
  }

  meaning(): string {
    return `the ${this.amount} of ${quote(this.gathered.catalogue.names[this.product])}`;
  }

  /** Names the cell that has, or would have had, an amount of an offer. */
  placeOf(line: number, product: number, amount?: Amount): string {
    const slot =
      this.slotOfProduct.get(product) ?? (this.slots.length === 1 ? this.slots[0] : undefined);
    const column = amount
      ? slot?.amounts.find((it) => it.amount === amount)
      : withRole(this.mapped, 'client')[0];
    return this.mapped.table.place(line, column?.position);
  }

  /** A client's subtotal in the long layout has its label where the product should be. */
  isTotal(row: Row): boolean {
    const position = this.slots[0]?.productColumn ?? ABSENT;
    if (position === ABSENT || this.knownProduct(row.cells[position]) !== undefined) return false;
    const { layout, notes } = this.gathered.reading;
    const label = textOf(row.cells[position]);
    if (!isTotalLabel(label) || layout.catalogue.isExactName(label)) return false;
    notes.leaveOut(this.mapped.table, 'total', row, label);
    return true;
  }

  /** The product of a long row, and otherwise -1. */
  productOf({ cells }: Row): number {
    const isPlain = this.slots.length === 1;
    return isPlain ? Math.max(ABSENT, this.productIn(this.slots[0], cells)) : ABSENT;
  }

  /** Adds the row's offers to the store. A blank return forbids an offer, which then takes no room. */
  add({ line, cells }: Row, client: number): void {
    const { slots } = this;
    const { offers } = this.gathered;
    this.line = line;
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at];
      if (slot.gain === ABSENT) continue;
      const gain = cells[slot.gain];
      const isOffered = typeof gain === 'number' || !isBlank(gain);
      if (!isOffered && slots.length > 1) continue;
      const product = this.productIn(slot, cells);
      if (!isOffered) continue;
      const isAllowed = this.isAllowed(slot, cells);
      if (!isAllowed && !slot.isFiltered) continue;
      const row = offers.add(client, product, line, this.place);
      if (!isAllowed) offers.allowed.set(row, 0);
      this.fill(row, isAllowed ? slot : { ...slot, amounts: [] }, cells);
    }
  }

  /** Adds what the row says to the client's offers that another table has made. */
  join(
    { line, cells }: Row,
    client: number,
    { starts, rows, products }: OfferOrder,
    hasAlternatives = false,
  ): void {
    const { offers } = this.gathered;
    this.line = line;
    const named = this.slots.filter(
      (it) =>
        it.product === ABSENT && (this.slots.length === 1 || !isBlank(cells[it.productColumn])),
    );
    const own = named.map((slot) => this.productIn(slot, cells));
    for (let at = starts[client]; at < starts[client + 1]; at++) {
      const slot =
        named[own.indexOf(products[at])] ??
        this.slotOfProduct.get(products[at]) ??
        this.slotOfProduct.get(EVERY);
      if (!slot || !this.isSameOffer(rows[at], slot, cells, hasAlternatives)) continue;
      this.product = products[at];
      const earlier = this.joinedAt.get(rows[at]);
      if (earlier >= 0)
        throw duplicateOffer(this, line, this.gathered, client, this.product, `in row ${earlier}`);
      this.joinedAt.set(rows[at], line);
      if (this.isAllowed(slot, cells)) this.fill(rows[at], slot, cells, true);
      else offers.allowed.set(rows[at], 0);
    }
  }

  /** Of the `columns` that have one role, the first counts. */
  private slotOf(product: number, productColumn: number, columns: readonly Column[]): Slot {
    const { mapped, gathered } = this;
    const columnOf = (role: ColumnRole) => columns.find((it) => it.role === role);
    const amounts = AMOUNTS.flatMap((amount) => {
      const column = columnOf(amount);
      if (!column) return [];
      const inPercent = amount === 'probability' && !!column.isPercent;
      const values = gathered.offers.amounts[amount];
      const kind = kindOf(amount, column);
      const most = inPercent ? -Infinity : amount === 'probability' ? 1 : PLAIN_AMOUNT;
      const least = kind === 'signed' || kind === 'uplift' ? -most : 0;
      return { amount, position: column.position, kind, inPercent, least, most, values };
    });
    const described = columns
      .filter((it) => it.level === 'offer' && (mayRepeat(it) || columnOf(it.role) === it))
      .sort((a, b) => a.position - b.position);
    return {
      product,
      productColumn,
      gain:
        (GAINS.map(columnOf).find(Boolean) ?? columns.find(({ isGoal }) => isGoal))?.position ??
        ABSENT,
      isFiltered: described.some(({ isNamed }) => isNamed),
      eligible: columnOf('eligible')?.position ?? ABSENT,
      amounts,
      attributes: described.map((it) => ({
        position: it.position,
        values: gathered.attribute(mapped, it, 'offer'),
      })),
    };
  }

  /** Undefined until a row has named the product in this very way. */
  knownProduct(cell: Cell | undefined): number | undefined {
    if (cell !== this.lastProductCell || this.lastProduct === undefined) {
      this.lastProductCell = cell;
      this.lastProduct = this.knownProducts.get(cell);
    }
    return this.lastProduct;
  }

  private productIn({ product, productColumn }: Slot, cells: Row['cells']): number {
    if (productColumn === ABSENT) return (this.product = product);
    const cell = cells[productColumn];
    let found = this.knownProduct(cell);
    if (found === undefined) {
      this.column = productColumn;
      found = this.gathered.catalogue.require(cell, this.place);
      if (typeof cell !== 'object' && this.knownProducts.size < MOST_SPELLINGS)
        this.knownProducts.set(cell, found);
    }
    return (this.product = found);
  }

  private isAllowed({ eligible }: Slot, cells: Row['cells']): boolean {
    if (eligible === ABSENT) return true;
    this.column = eligible;
    const text = textOf(cells[eligible]);
    const isYes =
      isBlank(text) || saysNothing(text)
        ? false
        : (yesOrNo(text) ?? (saysEverything(text) || undefined));
    if (isYes === undefined)
      throw mismatchAt(this.place(), 'yes or no', describeCell(cells[eligible]));
    return isYes;
  }

  /** Where both tables have a channel, a date or what else tells offers apart, those must agree. */
  private isSameOffer(
    row: number,
    { attributes }: Slot,
    cells: Row['cells'],
    hasAlternatives: boolean,
  ): boolean {
    return attributes.every(({ position, values }) => {
      const { role } = values.column;
      const isShared =
        values.mapped !== this.mapped &&
        (role === 'channel' || role === 'date' || (hasAlternatives && role === 'attribute'));
      return !isShared || values.matches(row, cells[position], this.place);
    });
  }

  private fill(
    row: number,
    { amounts, attributes }: Slot,
    cells: Row['cells'],
    keepsOwn = false,
  ): void {
    for (let at = 0; at < amounts.length; at++) {
      const { amount, position, kind, inPercent, least, most, values } = amounts[at];
      const cell = cells[position];
      if (typeof cell === 'number' && cell >= least && cell <= most && !keepsOwn) {
        values.set(row, cell + 0);
        continue;
      }
      if (isBlank(cell) || (keepsOwn && !Number.isNaN(values.get(row)))) continue;
      this.column = position;
      this.amount = amount;
      values.set(row, inPercent ? this.percentIn(cell, kind) : this.numbers.read(cell, kind, this));
    }
    for (let at = 0; at < attributes.length; at++) {
      this.column = attributes[at].position;
      attributes[at].values.set(row, cells[this.column], this.place);
    }
  }

  private percentIn(cell: Cell, kind: NumberKind): number {
    if (typeof cell !== 'number' && textOf(cell).includes('%'))
      return this.numbers.read(cell, kind, this);
    const percent = this.numbers.read(cell, 'signed', this);
    this.numbers.read(kind === 'uplift' ? Math.abs(percent) : percent, 'percentage', this);
    return fromPercent(percent);
  }
}

export function duplicateOffer(
  table: OfferRows,
  line: number,
  { ids, catalogue }: Gathered,
  client: number,
  product: number,
  where: string,
) {
  const what = `offer of ${quote(catalogue.names[product])} to ${quote(ids.labelOf(client))}`;
  const advice =
    'Two offers of one product must differ in a Channel, a Date or another column that describes them.';
  return problemAt(
    table.placeOf(line, product),
    `duplicate ${what}: it is also ${where}. ${advice}`,
  );
}
