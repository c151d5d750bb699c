import type { Forcing, GridInstance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import { searchPlans } from '../grid/solve-on-grid';
import type { SolveOptions } from '../method';
import type { MoneyUnit } from '../money-unit';
import { Progress } from '../progress';

/**
 * The frame of H-R1 and H-R2: removes products by falling score until the rest can all be open,
 * and then assigns their offers exactly. Products forced open are never removed.
 */
export async function removeThenAssign(
  instance: GridInstance,
  scores: readonly number[],
  { unit, options, progress }: { unit: MoneyUnit; options: SolveOptions; progress: Progress },
): Promise<void> {
  for (const kept of shrinkingSets(instance, scores)) {
    const forced = instance.forced.map((_, j): Forcing => (kept.has(j) ? 'open' : 'closed'));
    const fixedSet = { ...instance, forced };
    const fixedOptions = { ...options, timeLimit: null, startingPlan: null };
    let lastPlan: Plan | null = null;
    // Its own progress, as a bound on one set says nothing about the instance.
    const assignment = new Progress(fixedSet, fixedOptions, {
      stopRequested: () => progress.shouldStop(),
      onImprovement({ plan }) {
        if (plan && plan !== lastPlan) progress.submit(plan);
        lastPlan = plan;
      },
    });
    await searchPlans(fixedSet, unit, fixedOptions, assignment);
    if (assignment.findings.plan || progress.shouldStop()) return;
  }
}

/** The sets to try in turn: no cannibal pair, and minimums that the contact limits can carry. */
export function* shrinkingSets(instance: GridInstance, scores: readonly number[]) {
  const { forced, minOffers, pairs } = instance;
  const kept = new Set([...forced.keys()].filter((product) => forced[product] !== 'closed'));
  const removeWorstOf = (products: Iterable<number>) => {
    const removable = [...products].filter((product) => forced[product] !== 'open');
    const highest = Math.max(...removable.map((product) => scores[product]));
    return kept.delete(removable.find((product) => scores[product] === highest) ?? -1);
  };
  for (const pair of pairs) {
    if (pair.every((product) => kept.has(product))) removeWorstOf(pair);
  }

  const capacity = instance.contactLimit.reduce((total, limit) => total + limit, 0);
  do {
    const demand = [...kept].reduce((total, product) => total + minOffers[product], 0);
    if (demand <= capacity) yield new Set(kept);
  } while (removeWorstOf(kept));
}
