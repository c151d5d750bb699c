import type { ModelData } from 'highs';
import type { Highs } from './runtime';

export interface MipRun {
  readonly options: Record<string, number | string | boolean>;
  readonly start?: Float64Array;
  readonly onSolution: (values: Float64Array) => void;
  /** Called with the current bound and node count whenever HiGHS can be interrupted; true interrupts it. */
  readonly shouldStop: (bound: number, nodes: number) => boolean;
}

/** For `options`. HiGHS cannot be interrupted in its first stages, but it does watch its own clock. */
export const timeLimitOf = ({ secondsLeft }: { secondsLeft: number }): MipRun['options'] =>
  secondsLeft < Infinity ? { time_limit: Math.max(secondsLeft, 0) } : {};

/** Maximises a MIP and gives its proven bound: `-Infinity` if infeasible, `Infinity` if none. */
export function runMip(highs: Highs, data: ModelData, run: MipRun): number {
  const { callbackType, modelStatus } = highs.constants;
  return highs.withModel(data, (model) => {
    model.options.set({ output_flag: false, mip_feasibility_tolerance: 1e-8, ...run.options });
    if (run.start) model.setSolution({ colValue: run.start });
    const status = model.run({
      [callbackType.mipImprovingSolution]({ data: { mip_solution: values } }) {
        if (values) run.onSolution(values);
      },
      [callbackType.mipInterrupt](event) {
        const { mip_dual_bound: bound = Infinity, mip_node_count: nodes = 0 } = event.data;
        // At -Infinity it is about to say that there is no solution.
        if (bound > -Infinity && run.shouldStop(bound, Number(nodes))) event.interrupt();
      },
    }).modelStatus;

    if (status === modelStatus.infeasible) return -Infinity;
    // A model that presolve finishes never reaches the callback.
    if (status === modelStatus.optimal) run.onSolution(model.getSolution().colValue);
    const bound = Number(model.info.get('mip_dual_bound'));
    const ranSoundly = [
      modelStatus.optimal,
      modelStatus.interrupted,
      modelStatus.timeLimit,
      modelStatus.solutionLimit,
    ].some((sound) => sound === status);
    return ranSoundly && Number.isFinite(bound) ? bound : Infinity;
  });
}
