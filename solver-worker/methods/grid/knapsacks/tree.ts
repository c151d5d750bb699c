import { NodeQueue } from '../../branch-and-price/node-queue';
import { KNAPSACKS } from '../tuning';
import type { Bundle, BundleGoal } from './bundle';
import { FREE, MADE, REFUSED, type CoreProblem, type Node } from './node';

/** Per offer and fixing: how far the bound has fallen for each unit that the offer's share moved. */
export class PseudoCosts {
  private readonly totals: Float64Array;
  private readonly counts: Float64Array;
  /** Per unit of cost, over all offers: the guess for one that was never branched on. */
  private readonly overall = { total: 0, count: 0 };

  constructor(private readonly core: CoreProblem) {
    this.totals = new Float64Array(2 * core.cost.length);
    this.counts = new Float64Array(2 * core.cost.length);
  }

  record(offer: number, fixing: number, share: number, fall: number): void {
    if (!Number.isFinite(fall)) return;
    const perShare = Math.max(fall, 0) / Math.max(Math.abs(fixing - share), 0.05);
    this.totals[2 * offer + fixing] += perShare;
    this.counts[2 * offer + fixing]++;
    this.overall.total += perShare / this.sizeOf(offer);
    this.overall.count++;
  }

  /** The free offer whose two branches should lower the bound the most, or -1. */
  choose({ fixings }: Node, shares: Float64Array): number {
    const { totals, counts, overall } = this;
    const mean = overall.total / overall.count || 1;
    let [choice, highest] = [-1, -1];
    for (let offer = 0; offer < fixings.length; offer++) {
      if (fixings[offer] !== FREE) continue;
      const guess = mean * this.sizeOf(offer);
      const down = (totals[2 * offer] + guess) / (counts[2 * offer] + 1);
      const up = (totals[2 * offer + 1] + guess) / (counts[2 * offer + 1] + 1);
      const score = down * up * (shares[offer] + 1e-9) * (1 - shares[offer] + 1e-9);
      if (score <= highest) continue;
      choice = offer;
      highest = score;
    }
    return choice;
  }

  private sizeOf(offer: number): number {
    return this.core.cost[offer] || 1;
  }
}

/** Branches on single offers, best bound first. */
export class Tree {
  /** The last node that was branched on. */
  latest: Node;
  private readonly open = new NodeQueue();
  /** The subtree being searched depth first. Its nodes all carry the bound of its root. */
  private readonly plunge = new NodeQueue();

  constructor(
    root: Node,
    private readonly bundle: Bundle,
    private readonly pseudoCosts: PseudoCosts,
    private readonly goal: BundleGoal,
  ) {
    this.latest = root;
    this.open.add(root.bound, () => this.explore(root.copy()));
  }

  /** No plan under the root earns more. */
  get bound(): number {
    return Math.max(this.open.bound, this.plunge.openBound);
  }

  get isFinished(): boolean {
    return Math.max(this.open.openBound, this.plunge.openBound) <= this.goal.cutoff();
  }

  exploreNext(): void {
    (this.plunge.size > 0 ? this.plunge : this.open).runNext();
  }

  private explore(node: Node, plungeBound?: number): void {
    const { open, bundle, goal, pseudoCosts } = this;
    if (!bundle.tighten(node, goal)) return open.close(node.bound);
    this.latest = node;
    this.fixByPenalties(node);
    const shares = node.shares();
    const offer = pseudoCosts.choose(node, shares);
    if (offer < 0) return open.close(bundle.settle(node, goal));

    const plunges = plungeBound !== undefined || open.size * node.bytes > KNAPSACKS.mostTreeBytes;
    const ownPlungeBound = plunges ? (plungeBound ?? node.bound) : undefined;
    const share = shares[offer];
    for (const fixing of share > 0.5 ? [REFUSED, MADE] : [MADE, REFUSED]) {
      (plunges ? this.plunge : open).add(ownPlungeBound ?? node.bound, () => {
        const child = node.copy();
        child.fixings[offer] = fixing;
        this.explore(child, ownPlungeBound);
        pseudoCosts.record(offer, fixing, share, node.bound - Math.max(child.bound, goal.cutoff()));
      });
    }
  }

  /** Fixes each offer whose other choice would take the bound to the cutoff. */
  private fixByPenalties({ fixings }: Node): void {
    const { penalties, preferred, centreBound } = this.bundle;
    const cutoff = this.goal.cutoff();
    for (let offer = 0; offer < fixings.length; offer++) {
      if (fixings[offer] !== FREE || centreBound - penalties[offer] > cutoff) continue;
      fixings[offer] = preferred[offer];
      this.open.close(centreBound - penalties[offer]);
    }
  }
}
