// The rule tables of a campaign: Rules, Conflicts, Only with, History and Do not contact.
import type { Instance } from '../../../model/instance';
import { ContactRows } from './contact-rows';
import type { RuleOptions } from './rule-table';
import { applyDoNotContact } from './do-not-contact';
import { ClientFinder } from './finders';
import { HistoryReader } from './history';
import { readRules, statesRules, type RuleTable } from './rules';

export { ruleTableHeader, ruleTableRoleOf } from '../detect/rule-tables';
export { RULE_TABLE_ROLES, ruleTableNamed, type RuleTableRole } from '../words/rule-tables';
export type { RuleOptions, RuleTable };

/** The instance with these tables' rules, history and notes. Its `eligible` is changed in place. */
export async function applyRuleTables(
  instance: Instance,
  tables: readonly RuleTable[],
  options: RuleOptions = {},
): Promise<Instance> {
  if (tables.length === 0) return instance;
  const lists = tables.filter((it) => !statesRules(it) && it.table.head.length > 0);
  const total = lists.reduce((bytes, { table }) => bytes + table.bytes, 1);
  const past = new HistoryReader(instance);
  const read: ContactRows[] = [];
  let finder: ClientFinder | undefined;
  let done = 0;
  for (const { table, role } of lists) {
    const onProgress = (part: number) => options.onProgress?.((done + part * table.bytes) / total);
    finder ??= new ClientFinder(instance);
    const rows = new ContactRows(table, instance, finder, { ...options, onProgress });
    await (role === 'history' ? past.take(rows) : applyDoNotContact(instance, rows));
    read.push(rows);
    done += table.bytes;
  }
  // Rules come last, since a filter may name what only the history has.
  const withHistory = { ...instance, history: (await past.finish()) ?? instance.history };
  const quiet = { ...options, onProgress: undefined };
  const { rules, notes } = await readRules(tables.filter(statesRules), withHistory, quiet);
  return {
    ...withHistory,
    rules: [...instance.rules, ...rules],
    notes: [...instance.notes, ...read.flatMap(({ reading }) => reading.notes), ...notes],
  };
}
