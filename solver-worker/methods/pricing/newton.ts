import { boxStep } from './box-step';

/** A convex function at one point. Only the lower triangle of the Hessian is read. */
export interface Probe {
  readonly point: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;
}

const LEAST_DAMPING = 1e-9;
/** A step is kept if it earns this share of what its slope predicted. */
const SUFFICIENT_DECREASE = 1e-3;

export function dot(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}

/**
 * Minimises a piecewise quadratic convex function over non-negative points, by damped Newton steps.
 * The caller evaluates each `trial`, so that many minimisations can share one pass.
 */
export class Newton<P extends Probe> {
  private step: Float64Array = new Float64Array();
  private length = 1;

  /** `stiffness` is the curvature assumed along each axis where the Hessian shows none. */
  constructor(
    public best: P,
    private readonly stiffness: Float64Array,
    public damping: number,
  ) {
    this.aim();
  }

  get trial(): Float64Array {
    return this.best.point.map((value, i) => Math.max(0, value + this.length * this.step[i]));
  }

  /** About how much lower the function can go. */
  get predictedDecrease(): number {
    return -dot(this.best.gradient, this.step) / 2;
  }

  /** Takes the function at `trial`, and says whether that is the new best point. */
  observe(probe: P): boolean {
    const slope = dot(this.best.gradient, this.step) * this.length;
    const endSlope = dot(probe.gradient, this.step) * this.length;
    const change = probe.value - this.best.value;
    // By convexity a step that still descends has gained, even if rounding hides it.
    if (endSlope > 0 && change > SUFFICIENT_DECREASE * slope) {
      const parabolaLowest = slope / (2 * (slope - change));
      this.length *= Math.min(Math.max(parabolaLowest, 0.05), 0.5) || 0.5;
      return false;
    }
    if (this.length < 1) this.damping *= Math.min(2 / this.length, 100);
    else if (endSlope < 0.5 * slope) this.damping /= 8;
    else if (change < 0.25 * slope) this.damping /= 3;
    this.damping = Math.max(this.damping, LEAST_DAMPING);
    this.best = probe;
    this.aim();
    return true;
  }

  private aim(): void {
    const { point, gradient, hessian } = this.best;
    const damped = hessian.slice();
    this.stiffness.forEach((value, i) => (damped[i * point.length + i] += this.damping * value));
    this.step = boxStep(damped, gradient, point);
    this.length = 1;
  }
}
