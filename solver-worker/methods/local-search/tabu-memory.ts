/** Steps that clients may not take for a while. Gaining or losing one product names it twice. */
export class TabuMemory {
  private readonly lastIteration = new Map<number, number>();
  private iteration = 0;

  /** A step stays tabu for the rest of its iteration and for `tenure` more. */
  constructor(
    private readonly products: number,
    private readonly tenure: number,
  ) {}

  forbid(client: number, left: number, joined = left): void {
    this.lastIteration.set(this.key(client, left, joined), this.iteration + this.tenure);
  }

  forbids(client: number, left: number, joined = left): boolean {
    return this.lastIteration.has(this.key(client, left, joined));
  }

  nextIteration(): void {
    this.iteration++;
    this.lastIteration.forEach((last, key) => {
      if (last < this.iteration) this.lastIteration.delete(key);
    });
  }

  private key(client: number, left: number, joined: number): number {
    return (client * this.products + left) * this.products + joined;
  }
}
