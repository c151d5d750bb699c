// The kernel's pass in plain JavaScript, over the same memory: its reference and its baseline.
import {
  closeSumsAt,
  couplingAt,
  INPUT_SCALARS,
  limitValueAt,
} from '../../solver-worker/methods/grid/pricing/pass-layout';

const TOLERANCE = 1e-7;
const shareOf = (excess) => (excess <= 0 ? 0 : excess >= 1 ? 1 : excess);
const isCloseCall = (excess) => Math.abs(excess - 0.5) < 0.5 - 1e-9;

function nextAbove(margins, weights, level) {
  let lowest = Infinity;
  for (let j = 0; j < margins.length; j++) {
    if (weights[j] > 0 && margins[j] > level && margins[j] < lowest) lowest = margins[j];
  }
  return lowest;
}

function nextBelow(margins, weights, level) {
  let highest = 0;
  for (let j = 0; j < margins.length; j++) {
    if (weights[j] > 0 && margins[j] < level && margins[j] > highest) highest = margins[j];
  }
  return highest;
}

function findThreshold(margins, weights, limit, guess) {
  let threshold = guess;
  let low = -1;
  let high = Infinity;
  for (let step = 0; step < 60; step++) {
    let overload = -limit;
    let slope = 0;
    for (let j = 0; j < margins.length; j++) {
      const excess = margins[j] - threshold;
      overload += weights[j] * shareOf(excess);
      if (isCloseCall(excess)) slope += weights[j];
    }
    if (Math.abs(overload) < TOLERANCE) {
      if (slope > 0) break;
      const highest = nextAbove(margins, weights, threshold + 0.5) - 1;
      if (highest === Infinity) break;
      return Math.max(0, (nextBelow(margins, weights, threshold + 0.5) + highest) / 2);
    }
    if (threshold === 0 && overload < 0) break;
    if (overload > 0) low = threshold;
    else high = threshold;

    if (Math.abs(overload) < slope) {
      threshold += overload / slope;
    } else if (overload > 0) {
      const next = nextAbove(margins, weights, threshold + 1 - TOLERANCE);
      threshold = next < Infinity ? next - (overload < 1 ? 1 - overload : -0.25) : threshold + 1;
    } else {
      const next = nextBelow(margins, weights, threshold + TOLERANCE);
      threshold = next - (overload > -1 ? -overload : 1.25);
    }
    if (threshold < 0) threshold = 0;
    if (threshold <= low || threshold >= high) threshold = (Math.max(low, 0) + high) / 2;
  }
  return threshold;
}

/** `prices[k]` is a price that the close calls depend on, and `slopes[k]` is by how much. */
function addCoupling(sums, width, prices, slopes, count, weightSum) {
  for (let line = 0; line < count; line++) {
    const start = couplingAt(width, prices[line]);
    const factor = slopes[line] / weightSum;
    for (let other = 0; other <= line; other++)
      sums[start + prices[other]] += factor * slopes[other];
  }
}

/** Passes over every client with the inputs of the problem's latest pass, and gives the sums. */
export function plainPass({ memory, layout, cells, limits, thresholds, clients }) {
  const { width } = layout;
  const inputs = new Float64Array(memory.buffer, layout.inputs * 8);
  const [softness, returnFactor, hurdleFactor, keepsThresholds] = inputs;
  const [weights, costFactors, bonuses] = [0, 1, 2].map((row) =>
    inputs.slice(INPUT_SCALARS + row * width, INPUT_SCALARS + (row + 1) * width),
  );
  const sums = new Float64Array(layout.sumsSize);
  const margins = new Float64Array(width);
  const prices = new Int32Array(2 * width + 1);
  const slopes = new Float64Array(2 * width + 1);
  const gainFactor = returnFactor / softness;

  for (let client = 0; client < clients; client++) {
    const row = 2 * width * client;
    for (let j = 0; j < width; j++) {
      margins[j] =
        gainFactor * cells[row + j] - costFactors[j] * cells[row + width + j] + bonuses[j];
    }
    let threshold = thresholds[client] / softness;
    if (!keepsThresholds) threshold = findThreshold(margins, weights, limits[client], threshold);
    thresholds[client] = threshold * softness;
    sums[limitValueAt(width)] += limits[client] * threshold;

    let count = 0;
    let weightSum = 0;
    let surplusSum = 0;
    for (let j = 0; j < width; j++) {
      const excess = margins[j] - threshold;
      if (excess <= 0) continue;
      const share = shareOf(excess);
      const cost = cells[row + width + j];
      sums[j] += share;
      sums[width + j] += share * cost;
      sums[2 * width + j] += share * cells[row + j];
      if (excess > 0.5) sums[3 * width + j] += excess - 0.5;
      if (!isCloseCall(excess)) continue;

      const surplus = cells[row + j] - hurdleFactor * cost;
      const doubt = 0.5 - Math.abs(share - 0.5);
      const own = closeSumsAt(width, j);
      sums[own] += 1;
      sums[own + 1] += cost;
      sums[own + 2] += cost * cost;
      sums[own + 3] += surplus;
      sums[own + 4] += cost * surplus;
      sums[own + 5] += surplus * surplus;
      sums[own + 6] += doubt;
      sums[own + 7] += doubt * doubt;
      if (weights[j] === 0) continue;
      weightSum += weights[j];
      surplusSum += weights[j] * surplus;
      prices[count] = 2 * j;
      slopes[count++] = -weights[j] * cost;
      prices[count] = 2 * j + 1;
      slopes[count++] = weights[j];
    }
    if (keepsThresholds || threshold === 0 || count === 0) continue;
    prices[count] = 2 * width;
    slopes[count++] = surplusSum;
    addCoupling(sums, width, prices, slopes, count, weightSum);
  }
  return sums;
}
