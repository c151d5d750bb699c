import type { Random } from '../../../model/random';
import { KNAPSACKS } from '../tuning';
import { Bundle, type BundleGoal } from './bundle';
import { Lagrangian } from './lagrangian';
import { Node, type Column, type CoreProblem } from './node';
import { PairSearch } from './pair-search';
import { PseudoCosts, Tree } from './tree';

export interface CoreGoal {
  /** Beside a plan of this profit, a bound at or below the result leaves nothing worth finding. */
  readonly cutoff: (profit: number) => number;
  /** The same for the tree, which may settle for a proof. */
  readonly target: (profit: number) => number;
  readonly shouldStop: () => boolean;
}

/** A way to search, and the work that it has spent in vain. */
interface Tactic {
  readonly share: number;
  readonly needsPlan: boolean;
  readonly run: () => void;
  work: number;
}

/** Searches a core: a tree for the bound, and dives and neighbourhoods for plans. */
export class BranchAndPrice {
  /** The best plan of the core so far. */
  profit = -Infinity;
  private columns: readonly Column[] = [];
  private readonly lagrangian: Lagrangian;
  private readonly bundle: Bundle;
  private readonly pairs: PairSearch;
  private readonly pseudoCosts: PseudoCosts;
  private readonly root: Node;
  private readonly tactics: Tactic[];
  private tree: Tree | null = null;
  private hasDived = false;

  /** `treeShare` is the tree's share of the work, against 1 for each other tactic. */
  constructor(
    private readonly core: CoreProblem,
    private readonly goal: CoreGoal,
    private readonly random: Random,
    { bound, treeShare }: { bound: number; treeShare: number },
  ) {
    this.lagrangian = new Lagrangian(core);
    this.bundle = new Bundle(core, this.lagrangian);
    this.pairs = new PairSearch(core, random);
    this.pseudoCosts = new PseudoCosts(core);
    this.root = Node.root(core, bound);
    this.tactics = [
      { share: treeShare, needsPlan: false, run: () => this.branch() },
      { share: 0.5, needsPlan: true, run: () => this.refillPair() },
      { share: 1, needsPlan: false, run: () => this.dive(this.tree?.latest ?? this.root) },
      { share: 1, needsPlan: true, run: () => this.searchAround(this.withProductsFreed()) },
      { share: 1, needsPlan: true, run: () => this.searchAround(this.withClientsFreed()) },
    ].map((tactic) => ({ ...tactic, work: 0 }));
  }

  get work(): number {
    return this.bundle.work + this.pairs.work;
  }

  /** No plan within the core earns more. */
  get bound(): number {
    return Math.max(this.tree?.bound ?? this.root.bound, this.profit);
  }

  /** Whether the bound has reached the target. */
  get isFinished(): boolean {
    return this.tree?.isFinished ?? this.root.bound <= this.goal.target(this.profit);
  }

  /** The best plan, as a flag per offer. */
  get made(): Uint8Array {
    const made = new Uint8Array(this.core.client.length);
    for (const { offers } of this.columns) for (const offer of offers) made[offer] = 1;
    return made;
  }

  /** Takes a plan that breaks no rule. */
  consider(made: Uint8Array): void {
    const { starts, fixedProfit, budget } = this.core;
    const columns = Array.from(budget, (_, product) => {
      const offers = [];
      for (let at = starts[product]; at < starts[product + 1]; at++) if (made[at]) offers.push(at);
      return this.lagrangian.columnOf(offers);
    });
    this.keepIfBest(
      columns,
      columns.reduce((sum, { margin }) => sum + margin, fixedProfit),
    );
  }

  /** Does a little more, by the tactic that is furthest behind its share. */
  step(): void {
    if (!this.hasDived) {
      this.hasDived = true;
      if (this.bundle.tighten(this.root, this.aim(KNAPSACKS.firstRounds))) this.dive(this.root);
      return;
    }
    // With one product, no part of a plan can be kept while another is searched.
    const usable = this.tactics.filter(({ needsPlan }) => !needsPlan || this.columns.length > 1);
    const tactic = usable.reduce((a, b) => (b.work / b.share < a.work / a.share ? b : a));
    const { work, profit } = this;
    tactic.run();
    if (this.profit === profit) tactic.work += this.work - work + 1;
  }

  private branch(): void {
    if (this.tree) return this.tree.exploreNext();
    this.bundle.tighten(this.root, this.aim(KNAPSACKS.rootRounds));
    const goal = { ...this.aim(KNAPSACKS.nodeRounds), cutoff: () => this.goal.target(this.profit) };
    this.tree = new Tree(this.root, this.bundle, this.pseudoCosts, goal);
  }

  /** Fixes one product after another to a column of its mix, and prices the rest again. */
  private dive(start: Node): void {
    const node = start.copy();
    const waiting = new Set(node.mixes.keys());
    // The first plan is worth having, however poor: the neighbourhoods need one.
    const goal = {
      ...this.aim(KNAPSACKS.diveRounds),
      ...(this.profit === -Infinity && { cutoff: () => -1 }),
    };
    while (this.bundle.tighten(node, goal) && !this.goal.shouldStop()) {
      let choice = { product: -1, column: 0, score: -Infinity };
      for (const product of waiting) {
        node.mixes[product].weights.forEach((weight, column) => {
          const score = weight * (1 + this.random.fraction());
          if (score > choice.score) choice = { product, column, score };
        });
      }
      if (choice.product < 0) return;
      node.fixProduct(choice.product, node.mixes[choice.product].columns[choice.column]);
      waiting.delete(choice.product);
    }
  }

  private searchAround(node: Node): void {
    const goal = this.aim(KNAPSACKS.nodeRounds);
    if (!this.bundle.tighten(node, goal)) return;
    this.dive(node);
    const tree = new Tree(node, this.bundle, new PseudoCosts(this.core), goal);
    for (let nodes = 0; nodes < KNAPSACKS.nodesPerNeighbourhood && !tree.isFinished; nodes++) {
      if (!this.goal.shouldStop()) tree.exploreNext();
    }
  }

  /** The best plan, but for a few products. */
  private withProductsFreed(): Node {
    const node = this.root.copy();
    const most = Math.min(KNAPSACKS.mostProductsFreed, this.columns.length - 1);
    const freed = this.drawProducts(this.random.integer(1, most));
    this.columns.forEach((column, j) => freed.includes(j) || node.fixProduct(j, column));
    return node;
  }

  /** The best plan, but for some clients, above all where the fractional plan disagrees with it. */
  private withClientsFreed(): Node {
    const { core, random, made } = this;
    const shares = (this.tree?.latest ?? this.root).shares();
    const chance = random.between(0, KNAPSACKS.mostClientsFreed);
    const isFreed = Uint8Array.from(core.room, () => +(random.fraction() < chance));
    shares.forEach((share, offer) => {
      const disagreement = Math.abs(made[offer] - share);
      if (disagreement > 0.05 && disagreement > random.fraction()) isFreed[core.client[offer]] = 1;
    });
    const node = this.root.copy();
    made.forEach((flag, offer) => isFreed[core.client[offer]] || (node.fixings[offer] = flag));
    return node;
  }

  private refillPair(): void {
    const { made } = this;
    const [first, second] = this.drawProducts(2);
    if (this.pairs.improve(made, [first, second])) this.consider(made);
  }

  /** Those whose unspent budget is worth more are likelier. */
  private drawProducts(count: number): number[] {
    const { budget, budgetPrices, cost } = this.core;
    const wastes = this.columns.map(({ offers }, product) => {
      const unspent = offers.reduce((left, offer) => left - cost[offer], budget[product]);
      return Math.max(unspent, 0) * budgetPrices[product];
    });
    const usual = wastes.reduce((total, waste) => total + waste) / wastes.length || 1;
    const turns = wastes.map((waste) => -Math.log(1 - this.random.fraction()) / (waste + usual));
    return [...turns.keys()].sort((a, b) => turns[a] - turns[b]).slice(0, count);
  }

  private aim(mostRounds: number): BundleGoal {
    return {
      mostRounds,
      cutoff: () => this.goal.cutoff(this.profit),
      shouldStop: this.goal.shouldStop,
      onPlan: (columns, profit) => this.keepIfBest(columns, profit),
    };
  }

  private keepIfBest(columns: readonly Column[], profit: number): void {
    if (profit - this.profit <= 1e-12 * Math.abs(profit)) return;
    this.profit = profit;
    this.columns = [...columns];
  }
}
