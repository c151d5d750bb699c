import { offerChanges, type Stretch } from '../../analysis/compare-plans';
import { explainConflicts } from '../../analysis/conflicts';
import { explainPlan } from '../../analysis/explain-plan';
import { findClient } from '../../analysis/find-client';
import { clipboardTable, type CopiedRows } from '../../analysis/matrix-clipboard';
import { fullShadeMargin, orderClients, type MatrixView } from '../../analysis/matrix-order';
import { summarisePlan } from '../../analysis/plan-summary';
import { NoPlanError } from '../../methods/findings';
import { DEFAULT_METHOD } from '../../methods/names';
import { solve } from '../../methods/solve';
import { CancelledError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import type { Sensitivities } from '../../model/solution';
import type { JobContext } from '../job';
import { EXPORT_JOBS } from './exports';

interface Planned {
  readonly instance: Instance;
  readonly plan: Plan;
}

/** Any plan settles the question, so any gap will do. */
const POSSIBILITY_OPTIONS = { gap: 1, timeLimit: 10 };

function conflictsJob(instance: Instance, { stopRequested }: JobContext<never>) {
  return explainConflicts(instance, async (relaxed) => {
    if (stopRequested()) throw new CancelledError();
    try {
      const result = await solve(relaxed, DEFAULT_METHOD, POSSIBILITY_OPTIONS, { stopRequested });
      return result.status !== 'infeasible';
    } catch (error) {
      if (error instanceof NoPlanError) return true;
      throw error;
    }
  });
}

/** Jobs behind results, comparisons and exports. */
export const RESULT_JOBS = {
  explainPlan: ({ instance, plan, prices }: Planned & { prices: Sensitivities | null }) =>
    explainPlan(instance, plan, prices),
  summarisePlan: ({ instance, plan }: Planned) => summarisePlan(instance, plan),
  explainConflicts: conflictsJob,
  offerChanges: (input: { instance: Instance; plans: readonly [Plan, Plan]; stretch: Stretch }) =>
    offerChanges(input.instance, input.plans, input.stretch),
  orderClients: ({ instance, plan, view }: Planned & { view: MatrixView }) =>
    orderClients(instance, plan, view),
  fullShadeMargin: ({ instance, plan }: Planned) => fullShadeMargin(instance, plan),
  findClient: ({ instance, query }: { instance: Instance; query: string }) =>
    findClient(instance, query),
  clipboardTable: ({ instance, plan, rows }: Planned & { rows: CopiedRows }) =>
    clipboardTable(instance, plan, rows),
  ...EXPORT_JOBS,
};
