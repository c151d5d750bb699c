// The default method on generated campaigns, each on a fresh thread.
//   npx tsx test/bench/scale.ts [uniform] [realistic] [threads] [stop]
import { buildCore } from '../../build/core';
import { generateInstance } from '../../solver-worker/generators/generate';
import { timedSolve } from './timed-solve';

const uniform = (clients, products, seed = 1) => ({ family: 'uniform', clients, products, seed });
const realistic = (traits) => ({ family: 'realistic', clients: 100_000, products: 15, ...traits });
const TRAITS = { heavyTails: true, costPerProduct: true, eligibleShare: 0.1, bindingHurdle: true };
const SEEDS = [1, 2, 3];

async function measure(spec, options = {}) {
  const result = await timedSolve(generateInstance(spec), options);
  const { status, gap, seconds, profit, secondsToGoodPlan } = result;
  console.log(
    JSON.stringify({ ...spec, ...options }),
    `${status}, profit ${profit.toFixed(0)}, gap ${gap?.toExponential(1)},`,
    `${seconds.toFixed(2)} s, within 1% after ${secondsToGoodPlan.toFixed(2)} s`,
  );
  return result;
}

const PARTS = {
  async uniform() {
    for (const [clients, products] of [
      [100_000, 15],
      [40_000, 40],
      [1_000_000, 15],
    ]) {
      for (const seed of SEEDS) await measure(uniform(clients, products, seed));
    }
  },

  async realistic() {
    for (const [trait, value] of Object.entries({ ...TRAITS, products: 100 })) {
      await measure(realistic({ [trait]: value }));
    }
    await measure(realistic({ ...TRAITS, products: 100 }));
    await measure(uniform(100_000, 100));
  },

  async threads() {
    for (const clients of [100_000, 1_000_000]) {
      const alone = await measure(uniform(clients, 15), { threads: 1 });
      const shared = await measure(uniform(clients, 15), { threads: 2 });
      console.log(`Two threads are ${(alone.seconds / shared.seconds).toFixed(2)} times as fast.`);
    }
  },

  async stop() {
    for (const seconds of [0.2, 1.5, 4]) {
      await measure(uniform(1_000_000, 15), { timeLimit: seconds });
      console.log(`Stop after ${seconds} s:`);
      await measure(uniform(1_000_000, 15), { stopAfter: seconds });
    }
  },
};

await buildCore();
const chosen = process.argv.slice(2);
for (const part of chosen.length > 0 ? chosen : Object.keys(PARTS)) await PARTS[part]();
