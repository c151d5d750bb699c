import { runKey, type BenchRun, type ResultsFile } from '../../benchmark/results-file';
import { recordOf, type FailedRun } from '../../exports/run';
import type { ReadOptions } from '../../formats/read-options';
import { WorkerPool } from '../../threads/pool';
import { notesAbout } from '../terminal/status-line';
import { solveBatch, type BatchJob } from './solve-batch';
import type { Source } from './sources';

export interface SavedRuns {
  readonly results: ResultsFile;
  /** Solves again what was saved before. */
  readonly fresh: boolean;
  readonly readOptions: ReadOptions;
}

/** One run at a time, so that nothing disturbs its clock. Saved runs are not solved again. */
export async function* timeRuns(
  families: readonly Source[][],
  job: Omit<BatchJob, 'sources' | 'pool'>,
  saved: SavedRuns,
): AsyncGenerator<BenchRun | FailedRun> {
  const groups = families.flatMap((sources) => job.methods.map((method) => ({ sources, method })));
  for (const { sources, method } of groups) {
    // HiGHS never gives memory back, so old threads would count towards the next peak.
    const pool = new WorkerPool();
    for (const source of sources) {
      if (job.signal.aborted) break;
      const run = await resumeOrTime({ ...job, sources: [source], methods: [method], pool }, saved);
      if (run) yield run;
    }
    await pool.close();
  }
}

/** Null for a run that Ctrl-C cut short: its time would mean nothing. */
async function resumeOrTime(job: BatchJob, { results, fresh, readOptions }: SavedRuns) {
  const [source] = job.sources;
  const key = await runKey(source.instancePath, [job.methods, job.options, readOptions]);
  const earlier = fresh ? undefined : results.reuse(key);
  if (earlier) {
    job.status.countFinished();
    earlier.notes?.forEach(notesAbout(source.instancePath));
    return { ...earlier, ...source };
  }
  const { output, peakMegabytes } = await measurePeakMemory(() => solveBatch(job).next());
  if (output.done || job.signal.aborted) return null;
  if ('error' in output.value) return output.value;
  const run = { ...recordOf(output.value), peakMegabytes };
  results.add(key, run);
  return run;
}

const SAMPLE_MS = 20;

/** The most memory that the whole process, all its threads included, held while `work` ran. */
async function measurePeakMemory<T>(
  work: () => Promise<T>,
): Promise<{ output: T; peakMegabytes: number }> {
  let peak = 0;
  const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  const timer = setInterval(sample, SAMPLE_MS);
  try {
    const output = await work();
    return { output, peakMegabytes: Math.round(sample() / 1e6) };
  } finally {
    clearInterval(timer);
  }
}
