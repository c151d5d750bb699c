// Holds clients as they are read, when nobody knows yet how many there will be.
import { allocateInstance, type Instance } from '../../model/instance';
import { packTexts } from '../../model/text-column';
import { fitsInMemory, LIMITS, requireWithinLimits, tooLargeForMemory } from '../limits';

/** The pages, and the instance that they are copied into. */
const BYTES_PER_CELL = 41;
const PAGE_BITS = 16;
const PAGE_SIZE = 1 << PAGE_BITS;
/** V8 makes a substring of this length a view, which would keep the whole file in memory. */
const SHORTEST_VIEW = 13;

/** Numbers by index, NaN until set. It grows by pages, so nothing is ever copied to make room. */
export class PagedNumbers {
  private readonly pages: (Float64Array | undefined)[] = [];

  get(index: number): number {
    return this.pages[index >> PAGE_BITS]?.[index & (PAGE_SIZE - 1)] ?? NaN;
  }

  set(index: number, value: number): void {
    const page = (this.pages[index >> PAGE_BITS] ??= new Float64Array(PAGE_SIZE).fill(NaN));
    page[index & (PAGE_SIZE - 1)] = value;
  }
}

export class ClientStore {
  readonly ids: string[] = [];
  /** Per client. */
  readonly contactLimit = new PagedNumbers();
  /** Per cell. An offer without a return is not allowed. */
  readonly returns = new PagedNumbers();
  readonly cost = new PagedNumbers();
  readonly value = new PagedNumbers();
  readonly eligible = new PagedNumbers();
  private readonly byId = new Map<string, number>();
  private byLowerCase: Map<string, number | undefined> | null = null;

  constructor(readonly products: number) {}

  find(id: string): number | undefined {
    return this.byId.get(id);
  }

  /** For a second table, once all clients are known. IDs that differ only in case stay apart. */
  findInAnyCase(id: string): number | undefined {
    if (!this.byLowerCase) {
      const index = (this.byLowerCase = new Map<string, number | undefined>());
      this.ids.forEach((known, client) => {
        const key = known.toLowerCase();
        index.set(key, index.has(key) ? undefined : client);
      });
    }
    return this.byLowerCase.get(id.toLowerCase());
  }

  add(id: string, place: () => string): number {
    const clients = this.ids.length + 1;
    if (clients > LIMITS.clients || clients * this.products > LIMITS.cells) {
      requireWithinLimits(place(), clients, this.products, 'at least ');
    }
    if (!fitsInMemory(clients * this.products * BYTES_PER_CELL)) throw tooLargeForMemory(place());
    const copy = id.length < SHORTEST_VIEW ? id : Buffer.from(id).toString();
    this.byId.set(copy, clients - 1);
    return this.ids.push(copy) - 1;
  }

  /** An instance with its clients filled in, and zeros for its products. */
  toInstance(hurdle: number, defaultLimit: number): Instance {
    const { ids, products } = this;
    const instance = allocateInstance(ids.length, products, hurdle);
    const { cost, returns, eligible, contactLimit } = instance;
    for (let cell = 0; cell < returns.length; cell++) {
      const gain = this.returns.get(cell);
      if (Number.isNaN(gain)) {
        eligible[cell] = 0;
      } else {
        returns[cell] = gain;
        cost[cell] = this.cost.get(cell);
      }
    }
    for (let client = 0; client < ids.length; client++) {
      const limit = this.contactLimit.get(client);
      contactLimit[client] = Number.isNaN(limit) ? defaultLimit : limit;
    }
    const onlyNumbered = ids.every((id, client) => id === String(client + 1));
    return { ...instance, clientIds: onlyNumbered ? null : packTexts(ids) };
  }
}
