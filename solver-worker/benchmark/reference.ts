import type { RunHeading } from '../exports/run';
import { findReference, type ReferenceResult } from '../formats/reference-csv';

/** By method. They are for the instance as it is, so a run under a scenario has none. */
export function publishedResults(
  reference: readonly ReferenceResult[],
  { instancePath, scenarioName }: RunHeading,
): ReferenceResult['methods'] {
  return (scenarioName === null && findReference(reference, instancePath)?.methods) || {};
}

export function exactProfit(reference: readonly ReferenceResult[], run: RunHeading): number | null {
  return publishedResults(reference, run).exact?.profit ?? null;
}
