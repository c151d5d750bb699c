// Lowers a node's Lagrangian bound by the proximal bundle method. Its quadratic master is solved by
// pairwise Frank-Wolfe steps on the mixes, which so become a fractional plan.
import { KNAPSACKS } from '../tuning';
import type { Lagrangian } from './lagrangian';
import type { Column, CoreProblem, Mix, Node } from './node';

export interface BundleGoal {
  readonly mostRounds: number;
  /** A bound at or below this needs no more work. */
  readonly cutoff: () => number;
  readonly shouldStop: () => boolean;
  /** Takes columns, one for each product, that break no rule together. */
  readonly onPlan: (columns: readonly Column[], profit: number) => void;
}

export class Bundle {
  /** As the Lagrangian's, at the latest node's best prices, where the bound was `centreBound`. */
  readonly penalties: Float64Array;
  readonly preferred: Uint8Array;
  centreBound = Infinity;
  /** Per row: what the fractional plan takes beyond its room. */
  private readonly excess: Float64Array;
  /** The node's prices, moved by the step size times the excess, and that kept from going below 0. */
  private readonly moved: Float64Array;
  private readonly trial: Float64Array;
  private readonly left: Float64Array;
  private readonly gained: Int32Array;
  private readonly lost: Int32Array;
  private ownWork = 0;

  constructor(
    private readonly core: CoreProblem,
    private readonly lagrangian: Lagrangian,
  ) {
    const rows = core.room.length;
    [this.excess, this.moved, this.trial, this.left] = [0, 1, 2, 3].map(
      () => new Float64Array(rows),
    );
    [this.gained, this.lost] = [0, 1].map(() => new Int32Array(rows));
    this.penalties = lagrangian.penalties.slice();
    this.preferred = lagrangian.preferred.slice();
  }

  get work(): number {
    return this.ownWork + this.lagrangian.work;
  }

  /** Lowers `node.bound`, and says whether it is still above the cutoff. */
  tighten(node: Node, goal: BundleGoal): boolean {
    this.ownWork += 300 + 3 * node.fixings.length;
    this.centreBound = Infinity;
    if (!node.propagate()) node.bound = -Infinity;
    if (node.bound <= goal.cutoff()) return false;
    this.trial.set(node.prices);
    this.evaluate(node, goal);
    if (node.mixes.some(({ columns }) => columns.length === 0)) return node.bound > goal.cutoff();
    node.stepSize ||= this.firstStepSize(node, goal);

    for (let round = 0; round < goal.mostRounds && node.bound > goal.cutoff(); round++) {
      if (goal.shouldStop()) break;
      const before = this.centreBound;
      const predicted = before - this.solveMaster(node);
      if (round > 0 && predicted <= KNAPSACKS.leastProgress * this.wayToGo(node, goal)) break;
      const decrease = before - this.evaluate(node, goal);
      if (decrease > 0.5 * predicted) node.stepSize *= KNAPSACKS.growth;
      else if (decrease < 0) node.stepSize *= KNAPSACKS.shrinkage;
    }
    return node.bound > goal.cutoff();
  }

  /** The profit of a node with every offer fixed, which is offered; `-Infinity` if it is no plan. */
  settle(node: Node, goal: BundleGoal): number {
    this.trial.fill(0);
    if (!node.propagate() || this.lagrangian.evaluate(node, this.trial, 0) === -Infinity) {
      return -Infinity;
    }
    return this.offerIfFeasible(this.lagrangian.best, goal);
  }

  /** A poor incumbent must not make the prices careless, as they are what finds a better one. */
  private wayToGo({ bound }: Node, { cutoff }: BundleGoal): number {
    return Math.min(bound - cutoff(), KNAPSACKS.longestWay * Math.abs(bound));
  }

  /** Tries the trial prices, and keeps them if they are the best. */
  private evaluate(node: Node, goal: BundleGoal): number {
    const { lagrangian } = this;
    const bound = lagrangian.evaluate(
      node,
      this.trial,
      KNAPSACKS.accuracy * this.wayToGo(node, goal),
    );
    if (bound < this.centreBound) {
      this.centreBound = bound;
      node.bound = Math.min(node.bound, bound);
      node.prices.set(this.trial);
      this.penalties.set(lagrangian.penalties);
      this.preferred.set(lagrangian.preferred);
    }
    if (bound > -Infinity && node.mixes.every(({ columns }) => columns.length > 0)) {
      this.offerIfFeasible(lagrangian.best, goal);
    }
    return bound;
  }

  private offerIfFeasible(columns: readonly Column[], { onPlan }: BundleGoal): number {
    const { left } = this;
    left.set(this.core.room);
    let profit = this.core.fixedProfit;
    for (const { clients, margin, hurdleUse } of columns) {
      for (const client of clients) if (--left[client] < 0) return -Infinity;
      left[left.length - 1] -= hurdleUse;
      profit += margin;
    }
    if (left[left.length - 1] < 0) return -Infinity;
    onPlan(columns, profit);
    return profit;
  }

  /** A price should move by about what a product loses to whole offers. */
  private firstStepSize({ mixes, bound }: Node, { cutoff }: BundleGoal): number {
    const loss = Math.max(
      this.lagrangian.lowering,
      1e-3 * Math.min(bound - cutoff(), Math.abs(bound) + 1),
    );
    return (KNAPSACKS.firstStepShare * loss) / mixes.length;
  }

  /** Sets the trial prices, and gives a value that no bound near the node's prices is below. */
  private solveMaster({ mixes, prices, stepSize }: Node): number {
    const { excess, moved, trial } = this;
    const { room, fixedProfit } = this.core;
    this.measure(mixes);
    for (let row = 0; row < room.length; row++) {
      moved[row] = prices[row] + stepSize * excess[row];
      trial[row] = Math.max(moved[row], 0);
    }
    for (let sweep = 0; sweep < KNAPSACKS.sweepsPerRound; sweep++) {
      let shifted = false;
      for (const mix of mixes) shifted = this.shiftWeight(mix, stepSize) || shifted;
      if (!shifted) break;
    }
    mixes.forEach(dropIdleColumns);

    let value = fixedProfit + this.measure(mixes);
    for (let row = 0; row < room.length; row++) {
      value += (trial[row] - prices[row]) ** 2 / (2 * stepSize) - trial[row] * excess[row];
    }
    this.ownWork += 4 * room.length;
    return value;
  }

  /** Sets the excess, and gives the margin of the fractional plan. */
  private measure(mixes: readonly Mix[]): number {
    const { excess } = this;
    const { room } = this.core;
    let total = 0;
    for (let row = 0; row < room.length; row++) excess[row] = -room[row];
    for (const { columns, weights } of mixes) {
      for (let at = 0; at < columns.length; at++) {
        const weight = weights[at];
        if (weight === 0) continue;
        const { clients, margin, hurdleUse } = columns[at];
        for (let each = 0; each < clients.length; each++) excess[clients[each]] += weight;
        excess[room.length - 1] += weight * hurdleUse;
        total += weight * margin;
        this.ownWork += clients.length >> 1;
      }
    }
    return total;
  }

  /** Moves weight from the mix's worst column to its best, until they are worth about the same. */
  private shiftWeight({ columns, weights }: Mix, stepSize: number): boolean {
    if (columns.length < 2) return false;
    const { moved, trial, gained, lost } = this;
    let [best, worst, highest, lowest] = [0, 0, -Infinity, Infinity];
    for (let at = 0; at < columns.length; at++) {
      const value = this.lagrangian.valueOf(columns[at], trial);
      if (value > highest) {
        best = at;
        highest = value;
      }
      if (value < lowest && weights[at] > 0) {
        worst = at;
        lowest = value;
      }
    }
    if (highest - lowest <= 1e-6 * stepSize) return false;

    const reach = stepSize * weights[worst];
    const to = columns[best].clients;
    const from = columns[worst].clients;
    let [gains, losses, curvature] = [0, 0, 0];
    for (let a = 0, b = 0; a < to.length || b < from.length;) {
      if (b === from.length || (a < to.length && to[a] < from[b])) {
        if (moved[(gained[gains++] = to[a++])] + reach > 0) curvature++;
      } else if (a === to.length || from[b] < to[a]) {
        if (moved[(lost[losses++] = from[b++])] > 0) curvature++;
      } else {
        a++;
        b++;
      }
    }
    const hurdle = moved.length - 1;
    const hurdleStep = columns[best].hurdleUse - columns[worst].hurdleUse;
    if (moved[hurdle] + Math.max(reach * hurdleStep, 0) > 0) curvature += hurdleStep ** 2;

    const weight = Math.min(weights[worst], (highest - lowest) / (stepSize * curvature));
    const step = stepSize * weight;
    weights[worst] -= weight;
    weights[best] += weight;
    for (let at = 0; at < gains; at++) trial[gained[at]] = Math.max((moved[gained[at]] += step), 0);
    for (let at = 0; at < losses; at++) trial[lost[at]] = Math.max((moved[lost[at]] -= step), 0);
    trial[hurdle] = Math.max((moved[hurdle] += step * hurdleStep), 0);
    this.ownWork += 10 + to.length + from.length;
    return true;
  }
}

/** The oldest go first. */
function dropIdleColumns({ columns, weights }: Mix): void {
  let idle = 0;
  for (const weight of weights) if (weight === 0) idle++;
  for (; idle > KNAPSACKS.mostIdleColumns; idle--) {
    const at = weights.indexOf(0);
    columns.splice(at, 1);
    weights.splice(at, 1);
  }
}
