/** The same array if it has room for `length` items, and otherwise a copy with room for twice that. */
export function withRoom<Items extends Int32Array | Float64Array>(
  items: Items,
  length: number,
): Items {
  if (length <= items.length) return items;
  const larger = new (items.constructor as new (length: number) => Items)(2 * length);
  larger.set(items);
  return larger;
}

/** A typed array that grows at its end. `items` is replaced as it does, and is longer than `length`. */
export class Growing<Items extends Int32Array | Float64Array> {
  items: Items;
  length = 0;

  constructor(private readonly type: new (length: number) => Items) {
    this.items = new type(1024);
  }

  /** Adds `count` zeros, and gives the place of the first. */
  extend(count: number): number {
    const start = this.length;
    const end = (this.length += count);
    if (end > this.items.length) this.enlarge();
    const { items } = this;
    for (let at = start; at < end; at++) items[at] = 0;
    return start;
  }

  push(value: number): void {
    if (++this.length > this.items.length) this.enlarge();
    this.items[this.length - 1] = value;
  }

  /** A copy of just its length, made by `allocate`. */
  copy(allocate = (length: number) => new this.type(length)): Items {
    const copy = allocate(this.length);
    copy.set(this.items.subarray(0, this.length));
    return copy;
  }

  private enlarge(): void {
    this.items = withRoom(this.items, this.length);
  }
}
