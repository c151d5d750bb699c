import { NEWTON } from '../tuning';
/** A convex function at one point. Only the lower triangle of the Hessian is read. */
export interface Probe {
  readonly point: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;
}

const LEAST_DAMPING = 1e-9;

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
    if (endSlope > 0 && change > NEWTON.sufficientDecrease * slope) {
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

/**
 * The step that minimises `gradient · d + d' matrix d / 2` while `point + d` stays at or above 0.
 * The matrix is positive definite, and only its lower triangle is read.
 */
function boxStep(matrix: Float64Array, gradient: Float64Array, point: Float64Array): Float64Array {
  const size = point.length;
  const entry = (i: number, j: number) => (i > j ? matrix[i * size + j] : matrix[j * size + i]);
  const step = new Float64Array(size);
  const slopeAt = (i: number) => {
    let slope = gradient[i];
    for (let j = 0; j < size; j++) slope += entry(i, j) * step[j];
    return slope;
  };
  const all = Array.from(point.keys());
  const atZero = all.map((i) => point[i] === 0 && gradient[i] >= 0);

  // An active-set method: every round lowers the model, so stopping early still gives a descent.
  for (let round = 0; round < NEWTON.mostRounds; round++) {
    const free = all.filter((i) => !atZero[i]);
    const move = solveCholesky(
      (i, j) => matrix[free[i] * size + free[j]],
      free.map((i) => -slopeAt(i)),
    );
    const reach = free.map((i, at) => (move[at] < 0 ? (point[i] + step[i]) / -move[at] : 1));
    const length = Math.min(1, ...reach);
    free.forEach((i, at) => {
      atZero[i] = length < 1 && reach[at] <= length;
      step[i] = atZero[i] ? -point[i] : step[i] + length * move[at];
    });
    if (length < 1) continue;
    const released = all.filter((i) => atZero[i] && slopeAt(i) < 0);
    if (released.length === 0) break;
    for (const i of released) atZero[i] = false;
  }
  return step;
}

function solveCholesky(entry: (i: number, j: number) => number, target: number[]): number[] {
  const size = target.length;
  const factor = new Float64Array(size * size);
  const solution = [...target];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = entry(i, j);
      for (let k = 0; k < j; k++) rest -= factor[i * size + k] * factor[j * size + k];
      // Rounding can push a nearly singular pivot below zero.
      if (i === j) factor[i * size + i] = Math.sqrt(Math.max(rest, 1e-14 * entry(i, i)));
      else factor[i * size + j] = rest / factor[j * size + j];
    }
    for (let k = 0; k < i; k++) solution[i] -= factor[i * size + k] * solution[k];
    solution[i] /= factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) solution[i] -= factor[k * size + i] * solution[k];
    solution[i] /= factor[i * size + i];
  }
  return solution;
}
