// How soon the default method has a checked plan within 1% of its final bound, on a fresh thread.
//   npx tsx test/bench/first-plan.ts <folder>...
import { basename } from 'node:path';
import { buildCore } from '../../build/core';
import { largest, median } from '../../solver-worker/benchmark/statistics';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { timedSolve } from './timed-solve';

await buildCore();
const { instances } = await findInstances(process.argv.slice(2));
const times = [];
for (const path of instances) {
  const { secondsToGoodPlan } = await timedSolve(await openInstance(path));
  console.log(basename(path), secondsToGoodPlan.toFixed(2));
  times.push(secondsToGoodPlan);
}
console.log(`Median ${median(times).toFixed(2)} s, worst ${largest(times).toFixed(2)} s`);
