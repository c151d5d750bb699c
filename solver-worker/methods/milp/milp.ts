import { UserError } from '../../model/errors';
import type { GridInstance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import { runMip } from '../highs/run-mip';
import { highsRuntime } from '../highs/runtime';
import type { Method } from '../method';
import { moneyUnit } from '../money-unit';
import { buildWholeModel } from './whole-model';

/** HiGHS has 2 GiB, and takes about 2.3 kB for each binary. */
const MOST_BINARIES = 800_000;

/** The whole model in HiGHS: the benchmark's exact method, and our baseline. */
export const solveMilp: Method<GridInstance> = async (instance, options, progress) => {
  const cells = instance.clients * instance.products;
  if (cells > MOST_BINARIES) {
    throw new UserError(
      `The milp method cannot hold ${cells.toLocaleString('en')} possible offers: HiGHS's 2 GiB ` +
        `of memory fits about ${MOST_BINARIES.toLocaleString('en')}. Use the decomposition ` +
        'method, which proves the same optimum.',
    );
  }
  const highs = await highsRuntime();
  const unit = moneyUnit(instance).size;
  const bound = runMip(highs, buildWholeModel(instance, unit).toData(), {
    options: {
      mip_rel_gap: options.gap,
      mip_abs_gap: 0,
      random_seed: Math.abs(options.seed) % 2 ** 31,
      ...(options.timeLimit === null ? {} : { time_limit: Math.max(progress.secondsLeft, 0) }),
    },
    start: options.startingPlan ? columnsOf(instance, options.startingPlan) : undefined,
    onSolution(values) {
      progress.submit({ offers: Uint8Array.from(values.subarray(0, cells), Math.round) });
    },
    shouldStop(boundSoFar) {
      if (Number.isFinite(boundSoFar)) progress.tighten(boundSoFar * unit);
      return progress.shouldStop();
    },
  });
  progress.tighten(bound * unit);
  return progress.conclude();
};

function columnsOf({ products, forced }: GridInstance, { offers }: Plan): Float64Array {
  const columns = new Float64Array(offers.length + products);
  columns.set(offers);
  forced.forEach((forcing, product) => (columns[offers.length + product] = +(forcing === 'open')));
  offers.forEach((made, cell) => (columns[offers.length + (cell % products)] ||= made));
  return columns;
}
