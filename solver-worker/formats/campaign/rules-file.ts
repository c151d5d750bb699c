// Brings back rules alone, from a workbook of any kind or from one CSV file.
import type { Instance } from '../../model/instance';
import type { Rule } from '../../model/rule';
import { sniff } from '../file-kind';
import { mismatchAt } from '../input/problems';
import type { TextOptions } from '../input/text-file';
import { openTableFile } from '../tables/open-table';
import type { Table } from '../tables/table';
import { withWorkbook } from '../xlsx/read';
import type { RuleOptions } from './load/rule-table';
import { readRules, statesRules } from './load/rules';
import { ruleTableRoleOf } from './detect/rule-tables';
import { ruleTableNamed } from './words/rule-tables';

/**
 * With an instance, a rule that does not fit it is refused with its cell. The names are unique
 * among themselves, and may be those of the instance's rules, which they are likely to replace.
 */
export async function readRulesFile(
  path: string,
  instance: Instance | null,
  options: RuleOptions & TextOptions = {},
): Promise<{ rules: Rule[]; notes: string[] }> {
  const read = async (all: Table[]) => {
    const found = all
      .flatMap((table) => {
        const role = ruleTableRoleOf(table);
        return role ? { table, role } : [];
      })
      .filter(statesRules);
    const tables = found.filter(({ table }) => !table.hidden);
    if (tables.length === 0) {
      const advice = 'Rules have a header such as "Rule, Measure, Per, Min, Max".';
      throw mismatchAt(path, 'a table of Rules, Conflicts or Only with', 'none', advice);
    }
    const { rules, notes } = await readRules(
      tables,
      instance && { ...instance, rules: [] },
      options,
    );
    const hidden = found.filter(({ table }) => table.hidden);
    const left = hidden.map(({ table }) => `The hidden sheet "${table.name}" was left unused.`);
    return { rules, notes: [...notes, ...left] };
  };
  if ((await sniff(path, options)).kind !== 'zip') {
    const table = await openTableFile(path, options);
    return read(table ? [table] : []);
  }
  return withWorkbook(path, async (workbook) => {
    // A sheet of a million offers need not be opened beside one called Rules.
    const isNamed = (name: string) =>
      ruleTableNamed(name) !== undefined && !/^built.?in/i.test(name);
    const isWanted = workbook.sheetNames.some(isNamed) ? isNamed : undefined;
    return read(await workbook.openTables(options, isWanted));
  });
}
