// Branch and bound on a master as it stands, for the sets of products that its cuts let through.
import { Agenda } from '../agenda';
import {
  isSet,
  withFixed,
  type Fixings,
  type MasterSolution,
  type ProductMaster,
} from '../product-master';

export interface Survivors {
  /** Sets above the cut-off, highest first. If the nodes ran out before any, partly open points. */
  readonly points: readonly MasterSolution[];
  /** On the other sets. It is at most the cut-off once `points` are all that there are. */
  readonly boundOnOthers: number;
}

const ENOUGH_POINTS = 100;

export function findSurvivors(
  master: ProductMaster,
  root: Fixings,
  cutOff: number,
  mostNodes: number,
): Survivors {
  const agenda = new Agenda();
  const [sets, branched]: MasterSolution[][] = [[], []];

  /** Leaves the other side for later, and goes on. */
  const branch = (fixings: Fixings, { bound, weights, slopes }: MasterSolution, j: number) => {
    const side = Math.round(weights[j]);
    const loss = Math.max(slopes[j] * (2 * side - 1), 0);
    agenda.add(bound - loss, () => plunge(withFixed(fixings, j, 1 - side)));
    return withFixed(fixings, j, side);
  };

  function plunge(fixings: Fixings): void {
    const solution = master.solve(fixings);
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
  while (agenda.openBound > cutOff && sets.length < ENOUGH_POINTS && branched.length < mostNodes)
    agenda.runNext();
  const isCutShort = sets.length === 0 && agenda.openBound > cutOff;
  return {
    boundOnOthers: agenda.bound,
    points: (isCutShort ? branched.slice(-ENOUGH_POINTS) : sets).sort((a, b) => b.bound - a.bound),
  };
}
