import type { ProductRules } from '../draft';

/** A product's offers that have the same cost and return. */
interface OfferGroup {
  readonly cost: number;
  readonly returns: number;
  count: number;
}

/** Raises the return of each offer in turn, if the repair calls for it. */
export type Raise = (cost: number, returns: number) => number;

/** Returns are whole and far below this. */
const KEYS_PER_COST = 2 ** 16;

const keyOf = (cost: number, returns: number) => cost * KEYS_PER_COST + returns;

/**
 * Where a product's best `minOffers` offers miss the hurdle, raises their returns, the best first
 * and up to the highest return, until they meet it. It counts equal offers instead of keeping them.
 */
export class HurdleRepair {
  private readonly groups = new Map<number, OfferGroup>();

  constructor(
    private readonly rules: ProductRules,
    private readonly hurdle: number,
    private readonly highestReturn: number,
  ) {}

  /** Call this for every responder before starting a pass. */
  count(cost: number, returns: number): void {
    const group = this.groups.get(keyOf(cost, returns));
    if (group) group.count++;
    else this.groups.set(keyOf(cost, returns), { cost, returns, count: 1 });
  }

  startPass(): Raise {
    const owed = this.raisesByGroup();
    return (cost, returns) => {
      const left = owed.get(keyOf(cost, returns));
      if (!left) return returns;
      const raise = Math.min(left, this.highestReturn - returns);
      owed.set(keyOf(cost, returns), left - raise);
      return returns + raise;
    };
  }

  private surplusOf({ cost, returns }: OfferGroup): number {
    return returns - (1 + this.hurdle) * cost;
  }

  private bestOffers(): OfferGroup[] {
    let wanted = this.rules.minOffers;
    return [...this.groups.values()]
      .sort((first, second) => this.surplusOf(second) - this.surplusOf(first))
      .map((group) => {
        const count = Math.min(group.count, wanted);
        wanted -= count;
        return { ...group, count };
      });
  }

  /** How much return each group gains in all. */
  private raisesByGroup(): Map<number, number> {
    const best = this.bestOffers();
    const surplus = best.reduce((total, group) => total + group.count * this.surplusOf(group), 0);
    let shortfall = Math.max(0, Math.ceil((1 + this.hurdle) * this.rules.fixedCost - surplus));
    return new Map(
      best.map(({ cost, returns, count }) => {
        const raise = Math.min(shortfall, count * (this.highestReturn - returns));
        shortfall -= raise;
        return [keyOf(cost, returns), raise];
      }),
    );
  }
}
