// The names that a campaign's rules and goal use. A column that one of them names is explained.
import { nameKey } from '../../../model/lookup';
import { MOST_RULES } from '../../../model/rule';
import { textOf } from '../../input/cell';
import { firstRows, HEAD_ROWS } from '../../tables/table';
import { labelledValues } from './labelled-values';
import type { MappedTable } from '../mapped-table';
import { settingOf } from '../words/headers';

export type IsMentioned = (name: string) => boolean;

const LEADING_WORD = /^(average|avg|mean|share|sum|total|first|then|where|maximi[sz]e)( of)?[ _]/i;

export async function mentionsAmong(tables: Iterable<MappedTable>): Promise<IsMentioned> {
  const texts: string[][] = [];
  for (const mapped of tables) texts.push(await namesIn(mapped));
  const names = texts
    .flat()
    .flatMap((text) => [text, text.replace(LEADING_WORD, ''), ...text.split(/[;,]/)]);
  const keys = new Set(names.map(nameKey));
  return (name) => name !== '' && keys.has(nameKey(name));
}

export const goalsIn = ({ table }: MappedTable) =>
  labelledValues(table, table.head)
    .filter(({ label }) => settingOf(label) === 'goal')
    .flatMap(({ value }) => [textOf(value), textOf(value).replace(LEADING_WORD, '')]);

async function namesIn(mapped: MappedTable): Promise<string[]> {
  const { table, role, header } = mapped;
  if (role === 'settings') return goalsIn(mapped);
  if (!['rules', 'conflicts', 'only-with'].includes(role)) return [];
  // What is wrong with the table is for its own reader to say.
  const rows = await firstRows(table.rows(), MOST_RULES + HEAD_ROWS).catch(() => table.head);
  const ownName = header?.cells.findIndex((it) => /^(rule|name|rule name)$/i.test(textOf(it)));
  const cells = rows.flatMap((row) => row.cells.filter((_, at) => at !== ownName));
  // A header such as "Max" is the table's own.
  return cells.map(textOf).filter((it) => !/^(min|max)(imum)?$/i.test(it));
}
