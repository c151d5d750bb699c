// The names that a campaign's rules and goal refer to. A rule's own name and its comments are none.
import { nameKey } from '../../../model/lookup';
import { parseMeasure } from '../../../model/measure-text';
import { isBlank, textOf } from '../../input/cell';
import { smallTableRows, type MappedTable } from '../mapped-table';
import { statesRules } from './rule-tables';
import { goalsIn } from './settings';

export type IsNamed = (name: string) => boolean;

export async function referencesAmong(tables: readonly MappedTable[]): Promise<IsNamed> {
  const keys = new Set<string>();
  for (const mapped of tables) for (const name of await namesIn(mapped)) keys.add(nameKey(name));
  return (name) => name !== '' && keys.has(nameKey(name));
}

async function namesIn(mapped: MappedTable): Promise<string[]> {
  if (mapped.role === 'settings') return goalsIn(mapped);
  if (!statesRules(mapped.role)) return [];
  const rows = (await smallTableRows(mapped.table)).filter(({ line }) => line > mapped.dataAfter);
  return mapped.columns.flatMap(({ field, name, header, position }) => {
    const texts = rows.map(({ cells }) => textOf(cells[position])).filter((it) => !isBlank(it));
    if (field === 'filter') return [header, name ?? header];
    if (field === 'measure')
      return texts.flatMap((it) => [it, ...it.split(/\/| per /), parseMeasure(it, null).measure]);
    if (field === 'per') return texts.flatMap((it) => [it, ...it.split(/[;,+&×]| and |^per /i)]);
    return field === 'min' || field === 'max' ? texts : [];
  });
}
