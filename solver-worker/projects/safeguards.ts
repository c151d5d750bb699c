// The rules and opt-outs that a run was solved under, and those that new data has lost.
import { z } from 'zod';
import type { Layout } from '../formats/campaign';
import { withoutTableType } from '../formats/tables/open-table';
import { keyOf } from '../formats/tables/words';
import type { Instance } from '../model/instance';
import { rulesOf } from '../model/rule-records';
import { optOutColumns, scopeOf } from './opt-out-columns';

export const safeguardSchema = z.object({
  kind: z.enum(['rule', 'opt-out']),
  name: z.string(),
  /** The same for two that can stand in for each other, such as a column and its renamed self. */
  key: z.string(),
});

export type Safeguard = z.infer<typeof safeguardSchema>;

/** Its lists of opt-outs, and its columns of opt-outs or consent. */
export function optOutsIn({ tables }: Layout): Safeguard[] {
  return tables.flatMap((mapped) => {
    const kind = 'opt-out' as const;
    const { name } = mapped.table;
    if (mapped.role === 'do-not-contact') {
      return { kind, name: `the list “${name}”`, key: `list ${keyOf(withoutTableType(name))}` };
    }
    return optOutColumns(mapped).map((column) => ({
      kind,
      name: `the column “${column.header}”`,
      key: `${column.role} ${keyOf(scopeOf(column))}`,
    }));
  });
}

/** Those that hold in any of them, so that a what-if which switches one off has not lost it. */
export function rulesIn(...instances: Instance[]): Safeguard[] {
  const names = new Set(instances.flatMap(rulesOf).map(({ name }) => name));
  return [...names].map((name) => ({
    kind: 'rule',
    name: `“${name}”`,
    key: `rule ${name.toLowerCase()}`,
  }));
}

/** Each of `now` stands in for one of `before`, its namesake first. */
export function lostSafeguards(before: readonly Safeguard[], now: readonly Safeguard[]) {
  const lost = [...before];
  const strikeOut = (isIt: (old: Safeguard) => boolean) => {
    const at = lost.findIndex(isIt);
    return at >= 0 && lost.splice(at, 1);
  };
  const renamed = now.filter(
    ({ key, name }) => !strikeOut((old) => old.key === key && old.name === name),
  );
  for (const { key } of renamed) strikeOut((old) => old.key === key);
  return lost;
}

const MOST_NAMED = 8;

export function lossWarnings(lost: readonly Safeguard[]): string[] {
  const [optOuts, rules] = (['opt-out', 'rule'] as const).map((kind) => {
    const names = lost.filter((it) => it.kind === kind).map(({ name }) => name);
    const more = names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : [];
    return new Intl.ListFormat('en-GB').format([...names.slice(0, MOST_NAMED), ...more]);
  });
  return [
    optOuts &&
      `Clients who opted out may get offers: an earlier run of this campaign had ${optOuts}, which this data lacks.`,
    rules && `Before the data changed, the last run had rules that this one lacks: ${rules}.`,
  ].filter(Boolean);
}
