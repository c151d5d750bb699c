import { basename } from 'node:path';
import { z } from 'zod';
import { secondsForClash } from '../../../solver-worker/analysis/clash/explain-clash';
import { mendedScenario } from '../../../solver-worker/analysis/clash/mended-scenario';
import { UserError } from '../../../solver-worker/model/errors';
import { rulesOf } from '../../../solver-worker/model/rule-records';
import { applyChanges, scenarioSchema } from '../../../solver-worker/model/scenario';
import { goalIsProfit } from '../../../solver-worker/model/goal';
import { openPlannedRun } from '../../../solver-worker/workspace/results/planned-run';
import {
  idSchema,
  instanceRefSchema,
  runRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import type { Run } from '../../../solver-worker/workspace/storage/run';
import { operation } from '../operation';

const changesSchema = runRefSchema.extend({
  baselineId: idSchema,
  stretch: z.object({ start: z.int().nonnegative(), count: z.int().min(0).max(200) }),
});
/** `position` counts in `rulesOf`. */
const groupsSchema = runRefSchema.extend({
  position: z.int().nonnegative(),
  step: z.number().positive(),
});
const PLAN_FILES = [{ name: 'CSV files', extensions: ['csv', 'tsv', 'txt'] }];

export const results = {
  explain: operation(runRefSchema, async (ref, services) => {
    const { instance, plan, prices, controls } = await openPlannedRun(ref, services);
    return services.pool.run('explainPlan', { instance, plan, prices }, controls);
  }),
  /** The figures alone, which come much sooner than the reasons on a large instance. */
  summarise: operation(runRefSchema, async (ref, services) => {
    const { instance, plan, controls } = await openPlannedRun(ref, services);
    return services.pool.run('summarisePlan', { instance, plan }, controls);
  }),
  groups: operation(groupsSchema, async ({ position, step, ...ref }, services) => {
    const { instance, plan, prices, controls } = await openPlannedRun(ref, services);
    const rule = rulesOf(instance).at(position);
    if (!rule) throw new UserError('This run has no such rule.');
    return services.pool.run('groupFigures', { instance, plan, prices, rule, step }, controls);
  }),
  breakdown: operation(
    runRefSchema.extend({ by: z.string() }),
    async ({ by, ...ref }, services) => {
      const { instance, plan, controls } = await openPlannedRun(ref, services);
      return services.pool.run('breakDown', { instance, plan, by }, controls);
    },
  ),
  calendar: operation(runRefSchema, async (ref, services) => {
    const { instance, plan, controls } = await openPlannedRun(ref, services);
    return services.pool.run('calendar', { instance, plan }, controls);
  }),
  ranking: operation(runRefSchema, async (ref, { runs, tasks }) => {
    const { instance } = await runs.open(ref);
    return tasks.job('Ranking the offers by score', 'rankByScore', instance);
  }),
  /** Asks for a plan's file, and checks it against the run's rules. Null if the user cancels. */
  ownPlan: operation(runRefSchema, async (ref, { runs, tasks, dialogs }) => {
    const file = await dialogs.chooseFile('Load a plan of your own', PLAN_FILES);
    if (file === null) return null;
    const { instance } = await runs.open(ref);
    const name = basename(file);
    return { name, plan: await tasks.job(`Checking ${name}`, 'judgeOwnPlan', { instance, file }) };
  }),
  /** `patience` multiplies the usual time limit. Each mend comes with the scenario that tries it. */
  clash: operation(
    runRefSchema.extend({ patience: z.number().positive() }),
    async ({ patience, ...ref }, { runs, tasks }) => {
      const { run, instance } = await runs.open(ref);
      const timeLimit = patience * secondsForClash(instance);
      const clash = await tasks.job('Looking for the clash', 'explainClash', {
        instance,
        timeLimit,
      });
      const name = run.scenario ? `${run.scenario.name}, mended` : 'Mended';
      const mends = clash.mends.map((mend) => ({
        ...mend,
        scenario: mendedScenario(instance, run.scenario, name, mend.changes),
      }));
      return { ...clash, mends, notes: instance.notes };
    },
  ),
  /** What a sweep can vary, and what it then plots. */
  rules: operation(
    instanceRefSchema.extend({ scenario: scenarioSchema.nullable() }),
    async ({ scenario, ...ref }, { catalogue }) => {
      const { instance: original } = await catalogue.load(ref);
      const instance = scenario ? applyChanges(original, scenario) : original;
      return { records: rulesOf(instance), goal: goalIsProfit(instance) ? null : instance.goal };
    },
  ),
  /** Null for runs of two versions of the data, whose offers are not the same. */
  changes: operation(changesSchema, async ({ baselineId, stretch, ...ref }, services) => {
    const baseline = await openPlannedRun({ ...ref, runId: baselineId }, services);
    const { run, instance, plan, controls } = await openPlannedRun(ref, services);
    const versionOf = ({ snapshot, fingerprint }: Run) => snapshot ?? fingerprint.hash;
    if (versionOf(run) !== versionOf(baseline.run)) return null;
    const plans = [baseline.plan, plan] as const;
    return services.pool.run('offerChanges', { instance, plans, stretch }, controls);
  }),
};
