import { createHash } from 'node:crypto';
import type { Scenario } from '../model/scenario';

/** Of the scenario that holds a project's rules. */
export const RULES_NAME = 'Rules';

/** The same for equal records, in whatever order their keys stand. */
export function digestOf(record: unknown): string {
  const sorted = (_: string, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return createHash('sha256').update(JSON.stringify(record, sorted)).digest('hex').slice(0, 16);
}

/** A list of runs asks for that of the project's rules once for each. */
const digests = new WeakMap<Scenario, string>();

/** Of what a scenario changes. Its name and its empty lists change nothing, but no pairs do. */
export function rulesDigest(scenario: Scenario | null): string {
  if (!scenario) return digestOf({});
  const known = digests.get(scenario);
  if (known) return known;
  const changes = Object.entries(scenario).filter(
    ([key, value]) =>
      key !== 'name' && (key === 'pairs' || !Array.isArray(value) || value.length > 0),
  );
  const digest = digestOf(Object.fromEntries(changes));
  digests.set(scenario, digest);
  return digest;
}
