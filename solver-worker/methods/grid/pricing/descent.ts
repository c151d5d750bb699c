import { NEWTON } from '../tuning';
import type { DualProbe } from './dual';
import { Newton } from './newton';
import type { Prices } from './prices';

export interface Descent {
  readonly evaluate: (prices: Prices, softness: number) => DualProbe;
  readonly prices: Prices;
  readonly softness: number;
  readonly stiffness: Float64Array;
  /** How close to the lowest bound is close enough, given the bound so far. */
  readonly tolerance: (bound: number) => number;
  /** Whether the prices may be left as they are once the bound is close enough. */
  readonly isBalanced?: (probe: DualProbe) => boolean;
  /** Balances the prices at every softness, not only at the last. */
  readonly isPatient?: boolean;
  /** Ends the descent at once, as when the bound is falling without end. */
  readonly shouldAbandon: (bound: number) => boolean;
}

export interface DescentEnd {
  /** The last one evaluated, so the thresholds in memory belong to it. */
  readonly probe: DualProbe;
  readonly softness: number;
  readonly converged: boolean;
}

/** Lowers a bound by Newton's method on ever less softened versions of it. */
export function descend(descent: Descent): DescentEnd {
  const { evaluate, stiffness, tolerance, isBalanced = () => true, shouldAbandon } = descent;
  let { prices, softness } = descent;
  let damping = NEWTON.firstDamping;
  let previous: Prices | undefined;

  for (let stage = 1; ; stage++) {
    let probe = evaluate(prices, softness);
    const newton = new Newton(probe, stiffness, damping);
    const isSharp = () => newton.best.smoothingError <= tolerance(newton.best.bound);
    const isLowest = () =>
      newton.predictedDecrease <=
        Math.max(
          newton.best.smoothingError * NEWTON.stageAccuracy,
          tolerance(newton.best.bound) / 2,
        ) &&
      (!(descent.isPatient || isSharp()) || isBalanced(newton.best));
    for (let step = 0; step < NEWTON.mostStepsPerStage; step++) {
      if (shouldAbandon(probe.bound)) return { probe, softness, converged: false };
      if (probe === newton.best && isLowest()) break;
      probe = evaluate(newton.trial, softness);
      newton.observe(probe);
    }
    if (isSharp() || stage === NEWTON.mostStages) {
      if (probe !== newton.best) probe = evaluate(newton.best.point, softness);
      return { probe, softness, converged: isLowest() };
    }

    // Near the end the best prices are linear in the softness, so the last two predict the next.
    const [current, before] = [newton.trial, previous];
    prices = before
      ? current.map((p, i) => Math.max(0, p + (p - before[i]) / NEWTON.sharpening))
      : current;
    previous = current;
    softness /= NEWTON.sharpening;
    damping = newton.damping;
  }
}
