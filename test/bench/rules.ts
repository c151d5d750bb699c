// The default method on campaigns with business rules, each on a fresh thread.
//   npx tsx test/bench/rules.ts [PRESET...] [threads] [again] [stop] [seeds] [small]
import { buildCore } from '../../build/core';
import { generateInstance } from '../../solver-worker/generators/generate';
import { CAMPAIGN_PRESETS } from '../../solver-worker/generators/presets';
import { timedSolve } from './timed-solve';

async function measure(label, instance, options = {}) {
  const result = await timedSolve(instance, { timeLimit: 120, ...options });
  const { status, objective, gap, seconds, secondsToGoodPlan } = result;
  console.log(
    `${label}: ${instance.eligible.length} offers, ${status}, objective ${objective?.toFixed(2)},`,
    `gap ${gap?.toExponential(1)}, ${seconds.toFixed(2)} s, within 1% after ${secondsToGoodPlan.toFixed(2)} s`,
  );
  return result;
}

const preset = (name, change = {}) => generateInstance({ ...CAMPAIGN_PRESETS[name], ...change });

const RULE_MIXES = [
  ['telecom'],
  ['households'],
  ['households', 'policies'],
  ['telecom', 'products'],
  ['households', 'products'],
  ['telecom', 'households', 'policies', 'products'],
];

const PARTS = {
  async threads() {
    const instance = preset('telecom-1m');
    const alone = await measure('One thread', instance, { threads: 1 });
    const shared = await measure('Two threads', instance, { threads: 2 });
    console.log(`Two threads are ${(alone.seconds / shared.seconds).toFixed(2)} times as fast.`);
  },

  async again() {
    const instance = preset('telecom-1m');
    const first = await measure('First solve', instance);
    const budget = instance.rules.find(({ measure, max }) => measure === 'spend' && max > 0);
    const rules = instance.rules.map((rule) =>
      rule === budget ? { ...rule, max: 1.1 * rule.max } : rule,
    );
    const start = { startingPlan: first.plan, startingPrices: first.sensitivities };
    const second = await measure(`"${budget.name}" up by 10%`, { ...instance, rules }, start);
    console.log(`That is ${(second.seconds / first.seconds).toFixed(2)} of the first.`);
  },

  async stop() {
    const instance = preset('telecom-1m');
    for (const seconds of [0.5, 2.5, 4.5]) {
      await measure(`Time limit of ${seconds} s`, instance, { timeLimit: seconds });
      const stopped = await measure(`Stop after ${seconds} s`, instance, { stopAfter: seconds });
      console.log(`It ended ${stopped.secondsToStop.toFixed(2)} s after the stop.`);
    }
  },

  async seeds() {
    for (const seed of [2, 3, 6]) await measure(`Seed ${seed}`, preset('products-200k', { seed }));
  },

  async small() {
    for (const rules of RULE_MIXES) {
      for (const clients of [100, 500, 2500, 10_000]) {
        const branches = Math.ceil(clients / 200);
        const spec = { family: 'campaign', clients, products: 12, branches, rules };
        const label = `${clients} clients, ${rules.join(' and ')}`;
        const { seconds } = await measure(label, generateInstance(spec), { timeLimit: 10 });
        // Only a milp that proves it in this time would be more than twice as fast.
        const options = { method: 'milp', timeLimit: (seconds - 0.5) / 2 };
        if (options.timeLimit <= 0) continue;
        const milp = await timedSolve(generateInstance(spec), options).catch(() => null);
        if (milp?.status === 'optimal') console.log(`  milp takes ${milp.seconds.toFixed(2)} s.`);
      }
    }
  },
};

await buildCore();
const chosen = process.argv.slice(2);
for (const name of chosen.length > 0
  ? chosen
  : [...Object.keys(CAMPAIGN_PRESETS), ...Object.keys(PARTS)]) {
  await (PARTS[name]?.() ?? measure(name, preset(name)));
}
