const MOST_ROUNDS = 30;

/**
 * The step that minimises `gradient · d + d' matrix d / 2` while `point + d` stays at or above 0.
 * The matrix is positive definite, and only its lower triangle is read.
 */
export function boxStep(
  matrix: Float64Array,
  gradient: Float64Array,
  point: Float64Array,
): Float64Array {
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
  for (let round = 0; round < MOST_ROUNDS; round++) {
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
