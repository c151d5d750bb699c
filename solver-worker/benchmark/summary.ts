import { figuresOf, publishedResults } from './run-record';
import { describeName } from '../formats/instance-name';
import type { ReferenceResult } from '../formats/reference-csv';
import type { BenchRun } from './results-file';
import { collect, groupBy, largest, mean, median, shortfall } from './statistics';

/** The reference's exact profits are themselves proven only to this gap. */
const REFERENCE_GAP = 1e-4;
/** Sums of decimals differ by this much, depending on their order. */
const ROUNDING = 1e-9;
const BASELINE = 'milp';
const ALL = 'all';

/** A run beside what it is compared with. Each shortfall is a share of the exact profit. */
interface Comparison extends BenchRun {
  readonly family: string;
  readonly variant: string;
  readonly profitShortfall: number | null;
  readonly boundShortfall: number | null;
  /** That of the published run of the same method. */
  readonly publishedShortfall: number | null;
  readonly speedUp: number | null;
}

export type GroupSummary = ReturnType<typeof summariseGroup>;

/** For each method: every family and variant, every family as a whole, and all runs together. */
export function summariseBench(
  runs: readonly BenchRun[],
  reference: readonly ReferenceResult[],
  timeLimit: number | null,
): GroupSummary[] {
  const secondsOf = ({ result }: BenchRun) =>
    result.stoppedBy === 'time-limit' ? (timeLimit ?? result.seconds) : result.seconds;
  const baselines = new Map(
    runs.filter(({ method }) => method === BASELINE).map((run) => [run.instancePath, run]),
  );
  const comparisons = runs.map((run): Comparison => {
    const { family, variant } = describeName(run.instancePath);
    const published = publishedResults(reference, run);
    const exact = published.exact?.profit;
    const baseline = run.method === BASELINE ? undefined : baselines.get(run.instancePath);
    return {
      ...run,
      family: family ?? 'other',
      variant,
      profitShortfall: shortfall(figuresOf(run.result).objective, exact),
      boundShortfall: shortfall(run.result.bound, exact),
      publishedShortfall: shortfall(published[run.method]?.profit, exact),
      speedUp: baseline ? secondsOf(baseline) / secondsOf(run) : null,
    };
  });
  return groupBy(comparisons, ({ method }) => method).flatMap(summariseMethod);
}

function summariseMethod(runs: Comparison[]): GroupSummary[] {
  const families = groupBy(runs, ({ family }) => family);
  const rows = families.flatMap((members) => {
    const [{ family }] = members;
    const variants = groupBy(members, ({ variant }) => variant);
    const each = variants.map((group) => summariseGroup(family, group[0].variant, group));
    return variants.length > 1 ? [...each, summariseGroup(family, ALL, members)] : each;
  });
  return families.length > 1 ? [...rows, summariseGroup(ALL, ALL, runs)] : rows;
}

function summariseGroup(family: string, variant: string, runs: Comparison[]) {
  const gaps = collect(runs, ({ result }) => result.gap);
  const seconds = runs.map(({ result }) => result.seconds);
  return {
    method: runs[0].method,
    family,
    variant,
    runs: runs.length,
    proven: runs.filter(({ result }) => result.status === 'optimal').length,
    meanGap: mean(gaps),
    worstGap: largest(gaps),
    medianSeconds: median(seconds),
    worstSeconds: largest(seconds),
    peakMegabytes: largest(runs.map((run) => run.peakMegabytes)),
    speedUp: median(collect(runs, (run) => run.speedUp)),
    ...againstExact(runs),
    ...againstPublished(runs),
  };
}

function againstExact(runs: Comparison[]) {
  const profits = collect(runs, (run) => run.profitShortfall);
  const bounds = collect(runs, (run) => run.boundShortfall);
  return {
    compared: profits.length,
    atOrAbove: profits.filter((share) => share <= ROUNDING).length,
    within: profits.filter((share) => share <= REFERENCE_GAP).length,
    boundsBelow: bounds.length > 0 ? bounds.filter((share) => share > ROUNDING).length : null,
    meanShortfall: mean(profits),
    worstShortfall: largest(profits),
  };
}

/** Only on files that have both results, so that the two means can be compared. */
function againstPublished(runs: Comparison[]) {
  const pairs = runs.flatMap(({ profitShortfall: ours, publishedShortfall: theirs }) =>
    ours === null || theirs === null ? [] : [{ ours, theirs }],
  );
  return {
    published: pairs.length,
    ourMeanShortfall: mean(pairs.map(({ ours }) => ours)),
    publishedMeanShortfall: mean(pairs.map(({ theirs }) => theirs)),
    sameAsPublished: pairs.filter(({ ours, theirs }) => Math.abs(ours - theirs) <= ROUNDING).length,
  };
}
