import { expect, test } from 'vitest';
import { easedByStep } from '../../renderer/result/rule-words';
import { isOfSameData } from '../../renderer/scenarios/same-data';
import { explainPlan } from '../../solver-worker/analysis/explain-plan';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { solve } from '../../solver-worker/methods/solve';
import { applyScenario } from '../../solver-worker/model/scenario';
import { scratchFolder } from '../support/scratch-folder';

const solved = (instance) => solve(instance, 'decomposition', { threads: 1, gap: 0 });

/** Each of 100 clients gets one offer, and a Card earns 8 more than a Loan. */
const campaignUnder = (rule) =>
  openInstance(
    scratchFolder({
      'offers.csv': [
        'Client,Product,Return',
        ...Array.from({ length: 100 }, (_, at) => `C${at},Card,10\nC${at},Loan,2`),
      ].join('\n'),
      'products.csv':
        'Product,Channel,Risk,Safety,Drift,Doubt\nCard,mail,0.1,0,0,0.051\nLoan,email,0,10,-10,0.05\n',
      'rules.csv': `Rule,Measure,Per,Min,Max,Channel\nRule,${rule}\nOne each,offers,client,1,1,\n`,
    }),
  );

test.each([
  ['share of offers,,,30%,mail', 'raised by 1 point', 8],
  ['share of offers,,70%,,email', 'lowered by 1 point', 8],
  ['share of offers,,70%,90%,email', 'lowered by 1 point', 8],
  ['average Risk,,,0.04,', 'raised by 0.001', 8],
  ['average Safety,,6,,', 'lowered by 0.1', 8],
  ['average Drift,,,-6,', 'raised by 0.1', 8],
  ['average Doubt,client,,0.05,', 'raised by 0.001', 800],
])('“Work it out” on %s is %s, and gains %d', async (rule, words, gain) => {
  const instance = await campaignUnder(rule);
  const { plan, objective, sensitivities } = await solved(instance);
  const [standing] = explainPlan(instance, plan, sensitivities).standings;
  const { subject, scenario } = easedByStep(null, standing);
  expect([standing.state, subject]).toEqual(['binding', `Rule ${words}`]);
  const trial = await solved(applyScenario(instance, scenario));
  expect(trial.objective - objective).toBeCloseTo(gain, 6);
  // A rule within one client has no estimate.
  expect(standing.worth).toEqual(rule.includes('client') ? null : expect.closeTo(gain, 0));
});

test('another month’s trial is not taken for this one’s, though neither has kept its data', () => {
  const run = (snapshot, outOfDate) => ({ snapshot, past: null, outOfDate });
  const trials = [run(null, true), run(null, false), run('march', true)];
  const found = (basis) => trials.filter((trial) => isOfSameData(trial, basis));
  expect(found(run(null, false))).toEqual([trials[1]]);
  expect(found(run('march', true))).toEqual([trials[2]]);
});
