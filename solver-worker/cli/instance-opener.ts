import { existsSync } from 'node:fs';
import { refuseInput } from '../exports/file-set';
import { assertNotSource } from '../files/keep-existing';
import { isSameFile } from '../files/same-file';
import { openInstance, sourceFiles } from '../formats/open-instance';
import { readScenarioFile } from '../formats/scenario-file';
import type { Instance } from '../model/instance';
import { applyScenario } from '../model/scenario';
import type { Watch } from '../model/watch';
import { readOptionsOf, readSideFile, type ReadFlags } from './read-flags';
import { notesAbout } from './terminal/status-line';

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
  const { scenario: file } = flags;
  const scenario =
    file === undefined ? null : await readSideFile(flags, (it) => readScenarioFile(file, it));
  return {
    scenarioName: scenario?.name ?? null,
    async open(path, watch) {
      const instance = await openInstance(path, { ...options, ...watch, onNote: notesAbout(path) });
      return scenario ? applyScenario(instance, scenario) : instance;
    },
  };
}

/** Refuses to write over the instance, one of its tables, or a file that a flag names. */
export async function assertNotInput(path: string, source: string, flags: OpenFlags) {
  if (!existsSync(path)) return;
  assertNotSource(path, source);
  const tables = await sourceFiles(source, await readOptionsOf(flags));
  const inputs = [...tables, flags.scenario, flags.mapping].flatMap((it) => it ?? []);
  refuseInput(path, () => inputs.some((input) => isSameFile(input, path)));
}
