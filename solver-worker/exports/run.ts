// What the exports know of a run.
import type { Clash } from '../analysis/clash/clash';
import { ruleStandings } from '../analysis/rule-standings';
import {
  figuresOf,
  headingOf,
  type RuleFigures,
  type RunFigures,
  type RunHeading,
  type RunRecord,
} from '../benchmark/run-record';
import type { Interval, Measurement } from '../measuring/measurement';
import { checkPlan, type CheckReport } from '../model/checker';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import { isLeastGoal, penaltyWords } from '../model/objective';
import type { Plan } from '../model/plan';
import { isBinding, type Rule } from '../model/rule';
import { rulesOf, type RuleRecord } from '../model/rule-records';
import { ruleSentence } from '../model/rule-sentence';
import { goalIsProfit } from '../model/goal';
import type { RunResult } from '../model/solution';
import type { ControlGroup } from './control-group';

/** How a plan goes out. */
export interface Sending {
  readonly controlGroup?: ControlGroup | null;
  /** Per offer: 1 if it must not go out any more, as its client has opted out since the solve. */
  readonly leftOut?: Uint8Array | null;
}

export interface Planned {
  readonly instance: Instance;
  readonly plan: Plan;
  /** From `verifiedTotals`, so that several exports share one recount. */
  readonly totals?: CheckReport;
}

export interface SolvedRun extends RunHeading, Omit<Planned, 'plan'> {
  /** With the scenario applied. */
  readonly instance: Instance;
  readonly result: RunResult;
  /** Why it has no plan, where that was worked out. */
  readonly clash?: Clash;
  /** How the plan goes out, where that is settled. */
  readonly sending?: Sending;
  /** A code such as `EUR`, or a sign. */
  readonly currency?: string | null;
  /** When the first offers go out. */
  readonly date?: string | null;
  readonly results?: Measurement;
  /** The whole plan's profit, going by earlier results. */
  readonly likely?: Interval;
}

export interface FailedRun extends RunHeading {
  readonly error: string;
  /** The file or cell at fault, with which `error` then begins. */
  readonly place?: string | null;
}

export type BatchRun = SolvedRun | RunRecord | FailedRun;

/** A campaign's goal, such as "responses less penalties". Undefined for plain profit. */
export function goalOf(instance: Instance): string | undefined {
  const isSoft = (rule: Rule) => isBinding(rule) && 'penalty' in rule && rule.penalty !== undefined;
  if (instance.rules.some(isSoft)) return `${instance.goal} ${penaltyWords(instance.goal)}`;
  return goalIsProfit(instance) ? undefined : instance.goal;
}

/** Lets go of the instance and the plan. */
export function recordOf(run: SolvedRun): RunRecord {
  const { instance } = run;
  const rules = ruleLines(run).map(({ name, limit, use, shortfall, price }) => {
    return { name, limit, use, shortfall, price };
  });
  const [result, goal] = [figuresOf(run.result), goalOf(instance)];
  return { ...headingOf(run), result, goal, notes: instance.notes, rules };
}

export interface RuleLine extends RuleFigures {
  readonly rule: RuleRecord;
  readonly sentence: string;
  readonly group: string | null;
  readonly penalty: number | null;
}

/** Every rule in force. Without a plan there is no use, and a limit only where the rule has just one. */
export function ruleLines(run: SolvedRun): RuleLine[] {
  const totals = totalsOf(run);
  if (totals) return ruleStandings(run.instance, totals, run.result.sensitivities);
  return rulesOf(run.instance).map((rule) => {
    const bounds = rule.kind === 'limit' ? [rule.min ?? [], rule.max ?? []].flat() : [];
    const [limit] = new Set(bounds).size === 1 ? bounds : [];
    return {
      ...{ rule, name: rule.name, sentence: ruleSentence(rule) },
      ...{ group: null, use: null, shortfall: null, penalty: null, price: null },
      limit: typeof limit === 'number' ? limit : null,
    };
  });
}

/** "at most 12.40 more is possible", rounded up so that it stays true. Null without a gap. */
export function gapInMoney({ objective, bound }: RunFigures, goal?: string): string | null {
  if (objective === null || bound === null || bound <= objective) return null;
  const room = bound - objective;
  const decimals = Math.min(room < 0.01 ? 1 - Math.floor(Math.log10(room)) : 2, 20);
  // The subtraction's own noise must not add a cent.
  const amount = Math.ceil(room * 10 ** decimals - 1e-4) / 10 ** decimals;
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: decimals };
  return `at most ${amount.toLocaleString('en', digits)} ${isLeastGoal(goal) ? 'less' : 'more'} is possible`;
}

/** Undefined without a plan. */
export function totalsOf({ instance, result, totals }: SolvedRun): CheckReport | undefined {
  return totals ?? (result.plan ? verifiedTotals(instance, result.plan) : undefined);
}

/** The checker's totals. No plan leaves the program without them. */
export function verifiedTotals(instance: Instance, plan: Plan): CheckReport {
  const report = checkPlan(instance, plan);
  if (report.feasible) return report;
  throw new UserError(
    `The plan breaks a rule, so it was not exported. ${report.violations[0].message}`,
  );
}
