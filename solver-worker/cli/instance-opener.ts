import { openInstance } from '../formats/open-instance';
import { readScenarioFile } from '../formats/scenario-file';
import type { Instance } from '../model/instance';
import { applyScenario } from '../model/scenario';
import type { Watch } from '../model/watch';
import { readOptionsOf, type ReadFlags } from './read-flags';

export interface OpenFlags extends ReadFlags {
  readonly scenario?: string;
}

export interface InstanceOpener {
  readonly scenarioName: string | null;
  readonly open: (path: string, watch?: Watch) => Promise<Instance>;
}

/** Opens instances as the flags say, under their scenario if they name one. */
export async function instanceOpener(flags: OpenFlags): Promise<InstanceOpener> {
  const options = await readOptionsOf(flags);
  const scenario = flags.scenario === undefined ? null : await readScenarioFile(flags.scenario);
  return {
    scenarioName: scenario?.name ?? null,
    async open(path, watch) {
      const instance = await openInstance(path, { ...options, ...watch });
      return scenario ? applyScenario(instance, scenario) : instance;
    },
  };
}
