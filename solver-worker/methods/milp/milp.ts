import { BlockRows } from '../../formulation/block-rows';
import { formulate } from '../../formulation/formulation';
import { checkPlan } from '../../model/checker';
import { UserError } from '../../model/errors';
import { runMip, timeLimitOf } from '../highs/run-mip';
import { highsRuntime } from '../highs/runtime';
import type { Method } from '../method';
import { WholeModel } from './whole-model';

/** HiGHS has 2 GiB, and takes about 2.3 kB for each binary. */
export const MOST_BINARIES = 800_000;
/** In HiGHS's own units. */
export const MIP_ROUNDING = 1e-7;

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
  const highs = await highsRuntime();
  const formulation = formulate(instance);
  const model = new WholeModel(formulation, new BlockRows(formulation));
  const { unit } = model;
  const start = options.startingPlan && progress.findings.plan;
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
    shouldStop(boundSoFar) {
      if (Number.isFinite(boundSoFar)) progress.tighten(boundSoFar * unit);
      return progress.shouldStop();
    },
  });
  progress.tighten(bound * unit, MIP_ROUNDING * unit);
  return progress.conclude();
};
