// What a pricer must supply to the search over products. The grid's SIMD pricer and the block pricer
// each do. Products are the pricer's own, and money is in its own unit.
import type { NodeQueue } from './node-queue';
import type { Fixings, MasterSolution, ProductMaster } from './product-master';

/** A choice of products, whole or in part, that has been priced for a cut. */
export interface PricedPoint {
  readonly weights: Float64Array;
  readonly bound: number;
  /** Whether it seems to have a fractional plan. */
  readonly isFeasible: boolean;
}

/** A pricer's steps for one set of open products. `SetPlanner` says which to take when. */
export interface SetSteps {
  /** No plan of this set is worth more. It falls as the steps are taken. */
  readonly bound: number;
  /** Whether nothing more can be learnt about this set. */
  readonly isExhausted: boolean;
  /** The ticks of `search` after which HiGHS gets its first turn. */
  readonly ticksBeforeMip: number;
  /** Lowers the Lagrangian bound. Says whether it is then close to its least. */
  price(): boolean;
  /** A primal heuristic: finds some plan quickly, if that is easy. */
  dive(): void;
  /** Rounds the fractional plan and searches around it, with more effort each time. */
  search(): void;
  /** Gives HiGHS a core of the offers, with more effort each time. */
  runMip(): void;
}

/** Bounds the sets that a search on estimated cuts has passed over. */
export interface Verifier {
  /** On every set that it has not handed over. */
  readonly bound: number;
  step(): void;
}

/** Where a verifier leaves the sets that no cut is worth making for. */
export interface SetSink {
  readonly queue: NodeQueue;
  add(weights: Float64Array, steps: SetSteps, knownBound?: number): void;
}

export interface Pricer<Point extends PricedPoint> {
  readonly root: Fixings;
  /** About the size of the best objective. */
  readonly scale: number;
  /** The master that steers the tree. It has a first cut, made at `start`. */
  readonly master: ProductMaster;
  readonly start: Point;
  /** The set of an earlier run's plan, which is planned first. */
  readonly earlierSet: { readonly weights: Float64Array; readonly point: Point } | null;
  /** Per product: how much it matters to decide it. */
  readonly branchingWeights: ArrayLike<number>;
  /** Whether a cut costs so much more than solving the master that trying branches pays. */
  readonly hasDearCuts: boolean;
  /** Whether its cuts are only estimates, from a sample. */
  readonly isSampled: boolean;
  /** Prices a point for which the master hopes `hoped`, and adds its cut to the master. */
  cutAt(weights: Float64Array, hoped: number, near: Point | MasterSolution): Point;
  /** Forbids exactly this set in the master. */
  exclude(weights: Float64Array): void;
  /** Takes over a whole set that has been cut at. */
  stepsFor(weights: Float64Array, point: Point): SetSteps;
  /** Where its cuts are estimates: called once the root is tight, with the root's best point. */
  verifier?(best: Point, sets: SetSink): Verifier | null;
}
