// Holds the offers as they are read, in memory that follows the rows kept, and then lays them out.
import {
  allocateInstance,
  allocateSparseInstance,
  NO_CONTACT_LIMIT,
  type Instance,
} from '../../../model/instance';
import { sharedInt32 } from '../../../model/shared-array';
import { fitsInMemory, LIMITS, requireAtMost, tooLargeForMemory } from '../../limits';
import { Lines, PagedIndexes, PagedNumbers } from './growing';
import { RowClients } from './row-clients';

export const AMOUNTS = ['cost', 'return', 'profit', 'probability', 'value'] as const;
export type Amount = (typeof AMOUNTS)[number];

/** The pages, the two orders, and the instance that they are copied into. */
const BYTES_PER_OFFER = 57;
const ROWS_BETWEEN_CHECKS = 1 << 16;
/** A full grid is the faster layout, and worth its empty cells up to here. */
const GRID = { mostCellsPerOffer: 4, smallCells: 100_000 };
const SHORT_RUN = 24;
/** Memory that is reserved costs nothing until it is written. */
const SPARE_ROOM = 1.15;

/** The rows by client and then product: client `i` has `rows[starts[i]..starts[i + 1]]`. */
export interface OfferOrder {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  /** Of each of `rows`. */
  readonly products: Int32Array;
}

export class OfferStore {
  count = 0;
  readonly client = new RowClients();
  readonly product = new PagedIndexes();
  readonly line = new Lines();
  /** NaN where its tables are silent. */
  readonly amounts: Record<Amount, PagedNumbers> = {
    cost: new PagedNumbers(),
    return: new PagedNumbers(),
    profit: new PagedNumbers(),
    probability: new PagedNumbers(),
    value: new PagedNumbers(),
  };
  /** 0 for a row that another table forbids. */
  readonly allowed = new PagedIndexes();
  /** The instance has the rows' costs and returns already, with NaN where they are silent. */
  isHandedOver = false;
  /** Most tables are sorted by client and product already, which saves whole passes. */
  private isInOrder = true;
  private lastClient = 0;
  private lastProduct = -1;
  private hasRepeatInTurn = false;

  /** False if it is certain that no client has two rows of one product. */
  get mayRepeat(): boolean {
    return this.hasRepeatInTurn || !this.isInOrder;
  }

  add(client: number, product: number, line: number, place: () => string): number {
    const row = this.count++;
    if (row % ROWS_BETWEEN_CHECKS === 0 || row >= LIMITS.offers) this.requireRoom(place);
    if (client < this.lastClient || (client === this.lastClient && product < this.lastProduct))
      this.isInOrder = false;
    if (client === this.lastClient && product === this.lastProduct) this.hasRepeatInTurn = true;
    this.lastClient = client;
    this.lastProduct = product;
    this.client.push(client);
    this.product.set(row, product);
    this.line.push(row, line);
    return row;
  }

  /** As `add`, for some rows at once. Gives the first of them. */
  addAll(
    clients: Int32Array,
    products: Int32Array,
    lines: Int32Array,
    place: () => string,
  ): number {
    const first = this.count;
    this.count += clients.length;
    this.requireRoom(place);
    let { lastClient, lastProduct, isInOrder } = this;
    for (let at = 0; at < clients.length && isInOrder; at++) {
      const step = clients[at] - lastClient || products[at] - lastProduct;
      if (step < 0) isInOrder = false;
      if (step === 0) this.hasRepeatInTurn = true;
      lastClient = clients[at];
      lastProduct = products[at];
    }
    [this.lastClient, this.lastProduct, this.isInOrder] = [lastClient, lastProduct, isInOrder];
    for (let at = 0; at < clients.length; at++) this.client.push(clients[at]);
    this.product.setAll(first, products);
    this.line.pushAll(first, lines);
    return first;
  }

  /** If about this many rows come, and all in order, their columns become the instance's own. */
  reserve(expected: number): void {
    const rows = Math.min(LIMITS.offers, SPARE_ROOM * expected);
    if (!this.isInOrder || !fitsInMemory(rows * BYTES_PER_OFFER)) return;
    for (const column of [this.product, ...Object.values(this.amounts)]) column.reserve(rows);
  }

  private requireRoom(place: () => string): void {
    requireAtMost(place, this.count, 'offers');
    if (!fitsInMemory(this.count * BYTES_PER_OFFER)) throw tooLargeForMemory(place());
  }

  /** Offers of one product to one client keep the order of their rows. */
  sort(clients: number): OfferOrder {
    const { count } = this;
    const starts = this.client.starts(clients);
    const rows = new Int32Array(count);
    if (this.isInOrder) {
      for (let row = 0; row < count; row++) rows[row] = row;
      return { starts, rows, products: this.product.first(count) };
    }
    const [next, products] = [starts.slice(), sharedInt32(count)];
    for (let row = 0; row < count; row++) {
      const at = next[this.client.get(row)]++;
      rows[at] = row;
      products[at] = this.product.get(row);
    }
    for (let client = 0; client < clients; client++) {
      sortRun(products, rows, starts[client], starts[client + 1]);
    }
    return { starts, rows, products };
  }

  /** An instance under no rule, with its offers in place but their amounts still to be settled. */
  layOut(order: OfferOrder, products: number, hasAlternatives: boolean) {
    const { starts, rows } = order;
    const clients = starts.length - 1;
    const cells = clients * products;
    const isDense = cells <= Math.max(GRID.smallCells, GRID.mostCellsPerOffer * this.count);
    const isGrid = !hasAlternatives && isDense && cells <= LIMITS.cells;
    const instance = isGrid
      ? emptyGrid(clients, products)
      : {
          ...allocateSparseInstance(clients, products, this.count),
          index: { starts, product: order.products },
        };
    if ((!isGrid || cells === this.count) && this.isInOrder && this.allowed.isEmpty) {
      const [cost, returns] = [this.amounts.cost, this.amounts.return];
      if (isGrid) instance.eligible.fill(1);
      const own = {
        cost: cost.isEmpty ? instance.cost : cost.first(this.count),
        returns: returns.isEmpty ? instance.returns : returns.first(this.count),
      };
      this.isHandedOver = !cost.isEmpty && !returns.isEmpty;
      return { instance: { ...instance, ...own }, offerOfRow: rows };
    }
    const offerOfRow = new Int32Array(this.count);
    for (let client = 0; client < clients; client++) {
      for (let at = starts[client]; at < starts[client + 1]; at++) {
        const offer = isGrid ? client * products + order.products[at] : at;
        offerOfRow[rows[at]] = offer;
        instance.eligible[offer] = this.allowed.get(rows[at]) === 0 ? 0 : 1;
      }
    }
    return { instance, offerOfRow };
  }
}

function emptyGrid(clients: number, products: number): Instance {
  const grid = allocateInstance(clients, products, 0);
  grid.eligible.fill(0);
  grid.budget.fill(Infinity);
  grid.contactLimit.fill(NO_CONTACT_LIMIT);
  return { ...grid, hurdle: null };
}

/** A stable sort of both arrays by the first. */
function sortRun(keys: Int32Array, rows: Int32Array, from: number, to: number): void {
  let sorted = from + 1;
  while (sorted < to && keys[sorted - 1] <= keys[sorted]) sorted++;
  if (to - sorted > SHORT_RUN) {
    const packed = Float64Array.from(
      keys.subarray(from, to),
      (key, at) => key * 2 ** 32 + rows[from + at],
    ).sort();
    packed.forEach((both, at) => {
      keys[from + at] = Math.floor(both / 2 ** 32);
      rows[from + at] = both % 2 ** 32;
    });
    return;
  }
  for (let next = sorted; next < to; next++) {
    const key = keys[next];
    const row = rows[next];
    let at = next;
    for (; at > from && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      rows[at] = rows[at - 1];
    }
    keys[at] = key;
    rows[at] = row;
  }
}
