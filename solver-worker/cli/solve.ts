import type { Command } from 'commander';
import { exportBatchWorkbook } from '../exports/batch-workbook';
import { refuseInput } from '../exports/file-set';
import type { RunRecord } from '../benchmark/run-record';
import { totalsOf } from '../exports/run';
import { exportRunWorkbook } from '../exports/run-workbook';
import type { ReferenceResult } from '../formats/reference-csv';
import { UserError } from '../model/errors';
import { WorkerPool } from '../threads/pool';
import { examples } from './arguments';
import { printRun } from './batch/print-run';
import { addMailingFlags, RunFiles, type RunFileFlags } from './batch/run-files';
import { RunReport } from './batch/run-report';
import { solveBatch, type BatchJob, type Outcome } from './batch/solve-batch';
import { findSources, referenceOf } from './batch/sources';
import { assertWorkbookWritable, parseWorkbookPath } from './batch/workbook-path';
import { instanceOpener } from './instance-opener';
import { isProjectFile } from './project/project-file';
import { parseCurrency } from './project/settings-flags';
import { solveProject } from './project/solve';
import { addReadFlags } from './read-flags';
import { addSolveFlags, methodsOf, settingsOf, type SolveFlags } from './solve-flags';
import { plural } from './terminal/figures';
import { stopController } from './terminal/interrupt';
import { describeFraction, StatusLine } from './terminal/status-line';

interface Flags extends SolveFlags, RunFileFlags {
  readonly json?: boolean;
  readonly currency?: string;
}

const EXAMPLES = examples(
  'solve samples --out results.xlsx',
  'solve spring.xlsx --mailing-lists mail',
  'solve spring --mailing-lists mail --split-by channel --control-group 10%',
  'solve Spring.offerplan --out plan.xlsx',
  'solve spring.xlsx --scenario tighter.json --out tighter.xlsx',
  'solve instances --method decomposition,milp --time-limit 60 --json --plans plans',
);

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .summary('find the most profitable plan for each instance')
    .description(
      'Finds the most profitable plan for each instance, and proves it. A bad file does not ' +
        'stop the others, and Ctrl-C keeps what was found.',
    )
    .argument('<file|folder...>', 'instances, folders to search at any depth, or one project file');
  addSolveFlags(command, 'method')
    .option('--scenario <file>', 'apply this what-if to every instance')
    .optionsGroup('Output:')
    .option('--json', 'print a line of JSON for each run, in place of the table')
    .option('--out <file.xlsx>', 'write a workbook of the results', parseWorkbookPath)
    .option('--currency <code>', "for the workbook's brief, such as EUR", parseCurrency)
    .option('--plans <folder>', 'write each plan as <file stem>.<method>.csv')
    .option('--reference <file.csv>', 'compare with these published results');
  addReadFlags(addMailingFlags(command)).addHelpText('after', EXAMPLES).action(solve);
}

async function solve(paths: string[], flags: Flags, command: Command): Promise<void> {
  if (paths.some(isProjectFile)) {
    if (paths.length === 1) return solveProject(paths[0], command);
    throw new UserError('A project file is solved by itself. Name no other file beside it.');
  }
  const { open, scenarioName } = await instanceOpener(flags);
  const reference = await referenceOf(flags);
  const sources = await findSources(paths, scenarioName);
  const methods = methodsOf(flags);
  const files = await RunFiles.prepare(flags, sources, methods);
  if (flags.out) {
    assertWorkbookWritable(flags.out, sources);
    refuseInput(flags.out, files.isInput);
  }

  const under = scenarioName === null ? '' : ` under "${scenarioName}"`;
  console.error(`Solving ${plural(sources.length, 'instance')}${under} with ${methods.join(', ')}`);
  const report = new RunReport({ json: flags.json ?? false, sources, methods, reference });
  const stop = stopController({
    whenOutputCloses: !(flags.out ?? flags.plans ?? flags.mailingLists),
  });
  const job: BatchJob = {
    sources,
    methods,
    options: settingsOf(flags),
    open: async (path, watch) => files.requireColumns(await open(path, watch)),
    async onSolved(solved) {
      const run = files.withSending({
        ...solved,
        totals: totalsOf(solved),
        currency: flags.currency,
      });
      await files.save(run);
      return run;
    },
    pool: new WorkerPool(),
    status: new StatusLine(sources.length * methods.length),
    signal: stop.signal,
  };

  try {
    const runs = reported(job, report, flags);
    if (flags.out) await writeResults(flags.out, runs, job, reference);
    else for await (const run of runs) void run;
  } finally {
    stop.abort();
    job.status.close();
    await job.pool.close();
  }
  report.finish([...files.describe(), ...(flags.out ? [`Wrote ${flags.out}`] : [])]);
}

/** Prints each run as it passes through. */
async function* reported(
  job: BatchJob,
  report: RunReport<RunRecord>,
  { json }: Flags,
): AsyncGenerator<Outcome> {
  const isOnlyRun = job.sources.length * job.methods.length === 1;
  for await (const outcome of solveBatch(job)) {
    if ('error' in outcome) {
      job.status.clear();
      report.addFailure(outcome);
      yield outcome;
      continue;
    }
    yield printRun(outcome, job, { report, showsRules: isOnlyRun && !json });
  }
}

async function writeResults(
  path: string,
  outcomes: AsyncIterable<Outcome>,
  { sources, methods, status }: BatchJob,
  reference: readonly ReferenceResult[],
): Promise<void> {
  const runs = unlessAllFail(outcomes, path);
  if (sources.length * methods.length > 1) {
    const scenarios = sources[0].scenarioName !== null;
    return exportBatchWorkbook(path, { runs, reference, scenarios });
  }
  for await (const run of runs) {
    if ('error' in run) continue;
    await status.during(`Writing ${path}`, (show) =>
      exportRunWorkbook(path, run, {
        reference,
        onProgress: (fraction) => show(describeFraction(fraction)),
      }),
    );
  }
}

/** An earlier workbook is worth more than one without results. */
async function* unlessAllFail(runs: AsyncIterable<Outcome>, path: string): AsyncGenerator<Outcome> {
  let solved = false;
  for await (const run of runs) {
    solved ||= 'result' in run;
    yield run;
  }
  if (!solved) throw new UserError(`Nothing was solved, so ${path} was not written.`);
}
