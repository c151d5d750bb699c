// Bounds the sets of products that the search on estimates passed over. A cut from all the blocks is
// dear, so each step takes the one estimate that rules out the most sets, and makes it again.
import { Agenda } from '../agenda';
import {
  isSet,
  withFixed,
  type Fixings,
  type MasterSolution,
  type ProductMaster,
} from '../product-master';
import { provenBy, type Context } from './context';
import { mixedPrices, type Masters } from './masters';

/** Where the proof leaves the sets that no cut is worth making for. */
export interface SetWork {
  readonly agenda: Agenda;
  /** Also takes it out of the masters. */
  readonly take: (weights: Float64Array, prices: Float64Array) => void;
  readonly solve: (weights: Float64Array, prices: Float64Array) => void;
}

interface Survivors {
  /** Sets above the cut-off, highest first. If the nodes ran out before any, partly open points. */
  readonly points: readonly MasterSolution[];
  /** On the other sets. It is at most the cut-off once `points` are all that there are. */
  readonly boundOnOthers: number;
}

const ENOUGH_POINTS = 100;
/** A cut from this many blocks takes about as long as a node of the master. */
const BLOCKS_PER_NODE = 80;
const NODE_GROWTH = 1.3;
/** A cut takes about as long as this many passes that price one set. */
const PASSES_PER_CUT = 5;

export class Proof {
  /** On every set that it has not handed over. */
  bound: number;
  private mostNodes: number;

  constructor(
    private readonly context: Context,
    private readonly masters: Masters,
    private readonly root: Fixings,
    private readonly sets: SetWork,
  ) {
    this.bound = masters.proof.solve(root)?.bound ?? -Infinity;
    this.mostNodes = context.formulation.blocks.count / BLOCKS_PER_NODE;
  }

  step(): void {
    const { masters } = this;
    const proven = provenBy(this.context);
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
    if (!isSet(top.weights)) this.mostNodes *= NODE_GROWTH;
    if (this.ruleOutHalf(points)) return;
    if (!isSet(top.weights) || masters.isNewSet(top.weights)) masters.cutOff(top);
    else this.sets.take(top.weights, this.pricesFor(top));
  }

  /** False if no estimate rules out any. */
  private ruleOutHalf(points: readonly MasterSolution[]): boolean {
    let cuts = 0;
    for (let left = points; 2 * left.length > points.length; left = this.surviving(left), cuts++) {
      const cut = this.masters.bestEstimateAgainst(left, cuts === 0 ? 0 : PASSES_PER_CUT);
      if (!cut) break;
      this.masters.remake(cut);
    }
    return cuts > 0;
  }

  /** The last few sets. Pricing one is cheaper than a cut, unless the cut rules out several. */
  private handOver(points: readonly MasterSolution[]): void {
    const { masters } = this;
    const { agenda } = this.sets;
    const left = new Set(points);
    const settle = (point: MasterSolution) => {
      const others = this.surviving([...left]);
      const survives = others.includes(point);
      const cut = survives && masters.bestEstimateAgainst(others, PASSES_PER_CUT);
      if (cut) {
        masters.remake(cut);
        return agenda.add(masters.proof.boundAt(point.weights), () => settle(point));
      }
      left.delete(point);
      if (survives) this.sets.solve(point.weights, this.pricesFor(point));
      else agenda.close(masters.proof.boundAt(point.weights));
    };
    for (const point of points) agenda.add(point.bound, () => settle(point));
  }

  private surviving(points: readonly MasterSolution[]): MasterSolution[] {
    const proven = provenBy(this.context);
    return points.filter(({ weights }) => this.masters.proof.boundAt(weights) > proven);
  }

  private pricesFor(point: MasterSolution): Float64Array {
    const { weights } = point;
    const estimate = this.masters.estimate.solve({ lower: weights, upper: weights });
    return mixedPrices(estimate ?? point) ?? new Float64Array(this.context.ledger.count);
  }
}

/** Branch and bound on a master as it stands, for the sets that its cuts let through. */
function findSurvivors(
  master: ProductMaster,
  root: Fixings,
  cutOff: number,
  mostNodes: number,
): Survivors {
  const agenda = new Agenda();
  const [sets, branched]: MasterSolution[][] = [[], []];
  let nodes = 0;

  /** Leaves the other side for later, and goes on. */
  const branch = (fixings: Fixings, { bound, weights, slopes }: MasterSolution, j: number) => {
    const side = Math.round(weights[j]);
    const loss = Math.max(slopes[j] * (2 * side - 1), 0);
    agenda.add(bound - loss, () => plunge(withFixed(fixings, j, 1 - side)));
    return withFixed(fixings, j, side);
  };

  function plunge(fixings: Fixings): void {
    const solution = master.solve(fixings);
    nodes++;
    if (!solution) return;
    const { bound, weights, slopes } = solution;
    if (bound <= cutOff) return agenda.close(bound);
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
  while (agenda.openBound > cutOff && sets.length < ENOUGH_POINTS && nodes < mostNodes)
    agenda.runNext();
  const isCutShort = sets.length === 0 && agenda.openBound > cutOff;
  return {
    boundOnOthers: agenda.bound,
    points: (isCutShort ? branched.slice(-ENOUGH_POINTS) : sets).sort((a, b) => b.bound - a.bound),
  };
}
