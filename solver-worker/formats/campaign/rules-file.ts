// Brings back rules alone, from a workbook of any kind or from one CSV file.
import type { Instance } from '../../model/instance';
import { attributeNamed } from '../../model/lookup';
import type { Rule } from '../../model/rule';
import { sniff } from '../file-kind';
import { mismatchAt } from '../input/problems';
import { openTableFile } from '../tables/open-table';
import type { Table } from '../tables/table';
import { withWorkbook } from '../xlsx/read';
import { mapRuleTable, ruleTableRoleOf, statesRules } from './detect/rule-tables';
import type { RecordOptions } from './load/record-table';
import { readRules } from './load/rules';
import { Notes } from './notes';
import { Unused } from './unused';
import { conflictNote } from './validate/assumptions';
import { ruleRolesOf } from './words/tables';

/**
 * With an instance, a rule that does not fit it is refused with its cell. The names are unique
 * among themselves, and may be those of the instance's rules, which they are likely to replace.
 */
export async function readRulesFile(
  path: string,
  instance: Instance | null,
  options: RecordOptions = {},
): Promise<{ rules: Rule[]; notes: string[] }> {
  const read = async (all: Table[]) => {
    const isAttribute = (name: string) => !!instance && !!attributeNamed(instance, name);
    const unused = new Unused(options.unused);
    const found = all.flatMap((table) => {
      const role = ruleTableRoleOf(table);
      return statesRules(role) ? mapRuleTable(table, role, { unused }, isAttribute) : [];
    });
    const tables = found.filter(({ table }) => !table.hidden);
    if (tables.length === 0) {
      const advice = 'Rules have a header such as "Rule, Measure, Per, Min, Max".';
      throw mismatchAt(path, 'a table of Rules, Conflicts or Only with', 'none', advice);
    }
    const notes = new Notes();
    notes.add(...tables.flatMap(conflictNote));
    const rules = await readRules(tables, instance && { ...instance, rules: [] }, options, notes);
    const hidden = found.filter(({ table }) => table.hidden);
    const left = hidden.map(({ table }) => `The hidden sheet "${table.name}" was left unused.`);
    return { rules, notes: [...notes.list(), ...left] };
  };
  if ((await sniff(path, options)).kind !== 'zip') {
    const table = await openTableFile(path, options);
    return read(table ? [table] : []);
  }
  return withWorkbook(path, async (workbook) => {
    // A sheet of a million offers need not be opened beside one called Rules.
    const isNamed = (name: string) => ruleRolesOf(name).length > 0 && !/^built.?in/i.test(name);
    const isWanted = workbook.sheetNames.some(isNamed) ? isNamed : undefined;
    return read(await workbook.openTables(options, isWanted));
  });
}
