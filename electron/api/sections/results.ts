import { z } from 'zod';
import { UserError } from '../../../solver-worker/model/errors';
import { openPlannedRun } from '../../results/planned-run';
import { idSchema, runRefSchema } from '../../storage/project';
import { operation } from '../operation';

const changesSchema = runRefSchema.extend({
  baselineId: idSchema,
  stretch: z.object({ start: z.int().nonnegative(), count: z.int().min(0).max(200) }),
});

export const results = {
  explain: operation(runRefSchema, async (ref, services) => {
    const { run, instance, plan, controls } = await openPlannedRun(ref, services);
    return services.pool.run(
      'explainPlan',
      { instance, plan, prices: run.sensitivities },
      controls,
    );
  }),
  /** The figures alone, which come much sooner than the reasons on a large instance. */
  summarise: operation(runRefSchema, async (ref, services) => {
    const { instance, plan, controls } = await openPlannedRun(ref, services);
    return services.pool.run('summarisePlan', { instance, plan }, controls);
  }),
  conflicts: operation(runRefSchema, async (ref, { runs, tasks }) => {
    const { instance } = await runs.open(ref);
    return tasks.job('Looking for the conflict', 'explainConflicts', instance);
  }),
  changes: operation(changesSchema, async ({ baselineId, stretch, ...ref }, services) => {
    const baseline = await openPlannedRun({ ...ref, runId: baselineId }, services);
    const { run, instance, plan, controls } = await openPlannedRun(ref, services);
    if (run.path !== baseline.run.path) {
      throw new UserError('Only runs of the same instance can be compared.');
    }
    const plans = [baseline.plan, plan] as const;
    return services.pool.run('offerChanges', { instance, plans, stretch }, controls);
  }),
};
