import { InvalidArgumentError, type Command } from 'commander';
import { exactProfit } from '../benchmark/run-record';
import { defaultResultsPath, ResultsFile, type BenchRun } from '../benchmark/results-file';
import { selectByFamily } from '../benchmark/selection';
import { summariseBench } from '../benchmark/summary';
import { exportBatchWorkbook } from '../exports/batch-workbook';
import type { ReferenceResult } from '../formats/reference-csv';
import { UserError } from '../model/errors';
import { examples, parsePositiveInteger } from './arguments';
import { benchTables } from './batch/bench-tables';
import { RunReport, type ReportLayout } from './batch/run-report';
import { findSources, referenceOf } from './batch/sources';
import { timeRuns } from './batch/time-runs';
import { assertWorkbookWritable, parseWorkbookPath } from './batch/workbook-path';
import { instanceOpener } from './instance-opener';
import { addReadFlags, readOptionsOf, type ReadFlags } from './read-flags';
import { addSolveFlags, methodsOf, settingsOf, type SolveFlags } from './solve-flags';
import { plural, showCount } from './terminal/figures';
import { stopController } from './terminal/interrupt';
import { StatusLine } from './terminal/status-line';

interface Flags extends SolveFlags, ReadFlags {
  readonly reference?: string;
  readonly filter?: RegExp;
  readonly sample?: number;
  readonly results?: string;
  readonly fresh?: boolean;
  readonly json?: boolean;
  readonly out?: string;
}

const EXAMPLES = examples(
  'bench instances --reference published.csv',
  'bench instances --methods decomposition,milp --sample 2 --time-limit 60',
  'bench instances --filter "^(XL|EST)" --threads 1 --fresh',
);

export function addBenchCommand(program: Command): void {
  const command = program
    .command('bench')
    .summary('time methods on many instances, and compare with published results')
    .description(
      'Solves one instance at a time, and sums up each family and variant. Every run is saved ' +
        'as it ends, so the same command resumes where it stopped.',
    )
    .argument('<folder...>', 'folders to search for instances at any depth, or single files')
    .option('--reference <file.csv>', 'compare with these published results')
    .option('--filter <pattern>', 'only names that match this regular expression', parsePattern)
    .option('--sample <count>', 'only this many of each family and variant', parsePositiveInteger)
    .option('--results <file>', 'where runs are saved (default: ./bench-results.jsonl)')
    .option('--fresh', 'solve again what was saved before')
    .option('--json', 'print a line of JSON for each run, and the summary on stderr')
    .option('--out <file.xlsx>', 'also write the runs as a workbook', parseWorkbookPath);
  addReadFlags(addSolveFlags(command, 'methods')).addHelpText('after', EXAMPLES).action(bench);
}

function parsePattern(text: string): RegExp {
  try {
    return new RegExp(text, 'i');
  } catch {
    throw new InvalidArgumentError('Expected a regular expression, such as "^XL" or "-CAN$".');
  }
}

async function bench(paths: string[], flags: Flags): Promise<void> {
  const reference = await referenceOf(flags);
  const families = selectByFamily(await findSources(paths, null), flags);
  const sources = families.flat();
  if (sources.length === 0) throw new UserError('No instance has a name that matches --filter.');
  if (flags.out) assertWorkbookWritable(flags.out, sources);
  const results = await ResultsFile.open(flags.results ?? defaultResultsPath(paths));

  const methods = methodsOf(flags);
  console.error(`Timing ${plural(sources.length, 'instance')} with ${methods.join(', ')}`);
  const extra = benchColumns(reference);
  const report = new RunReport({ json: flags.json ?? false, sources, methods, reference, extra });
  const stop = stopController({ whenOutputCloses: !flags.out });
  const status = new StatusLine(sources.length * methods.length);
  const { open } = await instanceOpener(flags);
  const job = { methods, options: settingsOf(flags), open, status, signal: stop.signal };
  const memory = { results, fresh: flags.fresh ?? false, readOptions: await readOptionsOf(flags) };

  const runs: BenchRun[] = [];
  for await (const run of timeRuns(families, job, memory)) {
    status.clear();
    if ('error' in run) report.addFailure(run);
    else report.add(run);
    if ('result' in run) runs.push(run);
  }
  status.close();

  const writesWorkbook = flags.out && runs.length > 0;
  if (writesWorkbook) await exportBatchWorkbook(flags.out, { runs, reference });
  report.finish([
    '',
    ...benchTables(summariseBench(runs, reference, flags.timeLimit ?? null)),
    `The runs are saved in ${results.path}`,
    ...(results.reused
      ? [`${showCount(results.reused)} came from there; --fresh solves them again.`]
      : []),
    ...(writesWorkbook ? [`Wrote ${flags.out}`] : []),
  ]);
}

function benchColumns(reference: readonly ReferenceResult[]): ReportLayout<BenchRun>['extra'] {
  return {
    fields: [{ header: 'Peak MB', text: (run) => showCount(run.peakMegabytes) }],
    json: (run) => ({ reference: exactProfit(reference, run), peakMegabytes: run.peakMegabytes }),
  };
}
