import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { highsRuntime } from '../../solver-worker/methods/highs/runtime';

/** What HiGHS makes of an LP or MPS file: its optimum, or null if it is infeasible. */
export async function optimumOfModelFile(path) {
  const highs = await highsRuntime();
  const source = { format: extname(path).slice(1), data: readFileSync(path, 'utf8') };
  return highs.withModel(source, (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-9 });
    const { modelStatus } = model.run();
    if (modelStatus === highs.constants.modelStatus.infeasible) return null;
    return Number(model.info.get('objective_function_value'));
  });
}
