// Bounds the sets of products that the search on estimates passed over. A cut from all the blocks is
// dear, so each step takes the one estimate that rules out the most sets, and makes it again.
import { NodeQueue } from '../../branch-and-price/node-queue';
import {
  isSet,
  withFixed,
  type Fixings,
  type MasterSolution,
  type ProductMaster,
} from '../../branch-and-price/product-master';
import type { Verifier } from '../../branch-and-price/pricer';
import type { BlockContext } from '../block-context';
import { CUT_SAMPLE } from '../tuning';
import { mixedPrices, type Masters } from './masters';

/** Where the proof leaves the sets that no cut is worth making for. */
export interface SetWork {
  readonly queue: NodeQueue;
  /** Also takes it out of the masters. */
  readonly take: (weights: Float64Array, prices: Float64Array) => void;
  readonly add: (weights: Float64Array, prices: Float64Array, bound: number) => void;
}

interface Survivors {
  /** Sets above the cut-off, highest first. If the nodes ran out before any, partly open points. */
  readonly points: readonly MasterSolution[];
  /** On the other sets. It is at most the cut-off once `points` are all that there are. */
  readonly boundOnOthers: number;
}

export class Proof implements Verifier {
  /** On every set that it has not handed over. */
  bound: number;
  private mostNodes: number;
  /** The points at which it has made an estimate. A set gets one before it is priced. */
  private readonly estimated = new Set<string>();

  constructor(
    private readonly context: BlockContext,
    private readonly masters: Masters,
    private readonly root: Fixings,
    private readonly sets: SetWork,
  ) {
    this.bound = masters.proof.solve(root)?.bound ?? -Infinity;
    this.mostNodes = context.formulation.blocks.count / CUT_SAMPLE.blocksPerNode;
  }

  step(): void {
    const { masters } = this;
    const proven = this.context.search.cutoff.proven;
    const { points, boundOnOthers } = findSurvivors(
      masters.proof,
      this.root,
      proven,
      this.mostNodes,
    );
    if (boundOnOthers <= proven) {
      this.bound = boundOnOthers;
      return this.handOver(points);
    }
    const [top] = points;
    this.bound = Math.min(this.bound, Math.max(boundOnOthers, top.bound));
    if (!isSet(top.weights)) this.mostNodes *= CUT_SAMPLE.nodeGrowth;
    if (this.ruleOutHalf(points)) return;
    const key = top.weights.join('');
    if (isSet(top.weights) && this.estimated.has(key))
      return this.sets.take(top.weights, this.pricesFor(top));
    this.estimated.add(key);
    masters.cutOff(top.weights, top.bound, mixedPrices(top));
  }

  /** False if no estimate rules out any. */
  private ruleOutHalf(points: readonly MasterSolution[]): boolean {
    let cuts = 0;
    for (let left = points; 2 * left.length > points.length; left = this.surviving(left), cuts++) {
      const cut = this.masters.bestEstimateAgainst(left, cuts === 0 ? 0 : CUT_SAMPLE.passesPerCut);
      if (!cut) break;
      this.masters.remake(cut);
    }
    return cuts > 0;
  }

  /** The last few sets. Pricing one is cheaper than a cut, unless the cut rules out several. */
  private handOver(points: readonly MasterSolution[]): void {
    const { masters } = this;
    const { queue } = this.sets;
    const left = new Set(points);
    const settle = (point: MasterSolution) => {
      const others = this.surviving([...left]);
      const survives = others.includes(point);
      const cut = survives && masters.bestEstimateAgainst(others, CUT_SAMPLE.passesPerCut);
      if (cut) {
        masters.remake(cut);
        return queue.add(masters.proof.boundAt(point.weights), () => settle(point));
      }
      left.delete(point);
      if (survives)
        this.sets.add(point.weights, this.pricesFor(point), masters.proof.boundAt(point.weights));
      else queue.close(masters.proof.boundAt(point.weights));
    };
    for (const point of points) queue.add(point.bound, () => settle(point));
  }

  private surviving(points: readonly MasterSolution[]): MasterSolution[] {
    const proven = this.context.search.cutoff.proven;
    return points.filter(({ weights }) => this.masters.proof.boundAt(weights) > proven);
  }

  private pricesFor(point: MasterSolution): Float64Array {
    const { weights } = point;
    const estimate = this.masters.estimate.solve({ lower: weights, upper: weights });
    return mixedPrices(estimate ?? point) ?? new Float64Array(this.context.limits.width);
  }
}

/** Branch and bound on a master as it stands, for the sets that its cuts let through. */
function findSurvivors(
  master: ProductMaster,
  root: Fixings,
  cutOff: number,
  mostNodes: number,
): Survivors {
  const queue = new NodeQueue();
  const [sets, branched]: MasterSolution[][] = [[], []];
  let nodes = 0;

  /** Leaves the other side for later, and goes on. */
  const branch = (fixings: Fixings, { bound, weights, slopes }: MasterSolution, j: number) => {
    const side = Math.round(weights[j]);
    const loss = Math.max(slopes[j] * (2 * side - 1), 0);
    queue.add(bound - loss, () => plunge(withFixed(fixings, j, 1 - side)));
    return withFixed(fixings, j, side);
  };

  function plunge(fixings: Fixings): void {
    const solution = master.solve(fixings);
    nodes++;
    if (!solution) return;
    const { bound, weights, slopes } = solution;
    if (bound <= cutOff) return queue.close(bound);
    if (!isSet(weights)) {
      const parts = weights.map((weight) => Math.min(weight, 1 - weight));
      branched.push(solution);
      return plunge(branch(fixings, solution, parts.indexOf(Math.max(...parts))));
    }
    sets.push(solution);
    [...weights.keys()]
      .filter((product) => fixings.lower[product] < fixings.upper[product])
      .sort((one, other) => Math.abs(slopes[other]) - Math.abs(slopes[one]))
      .reduce((rest, product) => branch(rest, solution, product), fixings);
  }

  plunge(root);
  while (queue.openBound > cutOff && sets.length < CUT_SAMPLE.enoughPoints && nodes < mostNodes)
    queue.runNext();
  const isCutShort = sets.length === 0 && queue.openBound > cutOff;
  return {
    boundOnOthers: queue.bound,
    points: (isCutShort ? branched.slice(-CUT_SAMPLE.enoughPoints) : sets).sort(
      (a, b) => b.bound - a.bound,
    ),
  };
}
