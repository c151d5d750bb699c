import { BlockRows } from '../../formulation/block-rows';
import { formulate } from '../../formulation/formulation';
import { checkPlan } from '../../model/checker';
import { UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import { runMip, timeLimitOf } from '../highs/run-mip';
import { highsRuntime, type Highs } from '../highs/runtime';
import type { Method, SolveOptions } from '../method';
import type { Progress } from '../progress';
import { WholeModel } from './whole-model';

/** HiGHS has 2 GiB, and takes about 2.3 kB for each binary. */
export const MOST_BINARIES = 800_000;
/** In HiGHS's own units. */
const MIP_ROUNDING = 1e-7;

/** The whole model in HiGHS: the benchmark's exact method, and our baseline. */
export const solveMilp: Method = async (instance, options, progress) => {
  const binaries = instance.eligible.reduce((count, flag) => count + flag, 0);
  if (binaries > MOST_BINARIES) {
    throw new UserError(
      `The milp method cannot hold ${binaries.toLocaleString('en')} possible offers: HiGHS's 2 GiB ` +
        `of memory fits about ${MOST_BINARIES.toLocaleString('en')}. Use the decomposition ` +
        'method, which proves the same optimum.',
    );
  }
  const start = options.startingPlan && progress.findings.plan;
  runWholeModel(await highsRuntime(), instance, options, progress, start);
  return progress.conclude();
};

/** Hands `progress` what HiGHS finds, until it ends or `isEnough` says so at that many nodes. */
export function runWholeModel(
  highs: Highs,
  instance: Instance,
  options: SolveOptions,
  progress: Progress,
  start: Plan | null,
  isEnough: (nodes: number) => boolean = () => false,
): void {
  const formulation = formulate(instance);
  const model = new WholeModel(formulation, new BlockRows(formulation));
  const { unit } = model;
  const bound = runMip(highs, model.data, {
    options: {
      mip_rel_gap: Math.min(options.gap, 1e9),
      mip_abs_gap: 0,
      random_seed: Math.abs(options.seed) % 2 ** 31,
      ...timeLimitOf(progress),
    },
    start: start
      ? model.columnsOf(
          start.offers,
          checkPlan(instance, start).products.map(({ open }) => +open),
        )
      : undefined,
    onSolution(values) {
      const offers = new Uint8Array(instance.eligible.length);
      model.offers.forEach((offer, column) => (offers[offer] = Math.round(values[column])));
      progress.submit({ offers });
    },
    shouldStop(boundSoFar, nodes) {
      if (Number.isFinite(boundSoFar)) progress.tighten(boundSoFar * unit);
      return isEnough(nodes) || progress.shouldStop();
    },
  });
  progress.tighten(bound * unit, MIP_ROUNDING * unit);
}
