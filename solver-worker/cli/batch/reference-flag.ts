import { readReferenceResults, type ReferenceResult } from '../../formats/reference-csv';
import { readSideFile, type ReadFlags } from '../read-flags';

export async function referenceOf(
  flags: ReadFlags & { readonly reference?: string },
): Promise<ReferenceResult[]> {
  const { reference: path } = flags;
  return path ? readSideFile(flags, (options) => readReferenceResults(path, options)) : [];
}
