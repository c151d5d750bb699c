import { baselineOf } from '../../analysis/baseline';
import { breakDown, calendarOf } from '../../analysis/breakdown';
import { explainClash } from '../../analysis/clash/explain-clash';
import type { Solver } from '../../analysis/clash/trials';
import { offerChanges, type Stretch } from '../../analysis/compare-plans';
import { explainPlan } from '../../analysis/explain-plan';
import { findClient } from '../../analysis/find-client';
import { clipboardTable, type CopiedRows } from '../../analysis/matrix-clipboard';
import { fullShadeMargin, orderClients, type MatrixView } from '../../analysis/matrix-order';
import { groupFigures } from '../../analysis/group-figures';
import { OfferReasons } from '../../analysis/offer-reasons';
import { summarisePlan } from '../../analysis/plan-summary';
import { rankByScore } from '../../analysis/ranking';
import type { RuleFigures } from '../../analysis/rule-figures';
import { checkListedPlan, readListedPlan } from '../../formats/plan-csv';
import { NoPlanError } from '../../methods/findings';
import { DEFAULT_METHOD } from '../../methods/names';
import { solve } from '../../methods/solve';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import type { Sensitivities } from '../../model/solution';
import type { JobContext } from '../../parallel/job';
import { EXPORT_JOBS } from './exports';

interface Planned {
  readonly instance: Instance;
  readonly plan: Plan;
}

interface Priced extends Planned {
  readonly prices: Sensitivities | null;
}

interface ClashRequest {
  /** It is proven to have no plan. */
  readonly instance: Instance;
  /** Seconds, for the whole search. */
  readonly timeLimit?: number;
  readonly threads?: number;
}

function clashJob(
  { instance, timeLimit, threads }: ClashRequest,
  { report, stopRequested }: JobContext<number>,
) {
  const solver: Solver = (variant, options) =>
    solve(
      variant,
      DEFAULT_METHOD,
      { ...options, ...(threads && { threads }) },
      { stopRequested },
    ).catch((error: unknown) => {
      if (error instanceof NoPlanError) return null;
      throw error;
    });
  return explainClash(instance, solver, timeLimit, { onProgress: report, stopRequested });
}

/** Setting up takes passes over the whole campaign, so a thread keeps that for the next client. */
let latest: { key: string; reasons: OfferReasons } | undefined;

/** Equal keys stand for the same run. */
function offerReasonsJob({
  key,
  instance,
  plan,
  prices,
  client,
}: Priced & { key: string; client: number }) {
  if (latest?.key !== key) latest = { key, reasons: new OfferReasons(instance, plan, prices) };
  return latest.reasons.of(client);
}

/** Jobs behind results, comparisons and exports. */
export const RESULT_JOBS = {
  explainPlan: ({ instance, plan, prices }: Priced) => explainPlan(instance, plan, prices),
  summarisePlan: ({ instance, plan }: Planned) => summarisePlan(instance, plan),
  groupFigures: (input: Priced & Pick<RuleFigures, 'rule' | 'step'>) =>
    groupFigures(input.instance, input.plan, input.prices, input),
  breakDown: ({ instance, plan, by }: Planned & { by: string }) => breakDown(instance, plan, by),
  calendar: ({ instance, plan }: Planned) => calendarOf(instance, plan),
  offerReasons: offerReasonsJob,
  rankByScore: (instance: Instance, { report, stopRequested }: JobContext<number>) =>
    baselineOf(instance, rankByScore(instance, { onProgress: report, stopRequested }).report),
  judgeOwnPlan: async ({ instance, file }: { instance: Instance; file: string }) =>
    baselineOf(instance, checkListedPlan(instance, await readListedPlan([file], instance))),
  explainClash: clashJob,
  explainConflicts: async (instance: Instance, context: JobContext<number>) =>
    (await clashJob({ instance }, context)).sentences,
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
