// The default method on campaigns with business rules, each on a fresh thread.
//   npx tsx test/bench/rules.ts [PRESET...] [threads] [again] [stop] [small]
import { buildCore } from '../../build/core';
import { generateInstance } from '../../solver-worker/generators/generate';
import { CAMPAIGN_PRESETS } from '../../solver-worker/generators/presets';
import { timedSolve } from './timed-solve';

async function measure(label, instance, options = {}, signal = undefined) {
  const result = await timedSolve(instance, { timeLimit: 120, ...options }, signal);
  const { status, objective, gap, seconds, secondsToGoodPlan } = result;
  console.log(
    `${label}: ${instance.eligible.length} offers, ${status}, objective ${objective?.toFixed(2)},`,
    `gap ${gap?.toExponential(1)}, ${seconds.toFixed(2)} s, within 1% after ${secondsToGoodPlan.toFixed(2)} s`,
  );
  return result;
}

const preset = (name, change = {}) => generateInstance({ ...CAMPAIGN_PRESETS[name], ...change });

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
      await measure(`Stop after ${seconds} s`, instance, {}, AbortSignal.timeout(1000 * seconds));
    }
  },

  async small() {
    for (const rules of [
      ['telecom'],
      ['households'],
      ['households', 'policies'],
      ['telecom', 'products'],
    ]) {
      for (const clients of [100, 500, 2500]) {
        const spec = {
          family: 'campaign',
          clients,
          products: 12,
          branches: Math.ceil(clients / 200),
          rules,
        };
        await measure(`${clients} clients, ${rules.join(' and ')}`, generateInstance(spec), {
          timeLimit: 10,
        });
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
