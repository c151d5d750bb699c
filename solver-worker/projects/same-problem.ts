import type { Instance } from '../model/instance';
import { snapshotId } from './snapshot';

/** Whether the two allow the same plans and value them alike. Further columns only describe. */
export function isSameProblem(one: Instance, other: Instance): boolean {
  const problemOf = (instance: Instance) =>
    snapshotId({
      ...instance,
      attributes: [],
      notes: [],
      suppression: undefined,
      schema: undefined,
    });
  return problemOf(one) === problemOf(other);
}
