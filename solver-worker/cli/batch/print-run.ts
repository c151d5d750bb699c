// What `solve` prints of a run that has ended: its row or its JSON, its rules, or why it has no plan.
import { clashLines, type Clash } from '../../analysis/clash/clash';
import type { RunRecord } from '../../benchmark/run-record';
import { recordOf, ruleLines, type SolvedRun } from '../../exports/run';
import { suppressedBySource } from '../../model/suppression';
import { printLine } from '../terminal/output';
import { ruleTable } from '../terminal/rule-table';
import type { RunReport } from './run-report';
import type { BatchJob } from './solve-batch';

type Job = Pick<BatchJob, 'pool' | 'signal' | 'status' | 'options'>;

interface Printing {
  readonly report: RunReport<RunRecord>;
  readonly showsRules: boolean;
  /** Further fields for its line of JSON. */
  readonly details?: object;
}

/** Gives the run, with its clash if it has no plan. */
export async function printRun(
  solved: SolvedRun,
  job: Job,
  { report, showsRules, details }: Printing,
) {
  const { instance, result } = solved;
  const run = { ...solved, clash: result.plan ? undefined : await findClash(solved, job) };
  job.status.clear();
  report.add(recordOf(run), {
    suppressed: suppressedBySource(instance),
    ...(!result.plan && { clash: run.clash ? clashJson(run.clash) : null }),
    ...details,
  });
  if (!result.plan) {
    const reasons = run.clash ? clashLines(run.clash) : [];
    console.error([`${run.instanceName} has no plan.`, ...reasons].join('\n  '));
  } else if (showsRules && instance.rules.some((rule) => !rule.off)) {
    printLine(`\n${ruleTable(ruleLines(run))}`);
  }
  return run;
}

function findClash({ instance, instanceName, method }: SolvedRun, job: Job) {
  const { pool, signal, status, options } = job;
  const request = { instance, timeLimit: options.timeLimit ?? undefined };
  return status.during(`${instanceName} (${method}) has no plan. Finding out why`, () =>
    // The run has its answer already, so a failure to explain it costs only the explanation.
    pool.run('explainClash', request, { signal }).catch(() => undefined),
  );
}

function clashJson(clash: Clash) {
  const { rules, irreducible, mends } = clash;
  return { sentences: clashLines(clash), rules, irreducible, misses: mends[0]?.misses ?? [] };
}
