// Another plan for the same campaign, which the optimised one is measured against.
import type { ViolationKind } from '../model/check-report';
import type { CheckReport } from '../model/checker';
import type { Instance } from '../model/instance';
import { summaryOf, type PlanSummary } from './plan-summary';
import { ruleStandings, type RuleStanding } from './rule-standings';

export interface Baseline extends PlanSummary {
  /** The rules that it misses, the soft ones included. */
  readonly missed: readonly RuleStanding[];
  /** What it does wrong that no rule record states. `count` is of those that the checker lists. */
  readonly faults: readonly { name: string; count: number; example: string }[];
}

const FAULTS: [ViolationKind, string][] = [
  ['ineligible', 'Only possible offers'],
  ['repeated-product', 'Each product once'],
  ['closed', 'Products forced out'],
];

/** `report` is the checker's, of a plan that may break rules. */
export function baselineOf(instance: Instance, report: CheckReport): Baseline {
  const faults = FAULTS.flatMap(([kind, name]) => {
    const own = report.violations.filter(({ rule }) => rule === kind);
    return own.length > 0 ? [{ name, count: own.length, example: own[0].message }] : [];
  });
  const missed = ruleStandings(instance, report, null).filter((it) => it.groupsMissed > 0);
  return { ...summaryOf(instance, report), missed, faults };
}
