// Depth-first branch and cut for a small 0-1 programme in packed form: a hard block, a group of
// blocks under its own limits, or a neighbourhood of a plan.
import { PackedBlock } from '../packing/packed-block';
import { BLOCK_SEARCH } from '../tuning';
import type { BestSets } from './best-sets';
import { Choice } from './choice';
import { Separator } from './separator';
import { Tableau } from './tableau';

const WHOLE = 1e-6;
/** As a share of the values at hand: what the simplex may be off by. A node within it is given up. */
const ACCURACY = 1e-10;

export class BranchAndCut {
  /** Of the latest search. */
  pivots = 0;
  /** Of the tableaus, as often as they were gone through. */
  cells = 0;
  private nodes = 0;
  private block = new PackedBlock();
  private margins: Float64Array = new Float64Array();
  private sets!: BestSets;
  private lowest = -Infinity;
  private mostNodes = 0;
  /** The highest bound of the nodes that were given up. */
  private unexplored = -Infinity;
  /** One for each depth. */
  private readonly tableaus = [new Tableau()];
  private readonly separator = new Separator();
  private readonly choice = new Choice();
  private readonly penalties = new Float64Array(2);
  private readonly offers: number[] = [];

  /**
   * Adds to `sets` each set that it finds above their best and `lowest`. Gives a bound on all
   * sets, which is never below either.
   */
  solve(
    block: PackedBlock,
    margins: Float64Array,
    sets: BestSets,
    mostNodes: number,
    lowest = -Infinity,
  ): number {
    this.block = block;
    this.margins = margins;
    this.sets = sets;
    this.mostNodes = mostNodes;
    this.unexplored = this.lowest = lowest;
    this.nodes = this.pivots = this.cells = 0;
    const [root] = this.tableaus;
    root.reset(block.size + block.shortfallCount);
    for (let item = 0; item < block.size; item++) {
      const isUseful =
        margins[item] > 0 || item >= block.offerCount || block.canHelp(item, margins);
      if (isUseful && margins[item] > -Infinity && !block.conflicts(item, item))
        root.addColumn(item, margins[item], 1);
    }
    for (let shortfall = 0; shortfall < block.shortfallCount; shortfall++)
      root.addColumn(block.size + shortfall, -block.penaltyOf(shortfall), Infinity);
    this.separator.open(block, root);
    this.explore(0);
    return Math.max(sets.value, this.unexplored);
  }

  /** Of choosing nothing: `-Infinity` if the rows do not allow it. */
  valueOfNone(block: PackedBlock, margins: Float64Array): number {
    return this.choice.evaluate(block, [], 0, margins);
  }

  private get cutoff(): number {
    const best = Math.max(this.sets.value, this.lowest);
    return best === -Infinity ? best : best + ACCURACY * Math.abs(best);
  }

  /** Searches below the tableau at this depth. Its second child takes its place. */
  private explore(depth: number): void {
    const tableau = this.tableaus[depth];
    const { penalties } = this;
    while (this.relax(tableau)) {
      const row = this.branchingRow(tableau);
      if (row < 0) return this.accept(tableau);
      const variable = tableau.basicIn(row);
      tableau.penalties(row, penalties);
      const first = penalties[1] <= penalties[0] ? 1 : 0;
      const bound = tableau.objective - penalties[first];
      const otherBound = tableau.objective - penalties[1 - first];
      if (bound <= this.cutoff) return;
      if (this.isOutOfNodes()) return this.giveUp(bound);
      if (otherBound <= this.cutoff) {
        tableau.fix(variable, first);
        continue;
      }

      const child = (this.tableaus[depth + 1] ??= new Tableau());
      child.copy(tableau, tableau.objective - this.cutoff);
      child.fix(variable, first);
      this.explore(depth + 1);
      if (otherBound <= this.cutoff) return;
      if (this.isOutOfNodes()) return this.giveUp(otherBound);
      tableau.copy(tableau, tableau.objective - this.cutoff);
      tableau.fix(variable, 1 - first);
    }
  }

  private isOutOfNodes(): boolean {
    const patience = this.cutoff === -Infinity ? BLOCK_SEARCH.patience : 1;
    return ++this.nodes > patience * this.mostNodes;
  }

  /** Solves a node's linear programme. False if there is no more to do there. */
  private relax(tableau: Tableau): boolean {
    for (;;) {
      tableau.pivots = 0;
      const outcome = tableau.solve(this.cutoff);
      this.pivots += tableau.pivots + 1;
      this.cells += (tableau.pivots + 2) * (tableau.rows + 6) * (tableau.columns + 6);
      if (outcome === 'cut-off') return false;
      if (outcome === 'stalled' || tableau.rows * tableau.columns > BLOCK_SEARCH.mostCells) {
        this.giveUp(tableau.objective);
        return false;
      }
      if (!this.separator.addBrokenRows(tableau, this.margins)) return true;
    }
  }

  /** The fractional item for which both branches lose the most, or -1. */
  private branchingRow(tableau: Tableau): number {
    const { penalties } = this;
    const spare = tableau.objective - this.cutoff;
    const least = 1e-6 * (spare < Infinity ? spare : Math.abs(tableau.objective)) + 1e-100;
    let [best, highest] = [-1, -1];
    for (let row = 0; row < tableau.rows; row++) {
      const item = tableau.basicIn(row);
      if (item < 0 || item >= this.block.size) continue;
      const value = tableau.values[item];
      if (value < WHOLE || value > 1 - WHOLE) continue;
      tableau.penalties(row, penalties);
      const score = (penalties[0] + least * value) * (penalties[1] + least * (1 - value));
      if (score <= highest) continue;
      best = row;
      highest = score;
    }
    return best;
  }

  /** The simplex's tolerances are wider than the rows', so the set is judged afresh. */
  private accept({ values, objective }: Tableau): void {
    const { block, offers, choice, sets } = this;
    offers.length = 0;
    for (let offer = 0; offer < block.offerCount; offer++)
      if (values[offer] > 0.5) offers.push(offer);
    const value = choice.evaluate(block, offers, offers.length, this.margins);
    if (value > Math.max(sets.value, this.lowest)) sets.add(choice.items, choice.count, value);
    if (objective > this.cutoff) this.giveUp(objective);
  }

  private giveUp(bound: number): void {
    this.unexplored = Math.max(this.unexplored, bound);
  }
}
