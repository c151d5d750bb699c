// AssemblyScript: one pass over a range of clients, two products at a time. pass-layout.ts
// describes the memory, and test/support/plain-pass.ts is the same pass without SIMD.
//
// Margins are held as `r / softness + 1/2`, so that an offer's share is `margin - threshold`
// clamped to [0, 1]. An offer whose share is strictly inside that range is a close call.

const SEARCH_STEPS = 60;
const LOAD_TOLERANCE: f64 = 1e-7;
const FAR: f64 = 1e300;

function sumLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

function shareOf(excess: v128): v128 {
  return f64x2.pmin(f64x2.pmax(excess, f64x2.splat(0)), f64x2.splat(1));
}

function isCloseCall(excess: v128): v128 {
  return f64x2.lt(f64x2.abs(f64x2.sub(excess, f64x2.splat(0.5))), f64x2.splat(0.5 - 1e-9));
}

function add(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function addLanes(address: usize, lanes: v128): void {
  v128.store(address, f64x2.add(v128.load(address), lanes));
}

/** The lowest margin above `level` among products that have weight. */
function nextAbove(margins: usize, weights: usize, row: usize, level: f64): f64 {
  let lowest = f64x2.splat(FAR);
  for (let at: usize = 0; at < row; at += 16) {
    const margin = v128.load(margins + at);
    const weighs = f64x2.gt(v128.load(weights + at), f64x2.splat(0));
    const counts = v128.and(weighs, f64x2.gt(margin, f64x2.splat(level)));
    lowest = f64x2.pmin(lowest, v128.bitselect(margin, f64x2.splat(FAR), counts));
  }
  const first = f64x2.extract_lane(lowest, 0);
  const second = f64x2.extract_lane(lowest, 1);
  return first < second ? first : second;
}

/** The highest margin below `level` among products that have weight, and at least 0. */
function nextBelow(margins: usize, weights: usize, row: usize, level: f64): f64 {
  let highest = f64x2.splat(0);
  for (let at: usize = 0; at < row; at += 16) {
    const margin = v128.load(margins + at);
    const weighs = f64x2.gt(v128.load(weights + at), f64x2.splat(0));
    const counts = v128.and(weighs, f64x2.lt(margin, f64x2.splat(level)));
    highest = f64x2.pmax(highest, v128.and(margin, counts));
  }
  const first = f64x2.extract_lane(highest, 0);
  const second = f64x2.extract_lane(highest, 1);
  return first > second ? first : second;
}

/** Where a whole range of thresholds makes the same choice, its middle gives the best cut. */
function centre(margins: usize, weights: usize, row: usize, threshold: f64): f64 {
  const highest = inline.always(nextAbove(margins, weights, row, threshold + 0.5)) - 1;
  const lowest = inline.always(nextBelow(margins, weights, row, threshold + 0.5));
  return highest < FAR / 2 ? max<f64>(0, (lowest + highest) / 2) : threshold;
}

/** Finds where the weighted shares add up to the limit, by Newton's method inside a bracket. */
function findThreshold(margins: usize, weights: usize, row: usize, limit: f64, guess: f64): f64 {
  let threshold = guess;
  let low: f64 = -1;
  let high = FAR;
  for (let step = 0; step < SEARCH_STEPS; step++) {
    let loads = f64x2.splat(0);
    let slopes = f64x2.splat(0);
    for (let at: usize = 0; at < row; at += 16) {
      const excess = f64x2.sub(v128.load(margins + at), f64x2.splat(threshold));
      const weight = v128.load(weights + at);
      loads = f64x2.add(loads, f64x2.mul(weight, inline.always(shareOf(excess))));
      slopes = f64x2.add(slopes, v128.and(weight, inline.always(isCloseCall(excess))));
    }
    const overload = inline.always(sumLanes(loads)) - limit;
    const slope = inline.always(sumLanes(slopes));
    if (abs(overload) < LOAD_TOLERANCE) {
      return slope > 0 ? threshold : centre(margins, weights, row, threshold);
    }
    if (threshold === 0 && overload < 0) break;
    if (overload > 0) low = threshold;
    else high = threshold;

    if (slope > 0 && abs(overload) < slope) {
      threshold += overload / slope;
    } else if (overload > 0) {
      // No close call can absorb the overload, so jump to the next offer.
      const next = nextAbove(margins, weights, row, threshold + 1 - LOAD_TOLERANCE);
      threshold = next < FAR ? next - (overload < 1 ? 1 - overload : -0.25) : threshold + 1;
    } else {
      const next = nextBelow(margins, weights, row, threshold + LOAD_TOLERANCE);
      threshold = next - (overload > -1 ? -overload : 1.25);
    }
    if (threshold < 0) threshold = 0;
    if (threshold <= low || threshold >= high) threshold = ((low > 0 ? low : 0) + high) / 2;
  }
  return threshold;
}

/** A client at its limit trades its close calls against each other, which couples their prices. */
function addCoupling(calls: usize, callsEnd: usize, coupling: usize, row: usize): void {
  let weightSum: f64 = 0;
  let surplusSum: f64 = 0;
  for (let call = calls; call < callsEnd; call += 32) {
    weightSum += load<f64>(call, 8);
    surplusSum += load<f64>(call, 16);
  }
  const line = 2 * row + 16;
  const hurdleLine = coupling + (row >> 2) * line;
  add(hurdleLine + 2 * row, (surplusSum * surplusSum) / weightSum);
  for (let call = calls; call < callsEnd; call += 32) {
    const at = load<usize>(call, 24);
    const slopes = v128.load(call);
    const byBudget = f64x2.splat(load<f64>(call) / weightSum);
    const byMinimum = f64x2.splat(load<f64>(call, 8) / weightSum);
    const budgetLine = coupling + (at >> 2) * line;
    for (let other = calls; other <= call; other += 32) {
      const target = budgetLine + 2 * load<usize>(other, 24);
      inline.always(addLanes(target, f64x2.mul(byBudget, v128.load(other))));
      inline.always(addLanes(target + line, f64x2.mul(byMinimum, v128.load(other))));
    }
    const bySurplus = f64x2.splat(surplusSum / weightSum);
    inline.always(addLanes(hurdleLine + 2 * at, f64x2.mul(bySurplus, slopes)));
  }
}

export function pass(
  first: u32,
  end: u32,
  width: u32,
  cells: usize,
  limits: usize,
  thresholds: usize,
  inputs: usize,
  sums: usize,
  scratch: usize,
): void {
  const row: usize = width * 8;
  const softness = load<f64>(inputs);
  const returnFactor = f64x2.splat(load<f64>(inputs, 8) / softness);
  const hurdleFactor = load<f64>(inputs, 16);
  const searches = load<f64>(inputs, 24) === 0;
  const weights = inputs + 32;
  const costFactors = weights + row;
  const bonuses = costFactors + row;
  const closeSums = sums + 4 * row;
  const limitSum = closeSums + 8 * row;
  const margins = scratch;
  const calls = margins + row;
  const sharpness = 1 / softness;

  for (let client = first; client < end; client++) {
    const returns = cells + client * 2 * row;
    const costs = returns + row;
    for (let at: usize = 0; at < row; at += 16) {
      const gain = f64x2.mul(returnFactor, v128.load(returns + at));
      const loss = f64x2.mul(v128.load(costFactors + at), v128.load(costs + at));
      v128.store(margins + at, f64x2.add(f64x2.sub(gain, loss), v128.load(bonuses + at)));
    }

    const limit = load<f64>(limits + client * 8);
    let threshold = load<f64>(thresholds + client * 8) * sharpness;
    if (searches) {
      threshold = findThreshold(margins, weights, row, limit, threshold);
      store<f64>(thresholds + client * 8, threshold * softness);
    }
    add(limitSum, limit * threshold);

    // The close calls are listed without a branch, as they are hard to predict.
    const listed = calls + 4 * row;
    let listEnd = listed;
    for (let at: usize = 0; at < row; at += 16) {
      const excess = f64x2.sub(v128.load(margins + at), f64x2.splat(threshold));
      const share = inline.always(shareOf(excess));
      const gain = f64x2.pmax(f64x2.sub(excess, f64x2.splat(0.5)), f64x2.splat(0));
      inline.always(addLanes(sums + at, share));
      inline.always(addLanes(sums + row + at, f64x2.mul(share, v128.load(costs + at))));
      inline.always(addLanes(sums + 2 * row + at, f64x2.mul(share, v128.load(returns + at))));
      inline.always(addLanes(sums + 3 * row + at, gain));
      const close = i64x2.bitmask(inline.always(isCloseCall(excess)));
      store<usize>(listEnd, at);
      listEnd += (close & 1) << 2;
      store<usize>(listEnd, at + 8);
      listEnd += (close & 2) << 1;
    }

    let callsEnd = calls;
    for (let entry = listed; entry < listEnd; entry += 4) {
      const at = load<usize>(entry);
      const share = load<f64>(margins + at) - threshold;
      const cost = load<f64>(costs + at);
      const surplus = load<f64>(returns + at) - hurdleFactor * cost;
      const fractionality = 0.5 - abs(share - 0.5);
      const own = closeSums + 8 * at;
      inline.always(addLanes(own, f64x2(1, cost)));
      inline.always(addLanes(own + 16, f64x2(cost * cost, surplus)));
      inline.always(addLanes(own + 32, f64x2(cost * surplus, surplus * surplus)));
      inline.always(addLanes(own + 48, f64x2(fractionality, fractionality * fractionality)));
      const weight = load<f64>(weights + at);
      v128.store(callsEnd, f64x2(-weight * cost, weight));
      store<f64>(callsEnd, weight * surplus, 16);
      store<usize>(callsEnd, at, 24);
      callsEnd += select<usize>(32, 0, weight > 0);
    }
    if (searches && threshold > 0 && callsEnd > calls) {
      addCoupling(calls, callsEnd, limitSum + 16, row);
    }
  }
}
