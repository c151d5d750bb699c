// What a batch starts from: its instances, and the published results to compare them with.
import type { RunHeading } from '../../benchmark/run-record';
import { readReferenceResults, type ReferenceResult } from '../../formats/reference-csv';
import { findInstances } from '../../formats/scan';
import { UserError } from '../../model/errors';
import { reportFailure } from '../failure';
import { readSideFile, type ReadFlags } from '../read-flags';
import { distinctNames } from './distinct-names';

export type Source = Omit<RunHeading, 'method'>;

/** The instances at `paths`. It reports what cannot be read, and throws if that leaves none. */
export async function findSources(paths: string[], scenarioName: string | null): Promise<Source[]> {
  const { instances, problems } = await findInstances(paths);
  for (const { fault } of problems) reportFailure(new UserError(fault));
  if (instances.length === 0) {
    const advice = problems.length > 0 ? '' : ' Name a file itself to see why it was passed over.';
    throw new UserError(`Found no instances in ${paths.join(', ')}.${advice}`);
  }
  const names = distinctNames(instances);
  return instances.map((instancePath, index) => ({
    instanceName: names[index],
    instancePath,
    scenarioName,
  }));
}

export async function referenceOf(
  flags: ReadFlags & { readonly reference?: string },
): Promise<ReferenceResult[]> {
  const { reference: path } = flags;
  return path ? readSideFile(flags, (options) => readReferenceResults(path, options)) : [];
}
